// Package termorder encodes the search for orders on terms: path orders, weighted path orders and
// maxima of linear functions, and for any unknown order the conditions of rule removal and of
// reduction pairs with usable rules.
package termorder

import (
	"context"
	"math"

	"github.com/locterm/locterm/internal/chains"
	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// tooLarge, when spent, ends a formula with [solve.ErrTooLarge].
const tooLarge = math.MaxInt

// Order is an unknown [model.Order] in a formula. What Compare and Monotone return implies the
// property of the decoded order, so it may be asserted but not denied; Regards is the other way round.
type Order interface {
	Compare(left, right rewrite.Term) (atLeast, greater solve.Bool)
	Regards(f rewrite.Symbol, arg int) solve.Bool
	Monotone(f rewrite.Symbol, arg int) solve.Bool
	Decode(a *solve.Assignment) model.Order
}

// RequireRemoval asserts that the order is monotone, that all rules decrease, and that one does so strictly.
func RequireRemoval(f *solve.Formula, o Order, s *rewrite.Signature, rules []rewrite.Rule) {
	for _, symbol := range rewrite.UsedSymbols(s, rules) {
		for arg := range s.Arity(symbol) {
			f.Assert(o.Monotone(symbol, arg))
		}
	}
	var strict []solve.Bool
	for _, r := range rules {
		atLeast, greater := o.Compare(r.Left, r.Right)
		f.Assert(atLeast)
		strict = append(strict, greater)
	}
	f.Assert(strict...)
}

// RequireReductionPair asserts that the pairs and the rules decrease, and that one pair does so strictly.
// With onlyUsable, a rule need decrease only if the pairs call it in arguments that the order regards.
func RequireReductionPair(ctx context.Context, f *solve.Formula, o Order, rules []rewrite.Rule, onlyUsable bool) {
	needed := make([]solve.Bool, len(rules))
	var queue []int
	for i, r := range rules {
		if r.Top || !onlyUsable {
			needed[i], queue = solve.True, append(queue, i)
		}
	}
	calls := chains.NewCalls(rules)
	var strict []solve.Bool
	for next := 0; next < len(queue) && f.Err() == nil; next++ {
		r, isNeeded := rules[queue[next]], needed[queue[next]]
		atLeast, greater := o.Compare(r.Left, r.Right)
		f.Assert(isNeeded.Not(), atLeast)
		if r.Top {
			strict = append(strict, greater)
		}
		if !onlyUsable {
			continue
		}
		regarded := regardedPositions(f, o, r.Right, isNeeded)
		calls.Visit(ctx, r.Right, nil, func(position, rule int) {
			if needed[rule] == solve.False {
				needed[rule], queue = f.Bool(), append(queue, rule)
			}
			f.Assert(regarded[position].Not(), needed[rule])
		})
	}
	f.Assert(strict...)
}

// regardedPositions says for each position of t that the root is regarded, and each argument on the way.
func regardedPositions(f *solve.Formula, o Order, t rewrite.Term, root solve.Bool) []solve.Bool {
	regarded := make([]solve.Bool, len(t))
	regarded[0] = root
	for p, n := range t {
		child := p + 1
		for i, arg := range t.At(p).Args() {
			regarded[child] = f.And(regarded[p], o.Regards(n.Symbol(), i))
			child += len(arg)
		}
	}
	return regarded
}
