package termorder

import (
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// maxPieces bounds the linear pieces of one term; comparing two terms costs its square.
const maxPieces = 64

// MaxPlusShape bounds an unknown [model.MaxPlus].
type MaxPlusShape struct {
	// Coefficient and Constant are the largest values.
	Coefficient, Constant int
	// Negative allows the constant -1.
	Negative bool
	// IsMax tells the symbols that take a maximum over their arguments from those that take a sum.
	// Nil means that all take a sum.
	IsMax func(rewrite.Symbol) bool
}

// MaxPlus is an unknown [model.MaxPlus].
type MaxPlus struct {
	formula   *solve.Formula
	signature *rewrite.Signature
	shape     MaxPlusShape
	functions map[rewrite.Symbol][]linear
	values    map[valueKey][]piece
}

// linear is an unknown [model.Linear]. Its constant is one less where negative holds.
type linear struct {
	constant     solve.Num
	negative     solve.Bool
	coefficients []solve.Num
}

// piece is plus - minus + coefficients[0]·x0 + …, over the variables of a term.
type piece struct {
	plus, minus  solve.Num
	coefficients []solve.Num
}

// side says whether a term's value is estimated from below or from above. Cutting off at 0 would
// double the pieces: from below it is left out, and from above it applies to the constant alone.
type side bool

const (
	below side = false
	above side = true
)

type valueKey struct {
	term string
	side side
}

// NewMaxPlus returns an unknown interpretation. Symbols get their unknowns when they are first met.
func NewMaxPlus(f *solve.Formula, s *rewrite.Signature, shape MaxPlusShape) *MaxPlus {
	return &MaxPlus{f, s, shape, map[rewrite.Symbol][]linear{}, map[valueKey][]piece{}}
}

func (m *MaxPlus) function(f rewrite.Symbol) []linear {
	if m.functions[f] != nil {
		return m.functions[f]
	}
	arity := m.signature.Arity(f)
	isMax := arity > 1 && m.shape.IsMax != nil && m.shape.IsMax(f)
	for i := range max(1, arity) {
		if i == 0 || isMax {
			l := linear{constant: m.formula.Num(m.shape.Constant), coefficients: make([]solve.Num, arity)}
			if m.shape.Negative && arity > 0 {
				l.negative = m.formula.Bool()
				m.formula.Assert(l.negative.Not(), m.formula.Positive(l.constant).Not())
			}
			m.functions[f] = append(m.functions[f], l)
		}
		if arity > 0 {
			m.functions[f][len(m.functions[f])-1].coefficients[i] = m.formula.Num(m.shape.Coefficient)
		}
	}
	return m.functions[f]
}

// home returns the one linear function of f in which the argument occurs.
func (m *MaxPlus) home(f rewrite.Symbol, arg int) linear {
	functions := m.function(f)
	return functions[min(arg, len(functions)-1)]
}

// Regards implements [Order].
func (m *MaxPlus) Regards(f rewrite.Symbol, arg int) solve.Bool {
	return m.formula.Positive(m.home(f, arg).coefficients[arg])
}

// Monotone implements [Order].
func (m *MaxPlus) Monotone(f rewrite.Symbol, arg int) solve.Bool {
	return m.formula.And(solve.Truth(len(m.function(f)) == 1), m.isSimple(f, arg))
}

// isSimple says that the value of f is never below that argument.
func (m *MaxPlus) isSimple(f rewrite.Symbol, arg int) solve.Bool {
	return m.formula.And(m.Regards(f, arg), m.home(f, arg).negative.Not())
}

// isProjection says that the value of f is that argument.
func (m *MaxPlus) isProjection(f rewrite.Symbol, arg int) solve.Bool {
	conditions := []solve.Bool{m.isSimple(f, arg)}
	for _, l := range m.function(f) {
		conditions = append(conditions, m.formula.Positive(l.constant).Not())
		for i, c := range l.coefficients {
			conditions = append(conditions, m.formula.Ge(m.formula.FromBool(solve.Truth(i == arg)), c))
		}
	}
	return m.formula.And(conditions...)
}

func (m *MaxPlus) value(t rewrite.Term, s side) []piece {
	key := valueKey{t.Key(), s && side(m.shape.Negative)}
	if m.values[key] != nil || !m.formula.Spend(len(t)) {
		return m.values[key]
	}
	var pieces []piece
	if t.IsVar() {
		pieces = []piece{{coefficients: append(make([]solve.Num, t.Var()), m.formula.Const(1))}}
	} else {
		for _, l := range m.function(t.Root()) {
			pieces = append(pieces, m.apply(l, t, s)...)
		}
	}
	m.values[key] = pieces
	return pieces
}

func (m *MaxPlus) apply(l linear, t rewrite.Term, s side) []piece {
	f := m.formula
	sums := []piece{{plus: l.constant}}
	for i, arg := range t.Args() {
		if l.coefficients[i].IsZero() {
			continue
		}
		var next []piece
		for _, q := range m.value(arg, s) {
			for _, sum := range sums {
				next = append(next, m.addProduct(sum, l.coefficients[i], q))
			}
		}
		if sums = next; len(sums) > maxPieces {
			f.Spend(tooLarge)
			return nil
		}
	}
	for i, sum := range sums {
		switch {
		case l.negative == solve.False:
		case s == above:
			sums[i].plus = f.IteNum(l.negative, f.Monus(sum.plus, 1), sum.plus)
		default:
			sums[i].minus = f.Add(sum.minus, f.FromBool(l.negative))
		}
	}
	return sums
}

func (m *MaxPlus) addProduct(p piece, factor solve.Num, q piece) piece {
	add := func(x, y solve.Num) solve.Num { return m.formula.Add(x, m.formula.Mul(factor, y)) }
	sum := piece{add(p.plus, q.plus), add(p.minus, q.minus), make([]solve.Num, max(len(p.coefficients), len(q.coefficients)))}
	for v := range sum.coefficients {
		sum.coefficients[v] = add(p.coefficient(v), q.coefficient(v))
	}
	return sum
}

func (p piece) coefficient(v int) solve.Num {
	if v < len(p.coefficients) {
		return p.coefficients[v]
	}
	return solve.Num{}
}

// Compare implements [Order].
func (m *MaxPlus) Compare(left, right rewrite.Term) (atLeast, greater solve.Bool) {
	f := m.formula
	uppers := m.value(left, below)
	var allWeak, allStrict []solve.Bool
	for _, lower := range m.value(right, above) {
		var weak, strict []solve.Bool
		for _, upper := range uppers {
			var covered []solve.Bool
			for v, c := range lower.coefficients {
				covered = append(covered, f.Ge(upper.coefficient(v), c))
			}
			slope, constant := f.And(covered...), f.Add(lower.plus, upper.minus)
			weak = append(weak, f.And(slope, f.Ge(upper.plus, constant)))
			strict = append(strict, f.And(slope, f.Gt(upper.plus, constant)))
		}
		allWeak, allStrict = append(allWeak, f.Or(weak...)), append(allStrict, f.Or(strict...))
	}
	return f.And(allWeak...), f.And(allStrict...)
}

// Decode implements [Order]. Sums without a negative constant become [model.Polynomials].
func (m *MaxPlus) Decode(a *solve.Assignment) model.Order {
	general := m.decode(a)
	polynomials := &model.Polynomials{Of: map[rewrite.Symbol][]model.Monomial{}}
	for f, functions := range general.Of {
		if len(functions) > 1 || functions[0].Constant < 0 {
			return general
		}
		monomials := []model.Monomial{}
		for i, c := range functions[0].Coefficients {
			monomials = append(monomials, model.Monomial{Coefficient: c, Args: []int{i}})
		}
		monomials = append(monomials, model.Monomial{Coefficient: functions[0].Constant})
		polynomials.Of[f] = slices.DeleteFunc(monomials, func(m model.Monomial) bool { return m.Coefficient == 0 })
	}
	return polynomials
}

func (m *MaxPlus) decode(a *solve.Assignment) *model.MaxPlus {
	decoded := &model.MaxPlus{Of: map[rewrite.Symbol][]model.Linear{}}
	for f, functions := range m.functions {
		for _, l := range functions {
			function := model.Linear{Constant: int64(a.Num(l.constant))}
			if a.Bool(l.negative) {
				function.Constant--
			}
			for _, c := range l.coefficients {
				function.Coefficients = append(function.Coefficients, int64(a.Num(c)))
			}
			decoded.Of[f] = append(decoded.Of[f], function)
		}
	}
	return decoded
}
