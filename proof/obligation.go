package proof

import (
	"errors"
	"fmt"
	"slices"

	"github.com/locterm/locterm/rewrite"
)

// Obligation claims that no term which the rules reach from the start set begins a derivation
// of strict and weak steps with infinitely many strict ones.
//
// Rules marked Top are dependency pairs and apply only at the root; the others apply anywhere,
// the root included. Only obligations on all terms have pairs, and only the others have reach rules.
type Obligation struct {
	Signature *rewrite.Signature
	Rules     []rewrite.Rule
	// Start is nil for all terms, open ones too.
	Start *rewrite.Language
	// Minimal narrows the claim to derivations in which each result of a pair
	// terminates under the rules that are no pairs.
	Minimal bool
}

// Initial returns the obligation that a problem terminates, under every strategy.
func Initial(p *rewrite.Problem) *Obligation {
	return &Obligation{Signature: p.Signature, Rules: p.Rules, Start: p.Start}
}

// Has reports whether some rule has that role.
func (o *Obligation) Has(role rewrite.Role) bool {
	return slices.ContainsFunc(o.Rules, func(r rewrite.Rule) bool { return r.Role == role })
}

// IsClosed reports whether the claim holds because no strict rule is left.
func (o *Obligation) IsClosed() bool { return !o.Has(rewrite.Strict) }

// HasPairs reports whether some rule applies only at the root.
func (o *Obligation) HasPairs() bool {
	return slices.ContainsFunc(o.Rules, func(r rewrite.Rule) bool { return r.Top })
}

// IsString reports whether every rule, pair or not, is a string rule.
func (o *Obligation) IsString() bool {
	return !slices.ContainsFunc(o.Rules, func(r rewrite.Rule) bool { return !r.IsString() })
}

// Size counts the positions of all rules.
func (o *Obligation) Size() int {
	size := 0
	for _, r := range o.Rules {
		size += len(r.Left) + len(r.Right)
	}
	return size
}

// withRules returns a copy of o with other rules.
func (o *Obligation) withRules(rules []rewrite.Rule) *Obligation {
	next := *o
	next.Rules = rules
	return &next
}

// selection checks a step's list of rule indices, and returns it as a mark for each rule.
func (o *Obligation) selection(indices []int) ([]bool, error) {
	if len(indices) == 0 {
		return nil, errors.New("the step names no rule")
	}
	selected := make([]bool, len(o.Rules))
	for _, i := range indices {
		if i < 0 || i >= len(o.Rules) || selected[i] {
			return nil, fmt.Errorf("rule index %d is repeated or does not exist", i)
		}
		selected[i] = true
	}
	return selected, nil
}

// dropping returns o without the selected rules.
func (o *Obligation) dropping(selected []bool) *Obligation {
	var rules []rewrite.Rule
	for i, r := range o.Rules {
		if !selected[i] {
			rules = append(rules, r)
		}
	}
	return o.withRules(rules)
}

// retiring returns what is left once the selected rules are known to apply finitely often.
// Under a start set they still lead to new terms, so they stay as reach rules.
func (o *Obligation) retiring(selected []bool) *Obligation {
	if o.Start == nil {
		return o.dropping(selected)
	}
	rules := slices.Clone(o.Rules)
	for i := range rules {
		if selected[i] {
			rules[i].Role = rewrite.Reach
		}
	}
	return o.withRules(rules)
}

// requireGlobalStrings fails unless o is a string problem on all words, without pairs.
func (o *Obligation) requireGlobalStrings() error {
	if o.Start != nil || o.HasPairs() || !o.IsString() {
		return errors.New("the step needs string rules on all words, without dependency pairs")
	}
	return nil
}
