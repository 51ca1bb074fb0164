package solve

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// smtWriter names every gate by its number, so no text of a problem reaches the solver.
type smtWriter struct {
	*Formula
	out  *bufio.Writer
	uses []uint8
}

// WriteSMTLIB writes the formula as an SMT-LIB 2 script that asks for the values of its unknowns.
func (f *Formula) WriteSMTLIB(w io.Writer) error {
	if f.err != nil {
		return f.err
	}
	s := smtWriter{f, bufio.NewWriterSize(w, chunk), f.uses()}
	fmt.Fprintf(s.out, "(set-option :produce-models true)\n(set-logic %s)\n", s.logic())
	write := s.writeCircuit
	if !f.Encoding().NeedsSMT() {
		write = s.writeClauses
	}
	unknowns := write()
	if f.err != nil {
		return f.err
	}
	fmt.Fprintln(s.out, "(check-sat)")
	if len(unknowns) > 0 {
		fmt.Fprintf(s.out, "(get-value (%s))\n", strings.Join(unknowns, " "))
	}
	return s.out.Flush()
}

func (s smtWriter) logic() string {
	if s.Encoding() != Integer {
		return "QF_BV"
	}
	for g, gate := range s.gates {
		if gate.kind == productGate && s.uses[g] > 0 {
			return "QF_NIA"
		}
	}
	return "QF_LIA"
}

func (s smtWriter) writeClauses() (unknowns []string) {
	c, err := s.clauses()
	if err != nil {
		return nil
	}
	for v := 1; v < len(c.gateOf); v++ {
		unknowns = append(unknowns, name(int32(v)))
		fmt.Fprintf(s.out, "(declare-const %s Bool)\n", name(int32(v)))
	}
	var clause []string
	for _, literal := range c.literals {
		switch {
		case literal > 0:
			clause = append(clause, name(literal))
		case literal < 0:
			clause = append(clause, apply("not", name(-literal)))
		default:
			if _, err := fmt.Fprintln(s.out, apply("assert", junction("or", "false", clause))); err != nil {
				return nil // Flush reports it.
			}
			clause = clause[:0]
		}
	}
	return unknowns
}

// writeCircuit binds the gates of equal depth in one let, since parsers recurse on nested ones.
func (s smtWriter) writeCircuit() (unknowns []string) {
	depth := make([]int32, len(s.gates))
	levels := [][]int32{nil}
	for g := int32(1); int(g) < len(s.gates); g++ {
		switch kind := s.gates[g].kind; {
		case s.uses[g] == 0 || kind == constantGate:
		case kind == inputGate || kind == unknownGate:
			unknowns = append(unknowns, name(g))
			s.declare(g)
		default:
			for _, arg := range s.args(g) {
				depth[g] = max(depth[g], depth[arg.gate()]+1)
			}
			if int(depth[g]) == len(levels) {
				levels = append(levels, nil)
			}
			levels[depth[g]] = append(levels[depth[g]], g)
		}
	}
	fmt.Fprintln(s.out, "(assert")
	for _, level := range levels[1:] {
		fmt.Fprintln(s.out, "(let (")
		for _, g := range level {
			if _, err := fmt.Fprintln(s.out, apply(name(g), s.definition(g))); err != nil {
				return nil // Flush reports it.
			}
		}
		fmt.Fprintln(s.out, ")")
	}
	fmt.Fprintln(s.out, "(and true true")
	for clause := range s.assertions() {
		fmt.Fprintln(s.out, junction("or", "false", s.literals(clause)))
	}
	fmt.Fprintln(s.out, strings.Repeat(")", len(levels)+1))
	return unknowns
}

