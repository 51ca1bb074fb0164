package solve

// Circuits become clauses as in Plaisted and Greenbaum (1986): a variable implies its gate, or
// the converse, only if that direction is used. A gate with a single use gets no variable where
// its clauses can take the place of that use.

import (
	"io"
	"iter"
	"slices"
	"strconv"
)

type cnf struct {
	literals []int32 // clauses in DIMACS numbering, each ended by 0
	count    int
	gateOf   []int32 // by variable
}

type clausifier struct {
	*Formula
	out      cnf
	uses     []uint8
	variable []int32 // by gate
	defined  []bool  // by Bool: it is known to imply its meaning, or is pending
	pending  []Bool
	clause   []Bool
}

// clausesPerPoll is about a millisecond of work.
const clausesPerPoll = 1 << 13

func (f *Formula) clauses() (*cnf, error) {
	if f.cnf != nil || f.err != nil {
		return f.cnf, f.err
	}
	c := &clausifier{
		Formula: f, uses: f.uses(), variable: make([]int32, len(f.gates)), defined: make([]bool, 2*len(f.gates)),
		out: cnf{literals: make([]int32, 0, 2*len(f.wires)+len(f.roots)), gateOf: []int32{0}},
	}
	for clause := range f.assertions() {
		c.emit(False, clause...)
	}
	for len(c.pending) > 0 && f.err == nil {
		b := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		c.define(b.Not(), b)
	}
	if f.err != nil {
		return nil, f.err
	}
	c.number()
	f.cnf = &c.out
	return f.cnf, nil
}

// assertions yields the asserted clauses.
func (f *Formula) assertions() iter.Seq[[]Bool] {
	return func(yield func([]Bool) bool) {
		for rest := f.roots; len(rest) > 0 && f.err == nil; {
			end := slices.Index(rest, False)
			if !yield(rest[:end]) {
				return
			}
			rest = rest[end+1:]
		}
	}
}

// number turns the Bools in the output into DIMACS literals. Solvers first branch by variable
// number, so the numbers follow the order of construction.
func (c *clausifier) number() {
	for g := range int32(len(c.gates)) {
		if c.defined[2*g] || c.defined[2*g+1] {
			c.variable[g] = int32(len(c.out.gateOf))
			c.out.gateOf = append(c.out.gateOf, g)
		}
	}
	for i, literal := range c.out.literals {
		b := Bool(literal)
		c.out.literals[i] = c.variable[b.gate()] * (1 - 2*int32(b&1))
	}
}

// define emits clauses that say: unless holds, or b does.
func (c *clausifier) define(unless, b Bool) {
	args, flip := c.args(b.gate()), b&1
	switch kind := c.gates[b.gate()].kind; {
	case kind == majorityGate:
		for i := range 3 {
			c.emit(unless, args[i]^flip, args[(i+1)%3]^flip)
		}
	case kind == guardGate:
		c.emit(unless, args[0]^flip)
		c.emit(unless, args[1+flip])
	case kind == andGate && b.negated():
		c.clause = c.clause[:0]
		c.flatten(b)
		c.flush(unless)
	case kind == andGate:
		for _, arg := range args {
			c.emit(unless, arg)
		}
	case b.negated():
		for i := 0; i < len(args); i += 2 {
			c.emit(unless, args[i].Not(), args[i+1].Not())
		}
	case kind == stairGate:
		c.emit(unless, args[0])
		for i := 1; i < len(args)-1; i += 2 {
			c.emit(unless, args[i], args[i+1])
		}
		c.emit(unless, args[len(args)-1])
	case kind == choiceGate:
		c.defineChoice(unless, args)
	}
}

func (c *clausifier) defineChoice(unless Bool, pairs []Bool) {
	for i := 0; i < len(pairs); i += 2 {
		c.emit(unless, pairs[i].Not(), pairs[i+1])
	}
	if pairs[0] == pairs[2].Not() {
		return
	}
	c.clause = c.clause[:0]
	for i := 0; i < len(pairs); i += 2 {
		c.clause = append(c.clause, pairs[i])
	}
	c.flush(unless)
}

func (c *clausifier) isDisjunction(b Bool) bool {
	return b.negated() && c.gates[b.gate()].kind == andGate
}

// flatten adds the disjuncts of b to the clause.
func (c *clausifier) flatten(b Bool) {
	for _, arg := range c.args(b.gate()) {
		c.add(arg.Not())
	}
}

func (c *clausifier) add(b Bool) {
	if c.uses[b.gate()] == 1 && c.isDisjunction(b) {
		c.flatten(b)
	} else if b != False {
		c.clause = append(c.clause, b)
	}
}

// emit adds the clause of unless and the literals.
func (c *clausifier) emit(unless Bool, literals ...Bool) {
	c.clause = c.clause[:0]
	for _, b := range literals {
		if b == True {
			return
		}
		c.add(b)
	}
	if unless == False && len(c.clause) == 2 {
		if c.inlines(c.clause[0]) {
			slices.Reverse(c.clause)
		}
		unless = c.clause[0]
		c.clause = slices.Delete(c.clause, 0, 1)
		c.require(unless)
	}
	if len(c.clause) == 1 && c.inlines(c.clause[0]) {
		c.define(unless, c.clause[0])
		return
	}
	c.flush(unless)
}

func (c *clausifier) inlines(b Bool) bool {
	g := c.gates[b.gate()]
	return g.kind != inputGate && (c.uses[b.gate()] == 1 || g.count == 2 && b.negated())
}

func (c *clausifier) flush(unless Bool) {
	if unless != False {
		c.out.literals = append(c.out.literals, int32(unless))
	}
	for _, b := range c.clause {
		c.out.literals = append(c.out.literals, int32(b))
		c.require(b)
	}
	c.out.literals = append(c.out.literals, 0)
	if c.out.count++; c.out.count%clausesPerPoll == 0 {
		c.poll()
	}
}

func (c *clausifier) require(b Bool) {
	if !c.defined[b] {
		c.defined[b] = true
		if c.gates[b.gate()].kind != inputGate {
			c.pending = append(c.pending, b)
		}
	}
}

// chunk is how much text is written at once: the size of a pipe's buffer.
const chunk = 1 << 16

// WriteDIMACS writes the formula for a SAT solver. Its encoding must be Order or Binary.
func (f *Formula) WriteDIMACS(w io.Writer) error {
	if f.Encoding().NeedsSMT() {
		return errNeedsSMT(f.Encoding())
	}
	c, err := f.clauses()
	if err != nil {
		return err
	}
	text := append(make([]byte, 0, chunk+32), "p cnf "...)
	text = append(strconv.AppendInt(text, int64(len(c.gateOf)-1), 10), ' ')
	text = append(strconv.AppendInt(text, int64(c.count), 10), '\n')
	for _, literal := range c.literals {
		if literal == 0 {
			text = append(text, '0', '\n')
		} else {
			text = append(strconv.AppendInt(text, int64(literal), 10), ' ')
		}
		if len(text) >= chunk {
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	_, err = w.Write(text)
	return err
}
