package narrow

import (
	"slices"

	"github.com/locterm/locterm/rewrite"
)

// demand marks the positions of the target at which a step may bring it closer to the source, or
// to the left side of a pair. As in needed narrowing, only the first difference from each counts,
// so independent steps are not tried in every order.
func (u *unfolding) demand(wanted []bool, s sides, component int32) {
	d := demands{u.system, s.target, wanted, make([]bool, len(wanted))}
	if u.cyclic && s.source.Root() == s.target.Root() {
		d.below(0, s.source, s.source)
	}
	for _, rule := range u.byLeft[s.target.Root()] {
		follows := func(c call) bool { return !u.cyclic || c.component == component }
		if left := u.Rules[rule].Left; !left.IsVar() && slices.ContainsFunc(u.callsOf[rule], follows) {
			d.below(0, left, left)
		}
	}
}

type demands struct {
	*system
	term           rewrite.Term
	wanted, rooted []bool
}

// below compares the arguments at a position with those of a part of a pattern with the same root.
func (d *demands) below(position int, part, pattern rewrite.Term) {
	position++
	for _, arg := range part.Args() {
		d.toward(position, arg, pattern)
		if clashes(d.term.At(position), arg) {
			return
		}
		position += d.term[position].Size()
	}
}

func (d *demands) toward(position int, part, pattern rewrite.Term) {
	t := d.term.At(position)
	switch {
	case part.IsVar():
		if first := slices.Index(pattern, part[0]); slices.Contains(pattern[first+1:], part[0]) {
			for p := range t {
				d.wanted[position+p] = true // any step may make the copies equal
			}
		}
	case t.IsVar():
		d.wanted[position] = true
	default:
		if t.Root() == part.Root() {
			d.below(position, part, pattern)
		}
		d.rewriteRoot(position)
	}
}

func (d *demands) rewriteRoot(position int) {
	if d.rooted[position] {
		return
	}
	d.rooted[position], d.wanted[position] = true, true
	for _, rule := range d.byLeft[d.term[position].Symbol()] {
		if left := d.Rules[rule].Left; !left.IsVar() {
			d.below(position, left, left)
		}
	}
}
