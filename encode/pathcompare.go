package encode

import (
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// maxCrossArities bounds the product of two symbols' arities for comparing their arguments
// with each other, which takes a cubic number of gates.
const maxCrossArities = 25

// decrease holds conditions that suffice for a weak and for a strict decrease.
type decrease struct{ weak, strict solve.Bool }

func (p *unknownPath) decrease(s, t *pathNode) decrease {
	if s == t {
		return decrease{weak: solve.True}
	}
	r, ok := p.known[[2]*pathNode{s, t}]
	if !ok && p.Spend(1) {
		r = p.uncollapsed(s, t)
		if !t.term.IsVar() {
			r = p.collapsing(t, r, func(arg *pathNode) decrease { return p.decrease(s, arg) })
		}
		if !s.term.IsVar() {
			r = p.collapsing(s, r, func(arg *pathNode) decrease { return p.decrease(arg, t) })
		}
		p.known[[2]*pathNode{s, t}] = r
	}
	return r
}

// collapsing is the decrease of n's argument if n collapses, and otherwise the one given.
func (p *unknownPath) collapsing(n *pathNode, otherwise decrease, of func(arg *pathNode) decrease) decrease {
	if n.collapse() == solve.False {
		return otherwise
	}
	options := []decrease{p.provided(n.collapse().Not(), otherwise)}
	for i, arg := range n.args {
		options = append(options, p.provided(p.And(n.collapse(), n.compared()[i]), of(arg)))
	}
	return p.either(options...)
}

func (p *unknownPath) provided(condition solve.Bool, r decrease) decrease {
	return decrease{p.And(condition, r.weak), p.And(condition, r.strict)}
}

func (p *unknownPath) either(options ...decrease) decrease {
	weak, strict := make([]solve.Bool, len(options)), make([]solve.Bool, len(options))
	for i, r := range options {
		weak[i], strict[i] = r.weak, r.strict
	}
	return decrease{p.Or(weak...), p.Or(strict...)}
}

// then compares by first, and by second where that ties.
func (p *unknownPath) then(first, second decrease) decrease {
	return p.either(strictly(first.strict), p.provided(first.weak, second))
}

func strictly(b solve.Bool) decrease { return decrease{b, b} }

func (p *unknownPath) uncollapsed(s, t *pathNode) decrease {
	if p.weights == nil {
		return p.structural(s, t)
	}
	weak, strict := p.weights.compare(rewrite.Rule{Left: s.term, Right: t.term})
	return p.then(decrease{weak, strict}, p.structural(s, t))
}

func (p *unknownPath) structural(s, t *pathNode) decrease {
	switch {
	case s.term.IsVar() && t.term.IsVar():
		return decrease{}
	case s.term.IsVar():
		return decrease{weak: p.And(t.filled(0).Not(), p.Positive(t.precedence).Not())}
	}
	var options []decrease
	for i, arg := range s.args {
		options = append(options, strictly(p.And(s.compared()[i], p.decrease(arg, t).weak)))
	}
	if !t.term.IsVar() {
		var above []solve.Bool
		for j, arg := range t.args {
			above = append(above, p.Implies(t.compared()[j], p.decrease(s, arg).strict))
		}
		if all := p.And(above...); all != solve.False {
			precedence := decrease{p.Ge(s.precedence, t.precedence), p.Gt(s.precedence, t.precedence)}
			options = append(options, p.provided(all, p.then(precedence, p.arguments(s, t))))
		}
	}
	return p.either(options...)
}

func (p *unknownPath) arguments(s, t *pathNode) decrease {
	empty := p.provided(t.filled(0).Not(), decrease{solve.True, s.filled(0)})
	if len(s.args) == 0 || len(t.args) == 0 || s.term.Root() != t.term.Root() && len(s.args)*len(t.args) > maxCrossArities {
		return empty
	}
	options := []decrease{empty, p.provided(p.And(s.multiset().Not(), t.multiset().Not()), p.sequences(s, t))}
	if both := p.And(s.multiset(), t.multiset()); both != solve.False {
		options = append(options, p.provided(both, p.multisets(s, t)))
	}
	return p.either(options...)
}

func (p *unknownPath) sequences(s, t *pathNode) decrease {
	shorter := min(len(s.args), len(t.args))
	ended := func(k int) decrease { return p.provided(t.filled(k).Not(), decrease{solve.True, s.filled(k)}) }
	rest := ended(shorter)
	for k := shorter - 1; k >= 0; k-- {
		var here []decrease
		for i, left := range s.args {
			for j, right := range t.args {
				if s.term.Root() != t.term.Root() || i == j {
					here = append(here, p.provided(p.And(s.place(k)[i], t.place(k)[j]), p.decrease(left, right)))
				}
			}
		}
		rest = p.either(ended(k), p.then(p.either(here...), rest))
	}
	return rest
}

// multisets guesses which argument on the left covers each one on the right, and which of them cover weakly.
func (p *unknownPath) multisets(s, t *pathNode) decrease {
	if len(s.args) == 1 && len(t.args) == 1 {
		return p.sequences(s, t)
	}
	covers := make([][]solve.Bool, len(t.args))
	var spare []solve.Bool
	for i, left := range s.args {
		weak, chosen := p.Bool(), p.Bools(len(t.args))
		spare = append(spare, p.And(s.compared()[i], weak.Not()))
		for j, right := range t.args {
			r := p.decrease(left, right)
			covers[j] = append(covers[j], p.And(s.compared()[i], p.Or(p.And(weak, chosen[j], r.weak), p.And(weak.Not(), r.strict))))
		}
		p.AtMostOne(chosen...)
	}
	var covered []solve.Bool
	for j, options := range covers {
		covered = append(covered, p.Implies(t.compared()[j], p.Or(options...)))
	}
	return p.provided(p.And(covered...), decrease{solve.True, p.Or(spare...)})
}
