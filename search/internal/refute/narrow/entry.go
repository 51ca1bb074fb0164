package narrow

import (
	"slices"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
)

// maxLoops bounds the loops that wait for an entry, since each reached term is compared with them.
const maxLoops = 300

// entries joins loops with closures whose sources have instances in start terms.
type entries struct {
	*system
	*starts
	loops    []*proof.Loop
	reaching []*unfolding
	witness  *proof.Loop
}

// isNew reports whether t is no instance of a known loop's first term.
func (e *entries) isNew(t rewrite.Term) bool {
	return !slices.ContainsFunc(e.loops, func(l *proof.Loop) bool {
		if !l.From.IsVar() && (t.IsVar() || l.From.Root() != t.Root() || len(l.From) > len(t)) {
			return false
		}
		_, ok := rewrite.Match(l.From, t)
		return ok
	})
}

func (e *entries) hasInstance(t rewrite.Term) bool {
	_, _, ok := e.instance(t)
	return ok
}

// addLoop compares a new loop with the start terms and with the expanded closures.
func (e *entries) addLoop(l *proof.Loop) {
	if e.enter(l, 0, sides{l.From, l.From}, func() *trace { return e.trace(l.From, nil) }); len(e.loops) >= maxLoops {
		return
	}
	e.loops = append(e.loops, l)
	for _, u := range e.reaching {
		for id, c := range u.closures {
			if c.expanded > 0 {
				e.enterAnywhere(l, u, int32(id), u.terms[c.expanded-1])
			}
		}
	}
}

func (e *entries) reached(u *unfolding, id int32, source, target rewrite.Term) {
	for _, l := range e.loops {
		e.enterAnywhere(l, u, id, sides{source, target})
	}
}

func (e *entries) enterAnywhere(l *proof.Loop, u *unfolding, id int32, s sides) {
	positions := len(s.target)
	if u.calls {
		positions = 1 // its subterms have closures of their own
	}
	u.work += int64(positions)
	for position := range positions {
		e.enter(l, position, s, func() *trace { return u.traceOf(id) })
	}
}

// enter sets the witness if an instance of the closure leads from a start term to the loop at that position.
func (e *entries) enter(l *proof.Loop, position int, s sides, traced func() *trace) {
	if e.witness != nil || clashes(l.From, s.target.At(position)) {
		return
	}
	unifier, ok := rewrite.Unify(l.From.Shift(max(s.source.VarBound(), s.target.VarBound())), s.target.At(position))
	if !ok || !e.hasInstance(unifier.Apply(s.source)) {
		return
	}
	t := traced()
	t.focus(position)
	t.terms = shiftAll(t.terms, l.From.VarBound())
	if unifier, ok = rewrite.Unify(l.From, t.terms[1]); !ok {
		return
	}
	t.terms = applyAll(unifier, t.terms)
	values, state, ok := e.instance(t.terms[0])
	if !ok {
		return
	}
	// What the start term leaves open is a value of a variable that is only on a right side.
	for _, term := range t.terms {
		for _, n := range term {
			for n.IsVar() && len(values) <= int(n.Var()) {
				values = append(values, nil)
			}
			if n.IsVar() && values[n.Var()] == nil {
				values[n.Var()] = e.samples[0].term
			}
		}
	}
	if t.terms = applyAll(values, t.terms); !e.embed(t, state) {
		return
	}
	if d, at, err := t.derivation(e.Problem); err == nil {
		e.witness = &proof.Loop{Derivation: l.Derivation, Position: l.Position, Entry: &proof.Entry{Derivation: d, Position: at}}
	}
}
