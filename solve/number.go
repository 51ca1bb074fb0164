package solve

import (
	"math"
	"slices"
)

// Num is a bounded natural number in a [Formula]. Its zero value is the constant 0.
type Num struct{ index int32 }

type number struct {
	// bits are the digits or thresholds; in an SMT encoding, the one gate that is the number.
	bits []Bool
	// bound is at least the value of bits. As a float it is exact while small and can't wrap.
	bound float64
	// saturated holds where bits are only a lower bound.
	saturated Bool
	constant  bool
}

// arithmetic is what an encoding provides. Operands are never the constant 0 unless said.
type arithmetic interface {
	unknown(bound int) number
	constant(value int) number
	// add and mul set saturated for their own overflow only.
	add(x, y number) number
	mul(x, y number) number
	max(xs []number) number
	monus(x, c number) number
	pick(conditions []Bool, xs []number) number
	// greater accepts 0 on the right.
	greater(x, y number) Bool
}

// roundUp makes up for the rounding of a bound too large to be exact.
func roundUp(bound float64) float64 {
	if bound < 1<<53 {
		return bound
	}
	return math.Nextafter(bound, math.Inf(1))
}

func largestBound(xs []number) (bound float64) {
	for _, x := range xs {
		bound = max(bound, x.bound)
	}
	return bound
}

// width returns the number of binary digits of bound.
func width(bound float64) int {
	_, exponent := math.Frexp(bound)
	return exponent
}

// bit returns digit i, which is False beyond the last.
func (x number) bit(i int) Bool {
	if i < len(x.bits) {
		return x.bits[i]
	}
	return False
}

func (f *Formula) store(x number, saturated ...Bool) Num {
	if math.IsInf(x.bound, 1) {
		f.Spend(math.MaxInt)
	}
	x.saturated = f.Or(x.saturated, f.Or(saturated...))
	if !f.Spend(1) || x.bound == 0 && x.saturated == False {
		return Num{}
	}
	f.numbers = append(f.numbers, x)
	return Num{int32(len(f.numbers) - 1)}
}

// Num returns a new unknown from 0 to bound.
func (f *Formula) Num(bound int) Num {
	if bound <= 0 || f.err != nil {
		return Num{}
	}
	return f.store(f.arithmetic.unknown(bound))
}

// Const returns a constant, which must not be negative.
func (f *Formula) Const(value int) Num {
	x, ok := f.constants[value]
	if !ok {
		c := f.arithmetic.constant(value)
		c.constant = true
		x = f.store(c)
		f.constants[value] = x
	}
	return x
}

// FromBool returns 1 where b holds and 0 elsewhere.
func (f *Formula) FromBool(b Bool) Num { return f.IteNum(b, f.Const(1), Num{}) }

// IsZero reports whether x is the constant 0.
func (x Num) IsZero() bool { return x.index == 0 }

// foldLimit keeps constant folding exact in an int and a float64.
const foldLimit = 1 << 15

func (x number) folds() bool { return x.constant && x.bound < foldLimit }

// Add returns the sum.
func (f *Formula) Add(xs ...Num) Num {
	switch len(xs) {
	case 0:
		return Num{}
	case 1:
		return xs[0]
	}
	a, b := f.Add(xs[:len(xs)/2]...), f.Add(xs[len(xs)/2:]...)
	x, y := f.numbers[a.index], f.numbers[b.index]
	switch {
	case a.IsZero() || f.err != nil:
		return b
	case b.IsZero():
		return a
	case x.folds() && y.folds():
		return f.Const(int(x.bound + y.bound))
	}
	return f.store(f.arithmetic.add(x, y), x.saturated, y.saturated)
}

// Mul returns the product.
func (f *Formula) Mul(a, b Num) Num {
	x, y := f.numbers[a.index], f.numbers[b.index]
	switch {
	case a.IsZero() || b.IsZero() || f.err != nil:
		return Num{}
	case x.constant && x.bound == 1:
		return b
	case y.constant && y.bound == 1:
		return a
	case x.folds() && y.folds():
		return f.Const(int(x.bound * y.bound))
	}
	return f.store(f.arithmetic.mul(x, y), f.saturates(x, y), f.saturates(y, x))
}

