// Package solve builds formulas over Booleans and bounded numbers, and has SAT and SMT solvers
// answer them. It knows nothing of rewriting.
//
// A [Formula] is a hashed circuit. Only what an assertion depends on reaches the solver, and
// only in the polarity in which it is used, so a gate that goes unused costs almost nothing.
package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// Encoding says how numbers reach the solver.
type Encoding uint8

const (
	// Order gives a number one Boolean for each "at least k". It suits small numbers.
	Order Encoding = iota
	// Binary gives a number one Boolean for each bit.
	Binary
	// Integer uses SMT's integer arithmetic.
	Integer
	// BitVector uses SMT's bit-vectors, wide enough never to overflow.
	BitVector
)

var encodingNames = [...]string{"order", "binary", "integer", "bitvector"}

// Encodings lists all encodings.
func Encodings() []Encoding { return []Encoding{Order, Binary, Integer, BitVector} }

func (e Encoding) String() string { return encodingNames[e] }

// NeedsSMT reports whether the encoding is beyond a SAT solver.
func (e Encoding) NeedsSMT() bool { return e >= Integer }

// MarshalText writes the name of the encoding.
func (e Encoding) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText reads the name of an encoding.
func (e *Encoding) UnmarshalText(text []byte) error {
	i := slices.Index(encodingNames[:], string(text))
	if i < 0 {
		return fmt.Errorf("unknown encoding %q: choose order, binary, integer or bitvector", text)
	}
	*e = Encoding(i)
	return nil
}

// Config says how a formula is built. Its zero value is the exact order encoding.
type Config struct {
	Encoding Encoding
	// Cap, if positive, is where sums and products saturate; Binary rounds it up to whole bits.
	// A saturated number still serves as the greater side of a comparison, but not as the lesser,
	// so a cap may lose solutions and never invents one. The SMT encodings are always exact.
	Cap int
	// MaxSize bounds the circuit's gates and wires; 0 means DefaultMaxSize.
	// One unit becomes about half a clause.
	MaxSize int
}

// DefaultMaxSize keeps a formula and its solver within about 2 GB.
const DefaultMaxSize = 24 << 20

// bytesPerUnit is a rough cost of a unit of size, here and in the solver together.
const bytesPerUnit = 80

// ErrTooLarge says that a formula passed its size limit, or its solver the memory limit.
var ErrTooLarge = errors.New("the formula is too large")

// Formula is a set of constraints under construction. It is not safe for concurrent use.
//
// When it grows too large or its context ends, it stops growing: operations return arbitrary
// values at once, and [Formula.Err] and [Solver.Solve] say why. Long loops should poll Err.
type Formula struct {
	ctx    context.Context
	config Config
	err    error

	gates   []gate
	wires   []Bool  // the arguments of all gates
	table   []int32 // open addressing over gates
	roots   []Bool  // asserted clauses, each ended by False
	scratch []Bool

	arithmetic arithmetic
	numbers    []number
	constants  map[int]Num
	bounds     map[int32]float64 // of the gates that are numbers
	leaves     map[int32]int     // the value of a constantGate, the bound of an unknownGate

	size, nextPoll int
	cnf            *cnf // cached until the next assertion
}

// New returns an empty formula, which stops growing when ctx ends.
func New(ctx context.Context, config Config) *Formula {
	if config.MaxSize <= 0 {
		config.MaxSize = DefaultMaxSize
	}
	f := &Formula{
		ctx: ctx, config: config, gates: []gate{{}}, table: make([]int32, 1<<10),
		numbers: []number{{}}, constants: map[int]Num{0: {}},
	}
	switch config.Encoding {
	case Order:
		f.arithmetic = unary{f}
	case Binary:
		f.arithmetic = binary{f}
	default:
		f.arithmetic = theory{f}
		f.bounds, f.leaves = map[int32]float64{}, map[int32]int{}
	}
	return f
}

// Encoding returns the encoding of the formula's numbers.
func (f *Formula) Encoding() Encoding { return f.config.Encoding }

// Err returns [ErrTooLarge] or the context's error if the formula has stopped growing.
func (f *Formula) Err() error { return f.err }

// Spend counts an encoder's own work or memory against the size limit, and reports
// whether the formula may still grow.
func (f *Formula) Spend(units int) bool {
	f.size += min(units, f.config.MaxSize+1)
	if f.size >= f.nextPoll {
		f.poll()
	}
	return f.err == nil
}

// Expect stops the formula at once if an estimate of its further size passes the limit,
// and reports whether it may still grow.
func (f *Formula) Expect(units float64) bool {
	if float64(f.size)+units > float64(f.config.MaxSize) {
		return f.Spend(f.config.MaxSize + 1)
	}
	return f.err == nil
}

// pollInterval is about a millisecond of encoding.
const pollInterval = 1 << 14

func (f *Formula) poll() {
	f.nextPoll = min(f.size+pollInterval, f.config.MaxSize+1)
	if f.err != nil {
		return
	}
	if f.err = f.ctx.Err(); f.err == nil && f.size > f.config.MaxSize {
		f.err = ErrTooLarge
	}
}

// Assert requires that at least one of the literals holds: it adds one clause.
func (f *Formula) Assert(clause ...Bool) {
	if !f.Spend(1) || slices.Contains(clause, True) {
		return
	}
	f.Spend(len(clause))
	for _, b := range clause {
		if b != False {
			f.roots = append(f.roots, b)
		}
	}
	f.roots = append(f.roots, False)
	f.cnf = nil
}

// pairwiseLimit is the most literals for which all pairs are fewer clauses than a ladder.
const pairwiseLimit = 6

// AtMostOne requires that no two of the literals hold.
func (f *Formula) AtMostOne(literals ...Bool) {
	for len(literals) > pairwiseLimit {
		head := literals[:3]
		some := f.Bool()
		f.AtMostOne(head[0], head[1], head[2], some.Not())
		literals = append(slices.Clone(literals[3:]), some)
	}
	for i, a := range literals {
		for _, b := range literals[:i] {
			f.Assert(a.Not(), b.Not())
		}
	}
}

// Stats is the size of a formula as its solver sees it. In the SMT encodings, Variables
// counts the unknowns and Clauses the shared terms and assertions.
type Stats struct{ Variables, Clauses int }

// Stats finishes encoding and measures the result.
func (f *Formula) Stats() (Stats, error) {
	if f.Encoding().NeedsSMT() {
		return f.smtStats(), f.err
	}
	c, err := f.clauses()
	if err != nil {
		return Stats{}, err
	}
	return Stats{len(c.gateOf) - 1, c.count}, nil
}
