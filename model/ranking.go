package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/locterm/locterm/rewrite"
)

// Ranking maps the terms of a chain to integers: a linear function of the sizes of their arguments.
// A rank may fall as an argument grows, so it is no [Order], and needs a proof that it is bounded.
type Ranking struct {
	// Sizes interprets the symbols below the root, with natural constants and coefficients.
	// A symbol that is left out has size 0, whatever its arguments.
	Sizes map[rewrite.Symbol]Linear `json:"sizes"`
	// Ranks interprets the roots, with any integers. A root that is left out has rank 0.
	Ranks map[rewrite.Symbol]Linear `json:"ranks"`
	// Guards say what the results of calls show about their arguments.
	Guards []Guard `json:"guards,omitempty"`
}

// Guard claims that a function of the arguments' sizes is at least 0 whenever Symbol,
// applied to normal forms, has a normal form with the root Result.
type Guard struct {
	Symbol rewrite.Symbol `json:"symbol"`
	Result rewrite.Symbol `json:"result"`
	// Slack is that function. It may have any integers.
	Slack Linear `json:"slack"`
}

// Check reports why the ranking does not fit the signature.
func (r *Ranking) Check(s *rewrite.Signature) error {
	for _, g := range r.Guards {
		if !s.Has(g.Symbol) || !s.Has(g.Result) {
			return errors.New("a guard's symbol is not in the signature")
		}
		if err := g.Slack.checkArity(s.Arity(g.Symbol)); err != nil {
			return fmt.Errorf("guard of %q: %w", s.Name(g.Symbol), err)
		}
	}
	return errors.Join(checkEach(s, r.Ranks, Linear.checkArity), checkEach(s, r.Sizes, func(l Linear, arity int) error {
		if l.Constant < 0 || slices.ContainsFunc(l.Coefficients, func(c int64) bool { return c < 0 }) {
			return errors.New("its size is negative")
		}
		return l.checkArity(arity)
	}))
}

func (l Linear) checkArity(arity int) error {
	if len(l.Coefficients) != arity {
		return errors.New("it needs one coefficient for each argument")
	}
	return nil
}

// Regards reports whether that argument matters to the size of f.
func (r *Ranking) Regards(f rewrite.Symbol, arg int) bool {
	size, listed := r.Sizes[f]
	return listed && size.Coefficients[arg] > 0
}
