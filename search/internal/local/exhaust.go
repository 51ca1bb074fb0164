package local

// Where a finite start set reaches finitely many terms, visiting them is the proof.
// The checker does just that, so the search only looks for a limit that suffices.

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/search/internal/tactic"
)

// exhaustLimits end where the terms would take some hundred megabytes.
var exhaustLimits = []int{1_000, 10_000, 100_000, 500_000}

func planExhaust(g *tactic.Goal) []tactic.Lane {
	if !hasUserStart(g) {
		return nil
	}
	return []tactic.Lane{{Share: 2, Attempt: func(round int) *tactic.Attempt {
		if round >= len(exhaustLimits) {
			return nil
		}
		step := &proof.Exhaust{Limit: exhaustLimits[round]}
		return &tactic.Attempt{
			Label:  fmt.Sprintf("%d terms", step.Limit),
			Budget: tactic.Growing(100*time.Millisecond, 4, round),
			Run: func(ctx context.Context) (*tactic.Outcome, error) {
				switch _, err := proof.Apply(ctx, g.Obligation, step); {
				case err == nil:
					return tactic.Progress(step), nil
				case ctx.Err() != nil, errors.Is(err, model.ErrTooLarge):
					return nil, ctx.Err()
				}
				return nil, tactic.ErrExhausted
			},
		}
	}}}
}
