package encode

import (
	"fmt"
	"maps"
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// Weights interprets each symbol as the sum of its arguments and a weight from 0 to Bound.
type Weights struct{ Bound int }

func (t Weights) String() string { return fmt.Sprintf("weights to %d", t.Bound) }

type unknownWeights struct {
	*alphabet
	weights *meanings[solve.Num]
}

func (t Weights) build(a *alphabet, _ []rewrite.Rule) unknownOrder {
	fresh := func(rewrite.Symbol, int) []solve.Num { return []solve.Num{a.Num(t.Bound)} }
	return unknownWeights{a, newMeanings(a, fresh, a.PickNum)}
}

// compare first cancels what both sides share.
func (w unknownWeights) compare(r rewrite.Rule) (weak, strict solve.Bool) {
	if r.IsDuplicating() {
		return solve.False, solve.False
	}
	surplus := map[rewrite.Symbol]int{}
	for _, f := range r.Left.Letters() {
		surplus[f]++
	}
	for _, f := range r.Right.Letters() {
		surplus[f]--
	}
	var left, right []solve.Num
	for _, f := range slices.Sorted(maps.Keys(surplus)) {
		if n := surplus[f]; n > 0 {
			left = append(left, w.Mul(w.Const(n), w.weights.of(f)[0]))
		} else if n < 0 {
			right = append(right, w.Mul(w.Const(-n), w.weights.of(f)[0]))
		}
	}
	upper, lower := w.Add(left...), w.Add(right...)
	return w.Ge(upper, lower), w.Gt(upper, lower)
}

func (unknownWeights) monotone(rewrite.Symbol, int) solve.Bool { return solve.True }
func (unknownWeights) regards(rewrite.Symbol, int) solve.Bool  { return solve.True }

func (w unknownWeights) decode(solution *solve.Assignment, symbols []rewrite.Symbol) model.Order {
	return &model.Weights{Of: decodeEach(w.weights, symbols, func(weight []solve.Num, _ int) int64 {
		return int64(solution.Num(weight[0]))
	})}
}