// saturates returns whether x makes x*y inexact.
func (f *Formula) saturates(x, y number) Bool {
	if x.saturated == False {
		return False
	}
	return f.And(x.saturated, f.Or(y.saturated, f.arithmetic.greater(y, number{})))
}

// Max returns the maximum; that of nothing is 0.
func (f *Formula) Max(xs ...Num) Num {
	xs = slices.DeleteFunc(slices.Clone(xs), Num.IsZero)
	if len(xs) <= 1 || f.err != nil {
		return f.Add(xs...)
	}
	operands, saturated := f.operands(xs)
	return f.store(f.arithmetic.max(operands), saturated...)
}

func (f *Formula) operands(xs []Num) (operands []number, saturated []Bool) {
	operands, saturated = make([]number, len(xs)), make([]Bool, len(xs))
	for i, x := range xs {
		operands[i] = f.numbers[x.index]
		saturated[i] = operands[i].saturated
	}
	return operands, saturated
}

// Monus returns x-c, or 0 if that is negative.
func (f *Formula) Monus(a Num, c int) Num {
	x := f.numbers[a.index]
	switch {
	case c == 0 || f.err != nil:
		return a
	case x.bound <= float64(c):
		return f.store(number{}, x.saturated)
	case x.folds():
		return f.Const(int(x.bound) - c)
	}
	subtrahend := f.Const(c)
	return f.store(f.arithmetic.monus(x, f.numbers[subtrahend.index]), x.saturated)
}

// IteNum returns then if condition holds, and otherwise the other.
func (f *Formula) IteNum(condition Bool, then, otherwise Num) Num {
	if then == otherwise {
		return then
	}
	return f.PickNum([]Bool{condition, condition.Not()}, []Num{then, otherwise})
}

// PickNum returns the number whose condition holds, or 0 if none does.
// The formula must ensure that no two conditions hold.
func (f *Formula) PickNum(conditions []Bool, xs []Num) Num {
	var open []Bool
	var options []Num
	for i, c := range conditions {
		if c == True {
			return xs[i]
		}
		if c != False && !xs[i].IsZero() {
			open, options = append(open, c), append(options, xs[i])
		}
	}
	if len(open) == 0 || f.err != nil {
		return Num{}
	}
	operands, saturated := f.operands(options)
	return f.store(f.arithmetic.pick(open, operands), f.Pick(open, saturated))
}

// greater compares the bits, whether or not they are saturated.
func (f *Formula) greater(a, b Num) Bool {
	x, y := f.numbers[a.index], f.numbers[b.index]
	switch {
	case x.bound == 0 || y.folds() && x.bound <= y.bound || f.err != nil:
		return False
	case x.folds() && x.bound > y.bound:
		return True
	}
	return f.arithmetic.greater(x, y)
}

// trust turns a comparison of bits into one of values: it holds where the lesser side is exact,
// and fails where the greater side is.
func (f *Formula) trust(holds Bool, greater, lesser Num) Bool {
	return f.guard(holds, f.numbers[lesser.index].saturated.Not(), f.numbers[greater.index].saturated.Not())
}

// Gt returns x > y.
func (f *Formula) Gt(x, y Num) Bool {
	if x == y {
		return False
	}
	return f.trust(f.greater(x, y), x, y)
}

// Ge returns x ≥ y.
func (f *Formula) Ge(x, y Num) Bool { return f.Gt(y, x).Not() }

// Eq returns x = y.
func (f *Formula) Eq(x, y Num) Bool { return f.And(f.Ge(x, y), f.Ge(y, x)) }

// Positive returns x > 0.
func (f *Formula) Positive(x Num) Bool { return f.Gt(x, Num{}) }
