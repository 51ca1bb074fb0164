package synth

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/search/internal/tactic"
	"github.com/locterm/locterm/solve"
)

// rung is a search with its bounds on intermediate numbers and its place in the queue.
type rung struct {
	Search
	config solve.Config
	// cost says how unlikely the search is to pay off; 1 is the most promising.
	cost   float64
	budget time.Duration
}

const (
	// firstBudget decides most small formulas.
	firstBudget = 300 * time.Millisecond
	// smtSlowdown is about how much longer an SMT solver takes for them.
	smtSlowdown = 5
	// budgetGrowth wastes at most a third of the time on starting again.
	budgetGrowth = 4
	// sizePerSecond is about what a solver can read and propagate; a larger formula waits for more time.
	sizePerSecond = 2 << 20
)

// ladder is a lane that tries searches by rising cost times budget. One that is refuted is
// dropped, and one that runs out of time comes back with more.
func ladder(g *tactic.Goal, share float64, delay time.Duration, rungs []rung) tactic.Lane {
	for i := range rungs {
		if rungs[i].budget = firstBudget; g.Solver.SMT() {
			rungs[i].budget *= smtSlowdown
		}
	}
	return tactic.Lane{Share: share, Delay: delay, Attempt: func(int) *tactic.Attempt {
		if len(rungs) == 0 {
			return nil
		}
		slices.SortStableFunc(rungs, func(a, b rung) int { return cmp.Compare(a.cost*a.budget.Seconds(), b.cost*b.budget.Seconds()) })
		next := rungs[0]
		rungs = rungs[1:]
		return &tactic.Attempt{Label: next.String(), Budget: next.budget, Run: func(ctx context.Context) (*tactic.Outcome, error) {
			next.config.MaxSize = min(solve.DefaultMaxSize, int(sizePerSecond*next.budget.Seconds()))
			outcome, err := next.run(ctx, g)
			tooLarge := errors.Is(err, solve.ErrTooLarge)
			if ctx.Err() != nil || tooLarge && next.config.MaxSize < solve.DefaultMaxSize {
				next.budget *= budgetGrowth
				rungs = append(rungs, next)
			}
			if tooLarge || errors.Is(err, model.ErrTooLarge) || errors.Is(err, solve.ErrUnsatisfiable) || errors.Is(err, solve.ErrUndecided) {
				return nil, nil
			}
			return outcome, err
		}}
	}}
}

func (r rung) run(ctx context.Context, g *tactic.Goal) (*tactic.Outcome, error) {
	f := g.Solver.NewFormula(ctx, r.config)
	decode, err := r.Encode(ctx, f, g.Obligation)
	if err != nil {
		return nil, err
	}
	solution, err := g.Solver.Solve(ctx, f)
	if err != nil {
		return nil, err
	}
	steps, err := decode(ctx, solution)
	if err != nil {
		return nil, err
	}
	return tactic.Progress(steps...), nil
}
