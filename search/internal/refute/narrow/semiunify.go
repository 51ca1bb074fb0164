package narrow

import (
	"slices"

	"github.com/locterm/locterm/rewrite"
)

// maxRefinements ends a semi-unification that has no solution and so instantiates for ever.
const maxRefinements = 8

// semiUnify instantiates all terms, as little as it can, until terms[1] is an instance of terms[0].
func semiUnify(terms []rewrite.Term, sizeLimit int) ([]rewrite.Term, bool) {
	for range maxRefinements {
		if clashes(terms[0], terms[1]) {
			break
		}
		bound := 0
		for _, t := range terms {
			bound = max(bound, t.VarBound())
		}
		refinement, ok := refine(terms[0], terms[1], bound)
		if refinement == nil || !ok {
			return terms, ok
		}
		if refinement.SizeOf(terms[0])+refinement.SizeOf(terms[1]) > 2*sizeLimit {
			break
		}
		terms = applyAll(refinement, terms)
	}
	return nil, false
}

// refine returns a substitution that every semi-unifier of two terms without a clash must
// refine, or none if the pattern already matches. Variables from fresh on are unused.
func refine(pattern, t rewrite.Term, fresh int) (rewrite.Substitution, bool) {
	values := make([]rewrite.Term, fresh)
	var shapes rewrite.Substitution
	for i, j := 0, 0; i < len(pattern); {
		p, u := pattern.At(i), t.At(j)
		switch {
		case !p.IsVar() && !u.IsVar():
			i, j = i+1, j+1
			continue
		case !p.IsVar():
			if slices.Contains(p, u[0]) {
				return nil, false // the variable would be larger than itself
			}
			if shapes == nil {
				shapes = make(rewrite.Substitution, len(values))
			}
			shapes[u.Var()] = rewrite.Canonical(p)[0].Shift(fresh)
			fresh += len(p)
		case values[p.Var()] == nil:
			values[p.Var()] = u
		case !values[p.Var()].Equal(u):
			return rewrite.Unify(values[p.Var()], u)
		}
		i, j = i+len(p), j+len(u)
	}
	return shapes, true
}

func applyAll(s rewrite.Substitution, terms []rewrite.Term) []rewrite.Term {
	results := make([]rewrite.Term, len(terms))
	for i, t := range terms {
		results[i] = s.Apply(t)
	}
	return results
}

func shiftAll(terms []rewrite.Term, offset int) []rewrite.Term {
	results := make([]rewrite.Term, len(terms))
	for i, t := range terms {
		results[i] = t.Shift(offset)
	}
	return results
}
