package solve

// The binary encoding: ripple-carry adders and shift-and-add multipliers, least digit first.
// A result has just the digits that its bound needs.

import (
	"math"
	"math/bits"
	"slices"
)

type binary struct{ *Formula }

func (b binary) unknown(bound int) number {
	x := number{bits: b.Bools(bits.Len(uint(bound))), bound: roundUp(float64(bound))}
	b.Assert(b.greater(x, b.constant(bound)).Not())
	return x
}

func (binary) constant(value int) number {
	x := number{bound: roundUp(float64(value))}
	for ; value > 0; value >>= 1 {
		x.bits = append(x.bits, Truth(value&1 == 1))
	}
	return x
}

// digits returns how many digits a result keeps, and whether it may need more.
func (b binary) digits(bound float64) (n int, overflows bool) {
	if limit := bits.Len(uint(b.config.Cap)); b.config.Cap > 0 && width(bound) > limit {
		return limit, true
	}
	return width(bound), false
}

// saturate sets all digits where overflow holds.
func (b binary) saturate(digits []Bool, overflow Bool) number {
	for i, d := range digits {
		digits[i] = b.Or(d, overflow)
	}
	return number{bits: digits, bound: math.Ldexp(1, len(digits)) - 1, saturated: overflow}
}

// accumulate adds y and a carry to sum in place, and returns the carry out.
func (b binary) accumulate(sum []Bool, y number, carry Bool) Bool {
	for i, d := range sum {
		sum[i] = b.Iff(b.Iff(d, y.bit(i)), carry)
		carry = b.majority(d, y.bit(i), carry)
	}
	return carry
}

// split returns a copy of the n lowest digits, and whether a higher one is set.
func (b binary) split(x number, n int) (low []Bool, high Bool) {
	low = make([]Bool, n)
	return low, b.Or(x.bits[copy(low, x.bits):]...)
}

func (b binary) add(x, y number) number {
	bound := roundUp(x.bound + y.bound)
	n, overflows := b.digits(bound)
	sum, highX := b.split(x, n)
	carry := b.accumulate(sum, y, False)
	if !overflows {
		return number{bits: sum, bound: bound}
	}
	_, highY := b.split(y, n)
	return b.saturate(sum, b.Or(carry, highX, highY))
}

func (b binary) mul(x, y number) number {
	if len(x.bits) > len(y.bits) {
		x, y = y, x
	}
	bound := roundUp(x.bound * y.bound)
	n, overflows := b.digits(bound)
	sum := make([]Bool, n)
	var lost []Bool
	for shift, d := range x.bits {
		row := number{bits: make([]Bool, len(y.bits))}
		for i, e := range y.bits {
			row.bits[i] = b.And(d, e)
		}
		window := sum[min(shift, n):]
		lost = append(lost, b.accumulate(window, row, False))
		lost = append(lost, row.bits[min(len(window), len(row.bits)):]...)
	}
	if !overflows {
		return number{bits: sum, bound: bound}
	}
	return b.saturate(sum, b.Or(lost...))
}

func (b binary) max(xs []number) number {
	if len(xs) == 1 {
		return xs[0]
	}
	x, y := b.max(xs[:len(xs)/2]), b.max(xs[len(xs)/2:])
	first := b.greater(x, y)
	return b.pick([]Bool{first, first.Not()}, []number{x, y})
}

func (b binary) monus(x, c number) number {
	difference := slices.Clone(x.bits)
	complement := number{bits: make([]Bool, len(x.bits))}
	for i := range complement.bits {
		complement.bits[i] = c.bit(i).Not()
	}
	fits := b.accumulate(difference, complement, True)
	return b.pick([]Bool{fits}, []number{{bits: difference, bound: roundUp(x.bound - c.bound)}})
}

func (b binary) pick(conditions []Bool, xs []number) number {
	bound := largestBound(xs)
	picked, digits := make([]Bool, width(bound)), make([]Bool, len(xs))
	for i := range picked {
		picked[i] = b.Pick(conditions, column(digits, xs, i))
	}
	return number{bits: picked, bound: bound}
}

func (b binary) greater(x, y number) Bool {
	greater := False
	for i := range max(len(x.bits), len(y.bits)) {
		greater = b.majority(x.bit(i), y.bit(i).Not(), greater)
	}
	return greater
}
