// Package refute holds the searches for witnesses of non-termination.
package refute

import (
	"context"
	"time"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/refute/narrow"
	"github.com/locterm/locterm/search/internal/refute/pump"
	"github.com/locterm/locterm/search/internal/refute/wordloop"
	"github.com/locterm/locterm/search/internal/tactic"
)

// Methods are this package's rows of the method table.
var Methods = []tactic.Method{
	{Name: "word-loop", Summary: "loops of string rules, through forward and overlap closures", Certifiable: true, Refutes: true, Plan: planWordLoops},
	{Name: "loop", Summary: "loops of term rules, by narrowing, with a derivation from a start term", Certifiable: true, Refutes: true, Plan: planTermLoops},
	{Name: "transport", Summary: "long loops of string rules, through transport systems", Refutes: true, Plan: planTransports},
	{Name: "pumped-loop", Summary: "non-termination without a loop, by a family of terms whose rounds grow", Refutes: true, Plan: planPumpedLoops},
	{Name: "closed-language", Summary: "non-termination without a loop, by an automaton that a solver finds", Refutes: true, Plan: planClosedLanguage},
}

const (
	// firstSlice finds most witnesses, and is all that a quickly proved problem pays.
	firstSlice = 3 * time.Millisecond
	// lastSlice keeps a search from holding its core long.
	lastSlice = 200 * time.Millisecond
	// rareDelay keeps the searches that rarely succeed away from problems that are proved quickly.
	rareDelay = 3 * time.Millisecond
	// laneMemory bounds what one search keeps between its attempts; several are alive at once.
	laneMemory = 96 << 20
)

// searcher can be interrupted and resumed.
type searcher interface {
	Search(ctx context.Context) (proof.Witness, error)
}

// resumed is a lane that runs one search in growing slices of time.
func resumed(share float64, label string, prepare func() searcher) tactic.Lane {
	var s searcher
	run := func(ctx context.Context) (*tactic.Outcome, error) {
		if s == nil {
			s = prepare()
		}
		w, err := s.Search(ctx)
		if w != nil {
			return tactic.Refutation(w), nil
		}
		if ctx.Err() == nil {
			s = nil // the lane ends, and its memory is free
		}
		return nil, err
	}
	return tactic.Lane{Share: share, Attempt: func(round int) *tactic.Attempt {
		return &tactic.Attempt{Label: label, Budget: min(tactic.Growing(firstSlice, 2, round), lastSlice), Run: run}
	}}
}

func memory(g *tactic.Goal) int64 { return min(laneMemory, g.Memory/4) }

func planWordLoops(g *tactic.Goal) []tactic.Lane {
	if !wordloop.Applies(g.Problem) {
		return nil
	}
	loops := func(share float64, d wordloop.Direction) tactic.Lane {
		return resumed(share, string(d), func() searcher { return wordloop.NewLoops(g.Problem, d, memory(g)) })
	}
	lanes := []tactic.Lane{loops(0.5, wordloop.Forward), loops(0.5, wordloop.Mirrored)}
	if g.Has(rewrite.Weak) {
		lanes = append(lanes, loops(0.5, wordloop.BothEnds))
	}
	if wordloop.NeverLengthens(g.Problem) {
		for i := range lanes {
			lanes[i].Share /= 4 // cycles are the better search here
		}
		lanes = append(lanes, resumed(1, "cycles", func() searcher { return wordloop.NewCycles(g.Problem, memory(g)) }))
	}
	return lanes
}

func planTermLoops(g *tactic.Goal) []tactic.Lane {
	if wordloop.Applies(g.Problem) {
		return nil
	}
	return []tactic.Lane{resumed(1.5, "narrowing", func() searcher { return narrow.NewSearch(g.Problem, 2*memory(g)) })}
}

func planTransports(g *tactic.Goal) []tactic.Lane {
	if !wordloop.Applies(g.Problem) {
		return nil
	}
	lane := resumed(0.4, "both directions", func() searcher { return wordloop.NewTransports(g.Problem, g.Seed) })
	lane.Delay = rareDelay
	return []tactic.Lane{lane}
}

func planPumpedLoops(g *tactic.Goal) []tactic.Lane {
	if g.Start != nil || g.IsString() {
		return nil
	}
	lane := resumed(0.3, "families", func() searcher { return pump.NewSearch(g.Problem) })
	lane.Delay = rareDelay
	return []tactic.Lane{lane}
}
