package words

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/locterm/locterm/encode"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/search/internal/tactic"
	"github.com/locterm/locterm/solve"
)

// rung is one search for matrices.
type rung struct {
	template encode.Template
	config   solve.Config
	// budget is the time of the first try on a small system.
	budget time.Duration
}

func arctic(dimension, below, bound, limit int, milliseconds time.Duration) rung {
	return rung{encode.Arctic{Dimension: dimension, Below: below, Bound: bound}, solve.Config{Cap: limit}, milliseconds * time.Millisecond}
}

func natural(dimension, bound, limit int, milliseconds time.Duration) rung {
	config := solve.Config{Cap: limit}
	// The order encoding's products grow with the square of the cap.
	if limit > 15 {
		config.Encoding = solve.Binary
	}
	return rung{encode.Natural{Dimension: dimension, Bound: bound}, config, milliseconds * time.Millisecond}
}

var (
	arcticRungs = []rung{
		arctic(2, 1, 2, 0, 50), arctic(3, 0, 1, 3, 100), arctic(3, 1, 1, 0, 150), arctic(4, 0, 1, 3, 300), arctic(3, 0, 3, 7, 300),
		arctic(4, 1, 1, 0, 500), arctic(5, 0, 1, 3, 600), arctic(4, 0, 3, 7, 800), arctic(6, 0, 1, 3, 1200), arctic(5, 1, 1, 0, 1600),
		arctic(5, 0, 3, 7, 2400), arctic(7, 0, 1, 3, 3000), arctic(8, 0, 1, 3, 6000), arctic(6, 1, 2, 0, 8000), arctic(10, 0, 1, 3, 20000),
	}
	naturalRungs = []rung{
		natural(1, 3, 255, 50), natural(2, 2, 7, 100), natural(3, 1, 3, 200), natural(2, 3, 63, 400), natural(4, 1, 3, 500),
		natural(3, 2, 7, 700), natural(5, 1, 3, 1200), natural(3, 3, 63, 2500), natural(4, 2, 7, 3000), natural(6, 1, 3, 3000),
		natural(7, 1, 3, 8000), natural(9, 1, 3, 20000),
	}
)

func planArctic(g *tactic.Goal) []tactic.Lane  { return matrixLanes(g, 3, arcticRungs) }
func planNatural(g *tactic.Goal) []tactic.Lane { return matrixLanes(g, 1.2, naturalRungs) }

const (
	// smallSize is the size of system that the budgets of rungs are meant for.
	smallSize = 150
	// retryFactor is how much more time a search gets after running out of it.
	retryFactor = 3
)

// matrixLanes always tries the rung with the least budget. One that has no solution is dropped.
func matrixLanes(g *tactic.Goal, share float64, rungs []rung) []tactic.Lane {
	if !g.IsString() || g.Start != nil {
		return nil
	}
	if isStandard(g) {
		share /= 5 // dependency pairs ask less of the same matrices
	}
	rungs = slices.Clone(rungs)
	scale := max(1, min(float64(g.Size())/smallSize, 8))
	return []tactic.Lane{{Share: share, Delay: time.Millisecond, Attempt: func(round int) *tactic.Attempt {
		if len(rungs) == 0 {
			return nil
		}
		slices.SortStableFunc(rungs, func(a, b rung) int { return int(a.budget - b.budget) })
		r := rungs[0]
		rungs = rungs[1:]
		budget := time.Duration(scale * float64(r.budget))
		return &tactic.Attempt{Label: r.template.String(), Budget: budget, Expected: budget / 8, Run: func(ctx context.Context) (*tactic.Outcome, error) {
			step, err := findMatrices(ctx, g.Solver.WithSeed(g.Seed+uint64(round)), g.Obligation, r)
			switch {
			case err == nil:
				return tactic.Progress(step), nil
			case errors.Is(err, solve.ErrTooLarge):
				return nil, nil
			case errors.Is(err, context.DeadlineExceeded):
				r.budget *= retryFactor
				rungs = append(rungs, r)
			}
			return nil, err
		}}
	}}}
}

func findMatrices(ctx context.Context, solver *solve.Solver, o *proof.Obligation, r rung) (proof.Step, error) {
	mode := encode.Monotone
	if o.HasPairs() {
		mode = encode.WeaklyMonotone
	}
	f := solver.NewFormula(ctx, r.config)
	orientation := encode.Orient(f, o.Signature, o.Rules, mode, r.template)
	orientation.RequireProgress()
	solution, err := solver.Solve(ctx, f)
	if err != nil {
		return nil, err
	}
	orders, removed, err := orientation.Decode(ctx, solution)
	return removal(o, orders, removed), err
}
