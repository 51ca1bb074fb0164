package words

// A rule u l v -> u r v makes only steps that l -> r makes. The shorter rule may loop, but where
// it does not, it is often match-bounded although the longer one is not.

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
)

// maxCutChoices bounds the combinations of cuts that are tried.
const maxCutChoices = 200

func planDropContext(g *tactic.Goal) []tactic.Lane {
	if !isStandard(g) || labellings(g) > 0 {
		return nil
	}
	choices := cutChoices(g.Rules)
	return []tactic.Lane{{Share: 0.5, Delay: time.Millisecond, Attempt: func(round int) *tactic.Attempt {
		if len(choices) == 0 || round > 2 {
			return nil
		}
		p := precision{bound: highBound, exact: highBound - 1, maxEdges: 400 << (2 * round), all: true}
		label := fmt.Sprintf("%d ways, %d edges", len(choices), p.maxEdges)
		return &tactic.Attempt{Label: label, Budget: tactic.Growing(200*time.Millisecond, 2, round), Run: func(ctx context.Context) (*tactic.Outcome, error) {
			return boundAfterCuts(ctx, g, choices, p)
		}}
	}}}
}

func boundAfterCuts(ctx context.Context, g *tactic.Goal, choices [][]proof.Cut, p precision) (*tactic.Outcome, error) {
	for _, cuts := range choices {
		c, err := chainFrom(g).then(ctx, &proof.DropContext{Cuts: cuts})
		if err != nil {
			return nil, err
		}
		for _, d := range directions {
			if steps, err := removeByAutomaton(ctx, c, d, p); err == nil {
				return tactic.Progress(steps...), nil
			} else if !isCompletionFailure(err) {
				return nil, err
			}
		}
	}
	return nil, nil
}

// cutChoices returns every combination of cuts if they are few, and else each rule's deepest cuts.
func cutChoices(rules []rewrite.Rule) [][]proof.Cut {
	var deepest []proof.Cut
	all := [][]proof.Cut{nil}
	for i, r := range rules {
		cuts := harmlessCuts(i, r)
		if len(cuts) == 0 {
			continue
		}
		deepest = append(deepest, cuts[0])
		if len(all)*(len(cuts)+1) > maxCutChoices {
			all = nil
		}
		for _, earlier := range all {
			for _, cut := range cuts {
				all = append(all, append(slices.Clip(earlier), cut))
			}
		}
	}
	if all == nil {
		return [][]proof.Cut{deepest}
	}
	return all[1:]
}

// harmlessCuts lists, deepest first, the cuts after which the left side is no factor of the right.
func harmlessCuts(index int, r rewrite.Rule) []proof.Cut {
	// Longer rules have too many cuts to list while planning.
	const maxLength = 64
	left, right := r.Left.Letters(), r.Right.Letters()
	if len(left)+len(right) > maxLength {
		return nil
	}
	maxPrefix, maxSuffix := sharedPrefix(left, right), sharedPrefix(left.Reversed(), right.Reversed())
	var cuts []proof.Cut
	for prefix := range maxPrefix + 1 {
		for suffix := range min(maxSuffix, min(len(left), len(right))-prefix) + 1 {
			if prefix+suffix > 0 && !isFactor(left[prefix:len(left)-suffix], right[prefix:len(right)-suffix]) {
				cuts = append(cuts, proof.Cut{Rule: index, Prefix: prefix, Suffix: suffix})
			}
		}
	}
	slices.SortStableFunc(cuts, func(a, b proof.Cut) int { return b.Prefix + b.Suffix - a.Prefix - a.Suffix })
	return cuts
}

func sharedPrefix(a, b rewrite.Word) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

func isFactor(factor, w rewrite.Word) bool {
	for ; len(w) >= len(factor); w = w[1:] {
		if slices.Equal(w[:len(factor)], factor) {
			return true
		}
	}
	return false
}
