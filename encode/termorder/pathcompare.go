package termorder

import "github.com/locterm/locterm/solve"

func (p *Path) compare(s, t *node) relation {
	if s == t {
		return relation{atLeast: solve.True}
	}
	r, ok := p.known[[2]*node{s, t}]
	if !ok && p.formula.Spend(1) {
		r = p.uncollapsed(s, t)
		if t.status != nil {
			r = p.collapsing(t, r, func(arg *node) relation { return p.compare(s, arg) })
		}
		if s.status != nil {
			r = p.collapsing(s, r, func(arg *node) relation { return p.compare(arg, t) })
		}
		p.known[[2]*node{s, t}] = r
	}
	return r
}

// collapsing is the relation of n's argument if n collapses, and otherwise the one given.
func (p *Path) collapsing(n *node, otherwise relation, of func(arg *node) relation) relation {
	if n.collapse == solve.False {
		return otherwise
	}
	options := []relation{p.provided(n.collapse.Not(), otherwise)}
	for i, arg := range n.args {
		options = append(options, p.provided(p.formula.And(n.collapse, n.compared[i]), of(arg)))
	}
	return p.either(options...)
}

func (p *Path) provided(condition solve.Bool, r relation) relation {
	return relation{p.formula.And(condition, r.atLeast), p.formula.And(condition, r.greater)}
}

func (p *Path) either(options ...relation) relation {
	weak, strict := make([]solve.Bool, len(options)), make([]solve.Bool, len(options))
	for i, r := range options {
		weak[i], strict[i] = r.atLeast, r.greater
	}
	return relation{p.formula.Or(weak...), p.formula.Or(strict...)}
}

// then compares by first, and by second where that ties.
func (p *Path) then(first, second relation) relation {
	return p.either(strictly(first.greater), p.provided(first.atLeast, second))
}

func strictly(b solve.Bool) relation { return relation{b, b} }

func (p *Path) uncollapsed(s, t *node) relation {
	if p.weights == nil {
		return p.structural(s, t)
	}
	atLeast, greater := p.weights.Compare(s.term, t.term)
	return p.then(relation{atLeast, greater}, p.structural(s, t))
}

func (p *Path) structural(s, t *node) relation {
	f := p.formula
	switch {
	case s.status == nil && t.status == nil:
		return relation{}
	case s.status == nil:
		return relation{atLeast: f.And(t.isFilled(0).Not(), f.Positive(t.precedence).Not())}
	}
	var options []relation
	for i, arg := range s.args {
		options = append(options, strictly(f.And(s.compared[i], p.compare(arg, t).atLeast)))
	}
	if t.status != nil {
		var above []solve.Bool
		for j, arg := range t.args {
			above = append(above, f.Implies(t.compared[j], p.compare(s, arg).greater))
		}
		if all := f.And(above...); all != solve.False {
			precedence := relation{f.Ge(s.precedence, t.precedence), f.Gt(s.precedence, t.precedence)}
			options = append(options, p.provided(all, p.then(precedence, p.arguments(s, t))))
		}
	}
	return p.either(options...)
}

func (p *Path) arguments(s, t *node) relation {
	f := p.formula
	empty := p.provided(t.isFilled(0).Not(), relation{solve.True, s.isFilled(0)})
	if len(s.args) == 0 || len(t.args) == 0 || s.status != t.status && len(s.args)*len(t.args) > maxCrossArities {
		return empty
	}
	options := []relation{empty, p.provided(f.And(s.multiset.Not(), t.multiset.Not()), p.sequences(s, t))}
	if both := f.And(s.multiset, t.multiset); both != solve.False {
		options = append(options, p.provided(both, p.multisets(s, t)))
	}
	return p.either(options...)
}

func (p *Path) sequences(s, t *node) relation {
	shorter := min(len(s.args), len(t.args))
	ended := func(k int) relation { return p.provided(t.isFilled(k).Not(), relation{solve.True, s.isFilled(k)}) }
	rest := ended(shorter)
	for k := shorter - 1; k >= 0; k-- {
		var here []relation
		for i, left := range s.args {
			for j, right := range t.args {
				if s.status != t.status || i == j {
					here = append(here, p.provided(p.formula.And(s.place[k][i], t.place[k][j]), p.compare(left, right)))
				}
			}
		}
		rest = p.either(ended(k), p.then(p.either(here...), rest))
	}
	return rest
}

// multisets guesses which argument on the left covers each one on the right, and which of them cover weakly.
func (p *Path) multisets(s, t *node) relation {
	f := p.formula
	if len(s.args) == 1 && len(t.args) == 1 {
		return p.sequences(s, t)
	}
	covers := make([][]solve.Bool, len(t.args))
	var spare []solve.Bool
	for i, left := range s.args {
		weak, chosen := f.Bool(), f.Bools(len(t.args))
		spare = append(spare, f.And(s.compared[i], weak.Not()))
		for j, right := range t.args {
			r := p.compare(left, right)
			covers[j] = append(covers[j], f.And(s.compared[i], f.Or(f.And(weak, chosen[j], r.atLeast), f.And(weak.Not(), r.greater))))
		}
		f.AtMostOne(chosen...)
	}
	var covered []solve.Bool
	for j, options := range covers {
		covered = append(covered, f.Implies(t.compared[j], f.Or(options...)))
	}
	return p.provided(f.And(covered...), relation{solve.True, f.Or(spare...)})
}
