package narrow

import (
	"slices"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
)

// move extends a closure s →* C[t] by one narrowing step.
type move struct {
	rule, position int32
	// call is the position in the rule's right side that takes its place; the rest joins C.
	// It is 0 unless the step is at the root of t.
	call int32
	// backward puts the step in front of s instead of after t.
	backward bool
}

// unifier returns what the move instantiates in a closure that is renamed apart from the rules.
func (s *system) unifier(m move, source, target rewrite.Term) (rewrite.Substitution, bool) {
	if m.backward {
		return rewrite.Unify(s.Rules[m.rule].Right, source.At(int(m.position)))
	}
	return rewrite.Unify(s.Rules[m.rule].Left, target.At(int(m.position)))
}

// moved returns the closure after a move, before its unifier is applied.
func (s *system) moved(m move, source, target rewrite.Term) (newSource, newTarget rewrite.Term) {
	if m.backward {
		return source.Replace(int(m.position), s.Rules[m.rule].Left), target
	}
	return source, target.Replace(int(m.position), s.Rules[m.rule].Right.At(int(m.call)))
}

// path names a position by argument indices, which instantiation leaves valid.
type path []int

func pathTo(t rewrite.Term, position int) (p path) {
	for at := 0; at < position; {
		index := 0
		for at++; at+t[at].Size() <= position; at += t[at].Size() {
			index++
		}
		p = append(p, index)
	}
	return p
}

func (p path) position(t rewrite.Term) (at int) {
	for _, index := range p {
		at++
		for range index {
			at += t[at].Size()
		}
	}
	return at
}

// trace is a closure with all that its derivation needs. It is built only for a witness.
type trace struct {
	// terms are the source, the target, and the values of variables that are only on a right side.
	terms []rewrite.Term
	steps []tracedStep
	// hole is where the target is in the derivation's last term.
	hole path
}

type tracedStep struct {
	rule int
	at   path
	// fresh indexes the trace's terms.
	fresh []int
}

func (s *system) trace(seed rewrite.Term, moves []move) *trace {
	t := &trace{terms: rewrite.Canonical(seed, seed)}
	for _, m := range moves {
		t.terms = shiftAll(t.terms, s.vars)
		source, target, rule := t.terms[0], t.terms[1], s.Rules[m.rule]
		step := tracedStep{rule: int(m.rule)}
		known := rule.Left.VarCounts(s.vars)
		for _, n := range rule.Right {
			if n.IsVar() && known[n.Var()] == 0 {
				known[n.Var()]++
				step.fresh, t.terms = append(step.fresh, len(t.terms)), append(t.terms, rewrite.Variable(n.Var()))
			}
		}
		if m.backward {
			step.at = pathTo(source, int(m.position))
			t.steps = slices.Insert(t.steps, 0, step)
		} else {
			step.at = slices.Concat(t.hole, pathTo(target, int(m.position)))
			t.steps, t.hole = append(t.steps, step), slices.Concat(t.hole, pathTo(rule.Right, int(m.call)))
		}
		unifier, _ := s.unifier(m, source, target)
		t.terms[0], t.terms[1] = s.moved(m, source, target)
		t.terms = rewrite.Canonical(applyAll(unifier, t.terms)...)
	}
	return t
}

// focus narrows the target to its subterm at a position.
func (t *trace) focus(position int) {
	t.hole = slices.Concat(t.hole, pathTo(t.terms[1], position))
	t.terms[1] = t.terms[1].At(position)
}

// derivation returns the steps, and where the target is in the last term.
// It fails only if the contexts, which closures omit, are too large.
func (t *trace) derivation(p *rewrite.Problem) (d proof.Derivation, position int, err error) {
	terms := rewrite.Canonical(t.terms...)
	d.From = terms[0]
	current := d.From
	for _, step := range t.steps {
		r := proof.Rewrite{Rule: step.rule, Position: step.at.position(current)}
		for _, i := range step.fresh {
			r.Fresh = append(r.Fresh, terms[i])
		}
		if current, err = r.Apply(p, current); err != nil {
			return d, 0, err
		}
		d.Steps = append(d.Steps, r)
	}
	return d, t.hole.position(current), nil
}
