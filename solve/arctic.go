package solve

// Arctic is a natural number or minus infinity, its zero value. Max is the semiring's sum,
// and addition its product. In the order encoding, Finite is one more threshold below the rest.
type Arctic struct {
	finite Bool
	value  Num // 0 unless finite
}

// Finite returns x as an arctic number.
func Finite(x Num) Arctic { return Arctic{True, x} }

// Finite returns x > -∞.
func (x Arctic) Finite() Bool { return x.finite }

// Value returns x where it is finite, and 0 elsewhere.
func (x Arctic) Value() Num { return x.value }

// Arctic returns a new unknown: minus infinity, or 0 to bound.
func (f *Formula) Arctic(bound int) Arctic {
	x := Arctic{f.Bool(), f.Num(bound)}
	f.Assert(x.finite, f.Positive(x.value).Not())
	return x
}

// ArcticAdd returns x+y, the semiring's product.
func (f *Formula) ArcticAdd(x, y Arctic) Arctic {
	finite := f.And(x.finite, y.finite)
	switch {
	case finite == False:
		return Arctic{}
	case x == Finite(Num{}):
		return y
	case y == Finite(Num{}):
		return x
	}
	u, isUnary := f.arithmetic.(unary)
	if !isUnary {
		return Arctic{finite, f.IteNum(finite, f.Add(x.value, y.value), Num{})}
	}
	a, b := f.numbers[x.value.index], f.numbers[y.value.index]
	sum := u.addWhere(a, b, x.finite, y.finite)
	return Arctic{finite, f.store(sum, f.And(a.saturated, y.finite), f.And(b.saturated, x.finite))}
}

// ArcticMax returns the maximum, the semiring's sum; that of nothing is minus infinity.
func (f *Formula) ArcticMax(xs ...Arctic) Arctic {
	finite, values := unzip(xs)
	return Arctic{f.Or(finite...), f.Max(values...)}
}

func unzip(xs []Arctic) (finite []Bool, values []Num) {
	finite, values = make([]Bool, len(xs)), make([]Num, len(xs))
	for i, x := range xs {
		finite[i], values[i] = x.finite, x.value
	}
	return finite, values
}

// PickArctic returns the number whose condition holds, or minus infinity if none does.
// The formula must ensure that no two conditions hold.
func (f *Formula) PickArctic(conditions []Bool, xs []Arctic) Arctic {
	finite, values := unzip(xs)
	return Arctic{f.Pick(conditions, finite), f.PickNum(conditions, values)}
}

// ArcticGe returns x ≥ y.
func (f *Formula) ArcticGe(x, y Arctic) Bool {
	return f.And(f.Implies(y.finite, x.finite), f.Ge(x.value, y.value))
}

// ArcticGt returns x > y or y = -∞, the strict order of arctic interpretations.
func (f *Formula) ArcticGt(x, y Arctic) Bool {
	if _, isUnary := f.arithmetic.(unary); !isUnary {
		return f.Implies(y.finite, f.Gt(x.value, y.value))
	}
	a, b := f.numbers[x.value.index], f.numbers[y.value.index]
	pairs := f.scratch[:0]
	for k := range len(b.bits) + 1 {
		pairs = append(pairs, b.atLeast(k, y.finite), a.bit(k).Not())
	}
	f.scratch = pairs
	return f.trust(f.stair(pairs).Not(), x.value, y.value)
}
