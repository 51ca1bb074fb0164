package encode

// Arctic matrix interpretations, also below zero (Koprowski and Waldmann, RTA 2008).

import (
	"fmt"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// Arctic interprets symbols as affine functions over max and plus. Such a function is strictly
// monotone only if it has one operand, so these mostly serve for strings and as reduction pairs.
type Arctic struct {
	Dimension int
	// Finite entries run from -Below to Bound. Each factor of a product adds Below to the numbers
	// in the formula, so below zero a cap on them must be generous, or absent.
	Bound, Below int
	// Homogeneous gives no constant to a symbol with arguments, which saves a column.
	Homogeneous bool
}

func (t Arctic) String() string {
	return fmt.Sprintf("arctic matrices of dimension %d, %d to %d", t.Dimension, -t.Below, t.Bound)
}

// shifted is an arctic integer: number - shift.
type shifted struct {
	number solve.Arctic
	shift  int
}

func (x shifted) finite() solve.Bool { return x.number.Finite() }

type unknownArctic struct {
	*evaluator[shifted]
}

func (t Arctic) build(a *alphabet, rules []rewrite.Rule) unknownOrder {
	ring := arcticRing{a.Formula}
	isHomogeneous := func(arity int) bool { return arity > 0 && (t.Homogeneous || a.monotone) }
	entry := func(arity, arg, row, column int) shifted {
		// The first entry of a value must be natural, and here only one unknown can see to that.
		isSole := arity == 0 || arity == 1 && isHomogeneous(arity)
		switch {
		case arg == constantPart && isHomogeneous(arity):
			return shifted{}
		case isSole && row == 0 && column == 0:
			return shifted{solve.Finite(a.Num(t.Bound)), 0}
		}
		return shifted{a.Arctic(t.Bound + t.Below), t.Below}
	}
	require := func(function affine[shifted], _ int) {
		var natural []solve.Bool
		for _, input := range function.inputs() {
			natural = append(natural, ring.atLeast(function[input][0][0], ring.one()))
		}
		a.Assert(natural...)
	}
	return unknownArctic{newEvaluator(a, rules, t.Dimension, semiring[shifted]{ring.one(), ring.sum, ring.product},
		shape[shifted]{entry, ring.pick, require})}
}

type arcticRing struct{ *solve.Formula }

func (arcticRing) one() shifted { return shifted{number: solve.Finite(solve.Num{})} }

// align returns the numbers under one common shift.
func (r arcticRing) align(xs ...shifted) (numbers []solve.Arctic, shift int) {
	for _, x := range xs {
		if x.finite() != solve.False {
			shift = max(shift, x.shift)
		}
	}
	numbers = make([]solve.Arctic, len(xs))
	for i, x := range xs {
		if numbers[i] = x.number; x.shift < shift {
			numbers[i] = r.ArcticAdd(x.number, solve.Finite(r.Const(shift-x.shift)))
		}
	}
	return numbers, shift
}

func (r arcticRing) sum(xs ...shifted) shifted {
	numbers, shift := r.align(xs...)
	return shifted{r.ArcticMax(numbers...), shift}
}

func (r arcticRing) product(x, y shifted) shifted {
	return shifted{r.ArcticAdd(x.number, y.number), x.shift + y.shift}
}

func (r arcticRing) pick(conditions []solve.Bool, xs []shifted) shifted {
	numbers, shift := r.align(xs...)
	return shifted{r.PickArctic(conditions, numbers), shift}
}

func (r arcticRing) atLeast(x, y shifted) solve.Bool {
	numbers, _ := r.align(x, y)
	return r.ArcticGe(numbers[0], numbers[1])
}

func (r arcticRing) greater(x, y shifted) solve.Bool {
	numbers, _ := r.align(x, y)
	return r.ArcticGt(numbers[0], numbers[1])
}

func (u unknownArctic) compare(r rewrite.Rule) (weak, strict solve.Bool) {
	ring := arcticRing{u.Formula}
	left, right := u.sides(r)
	return u.everywhere(left, right, ring.atLeast), u.everywhere(left, right, ring.greater)
}

func (u unknownArctic) monotone(f rewrite.Symbol, arg int) solve.Bool {
	var others []solve.Bool
	for _, input := range u.function(f).inputs() {
		if input != arg {
			others = append(others, u.regards(f, input))
		}
	}
	return u.Or(others...).Not()
}

func (u unknownArctic) regards(f rewrite.Symbol, arg int) solve.Bool {
	return u.somewhere(u.function(f)[arg], shifted.finite)
}

func (u unknownArctic) decode(solution *solve.Assignment, symbols []rewrite.Symbol) model.Order {
	matrices := u.matrices(symbols, func(x shifted) model.Entry {
		if value, finite := solution.Arctic(x.number); finite {
			return model.Entry(value - x.shift)
		}
		return model.MinusInfinity
	})
	matrices.Arctic = true
	return matrices
}
