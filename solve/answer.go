package solve

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
)

// ErrUndecided says that a solver gave up.
var ErrUndecided = errors.New("the solver gave up")

// ReadAnswer reads what a solver printed for this formula, and verifies it. It understands the
// SAT competition's format, MiniSat's result file, and SMT-LIB's answers to get-value and get-model.
// A formula without a solution gives [ErrUnsatisfiable].
func (f *Formula) ReadAnswer(text []byte) (*Assignment, error) {
	if f.err != nil {
		return nil, f.err
	}
	values := make([]int, len(f.gates))
	if !f.Encoding().NeedsSMT() {
		c, err := f.clauses()
		if err != nil {
			return nil, err
		}
		values = values[:len(c.gateOf)]
	}
	if err := readVerdict(text); err != nil {
		return nil, err
	}
	read := readLiterals
	if smtValue.Match(text[:min(len(text), smtPrefix)]) {
		read = readSMTValues
	}
	if err := read(text, values); err != nil {
		return nil, err
	}
	return f.verify(values)
}

// smtPrefix is how far into an answer its first SMT-LIB value is sought.
const smtPrefix = 1 << 10

func readVerdict(text []byte) error {
	for line := range bytes.Lines(text) {
		switch string(bytes.TrimPrefix(bytes.TrimSpace(line), []byte("s "))) {
		case "SATISFIABLE", "SAT", "sat":
			return nil
		case "UNSATISFIABLE", "UNSAT", "unsat":
			return ErrUnsatisfiable
		case "UNKNOWN", "INDETERMINATE", "INDET", "unknown", "timeout":
			return ErrUndecided
		}
	}
	return fmt.Errorf("the answer says neither satisfiable nor unsatisfiable: %s", excerpt(text))
}

// excerpt quotes the start of a solver's output, so that it is safe to print.
func excerpt(text []byte) string {
	const length = 120 // a line of a terminal
	text = bytes.TrimSpace(text)
	return strconv.Quote(string(text[:min(len(text), length)]))
}

func errNoSuchVariable(v string) error {
	return fmt.Errorf("the answer names variable %s, which the formula does not have", excerpt([]byte(v)))
}

// readLiterals reads the lines that begin with "v" or a number.
func readLiterals(text []byte, values []int) error {
	for line := range bytes.Lines(text) {
		line, marked := bytes.CutPrefix(line, []byte("v "))
		if !marked && bytes.IndexAny(line[:1], "-0123456789") != 0 {
			continue
		}
		for field := range bytes.FieldsSeq(line) {
			digits, negative := bytes.CutPrefix(field, []byte("-"))
			v, err := strconv.Atoi(string(digits))
			if err != nil || v < 0 || v >= len(values) {
				return errNoSuchVariable(string(field))
			}
			values[v] = int(Truth(!negative))
		}
	}
	return nil
}

// smtValue matches (v1 true), (v2 #b10), (v3 (_ bv2 2)) and (define-fun v4 () Int 2).
var smtValue = regexp.MustCompile(
	`\((?:define-fun\s+)?v(\d+)\s+(?:\(\)\s+(?:\w+|\([^()]*\))\s+)?(?:\(_ bv)?(\(-\s*\d+|[#\w]+)`)

func readSMTValues(text []byte, values []int) error {
	for _, match := range smtValue.FindAllSubmatch(text, -1) {
		v, err := strconv.Atoi(string(match[1]))
		if err != nil || v >= len(values) {
			return errNoSuchVariable(string(match[1]))
		}
		switch value := string(match[2]); value {
		case "true", "false":
			values[v] = int(Truth(value == "true"))
		default:
			if value[0] == '#' {
				value = "0" + value[1:]
			}
			n, err := strconv.ParseInt(value, 0, 0)
			if err != nil {
				return fmt.Errorf("%w: v%d is %s", ErrFalseAssignment, v, excerpt(match[2]))
			}
			values[v] = int(n)
		}
	}
	return nil
}
