package synth

// An interpretation must make a rule decrease for all values of its variables, even if a variable's
// state holds only a few constants. Splitting the rule by the variable's top symbol shows the
// interpretation those constants. That matters most for a rule that rewrites to the variable.

import (
	"fmt"
	"slices"
	"time"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
)

const (
	// maxInstances keeps the split system within a solver's reach.
	maxInstances = 200
	// maxSingleSplits bounds the branches that each split one variable.
	maxSingleSplits = 6
	// singleSplitDelay lets the likelier ways go first.
	singleSplitDelay = 500 * time.Millisecond
)

func planInstantiate(g *tactic.Goal) (lanes []tactic.Lane) {
	if !isLocal(g) || tactic.Count[*proof.Instantiate](g)+tactic.Count[*proof.ForwardClosure](g) > 0 || g.Signature.Len() > maxInstances {
		return nil
	}
	var collapsing, others []proof.Step
	// From the last rule to the first, so that no split moves a rule that is split later.
	for i, r := range slices.Backward(g.Rules) {
		onRight := r.Right.VarCounts(r.VarBound())
		for v, onLeft := range r.Left.VarCounts(len(onRight)) {
			switch step := (&proof.Instantiate{Rule: i, Var: rewrite.Var(v)}); {
			case r.Role == rewrite.Reach || onLeft == 0 || onRight[v] == 0:
			case r.Right.IsVar():
				collapsing = append(collapsing, step)
			case onRight[v] > onLeft:
				others = append(others, step)
			}
		}
	}
	if len(collapsing) > 0 && len(collapsing)*g.Signature.Len() <= maxInstances {
		lanes = append(lanes, tactic.Once(1, *branch("collapsing rules", instantiateShare, collapsing...)))
	}
	for i, step := range others[:min(len(others), maxSingleSplits)] {
		lane := tactic.Once(1, *branch(fmt.Sprintf("duplicated variable %d", i+1), instantiateShare/float64(2*len(others)), step))
		lane.Delay = singleSplitDelay
		lanes = append(lanes, lane)
	}
	return lanes
}
