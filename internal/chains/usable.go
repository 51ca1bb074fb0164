package chains

import (
	"context"

	"github.com/locterm/locterm/rewrite"
)

// Calls tells which rules may rewrite the instances of a term, and where.
type Calls struct {
	lefts *index
}

// NewCalls indexes the rules that are no pairs.
func NewCalls(rules []rewrite.Rule) *Calls { return &Calls{indexRules(rules, leftSide)} }

// Visit reports each rule that may apply at a position of t that is no variable, once the
// arguments there have been rewritten. It leaves out the arguments that regards denies; nil denies none.
// If ctx ends, some calls are missed.
func (c *Calls) Visit(ctx context.Context, t rewrite.Term, regards func(rewrite.Symbol, int) bool, visit func(position, rule int)) {
	shape := c.lefts.cap(ctx, t)
	ignored := make([]bool, len(t))
	for p := 0; p < len(t) && ctx.Err() == nil; p++ {
		if ignored[p] || t[p].IsVar() {
			p += t[p].Size() - 1
			continue
		}
		if shape.holes[p] {
			shape.holes[p] = false
			c.lefts.unifiers(shape.at(p), func(rule int) bool { visit(p, rule); return true })
		}
		for i, child := 0, p+1; regards != nil && child < p+t[p].Size(); i, child = i+1, child+t[child].Size() {
			ignored[child] = !regards(t[p].Symbol(), i)
		}
	}
}

// Usable marks the pairs, and the rules that their right sides call, directly or through other
// rules, in the arguments that regards allows. Nil allows all.
func Usable(ctx context.Context, rules []rewrite.Rule, regards func(rewrite.Symbol, int) bool) ([]bool, error) {
	calls := NewCalls(rules)
	usable := make([]bool, len(rules))
	var queue []int
	mark := func(_, rule int) {
		if !usable[rule] {
			usable[rule] = true
			queue = append(queue, rule)
		}
	}
	for i, r := range rules {
		if r.Top {
			mark(0, i)
		}
	}
	for next := 0; next < len(queue) && len(queue) < len(rules); next++ {
		calls.Visit(ctx, rules[queue[next]].Right, regards, mark)
	}
	return usable, ctx.Err()
}
