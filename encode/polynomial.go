package encode

// Non-linear polynomial interpretations, compared coefficient by coefficient (Contejean, Marché,
// Tomás and Urbain, JAR 2005). Nesting doubles the degree, so expansions are cut off: what is cut
// from a left side only makes it smaller, and what is cut from a right side must be zero.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// Polynomial interprets symbols as linear polynomials plus products of two different arguments.
type Polynomial struct {
	// Bound is the largest coefficient, and the largest constant unless ConstantBound is set.
	Bound, ConstantBound int
	// Squares adds the square of each argument.
	Squares bool
}

func (t Polynomial) String() string {
	kind := "products"
	if t.Squares {
		kind = "products and squares"
	}
	return fmt.Sprintf("%s to %d", kind, max(t.Bound, t.ConstantBound))
}

// maxDegree allows a product of two products. Beyond it, expansions outgrow any solver.
const maxDegree = 4

// linearMonomials lists each argument, then the constant.
func linearMonomials(arity int) [][]int {
	monomials := make([][]int, arity+1)
	for arg := range arity {
		monomials[arg] = []int{arg}
	}
	return monomials
}

func (t Polynomial) monomials(arity int) [][]int {
	monomials := linearMonomials(arity)
	for j := range arity {
		for i := range j + 1 {
			if i < j || t.Squares {
				monomials = append(monomials, []int{i, j})
			}
		}
	}
	return monomials
}

// powers lists a monomial's variables, each plus 1, in descending order and padded with zeros.
type powers [maxDegree]int32

func (p powers) times(q powers) (product powers, fits bool) {
	var both [2 * maxDegree]int32
	copy(both[copy(both[:], p[:]):], q[:])
	slices.SortFunc(both[:], func(a, b int32) int { return cmp.Compare(b, a) })
	return powers(both[:]), both[maxDegree] == 0
}

// expansion is a polynomial in a rule's variables.
type expansion struct {
	coefficients map[powers]solve.Num
	// cut holds if a monomial beyond maxDegree may be missing.
	cut solve.Bool
}

func sortedPowers[T any](m map[powers]T) []powers {
	return slices.SortedFunc(maps.Keys(m), func(p, q powers) int { return slices.Compare(p[:], q[:]) })
}

type unknownPolynomial struct {
	*alphabet
	template     Polynomial
	coefficients *meanings[solve.Num]
	values       map[string]expansion
}

func (t Polynomial) build(a *alphabet, _ []rewrite.Rule) unknownOrder {
	fresh := func(_ rewrite.Symbol, arity int) (list []solve.Num) {
		for _, args := range t.monomials(arity) {
			if len(args) == 0 {
				list = append(list, a.Num(cmp.Or(t.ConstantBound, t.Bound)))
			} else {
				list = append(list, a.Num(t.Bound))
			}
		}
		return list
	}
	return unknownPolynomial{a, t, newMeanings(a, fresh, a.PickNum), map[string]expansion{}}
}

func (u unknownPolynomial) collect(summands map[powers][]solve.Num, cut []solve.Bool) expansion {
	sum := expansion{map[powers]solve.Num{}, u.Or(cut...)}
	for _, p := range sortedPowers(summands) {
		if c := u.Add(summands[p]...); !c.IsZero() {
			sum.coefficients[p] = c
		}
	}
	return sum
}

func (u unknownPolynomial) times(x, y expansion) expansion {
	summands, cut := map[powers][]solve.Num{}, []solve.Bool{x.cut, y.cut}
	if !u.Spend(len(x.coefficients) * len(y.coefficients)) {
		return expansion{}
	}
	right := sortedPowers(y.coefficients)
	for _, p := range sortedPowers(x.coefficients) {
		for _, q := range right {
			if product, fits := p.times(q); fits {
				summands[product] = append(summands[product], u.Mul(x.coefficients[p], y.coefficients[q]))
			} else {
				cut = append(cut, u.And(u.Positive(x.coefficients[p]), u.Positive(y.coefficients[q])))
			}
		}
	}
	return u.collect(summands, cut)
}

func (u unknownPolynomial) value(t rewrite.Term) expansion {
	if t.IsVar() {
		return expansion{coefficients: map[powers]solve.Num{{int32(t.Var()) + 1}: u.Const(1)}}
	}
	if !u.Spend(len(t)) {
		return expansion{}
	}
	key := t.Key()
	if value, ok := u.values[key]; ok {
		return value
	}
	var args []expansion
	for _, arg := range t.Args() {
		args = append(args, u.value(arg))
	}
	summands := map[powers][]solve.Num{}
	var cut []solve.Bool
	for i, factors := range u.template.monomials(len(args)) {
		c := u.coefficients.of(t.Root())[i]
		product := expansion{coefficients: map[powers]solve.Num{{}: u.Const(1)}}
		for _, arg := range factors {
			product = u.times(product, args[arg])
		}
		for _, p := range sortedPowers(product.coefficients) {
			summands[p] = append(summands[p], u.Mul(c, product.coefficients[p]))
		}
		cut = append(cut, u.And(u.Positive(c), product.cut))
	}
	u.values[key] = u.collect(summands, cut)
	return u.values[key]
}

func (u unknownPolynomial) compare(r rewrite.Rule) (weak, strict solve.Bool) {
	left, right := u.value(r.Left), u.value(r.Right)
	all := []solve.Bool{right.cut.Not()}
	for _, p := range sortedPowers(right.coefficients) {
		all = append(all, u.Ge(left.coefficients[p], right.coefficients[p]))
	}
	weak = u.And(all...)
	return weak, u.And(weak, u.Gt(left.coefficients[powers{}], right.coefficients[powers{}]))
}

// hasMonomial returns whether f has a monomial of that kind with a positive coefficient.
func (u unknownPolynomial) hasMonomial(f rewrite.Symbol, kind func(args []int) bool) solve.Bool {
	var some []solve.Bool
	for i, args := range u.template.monomials(u.arities[f]) {
		if kind(args) {
			some = append(some, u.Positive(u.coefficients.of(f)[i]))
		}
	}
	return u.Or(some...)
}

func (u unknownPolynomial) monotone(f rewrite.Symbol, arg int) solve.Bool {
	return u.hasMonomial(f, func(args []int) bool { return len(args) > 0 && args[0] == arg && args[len(args)-1] == arg })
}

func (u unknownPolynomial) regards(f rewrite.Symbol, arg int) solve.Bool {
	return u.hasMonomial(f, func(args []int) bool { return slices.Contains(args, arg) })
}

func (u unknownPolynomial) decode(solution *solve.Assignment, symbols []rewrite.Symbol) model.Order {
	return decodePolynomials(solution, u.coefficients, symbols, u.template.monomials)
}

func decodePolynomials(solution *solve.Assignment, m *meanings[solve.Num], symbols []rewrite.Symbol, monomials func(arity int) [][]int) model.Order {
	return &model.Polynomials{Of: decodeEach(m, symbols, func(coefficients []solve.Num, arity int) []model.Monomial {
		sum := []model.Monomial{}
		for i, args := range monomials(arity) {
			if c := solution.Num(coefficients[i]); c > 0 {
				sum = append(sum, model.Monomial{Coefficient: int64(c), Args: args})
			}
		}
		slices.SortStableFunc(sum, func(a, b model.Monomial) int { return cmp.Compare(len(b.Args), len(a.Args)) })
		return sum
	})}
}
