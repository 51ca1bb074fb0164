package local

// Completion gives partial models that are too large for a solver to guess. A model that leaves
// some left side undefined drops that rule. Any other labels the rules, for the global methods.

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/local/completion"
	"github.com/locterm/locterm/search/internal/tactic"
)

// precisions are tried in this order. If the start automaton is a model, the second or third is just that.
var precisions = []completion.Precision{
	{OneState: true},
	{},
	{Ordered: true},
	{Shapes: true},
	{Shapes: true, Ordered: true},
	{Shapes: true, Copies: 4},
	{Shapes: true, Ordered: true, Copies: 2},
	{Shapes: true, Copies: 64},
	{Shapes: true, Ordered: true, Copies: 16},
}

const (
	// Each pass over the precisions that did not finish has passGrowth times the time and the entries.
	firstBudget     = 100 * time.Millisecond
	firstMaxEntries = 4000
	passGrowth      = 6
	// passes stops at 144,000 entries, which a proof file still holds.
	passes = 3
	// maxLabelledRules is about where the dependency graph stops being cheap.
	maxLabelledRules = 20000
	// completionShare is high because most attempts take under a millisecond.
	completionShare = 4
	// labelShare is the first labelled branch's share. Later ones get less: they are larger and more alike.
	labelShare = 4
)

// completer is the lane of one goal.
type completer struct {
	goal  *tactic.Goal
	queue []*tactic.Attempt
	// labelled holds the models that already have a branch.
	labelled []*model.Algebra
}

func planCompletion(g *tactic.Goal) []tactic.Lane {
	if !hasUserStart(g) {
		return nil
	}
	c := &completer{goal: g}
	for _, p := range precisions {
		c.enqueue(p, 0, firstMaxEntries)
	}
	return []tactic.Lane{{Share: completionShare, Attempt: func(round int) *tactic.Attempt {
		if round >= len(c.queue) {
			return nil
		}
		return c.queue[round]
	}}}
}

func (c *completer) enqueue(p completion.Precision, pass, maxEntries int) {
	run := func(ctx context.Context) (*tactic.Outcome, error) {
		outcome, err := c.attempt(ctx, p, maxEntries)
		if err != nil && !errors.Is(err, completion.ErrFreshVar) && pass+1 < passes {
			c.enqueue(p, pass+1, maxEntries*passGrowth)
		}
		if errors.Is(err, completion.ErrFreshVar) || errors.Is(err, model.ErrTooLarge) {
			return nil, nil
		}
		return outcome, err
	}
	c.queue = append(c.queue, &tactic.Attempt{Label: describe(p), Budget: tactic.Growing(firstBudget, passGrowth, pass), Run: run})
}

func describe(p completion.Precision) string {
	if p.OneState {
		return "reachable symbols"
	}
	label := "merged"
	if p.Ordered {
		label = "ordered"
	}
	if p.Shapes {
		label += ", by shape"
	}
	if p.Copies > 0 {
		label += fmt.Sprintf(", %d copies", p.Copies)
	}
	return label
}

func (c *completer) attempt(ctx context.Context, p completion.Precision, maxEntries int) (*tactic.Outcome, error) {
	g := c.goal
	full, err := completion.Complete(ctx, g.Signature, g.Rules, g.Start, p, maxEntries)
	if err != nil {
		return nil, err
	}
	small, err := completion.Minimise(ctx, full)
	if err != nil {
		return nil, err
	}
	// Merged states can make a non-linear left side match, so the smaller model may show less.
	if small, err = completion.Order(ctx, g.Signature, g.Rules, small, maxEntries); err != nil {
		small = full
	}
	for _, a := range []*model.Algebra{small, full} {
		unreachable, err := undefinedRules(ctx, g.Obligation, a)
		if err != nil {
			return nil, err
		}
		if len(unreachable) > 0 {
			return tactic.Progress(&proof.Unreachable{Model: a, Rules: unreachable}), nil
		}
	}
	// States that minimising merges may still help an order, and unmerged ones need no lowering rules.
	if len(full.Order) == 0 && full.States > small.States {
		c.queue = append(c.queue, &tactic.Attempt{Label: describe(p) + ", not minimised", Budget: firstBudget * passGrowth,
			Run: func(ctx context.Context) (*tactic.Outcome, error) { return c.branch(ctx, full) }})
	}
	return c.branch(ctx, small)
}

// undefinedRules lists the rules whose left side a never defines.
func undefinedRules(ctx context.Context, o *proof.Obligation, a *model.Algebra) ([]int, error) {
	table, err := a.Index(o.Signature)
	if err != nil {
		return nil, err
	}
	defined := errors.New("defined")
	var rules []int
	for i, r := range o.Rules {
		if table.Instances(ctx, r, func(model.Instance) error { return defined }) == nil {
			rules = append(rules, i)
		}
	}
	return rules, ctx.Err()
}

// branch labels with a, unless that tells nothing new or gives too many rules.
func (c *completer) branch(ctx context.Context, a *model.Algebra) (*tactic.Outcome, error) {
	if a.States == 1 || slices.ContainsFunc(c.labelled, func(b *model.Algebra) bool { return reflect.DeepEqual(a, b) }) {
		return nil, nil
	}
	if fits, err := labellingFits(ctx, c.goal.Obligation, a); !fits {
		return nil, err
	}
	c.labelled = append(c.labelled, a)
	steps := []proof.Step{&proof.Label{Model: a}}
	// Lowering a label terminates, so asking for it loses little and admits dependency pairs.
	if !c.goal.Has(rewrite.Weak) && lowersLabels(a) {
		steps = append(steps, &proof.MakeStrict{})
	}
	return tactic.Branch(labelShare/float64(len(c.labelled)), steps...), nil
}

func lowersLabels(a *model.Algebra) bool {
	above := make([]bool, a.States)
	for _, p := range a.Order {
		above[p.Above] = true
	}
	return slices.ContainsFunc(a.Entries, func(e rewrite.Transition) bool {
		return slices.ContainsFunc(e.Args, func(q rewrite.State) bool { return above[q] })
	})
}

func labellingFits(ctx context.Context, o *proof.Obligation, a *model.Algebra) (bool, error) {
	table, err := a.Index(o.Signature)
	if err != nil {
		return false, err
	}
	rules := 0
	count := func() error {
		if rules++; rules > maxLabelledRules {
			return model.ErrTooLarge
		}
		return nil
	}
	err = table.Lowerings(ctx, func(rewrite.Rule) error { return count() })
	for _, r := range o.Rules {
		if err == nil && r.Role != rewrite.Reach {
			err = table.Instances(ctx, r, func(model.Instance) error { return count() })
		}
	}
	return err == nil, ctx.Err()
}
