package proof

import (
	"errors"
	"fmt"
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
)

// maxDerivedSize bounds each term of a derivation, since every step can double it.
const maxDerivedSize = 1 << 22

// Rewrite is one rewrite step.
type Rewrite struct {
	// Rule is an index into the problem's rules.
	Rule int `json:"rule"`
	// Position is the redex's index in the term's preorder. In a word, that is its offset.
	Position int `json:"position"`
	// Fresh holds a term for each variable that is only on the right, in order of first occurrence there.
	Fresh []rewrite.Term `json:"fresh,omitempty"`
}

// Apply returns the term that the step makes of t, which must be a term of the problem.
func (s Rewrite) Apply(p *rewrite.Problem, t rewrite.Term) (rewrite.Term, error) {
	if s.Rule < 0 || s.Rule >= len(p.Rules) {
		return nil, fmt.Errorf("rule index %d does not exist", s.Rule)
	}
	rule := p.Rules[s.Rule]
	matched, ok := matchAt(rule.Left, t, s.Position)
	if !ok {
		return nil, fmt.Errorf("rule %d does not apply at position %d", s.Rule+1, s.Position)
	}
	values := make(rewrite.Substitution, rule.VarBound())
	copy(values, matched)
	fresh := s.Fresh
	for _, n := range rule.Right {
		if !n.IsVar() || values[n.Var()] != nil {
			continue
		}
		if len(fresh) == 0 {
			return nil, errors.New("a variable that is only on the right has no term")
		}
		if err := p.Signature.Check(fresh[0]); err != nil {
			return nil, err
		}
		values[n.Var()], fresh = fresh[0], fresh[1:]
	}
	if len(fresh) > 0 {
		return nil, errors.New("there are more terms than variables that are only on the right")
	}
	if len(t)+values.SizeOf(rule.Right) > maxDerivedSize {
		return nil, model.ErrTooLarge
	}
	return t.Replace(s.Position, values.Apply(rule.Right)), nil
}

func matchAt(pattern, t rewrite.Term, position int) (rewrite.Substitution, bool) {
	if position < 0 || position >= len(t) {
		return nil, false
	}
	return rewrite.Match(pattern, t.At(position))
}

// Derivation is a term and the steps that rewrite it, one after the other.
type Derivation struct {
	From  rewrite.Term `json:"from"`
	Steps []Rewrite    `json:"steps,omitempty"`
}

// replay returns the last term.
func (d Derivation) replay(b *budget, p *rewrite.Problem) (rewrite.Term, error) {
	t := d.From
	err := p.Signature.Check(t)
	if err != nil {
		return nil, err
	}
	for i, step := range d.Steps {
		if t, err = step.Apply(p, t); err != nil {
			return nil, fmt.Errorf("rewrite step %d: %w", i+1, err)
		}
		if err := b.ctx.Err(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// hasStrictStep needs rule indices that a replay has checked.
func hasStrictStep(p *rewrite.Problem, steps []Rewrite) bool {
	return slices.ContainsFunc(steps, func(s Rewrite) bool { return p.Rules[s.Rule].Role == rewrite.Strict })
}

// Entry is a derivation from a start term to a term with a non-terminating subterm.
type Entry struct {
	Derivation
	// Position is where that subterm is in the last term.
	Position int `json:"position"`
}

var errNoEntry = errors.New("a derivation from a start term is missing")

// subterm checks the entry and returns the subterm that it leads to.
func (e *Entry) subterm(b *budget, p *rewrite.Problem) (rewrite.Term, error) {
	last, err := e.replay(b, p)
	switch {
	case err != nil:
		return nil, fmt.Errorf("entry: %w", err)
	case p.Start != nil && !p.Start.Accepts(e.From):
		return nil, errors.New("the entry begins at no start term")
	case e.Position < 0 || e.Position >= len(last):
		return nil, fmt.Errorf("the entry's last term has no position %d", e.Position)
	}
	return last.At(e.Position), nil
}

// reachesInstance checks that the start set reaches an instance of t. All terms need no entry.
func (e *Entry) reachesInstance(b *budget, p *rewrite.Problem, t rewrite.Term) error {
	if e == nil {
		if p.Start != nil {
			return errNoEntry
		}
		return nil
	}
	reached, err := e.subterm(b, p)
	if err != nil {
		return err
	}
	if _, ok := rewrite.Match(t, reached); !ok {
		return errors.New("the entry leads to no instance of the witness's first term")
	}
	return nil
}
