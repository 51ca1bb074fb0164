package termorder

// The encoding follows the definition in package model, with unknown precedence, permutations
// and filter, as in Codish, Giesl, Schneider-Kamp and Thiemann (JAR 2012).

import (
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// maxCrossArities bounds the product of two symbols' arities for comparing their arguments
// with each other, which takes a cubic number of gates.
const maxCrossArities = 25

// PathShape bounds an unknown [model.PathOrder].
type PathShape struct {
	// Levels is the number of different precedences.
	Levels int
	// Multiset allows that status.
	Multiset bool
	// Total compares every argument and collapses no symbol, which makes the order monotone.
	Total bool
	// Weights, if set, makes it a weighted path order.
	Weights *MaxPlusShape
}

// Path is an unknown [model.PathOrder].
type Path struct {
	formula   *solve.Formula
	signature *rewrite.Signature
	shape     PathShape
	weights   *MaxPlus
	statuses  map[rewrite.Symbol]*status
	nodes     map[string]*node
	known     map[[2]*node]relation
}

type status struct {
	precedence         solve.Num
	multiset, collapse solve.Bool
	// place[k][i] says that argument i is the k-th to be compared; filled[k] that some argument is.
	place            [][]solve.Bool
	filled, compared []solve.Bool
}

// node is a distinct subterm. A variable has no status.
type node struct {
	term rewrite.Term
	*status
	args []*node
}

type relation struct{ atLeast, greater solve.Bool }

// NewPath returns an unknown path order. Symbols get their unknowns when they are first met.
func NewPath(f *solve.Formula, s *rewrite.Signature, shape PathShape) *Path {
	p := &Path{
		formula: f, signature: s, shape: shape,
		statuses: map[rewrite.Symbol]*status{}, nodes: map[string]*node{}, known: map[[2]*node]relation{},
	}
	if shape.Weights != nil {
		p.weights = NewMaxPlus(f, s, *shape.Weights)
	}
	return p
}

func (p *Path) status(symbol rewrite.Symbol) *status {
	if s := p.statuses[symbol]; s != nil {
		return s
	}
	f, arity := p.formula, p.signature.Arity(symbol)
	s := &status{precedence: f.Num(p.shape.Levels - 1)}
	p.statuses[symbol] = s
	p.permute(s, arity)
	if p.shape.Multiset && 0 < arity && arity <= model.MaxMultiset {
		s.multiset = f.Bool()
	}
	if !p.shape.Total && arity > 0 {
		s.collapse = f.Bool()
		f.Assert(s.collapse.Not(), s.filled[0])
		f.Assert(s.collapse.Not(), s.isFilled(1).Not())
	}
	for arg, compared := range s.compared {
		if p.weights != nil {
			f.Assert(compared.Not(), p.weights.isSimple(symbol, arg))
			f.Assert(compared.Not(), s.collapse.Not(), p.weights.isProjection(symbol, arg))
		}
	}
	return s
}

// permute makes the places a partial permutation without gaps.
func (p *Path) permute(s *status, arity int) {
	f := p.formula
	some := func(options []solve.Bool) solve.Bool {
		f.AtMostOne(options...)
		if p.shape.Total {
			f.Assert(options...)
			return solve.True
		}
		return f.Or(options...)
	}
	for k := range arity {
		s.place = append(s.place, f.Bools(arity))
		s.filled = append(s.filled, some(s.place[k]))
		f.Assert(s.filled[k].Not(), s.filled[max(0, k-1)])
	}
	for i := range arity {
		places := make([]solve.Bool, arity)
		for k := range places {
			places[k] = s.place[k][i]
		}
		s.compared = append(s.compared, some(places))
	}
}

func (s *status) isFilled(k int) solve.Bool {
	if k < len(s.filled) {
		return s.filled[k]
	}
	return solve.False
}

func (p *Path) node(t rewrite.Term) *node {
	key := t.Key()
	if p.nodes[key] == nil {
		n := &node{term: t}
		if !t.IsVar() {
			n.status = p.status(t.Root())
		}
		for _, arg := range t.Args() {
			if p.formula.Spend(len(arg)) {
				n.args = append(n.args, p.node(arg))
			}
		}
		p.nodes[key] = n
	}
	return p.nodes[key]
}

// Monotone implements [Order].
func (p *Path) Monotone(f rewrite.Symbol, arg int) solve.Bool { return p.status(f).compared[arg] }

// Regards implements [Order].
func (p *Path) Regards(f rewrite.Symbol, arg int) solve.Bool {
	if compared := p.status(f).compared[arg]; p.weights == nil {
		return compared
	}
	return p.weights.Regards(f, arg)
}

// Compare implements [Order].
func (p *Path) Compare(left, right rewrite.Term) (atLeast, greater solve.Bool) {
	r := p.compare(p.node(left), p.node(right))
	return r.atLeast, r.greater
}

// Decode implements [Order].
func (p *Path) Decode(a *solve.Assignment) model.Order {
	order := &model.PathOrder{Of: map[rewrite.Symbol]model.Status{}}
	for symbol, s := range p.statuses {
		decoded := model.Status{Precedence: a.Num(s.precedence), Multiset: a.Bool(s.multiset), Collapse: a.Bool(s.collapse)}
		for _, candidates := range s.place {
			if i := slices.IndexFunc(candidates, a.Bool); i >= 0 {
				decoded.Args = append(decoded.Args, i)
			}
		}
		order.Of[symbol] = decoded
	}
	if p.weights != nil {
		order.Weights = p.weights.decode(a)
	}
	return order
}
