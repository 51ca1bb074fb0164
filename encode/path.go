package encode

// The encoding of a path order follows its definition in package model, with unknown precedence,
// permutations and filter, as in Codish, Giesl, Schneider-Kamp and Thiemann (JAR 2012).

import (
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// Path is a path order with a quasi-precedence, a permutation of each symbol's arguments
// and, unless it must be monotone, an argument filter.
type Path struct {
	// Levels is the number of different precedences.
	Levels int
	// Multiset allows that status beside the lexicographic one.
	Multiset bool
	// Weights, if set, makes it a weighted path order.
	Weights *MaxPlus
}

func (t Path) String() string {
	switch {
	case t.Weights != nil:
		return "WPO over " + t.Weights.String()
	case t.Multiset:
		return "RPO"
	}
	return "LPO"
}

type unknownPath struct {
	*alphabet
	Path
	weights     *unknownMaxPlus
	precedences *meanings[solve.Num]
	statuses    *meanings[solve.Bool]
	nodes       map[string]*pathNode
	known       map[[2]*pathNode]decrease
}

// status lists a symbol's Booleans: two flags, then a row that says which places are filled,
// one that says which arguments are compared, and for each place one that says which argument fills it.
type status struct {
	arity int
	bools []solve.Bool
}

const statusFlags = 2

func (s status) multiset() solve.Bool     { return s.bools[0] }
func (s status) collapse() solve.Bool     { return s.bools[1] }
func (s status) row(k int) []solve.Bool   { return s.bools[statusFlags+k*s.arity:][:s.arity] }
func (s status) compared() []solve.Bool   { return s.row(1) }
func (s status) place(k int) []solve.Bool { return s.row(2 + k) }

func (s status) filled(k int) solve.Bool {
	if k < s.arity {
		return s.row(0)[k]
	}
	return solve.False
}

// pathNode is a distinct subterm. A variable has no status.
type pathNode struct {
	term rewrite.Term
	status
	precedence solve.Num
	args       []*pathNode
}

func (t Path) build(a *alphabet, rules []rewrite.Rule) unknownOrder {
	p := &unknownPath{alphabet: a, Path: t, nodes: map[string]*pathNode{}, known: map[[2]*pathNode]decrease{}}
	if t.Weights != nil {
		p.weights = t.Weights.unknown(a, rules)
	}
	p.precedences = newMeanings(a, func(rewrite.Symbol, int) []solve.Num { return []solve.Num{a.Num(t.Levels - 1)} }, a.PickNum)
	p.statuses = newMeanings(a, p.freshStatus, a.Pick)
	return p
}

func (p *unknownPath) freshStatus(f rewrite.Symbol, arity int) []solve.Bool {
	s := status{arity, make([]solve.Bool, statusFlags+(2+arity)*arity)}
	p.permute(s)
	if p.Multiset && 0 < arity && arity <= model.MaxMultiset {
		s.bools[0] = p.Bool()
	}
	if !p.alphabet.monotone && arity > 0 {
		s.bools[1] = p.Bool()
		p.Assert(s.collapse().Not(), s.filled(0))
		p.Assert(s.collapse().Not(), s.filled(1).Not())
	}
	if p.weights != nil {
		p.weights.constants.of(f)
		for arg, compared := range s.compared() {
			p.Assert(compared.Not(), p.weights.isSimple(f, arg))
			p.Assert(compared.Not(), s.collapse().Not(), p.weights.isProjection(f, arg))
		}
	}
	return s.bools
}

// permute makes the places a partial permutation without gaps.
func (p *unknownPath) permute(s status) {
	some := func(options []solve.Bool) solve.Bool {
		p.AtMostOne(options...)
		if p.alphabet.monotone {
			p.Assert(options...)
			return solve.True
		}
		return p.Or(options...)
	}
	for k := range s.arity {
		copy(s.place(k), p.Bools(s.arity))
		s.row(0)[k] = some(s.place(k))
		p.Assert(s.filled(k).Not(), s.filled(max(0, k-1)))
	}
	for i := range s.arity {
		places := make([]solve.Bool, s.arity)
		for k := range places {
			places[k] = s.place(k)[i]
		}
		s.compared()[i] = some(places)
	}
}

func (p *unknownPath) status(f rewrite.Symbol) status { return status{p.arities[f], p.statuses.of(f)} }

func (p *unknownPath) node(t rewrite.Term) *pathNode {
	key := t.Key()
	if p.nodes[key] == nil {
		n := &pathNode{term: t}
		if !t.IsVar() {
			n.status, n.precedence = p.status(t.Root()), p.precedences.of(t.Root())[0]
		}
		for _, arg := range t.Args() {
			if p.Spend(len(arg)) {
				n.args = append(n.args, p.node(arg))
			}
		}
		p.nodes[key] = n
	}
	return p.nodes[key]
}

func (p *unknownPath) monotone(f rewrite.Symbol, arg int) solve.Bool {
	return p.status(f).compared()[arg]
}

func (p *unknownPath) regards(f rewrite.Symbol, arg int) solve.Bool {
	if compared := p.status(f).compared()[arg]; p.weights == nil {
		return compared
	}
	return p.weights.regards(f, arg)
}

func (p *unknownPath) compare(r rewrite.Rule) (weak, strict solve.Bool) {
	d := p.decrease(p.node(r.Left), p.node(r.Right))
	return d.weak, d.strict
}

func (p *unknownPath) decode(solution *solve.Assignment, symbols []rewrite.Symbol) model.Order {
	order := &model.PathOrder{Of: decodeEach(p.statuses, symbols, func(bools []solve.Bool, arity int) model.Status {
		s := status{arity, bools}
		decoded := model.Status{Multiset: solution.Bool(s.multiset()), Collapse: solution.Bool(s.collapse())}
		for k := range arity {
			if i := slices.IndexFunc(s.place(k), solution.Bool); i >= 0 {
				decoded.Args = append(decoded.Args, i)
			}
		}
		return decoded
	})}
	for f, s := range order.Of {
		if precedence, isKnown := p.precedences.known[symbols[f]]; isKnown {
			s.Precedence = solution.Num(precedence[0])
			order.Of[f] = s
		}
	}
	if p.weights != nil {
		order.Weights = p.weights.interpretation(solution, symbols)
	}
	return order
}
