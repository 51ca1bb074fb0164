package synth

// Labelling hands a local problem to every method for all terms, dependency pairs included, which
// no single formula can hold. So small models are listed blindly, and each gets a branch.

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/locterm/locterm/encode"
	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/search/internal/tactic"
	"github.com/locterm/locterm/solve"
)

const (
	// Each branch thins out the others' time, so only the first few models of each size get one.
	modelsPerSize       = 4
	maxEnumeratedStates = 5
	enumerateShare      = 0.5
	enumerateDelay      = 50 * time.Millisecond
	enumerateBudget     = time.Second
	// maxEnumerationSize is what can be built in a few tenths of a second; the formula outlives an attempt,
	// so its size is what bounds that work.
	maxEnumerationSize = 1 << 19
	// labelShare is the first model's share. The n-th gets an n-th of it.
	labelShare = 1.5
)

// enumerator is the lane of one goal.
type enumerator struct {
	goal          *tactic.Goal
	states        int
	models        *encode.Enumeration
	ofSize, total int
}

func planEnumerate(g *tactic.Goal) []tactic.Lane {
	if !isLocal(g) || tactic.Count[*proof.Instantiate](g)+tactic.Count[*proof.ForwardClosure](g) > 0 {
		return nil
	}
	e := &enumerator{goal: g, states: 2}
	return []tactic.Lane{{Share: enumerateShare, Delay: enumerateDelay, Attempt: func(int) *tactic.Attempt {
		if e.states > maxEnumeratedStates {
			return nil
		}
		return &tactic.Attempt{Label: fmt.Sprintf("%d states", e.states), Budget: enumerateBudget, Run: e.run}
	}}}
}

func (e *enumerator) run(ctx context.Context) (*tactic.Outcome, error) {
	algebra, err := e.next(ctx)
	if err == nil {
		e.ofSize, e.total = e.ofSize+1, e.total+1
	}
	if err != nil || e.ofSize == modelsPerSize {
		e.states, e.models, e.ofSize = e.states+1, nil, 0
	}
	if errors.Is(err, solve.ErrUnsatisfiable) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return tactic.Branch(labelShare/float64(e.total), &proof.Label{Model: algebra}), nil
}

// next returns a new model with just the current number of states.
func (e *enumerator) next(ctx context.Context) (*model.Algebra, error) {
	if e.models == nil {
		f := e.goal.Solver.NewFormula(context.WithoutCancel(ctx), solve.Config{MaxSize: maxEnumerationSize})
		e.models = encode.Enumerate(f, systemOf(e.goal.Obligation), e.states, true)
	}
	return e.models.Next(ctx, e.goal.Solver)
}
