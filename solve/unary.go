package solve

// The order encoding (Crawford and Baker 1994; Tamura, Taga, Kitagawa and Banbara 2009): bit k-1
// of a number says that it is at least k. Every threshold of a sum, product or comparison is
// one stairGate, so arithmetic needs no variables beyond those of its results.

import "math"

type unary struct{ *Formula }

// atLeast returns x ≥ k, given what stands for x ≥ 0.
func (x number) atLeast(k int, zero Bool) Bool {
	if k == 0 {
		return zero
	}
	return x.bit(k - 1)
}

// thresholds builds a number from its thresholds 1 to bound.
func (u unary) thresholds(bound float64, atLeast func(k int) Bool) number {
	if !u.Spend(int(min(bound, math.MaxInt32))) {
		return number{}
	}
	bits := make([]Bool, 0, int(bound))
	for k := 1; k <= int(bound) && u.err == nil; k++ {
		b := atLeast(k)
		if b == False {
			break
		}
		bits = append(bits, b)
	}
	return number{bits: bits, bound: float64(len(bits))}
}

// capped is thresholds for a result that may saturate.
func (u unary) capped(bound float64, atLeast func(k int) Bool) number {
	limit := u.config.Cap
	if limit <= 0 || bound <= float64(limit) {
		return u.thresholds(bound, atLeast)
	}
	x := u.thresholds(float64(limit), atLeast)
	x.saturated = atLeast(limit + 1)
	return x
}

func (u unary) unknown(bound int) number {
	previous := True
	return u.thresholds(float64(bound), func(int) Bool {
		b := u.Bool()
		u.Assert(b.Not(), previous)
		previous = b
		return b
	})
}

func (u unary) constant(value int) number {
	return u.thresholds(float64(value), func(int) Bool { return True })
}

func (u unary) add(x, y number) number { return u.addWhere(x, y, True, True) }

// addWhere returns x+y where both conditions hold, else 0. A number is 0 unless its condition holds.
func (u unary) addWhere(x, y number, hasX, hasY Bool) number {
	return u.capped(x.bound+y.bound, func(k int) Bool {
		pairs := u.scratch[:0]
		for i := max(0, k-len(y.bits)); i <= min(k, len(x.bits)); i++ {
			pairs = append(pairs, x.atLeast(i, hasX), y.atLeast(k-i, hasY))
		}
		u.scratch = pairs
		return u.stair(pairs)
	})
}

func (u unary) mul(x, y number) number {
	if len(x.bits) > len(y.bits) {
		x, y = y, x
	}
	return u.capped(x.bound*y.bound, func(k int) Bool {
		pairs := u.scratch[:0]
		for i := 1; i <= min(k, len(x.bits)); i++ {
			pairs = append(pairs, x.bit(i-1), y.bit((k-1)/i))
		}
		u.scratch = pairs
		return u.stair(pairs)
	})
}

// column puts digit i of each number into digits.
func column(digits []Bool, xs []number, i int) []Bool {
	for j, x := range xs {
		digits[j] = x.bit(i)
	}
	return digits
}

func (u unary) max(xs []number) number {
	digits := make([]Bool, len(xs))
	return u.thresholds(largestBound(xs), func(k int) Bool { return u.Or(column(digits, xs, k-1)...) })
}

func (u unary) monus(x, c number) number {
	return number{bits: x.bits[len(c.bits):], bound: x.bound - c.bound}
}

func (u unary) pick(conditions []Bool, xs []number) number {
	digits := make([]Bool, len(xs))
	return u.thresholds(largestBound(xs), func(k int) Bool { return u.Pick(conditions, column(digits, xs, k-1)) })
}

func (u unary) greater(x, y number) Bool {
	pairs := u.scratch[:0]
	for i := range min(len(x.bits), len(y.bits)+1) {
		pairs = append(pairs, x.bit(i), y.bit(i).Not())
	}
	u.scratch = pairs
	return u.stair(pairs)
}
