package proof_test

import (
	"testing"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
)

const comparisonRules = "gt(0,x) ->= false; gt(s(x),0) ->= true; gt(s(x),s(y)) ->= gt(x,y)"

// countingUp is the loop "while x > y do y := next", with the ranking x - y.
func countingUp(next string, more ...string) (*proof.Obligation, *proof.Ranking) {
	o := chainsOf(append([]string{
		"F(true,x,y) -> G(x," + next + ")", "G(x,y) -> F(gt(x,y),x,y)",
		"gt(0,x) ->= false", "gt(s(x),0) ->= true", "gt(s(x),s(y)) ->= gt(x,y)",
	}, more...)...)
	step := &proof.Ranking{Decreasing: []int{0}, Bounded: []int{1}}
	step.Sizes = map[rewrite.Symbol]model.Linear{named(o, "s"): linear(1, 1)}
	step.Ranks = map[rewrite.Symbol]model.Linear{named(o, "F"): linear(0, 0, 1, -1), named(o, "G"): linear(0, 1, -1)}
	step.Guards = []model.Guard{{Symbol: named(o, "gt"), Result: named(o, "true"), Slack: linear(-1, 1, -1)}}
	return o, step
}

func named(o *proof.Obligation, name string) rewrite.Symbol {
	f, _ := o.Signature.Lookup(name)
	return f
}

func linear(constant int64, coefficients ...int64) model.Linear {
	return model.Linear{Constant: constant, Coefficients: coefficients}
}

func TestRanking(t *testing.T) {
	o, step := countingUp("s(y)")
	assertLeaves(t, o, step, "G(x,y) -> F(gt(x,y),x,y); "+comparisonRules, "F(true,x,y) -> G(x,s(y)); "+comparisonRules)
	step.Bounded = []int{0, 1}
	assertLeaves(t, o, step, "G(x,y) -> F(gt(x,y),x,y); "+comparisonRules)
}

func TestRankingRefusesACorruptedStep(t *testing.T) {
	type step = proof.Ranking
	for _, c := range []struct {
		reason  string
		corrupt func(*proof.Obligation, *step)
	}{
		{"not bounded", func(_ *proof.Obligation, s *step) { s.Guards = nil }},
		{"does not decrease", func(_ *proof.Obligation, s *step) { s.Decreasing = []int{1} }},
		{"does not decrease", func(o *proof.Obligation, s *step) { s.Ranks[named(o, "F")] = linear(1, 0, 1, -1) }},
		{"does not keep its guard", func(_ *proof.Obligation, s *step) { s.Guards[0].Slack = linear(-2, 1, -1) }},
		{"does not keep its guard", func(_ *proof.Obligation, s *step) { s.Guards[0].Slack = linear(0, 1, -2) }},
		{"does not keep its guard", func(o *proof.Obligation, s *step) { s.Guards[0].Result = named(o, "false") }},
		{"a constructor as its result", func(o *proof.Obligation, s *step) { s.Guards[0].Result = named(o, "gt") }},
		{"a defined symbol", func(o *proof.Obligation, s *step) { s.Guards[0].Symbol = named(o, "G") }},
		{"not in the signature", func(_ *proof.Obligation, s *step) { s.Guards[0].Symbol = -1 }},
		{"one coefficient for each", func(_ *proof.Obligation, s *step) { s.Guards[0].Slack = linear(0) }},
		{"one coefficient for each", func(o *proof.Obligation, s *step) { s.Ranks[named(o, "F")] = linear(0) }},
		{"one coefficient for each", func(o *proof.Obligation, s *step) { s.Sizes[named(o, "s")] = linear(0) }},
		{"negative", func(o *proof.Obligation, s *step) { s.Sizes[named(o, "s")] = linear(-1, 1) }},
		{"negative", func(o *proof.Obligation, s *step) { s.Sizes[named(o, "s")] = linear(1, -1) }},
		{"names no rule", func(_ *proof.Obligation, s *step) { s.Bounded = nil }},
		{"no dependency pair", func(_ *proof.Obligation, s *step) { s.Decreasing = []int{2} }},
		{"minimal", func(o *proof.Obligation, _ *step) { o.Minimal = false }},
	} {
		o, s := countingUp("s(y)")
		c.corrupt(o, s)
		assertRefused(t, o, s, c.reason)
	}
}

func TestRankingRefusesLoopsThatDoNotEnd(t *testing.T) {
	o, step := countingUp("p(s(y))", "p(s(x)) ->= x")
	step.Sizes[named(o, "p")] = linear(0, 1)
	assertRefused(t, o, step, "may raise the rank")

	o, step = countingUp("s(y)", "gt(s(x),y) ->= true")
	assertRefused(t, o, step, "does not join")

	// The guard compares x with 0, though the call looks like y by its size.
	o, step = countingUp("s(y)", "zero(x) ->= 0")
	step.Sizes[named(o, "zero")] = linear(0, 1)
	o.Rules[1].Right = o.Rules[1].Right.Replace(3, rewrite.Apply(named(o, "zero"), rewrite.Variable(1)))
	assertRefused(t, o, step, "not bounded")
}