func (s smtWriter) declare(g int32) {
	switch n := width(s.bounds[g]); {
	case s.gates[g].kind == inputGate:
		fmt.Fprintf(s.out, "(declare-const %s Bool)\n", name(g))
	case s.Encoding() == Integer:
		fmt.Fprintf(s.out, "(declare-const %s Int)\n(assert (<= 0 %[1]s))\n(assert (<= %[1]s %d))\n", name(g), s.leaves[g])
	default:
		fmt.Fprintf(s.out, "(declare-const %s (_ BitVec %d))\n(assert (bvule %[1]s %[3]s))\n", name(g), n, s.numeral(s.leaves[g], n))
	}
}

func name(g int32) string { return "v" + strconv.Itoa(int(g)) }

func apply(operator string, args ...string) string {
	return "(" + operator + " " + strings.Join(args, " ") + ")"
}

// junction applies an operator that the standard defines for two or more arguments.
func junction(operator, neutral string, args []string) string {
	switch len(args) {
	case 0:
		return neutral
	case 1:
		return args[0]
	}
	return apply(operator, args...)
}

func (s smtWriter) literals(bools []Bool) []string {
	texts := make([]string, len(bools))
	for i, b := range bools {
		switch {
		case b.gate() == 0:
			texts[i] = strconv.FormatBool(b == True)
		case b.negated():
			texts[i] = apply("not", name(b.gate()))
		default:
			texts[i] = name(b.gate())
		}
	}
	return texts
}

func (s smtWriter) numeral(value, digits int) string {
	if s.Encoding() == Integer {
		return strconv.Itoa(value)
	}
	return fmt.Sprintf("(_ bv%d %d)", value, digits)
}

// operand writes a number, widened to that many digits if it is a bit-vector.
func (s smtWriter) operand(x Bool, digits int) string {
	g := x.gate()
	if g == 0 || s.gates[g].kind == constantGate {
		return s.numeral(s.leaves[g], digits)
	}
	if extra := digits - width(s.bounds[g]); s.Encoding() == BitVector && extra > 0 {
		return apply(fmt.Sprintf("(_ zero_extend %d)", extra), name(g))
	}
	return name(g)
}

func (s smtWriter) operator(integer, bitVector string) string {
	if s.Encoding() == Integer {
		return integer
	}
	return bitVector
}

func (s smtWriter) definition(g int32) string {
	args := s.args(g)
	switch s.gates[g].kind {
	case andGate:
		return apply("and", s.literals(args)...)
	case choiceGate:
		var cases []string
		for i := 0; i < len(args); i += 2 {
			cases = append(cases, apply("and", s.literals(args[i:i+2])...))
		}
		return apply("or", cases...)
	}
	return s.calculation(g)
}

func (s smtWriter) calculation(g int32) string {
	args := s.args(g)
	a, b := args[len(args)-2], args[len(args)-1]
	digits := width(max(1, s.bounds[g], s.bounds[a.gate()], s.bounds[b.gate()]))
	x, y := s.operand(a, digits), s.operand(b, digits)
	greater := s.operator(">", "bvugt")
	switch s.gates[g].kind {
	case greaterGate:
		return apply(greater, x, y)
	case sumGate:
		return apply(s.operator("+", "bvadd"), x, y)
	case productGate:
		return apply(s.operator("*", "bvmul"), x, y)
	case iteGate:
		return apply("ite", s.literals(args[:1])[0], x, y)
	}
	difference := apply("ite", apply(greater, x, y), apply(s.operator("-", "bvsub"), x, y), s.numeral(0, digits))
	if s.Encoding() == Integer {
		return difference
	}
	return apply(fmt.Sprintf("(_ extract %d 0)", width(s.bounds[g])-1), difference)
}

func (f *Formula) smtStats() (stats Stats) {
	for g, uses := range f.uses() {
		switch kind := f.gates[g].kind; {
		case uses == 0:
		case kind == inputGate || kind == unknownGate:
			stats.Variables++
		case f.gates[g].count > 0:
			stats.Clauses++
		}
	}
	for range f.assertions() {
		stats.Clauses++
	}
	return stats
}
