package solve

import (
	"errors"
	"math"
	"math/big"
	"slices"
)

// ErrUnsatisfiable says that a formula has no solution.
var ErrUnsatisfiable = errors.New("the formula is unsatisfiable")

// ErrFalseAssignment says that a solver's values do not satisfy the formula.
var ErrFalseAssignment = errors.New("the assignment does not satisfy the formula")

// Assignment is a verified solution of a formula. Unknowns that no assertion needs are false or 0.
type Assignment struct {
	formula *Formula
	truth   []bool             // by gate
	numbers map[int32]*big.Int // by gate, in SMT encodings; 0 if absent
}

// Bool returns the value of b. A comparison of saturated numbers has a reliable value only if
// the assertions depend on it.
func (a *Assignment) Bool(b Bool) bool { return a.truth[b.gate()] != b.negated() }

// Num returns the value of x. That of a saturated number, or of one beyond an int, is a lower bound.
func (a *Assignment) Num(x Num) int {
	n, value := a.formula.numbers[x.index], new(big.Int)
	switch a.formula.Encoding() {
	case Order:
		if first := slices.IndexFunc(n.bits, func(b Bool) bool { return !a.Bool(b) }); first >= 0 {
			return first
		}
		return len(n.bits)
	case Binary:
		for i, b := range n.bits {
			value.SetBit(value, i, uint(Truth(a.Bool(b))))
		}
	default:
		value = a.number(n.term())
	}
	if value.Cmp(big.NewInt(math.MaxInt)) > 0 {
		return math.MaxInt
	}
	return int(value.Int64())
}

// Arctic returns the value of x, and whether it is finite.
func (a *Assignment) Arctic(x Arctic) (value int, finite bool) {
	return a.Num(x.value), a.Bool(x.finite)
}

func (a *Assignment) number(term Bool) *big.Int {
	if value := a.numbers[term.gate()]; value != nil {
		return value
	}
	return new(big.Int)
}

// verify builds an assignment from a solver's values, which are indexed by variable:
// DIMACS numbers for clauses, gate numbers for the SMT encodings.
func (f *Formula) verify(values []int) (*Assignment, error) {
	a := &Assignment{f, make([]bool, len(f.gates)), map[int32]*big.Int{}}
	if f.Encoding().NeedsSMT() {
		for g, gate := range f.gates {
			switch value := values[g]; {
			case gate.kind == inputGate:
				a.truth[g] = value != 0
			case gate.kind != unknownGate:
			case value < 0 || value > f.leaves[int32(g)]:
				return nil, ErrFalseAssignment
			default:
				a.numbers[int32(g)] = big.NewInt(int64(value))
			}
		}
	} else {
		if !f.cnf.satisfiedBy(values) {
			return nil, ErrFalseAssignment
		}
		for v, g := range f.cnf.gateOf {
			a.truth[g] = values[v] != 0
		}
	}
	// A gate's variable is tied to it in one direction only, so its value is computed afresh.
	for g := range int32(len(f.gates)) {
		a.evaluate(g)
	}
	for clause := range f.assertions() {
		if !slices.ContainsFunc(clause, a.Bool) {
			return nil, ErrFalseAssignment
		}
	}
	return a, nil
}

func (c *cnf) satisfiedBy(values []int) bool {
	satisfied := false
	for _, literal := range c.literals {
		if literal == 0 && !satisfied {
			return false
		}
		satisfied = literal != 0 && (satisfied || (values[max(literal, -literal)] != 0) == (literal > 0))
	}
	return true
}

func (a *Assignment) evaluate(g int32) {
	args := a.formula.args(g)
	switch a.formula.gates[g].kind {
	case falseGate:
		a.truth[g] = false
	case inputGate, unknownGate:
	case andGate:
		a.truth[g] = !slices.ContainsFunc(args, func(b Bool) bool { return !a.Bool(b) })
	case majorityGate:
		a.truth[g] = a.Bool(args[0]) && a.Bool(args[1]) || a.Bool(args[2]) && a.Bool(args[0]) != a.Bool(args[1])
	case stairGate, choiceGate:
		a.truth[g] = false
		for i := 0; i < len(args); i += 2 {
			a.truth[g] = a.truth[g] || a.Bool(args[i]) && a.Bool(args[i+1])
		}
	case guardGate:
		a.truth[g] = a.Bool(args[0]) && a.Bool(args[1])
	case greaterGate:
		a.truth[g] = a.number(args[0]).Cmp(a.number(args[1])) > 0
	case constantGate:
		a.numbers[g] = big.NewInt(int64(a.formula.leaves[g]))
	case sumGate:
		a.numbers[g] = new(big.Int).Add(a.number(args[0]), a.number(args[1]))
	case productGate:
		a.numbers[g] = new(big.Int).Mul(a.number(args[0]), a.number(args[1]))
	case monusGate:
		if difference := new(big.Int).Sub(a.number(args[0]), a.number(args[1])); difference.Sign() > 0 {
			a.numbers[g] = difference
		}
	case iteGate:
		a.numbers[g] = a.number(args[2-Truth(a.Bool(args[0]))])
	}
}
