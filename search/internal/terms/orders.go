package terms

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/locterm/locterm/encode"
	"github.com/locterm/locterm/internal/chains"
	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
	"github.com/locterm/locterm/solve"
)

const (
	// firstBudget is the time for a rung's first attempt; each further one gets budgetGrowth times as much.
	firstBudget  = 500 * time.Millisecond
	budgetGrowth = 3
	// delayPerPosition holds the orders back on large goals, until the steps without a solver are done.
	delayPerPosition = 10 * time.Microsecond
	// maxStringSize is the largest string system on which an order for terms gets its one attempt.
	maxStringSize = 200
)

// rung is one bounded search for an order.
type rung struct {
	template encode.Template
	numbers  solve.Config
}

// ladder is a family of searches, from the cheapest to the strongest.
type ladder struct {
	share float64
	delay time.Duration
	// onPairs are reduction pairs, and onRules monotone orders. onStrings is tried on small string systems.
	onPairs, onRules, onStrings []rung
}

func (l ladder) plan(g *tactic.Goal) []tactic.Lane {
	rungs := l.onRules
	switch {
	case g.Start != nil:
		return nil
	case g.IsString():
		if rungs = l.onStrings; g.Size() > maxStringSize {
			return nil
		}
	case isPairGoal(g):
		rungs = l.onPairs
	}
	if len(rungs) == 0 {
		return nil
	}
	c := &climb{goal: g, rungs: rungs}
	return []tactic.Lane{{Share: l.share, Delay: l.delay + time.Duration(g.Size())*delayPerPosition, Attempt: c.attempt}}
}

// climb tries the rungs in turn, and comes back with more time to those that ran out of it.
type climb struct {
	goal              *tactic.Goal
	rungs, unfinished []rung
	pass              int
}

func (c *climb) attempt(int) *tactic.Attempt {
	if len(c.rungs) == 0 {
		c.rungs, c.unfinished = c.unfinished, nil
		c.pass++
	}
	if len(c.rungs) == 0 {
		return nil
	}
	r := c.rungs[0]
	c.rungs = c.rungs[1:]
	return &tactic.Attempt{Label: r.template.String(), Budget: tactic.Growing(firstBudget, budgetGrowth, c.pass),
		Run: func(ctx context.Context) (*tactic.Outcome, error) {
			step, err := r.find(ctx, c.goal)
			switch {
			case err == nil:
				return tactic.Progress(step), nil
			case errors.Is(err, solve.ErrTooLarge) || errors.Is(err, model.ErrTooLarge):
				return nil, nil
			case ctx.Err() != nil:
				c.unfinished = append(c.unfinished, r)
			}
			return nil, err
		}}
}

// find returns a step that removes rules of g by an order of the rung's class.
func (r rung) find(ctx context.Context, g *tactic.Goal) (proof.Step, error) {
	rules, indices, err := rulesToOrient(ctx, g)
	if err != nil {
		return nil, err
	}
	mode := encode.Monotone
	if isPairGoal(g) {
		mode = encode.WeaklyMonotone
	}
	f := g.Solver.NewFormula(ctx, r.numbers)
	orientation := encode.Orient(f, g.Signature, rules, mode, r.template)
	if isMinimalPairGoal(g) {
		orientation.RequireUsableProgress(ctx)
	} else {
		orientation.RequireProgress()
	}
	solution, err := g.Solver.Solve(ctx, f)
	if err != nil {
		return nil, err
	}
	orders, removed, err := orientation.Decode(ctx, solution)
	for i, rule := range removed {
		removed[i] = indices[rule]
	}
	if mode == encode.Monotone {
		return &proof.Remove{Orders: orders, Rules: removed}, err
	}
	return &proof.ReductionPair{Orders: orders, Usable: g.Minimal, Rules: removed}, err
}

// rulesToOrient leaves out the rules that no order makes usable, and says where the others are in g.
func rulesToOrient(ctx context.Context, g *tactic.Goal) (rules []rewrite.Rule, indices []int, err error) {
	needed := slices.Repeat([]bool{true}, len(g.Rules))
	if isMinimalPairGoal(g) {
		needed, err = chains.Usable(ctx, g.Rules, nil)
	}
	for i, r := range g.Rules {
		if needed[i] {
			rules, indices = append(rules, r), append(indices, i)
		}
	}
	return rules, indices, err
}
