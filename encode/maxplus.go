package encode

// A term's value is a maximum of linear pieces. Cutting off at 0 would double the pieces, so a
// left side is estimated from below without the cut, and a right side from above by cutting off
// the constant alone (Hirokawa and Middeldorp, I&C 2007).

import (
	"fmt"
	"math"
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// maxPieces bounds the linear pieces of one term; comparing two terms costs its square.
const maxPieces = 64

// Maxima says which symbols take a maximum over their arguments in place of a sum.
type Maxima uint8

const (
	// NoMaxima makes every symbol a sum.
	NoMaxima Maxima = iota
	// DuplicatingMaxima picks the symbols below which a right side has more copies of a variable than its left side.
	DuplicatingMaxima
	// AllMaxima picks every symbol.
	AllMaxima
)

func (m Maxima) String() string { return [...]string{"sum", "max/sum", "max"}[m] }

// MaxPlus interprets symbols as sums or maxima of linear functions, cut off at 0.
type MaxPlus struct {
	// Bound is the largest coefficient, and ConstantBound the largest constant.
	Bound, ConstantBound int
	// Negative allows the constant -1.
	Negative bool
	Maxima   Maxima
}

func (t MaxPlus) String() string {
	least := 0
	if t.Negative {
		least = -1
	}
	return fmt.Sprintf("%v with coefficients to %d and constants %d to %d", t.Maxima, t.Bound, least, t.ConstantBound)
}

type unknownMaxPlus struct {
	*alphabet
	MaxPlus
	isMax []bool
	// A sum has one constant, and a maximum one for each argument. It is -1 where negative holds.
	coefficients, constants *meanings[solve.Num]
	negative                *meanings[solve.Bool]
	values                  map[estimate][]linearPiece
}

// linearPiece is plus - minus + coefficients[0]·x0 + …, over the variables of a term.
type linearPiece struct {
	plus, minus  solve.Num
	coefficients []solve.Num
}

type estimate struct {
	term      string
	fromAbove bool
}

func (t MaxPlus) build(a *alphabet, rules []rewrite.Rule) unknownOrder { return t.unknown(a, rules) }

func (t MaxPlus) unknown(a *alphabet, rules []rewrite.Rule) *unknownMaxPlus {
	m := &unknownMaxPlus{alphabet: a, MaxPlus: t, isMax: t.Maxima.choose(a, rules), values: map[estimate][]linearPiece{}}
	numbers := func(count, bound int) (fresh []solve.Num) {
		for range count {
			fresh = append(fresh, a.Num(bound))
		}
		return fresh
	}
	m.coefficients = newMeanings(a, func(_ rewrite.Symbol, arity int) []solve.Num { return numbers(arity, t.Bound) }, a.PickNum)
	m.constants = newMeanings(a, func(f rewrite.Symbol, _ int) []solve.Num { return numbers(m.pieceCount(f), t.ConstantBound) }, a.PickNum)
	m.negative = newMeanings(a, func(f rewrite.Symbol, arity int) []solve.Bool {
		negative := make([]solve.Bool, m.pieceCount(f))
		for i, constant := range m.constants.of(f) {
			if t.Negative && arity > 0 {
				negative[i] = a.Bool()
				a.Assert(negative[i].Not(), a.Positive(constant).Not())
			}
		}
		return negative
	}, a.Pick)
	return m
}

// choose marks the symbols that take a maximum. A blend and its options must agree, so it is then all or none.
func (m Maxima) choose(a *alphabet, rules []rewrite.Rule) []bool {
	isMax := slices.Repeat([]bool{m != NoMaxima}, len(a.arities))
	if m != DuplicatingMaxima || len(a.blends) > 0 {
		return isMax
	}
	clear(isMax)
	for _, r := range rules {
		if r.IsDuplicating() {
			markMaxima(r.Right, r.Left.VarCounts(r.VarBound()), isMax)
		}
	}
	return isMax
}

// markMaxima keeps the copies of each variable that t adds up within the allowance, and counts them.
func markMaxima(t rewrite.Term, allowed []int, isMax []bool) []int {
	sum, largest := make([]int, len(allowed)), make([]int, len(allowed))
	if t.IsVar() {
		sum[t.Var()] = 1
		return sum
	}
	for _, arg := range t.Args() {
		for v, count := range markMaxima(arg, allowed, isMax) {
			sum[v], largest[v] = sum[v]+count, max(largest[v], count)
			isMax[t.Root()] = isMax[t.Root()] || sum[v] > max(allowed[v], largest[v])
		}
	}
	if isMax[t.Root()] {
		return largest
	}
	return sum
}

func (m *unknownMaxPlus) pieceCount(f rewrite.Symbol) int {
	if m.isMax[f] {
		return max(1, m.arities[f])
	}
	return 1
}

// pieceOf returns the one linear function of f in which the argument occurs.
func (m *unknownMaxPlus) pieceOf(f rewrite.Symbol, arg int) int { return arg % m.pieceCount(f) }

func (m *unknownMaxPlus) regards(f rewrite.Symbol, arg int) solve.Bool {
	return m.Positive(m.coefficients.of(f)[arg])
}

func (m *unknownMaxPlus) monotone(f rewrite.Symbol, arg int) solve.Bool {
	return m.And(solve.Truth(m.pieceCount(f) == 1), m.isSimple(f, arg))
}

// isSimple says that the value of f is never below that argument.
func (m *unknownMaxPlus) isSimple(f rewrite.Symbol, arg int) solve.Bool {
	return m.And(m.regards(f, arg), m.negative.of(f)[m.pieceOf(f, arg)].Not())
}

// isProjection says that the value of f is that argument.
func (m *unknownMaxPlus) isProjection(f rewrite.Symbol, arg int) solve.Bool {
	conditions := []solve.Bool{m.isSimple(f, arg), m.Positive(m.Max(m.constants.of(f)...)).Not()}
	for i, c := range m.coefficients.of(f) {
		conditions = append(conditions, m.Ge(m.FromBool(solve.Truth(i == arg)), c))
	}
	return m.And(conditions...)
}

func (m *unknownMaxPlus) value(t rewrite.Term, fromAbove bool) []linearPiece {
	key := estimate{t.Key(), fromAbove && m.Negative}
	if m.values[key] != nil || !m.Spend(len(t)) {
		return m.values[key]
	}
	var pieces []linearPiece
	if t.IsVar() {
		pieces = []linearPiece{{coefficients: append(make([]solve.Num, t.Var()), m.Const(1))}}
	} else {
		for piece := range m.pieceCount(t.Root()) {
			pieces = append(pieces, m.apply(t, piece, fromAbove)...)
		}
	}
	m.values[key] = pieces
	return pieces
}

// apply applies one linear function of t's root to the values of its arguments.
func (m *unknownMaxPlus) apply(t rewrite.Term, piece int, fromAbove bool) []linearPiece {
	f := t.Root()
	sums := []linearPiece{{plus: m.constants.of(f)[piece]}}
	for i, arg := range t.Args() {
		if m.pieceOf(f, i) != piece {
			continue
		}
		var next []linearPiece
		for _, q := range m.value(arg, fromAbove) {
			for _, sum := range sums {
				next = append(next, m.addProduct(sum, m.coefficients.of(f)[i], q))
			}
		}
		if sums = next; len(sums) > maxPieces {
			m.Spend(math.MaxInt)
			return nil
		}
	}
	negative := m.negative.of(f)[piece]
	for i, sum := range sums {
		switch {
		case negative == solve.False:
		case fromAbove:
			sums[i].plus = m.IteNum(negative, m.Monus(sum.plus, 1), sum.plus)
		default:
			sums[i].minus = m.Add(sum.minus, m.FromBool(negative))
		}
	}
	return sums
}

func (m *unknownMaxPlus) addProduct(p linearPiece, factor solve.Num, q linearPiece) linearPiece {
	add := func(x, y solve.Num) solve.Num { return m.Add(x, m.Mul(factor, y)) }
	sum := linearPiece{add(p.plus, q.plus), add(p.minus, q.minus), make([]solve.Num, max(len(p.coefficients), len(q.coefficients)))}
	for v := range sum.coefficients {
		sum.coefficients[v] = add(p.coefficient(v), q.coefficient(v))
	}
	return sum
}

func (p linearPiece) coefficient(v int) solve.Num {
	if v < len(p.coefficients) {
		return p.coefficients[v]
	}
	return solve.Num{}
}

// isSteeper says that no variable has a smaller coefficient in upper than in lower.
func (m *unknownMaxPlus) isSteeper(upper, lower linearPiece) solve.Bool {
	covered := make([]solve.Bool, len(lower.coefficients))
	for v, c := range lower.coefficients {
		covered[v] = m.Ge(upper.coefficient(v), c)
	}
	return m.And(covered...)
}

func (m *unknownMaxPlus) compare(r rewrite.Rule) (weak, strict solve.Bool) {
	uppers := m.value(r.Left, false)
	var allWeak, allStrict []solve.Bool
	for _, lower := range m.value(r.Right, true) {
		var someWeak, someStrict []solve.Bool
		for _, upper := range uppers {
			slope, constant := m.isSteeper(upper, lower), m.Add(lower.plus, upper.minus)
			someWeak = append(someWeak, m.And(slope, m.Ge(upper.plus, constant)))
			someStrict = append(someStrict, m.And(slope, m.Gt(upper.plus, constant)))
		}
		allWeak, allStrict = append(allWeak, m.Or(someWeak...)), append(allStrict, m.Or(someStrict...))
	}
	return m.And(allWeak...), m.And(allStrict...)
}

func (m *unknownMaxPlus) decode(solution *solve.Assignment, symbols []rewrite.Symbol) model.Order {
	return m.interpretation(solution, symbols)
}

func (m *unknownMaxPlus) interpretation(solution *solve.Assignment, symbols []rewrite.Symbol) *model.MaxPlus {
	decoded := &model.MaxPlus{Of: map[rewrite.Symbol][]model.Linear{}}
	for i, f := range symbols {
		constants, isKnown := m.constants.known[f]
		if !isKnown {
			continue
		}
		functions := make([]model.Linear, len(constants))
		for piece, constant := range constants {
			functions[piece] = model.Linear{Constant: int64(solution.Num(constant)), Coefficients: make([]int64, m.arities[f])}
		}
		for piece, negative := range m.negative.known[f] {
			if solution.Bool(negative) {
				functions[piece].Constant = -1
			}
		}
		for arg, c := range m.coefficients.known[f] {
			functions[m.pieceOf(f, arg)].Coefficients[arg] = int64(solution.Num(c))
		}
		decoded.Of[rewrite.Symbol(i)] = functions
	}
	return decoded
}
