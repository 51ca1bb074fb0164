package solve

import "slices"

// Bool is a truth value in a [Formula]: a gate or its negation. Its zero value is False.
type Bool int32

// The constants.
const (
	False Bool = 0
	True  Bool = 1
)

// Truth returns the constant for b.
func Truth(b bool) Bool {
	if b {
		return True
	}
	return False
}

// Not returns the negation.
func (b Bool) Not() Bool { return b ^ 1 }

func (b Bool) gate() int32   { return int32(b >> 1) }
func (b Bool) negated() bool { return b&1 == 1 }

type gateKind uint8

const (
	falseGate gateKind = iota
	inputGate
	andGate
	majorityGate
	// stairGate is p1∧q1 ∨ p2∧q2 ∨ …, where each p implies the one before and each q the one
	// after. That equals p1 ∧ (q1∨p2) ∧ … ∧ qn, so neither polarity needs a further variable.
	stairGate
	// choiceGate is c1∧v1 ∨ c2∧v2 ∨ …, where no two c hold. It too has clauses both ways.
	choiceGate
	// guardGate(b, ifTrue, ifFalse) stands for b∧ifTrue, and its negation for ¬b∧ifFalse.
	guardGate

	// The rest occur in SMT encodings only. All but the first stand for numbers.
	greaterGate
	unknownGate
	constantGate
	sumGate
	productGate
	monusGate
	iteGate
)

type gate struct {
	from, count int32 // a range of wires
	hash        uint32
	kind        gateKind
}

func (f *Formula) args(g int32) []Bool {
	return f.wires[f.gates[g].from:][:f.gates[g].count]
}

// fresh returns a gate that equals no other.
func (f *Formula) fresh(kind gateKind) Bool {
	if !f.Spend(1) {
		return False
	}
	f.gates = append(f.gates, gate{kind: kind})
	return Bool(2 * (len(f.gates) - 1))
}

// intern returns the one gate of this kind with these arguments.
func (f *Formula) intern(kind gateKind, args ...Bool) Bool {
	if !f.Spend(1) {
		return False
	}
	if 2*len(f.gates) >= len(f.table) {
		f.growTable()
	}
	mixed := uint64(kind)
	for _, b := range args {
		mixed = (mixed<<23 ^ mixed>>41 ^ uint64(b)) * 0x9E3779B97F4A7C15
	}
	hash, mask := uint32(mixed>>32), uint32(len(f.table)-1)
	slot := hash & mask
	for ; f.table[slot] != 0; slot = (slot + 1) & mask {
		if g := f.table[slot]; f.gates[g].hash == hash && f.gates[g].kind == kind && slices.Equal(f.args(g), args) {
			return Bool(2 * g)
		}
	}
	f.Spend(len(args))
	f.table[slot] = int32(len(f.gates))
	f.gates = append(f.gates, gate{int32(len(f.wires)), int32(len(args)), hash, kind})
	f.wires = append(f.wires, args...)
	return Bool(2 * f.table[slot])
}

func (f *Formula) growTable() {
	size := len(f.table)
	for size <= 3*len(f.gates) {
		size *= 2
	}
	f.table = make([]int32, size)
	for i, g := range f.gates {
		if g.count == 0 {
			continue
		}
		slot := int(g.hash) & (size - 1)
		for f.table[slot] != 0 {
			slot = (slot + 1) & (size - 1)
		}
		f.table[slot] = int32(i)
	}
}

// Bool returns a new unknown.
func (f *Formula) Bool() Bool { return f.fresh(inputGate) }

// Bools returns n new unknowns.
func (f *Formula) Bools(n int) []Bool {
	unknowns := make([]Bool, n)
	for i := range unknowns {
		unknowns[i] = f.Bool()
	}
	return unknowns
}

// And returns the conjunction; that of nothing is True.
func (f *Formula) And(args ...Bool) Bool { return f.and(args, 0) }

// Or returns the disjunction; that of nothing is False.
func (f *Formula) Or(args ...Bool) Bool { return f.and(args, 1).Not() }

