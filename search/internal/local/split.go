package local

// A deterministic model gives a term one value, whichever call it came from. With one obligation
// for each function that is called, the calls no longer blur each other's models.

import (
	"context"
	"slices"
	"time"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
)

const (
	// splitShare is low because each part repeats the work on the rules that all calls share.
	splitShare = 1.5
	// splitDelay lets completion first drop the rules that no call reaches.
	splitDelay = 100 * time.Millisecond
)

func planSplit(g *tactic.Goal) []tactic.Lane {
	if !hasUserStart(g) || tactic.Count[*proof.SplitStart](g) > 0 {
		return nil
	}
	lane := tactic.Once(completionShare, tactic.Attempt{Label: "by top symbol", Budget: time.Second, Run: func(context.Context) (*tactic.Outcome, error) {
		if !hasSeparateCalls(g.Start.Trim()) {
			return nil, nil
		}
		return tactic.Branch(splitShare, &proof.SplitStart{}), nil
	}})
	lane.Delay = splitDelay
	return []tactic.Lane{lane}
}

// hasSeparateCalls reports whether start terms differ in their top symbols, and are not built of each other.
func hasSeparateCalls(l *rewrite.Language) bool {
	isFinal := func(q rewrite.State) bool { return int(q) < len(l.Final) } // as trimming numbers them
	roots := map[rewrite.Symbol]bool{}
	for _, t := range l.Transitions {
		if slices.ContainsFunc(t.Args, isFinal) {
			return false
		}
		if isFinal(t.To) {
			roots[t.Symbol] = true
		}
	}
	return len(roots) > 1
}
