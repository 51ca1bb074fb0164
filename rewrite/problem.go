package rewrite

import (
	"errors"
	"fmt"
)

// Strategy restricts which redex may be rewritten.
type Strategy uint8

// Termination under Full implies it under the others; a loop under Full refutes only Full.
const (
	Full Strategy = iota
	Innermost
	Outermost
)

// Problem asks whether every derivation from a start term has finitely many strict steps.
type Problem struct {
	Signature *Signature
	Rules     []Rule
	// Start is the set of start terms. Nil means all terms, open ones too.
	Start    *Language
	Strategy Strategy
}

// Check reports why p is malformed.
func (p *Problem) Check() error {
	if p == nil || p.Signature == nil {
		return errors.New("the problem has no signature")
	}
	if p.Strategy > Outermost {
		return fmt.Errorf("strategy %d does not exist", p.Strategy)
	}
	for i, r := range p.Rules {
		if err := errors.Join(p.Signature.Check(r.Left), p.Signature.Check(r.Right)); err != nil {
			return fmt.Errorf("rule %d: %w", i+1, err)
		}
		if r.Top || r.Role > Weak {
			return fmt.Errorf("rule %d: a problem has only strict and weak rules that apply anywhere", i+1)
		}
	}
	if p.Start != nil {
		if err := p.Start.Check(p.Signature); err != nil {
			return fmt.Errorf("start language: %w", err)
		}
	}
	return nil
}