// and negates the arguments if flip is 1.
func (f *Formula) and(args []Bool, flip Bool) Bool {
	kept := f.scratch[:0]
	for _, b := range args {
		if b ^= flip; b == False {
			return False
		} else if b != True {
			kept = append(kept, b)
		}
	}
	f.scratch = kept
	slices.Sort(kept)
	kept = slices.Compact(kept)
	for i := 1; i < len(kept); i++ {
		if kept[i] == kept[i-1].Not() {
			return False
		}
	}
	switch len(kept) {
	case 0:
		return True
	case 1:
		return kept[0]
	}
	return f.intern(andGate, kept...)
}

// Implies returns a → b.
func (f *Formula) Implies(a, b Bool) Bool { return f.Or(a.Not(), b) }

// Iff returns a ↔ b.
func (f *Formula) Iff(a, b Bool) Bool { return f.Ite(max(a, b), min(a, b), min(a, b).Not()) }

// Ite returns then if condition holds, and otherwise the other.
func (f *Formula) Ite(condition, then, otherwise Bool) Bool {
	switch {
	case condition == True || then == otherwise:
		return then
	case condition == False:
		return otherwise
	case then == True || then == condition:
		return f.Or(condition, otherwise)
	case then == False || then == condition.Not():
		return f.And(condition.Not(), otherwise)
	case otherwise == False || otherwise == condition:
		return f.And(condition, then)
	case otherwise == True || otherwise == condition.Not():
		return f.Implies(condition, then)
	}
	return f.intern(choiceGate, condition, then, condition.Not(), otherwise)
}

// Pick returns the value whose condition holds, or False if none does.
// The formula must ensure that no two conditions hold.
func (f *Formula) Pick(conditions, values []Bool) Bool {
	pairs := f.scratch[:0]
	for i, c := range conditions {
		if c == True {
			return values[i]
		}
		if c != False && values[i] != False {
			pairs = append(pairs, c, values[i])
		}
	}
	f.scratch = pairs
	return f.pairGate(choiceGate, pairs)
}

func (f *Formula) pairGate(kind gateKind, pairs []Bool) Bool {
	switch len(pairs) {
	case 0:
		return False
	case 2:
		return f.And(pairs[0], pairs[1])
	}
	return f.intern(kind, pairs...)
}

// stair returns a stairGate. It overwrites pairs.
func (f *Formula) stair(pairs []Bool) Bool {
	f.Spend(len(pairs) / 8)
	kept := pairs[:0]
	for i := 0; i < len(pairs); i += 2 {
		p, q, n := pairs[i], pairs[i+1], len(kept)
		switch {
		case p == True && q == True:
			return True
		case p == False || q == False || p == q.Not() || n > 0 && kept[n-1] == q:
		case n > 0 && kept[n-2] == p:
			kept[n-1] = q
		default:
			kept = append(kept, p, q)
		}
	}
	if len(kept) > 0 && kept[0] > kept[len(kept)-1] {
		slices.Reverse(kept)
	}
	return f.pairGate(stairGate, kept)
}

func (f *Formula) majority(a, b, c Bool) Bool {
	args := [...]Bool{a, b, c}
	slices.Sort(args[:])
	switch a, b, c = args[0], args[1], args[2]; {
	case a == b || b == c:
		return b
	case a == b.Not():
		return c
	case b == c.Not():
		return a
	case a == False:
		return f.And(b, c)
	case a == True:
		return f.Or(b, c)
	}
	return f.intern(majorityGate, a, b, c)
}

func (f *Formula) guard(b, ifTrue, ifFalse Bool) Bool {
	if (ifTrue == True || b == False) && (ifFalse == True || b == True) {
		return b
	}
	return f.intern(guardGate, b, ifTrue, ifFalse)
}

// uses counts, up to 2, the references to each gate from what is asserted.
func (f *Formula) uses() []uint8 {
	uses := make([]uint8, len(f.gates))
	count := func(literals []Bool) {
		for _, b := range literals {
			uses[b.gate()] = min(2, uses[b.gate()]+1)
		}
	}
	count(f.roots)
	for g := int32(len(f.gates) - 1); g > 0; g-- {
		if uses[g] > 0 {
			count(f.args(g))
		}
	}
	return uses
}
