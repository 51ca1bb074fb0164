package solve

// The SMT encodings keep arithmetic as gates of the circuit. Gate 0 is both False and the number 0.

type theory struct{ *Formula }

func (x number) term() Bool { return x.bit(0) }

func (t theory) result(gate Bool, bound float64) number {
	t.bounds[gate.gate()] = roundUp(bound)
	if gate == False {
		return number{}
	}
	return number{bits: []Bool{gate}, bound: roundUp(bound)}
}

func (t theory) leaf(kind gateKind, value int) number {
	gate := t.fresh(kind)
	t.leaves[gate.gate()] = value
	return t.result(gate, float64(value))
}

func (t theory) unknown(bound int) number  { return t.leaf(unknownGate, bound) }
func (t theory) constant(value int) number { return t.leaf(constantGate, value) }

func (t theory) commutative(kind gateKind, x, y number, bound float64) number {
	return t.result(t.intern(kind, min(x.term(), y.term()), max(x.term(), y.term())), bound)
}

func (t theory) add(x, y number) number { return t.commutative(sumGate, x, y, x.bound+y.bound) }

func (t theory) mul(x, y number) number {
	// A factor of 0 or 1 is a case distinction, which keeps the problem linear.
	if y.bound == 1 {
		x, y = y, x
	}
	if x.bound == 1 {
		return t.pick([]Bool{t.greater(x, number{})}, []number{y})
	}
	return t.commutative(productGate, x, y, x.bound*y.bound)
}

func (t theory) max(xs []number) number {
	largest := xs[0]
	for _, x := range xs[1:] {
		largest = t.ite(t.greater(x, largest), x, largest)
	}
	return largest
}

func (t theory) monus(x, c number) number {
	return t.result(t.intern(monusGate, x.term(), c.term()), x.bound-c.bound)
}

func (t theory) ite(condition Bool, x, y number) number {
	return t.result(t.intern(iteGate, condition, x.term(), y.term()), max(x.bound, y.bound))
}

func (t theory) pick(conditions []Bool, xs []number) (picked number) {
	for i, x := range xs {
		if i == 1 && conditions[0] == conditions[1].Not() {
			picked = xs[0]
		}
		picked = t.ite(conditions[i], x, picked)
	}
	return picked
}

func (t theory) greater(x, y number) Bool {
	if x.term() == y.term() {
		return False
	}
	return t.intern(greaterGate, x.term(), y.term())
}
