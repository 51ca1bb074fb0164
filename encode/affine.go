package encode

// Affine functions on vectors over a semiring, with unknown coefficients. Linear, natural and
// arctic interpretations differ only in the semiring and in their side conditions.

import (
	"maps"
	"slices"

	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// semiring has the zero value of E as its zero.
type semiring[E comparable] struct {
	one     E
	sum     func(...E) E
	product func(E, E) E
}

// matrix lists its rows. It may have fewer than the dimension; the others are zero.
type matrix[E comparable] [][]E

func (m matrix[E]) at(row, column int) (entry E) {
	if row < len(m) {
		return m[row][column]
	}
	return entry
}

// affine maps each input to its coefficient: a term's variables, or a symbol's arguments.
// The input constantPart has a single column.
type affine[E comparable] map[int]matrix[E]

const constantPart = -1

func (a affine[E]) inputs() []int { return slices.Sorted(maps.Keys(a)) }

// evaluator computes the values of terms.
type evaluator[E comparable] struct {
	*alphabet
	semiring[E]
	dimension int
	// entries lists a symbol's matrices row by row, then its constant.
	entries *meanings[E]
	// firstRowOnly marks the symbols whose other rows are zero.
	firstRowOnly map[rewrite.Symbol]bool
	grammar      *grammar
	functions    map[rewrite.Symbol]affine[E]
	values       map[string]affine[E]
}

// shape makes one symbol's unknowns. The argument of an entry of the constant is constantPart.
type shape[E comparable] struct {
	entry   func(arity, arg, row, column int) E
	pick    func([]solve.Bool, []E) E
	require func(function affine[E], arity int)
}

func newEvaluator[E comparable](a *alphabet, rules []rewrite.Rule, dimension int, ring semiring[E], s shape[E]) *evaluator[E] {
	e := &evaluator[E]{
		alphabet: a, semiring: ring, dimension: dimension, firstRowOnly: topSymbols(a, rules),
		functions: map[rewrite.Symbol]affine[E]{}, values: map[string]affine[E]{},
	}
	e.entries = newMeanings(a, func(f rewrite.Symbol, arity int) []E {
		list := make([]E, dimension*(arity*dimension+1))
		function := e.view(list, arity, e.rows(f))
		for _, arg := range function.inputs() {
			for row, entries := range function[arg] {
				for column := range entries {
					entries[column] = s.entry(arity, arg, row, column)
				}
			}
		}
		s.require(function, arity)
		return list
	}, s.pick)
	var sides []rewrite.Term
	for _, r := range rules {
		if r.Role != rewrite.Reach && !e.isRow(r.Left) {
			sides = append(sides, r.Left, r.Right)
		}
	}
	e.grammar = compress(sides, a.Spend)
	return e
}

// topSymbols returns the roots of the dependency pairs, provided that they occur nowhere else.
// Only the first entry of their value matters then.
func topSymbols(a *alphabet, rules []rewrite.Rule) map[rewrite.Symbol]bool {
	top, inner := map[rewrite.Symbol]bool{}, map[rewrite.Symbol]bool{}
	for _, r := range rules {
		for _, side := range [...]rewrite.Term{r.Left, r.Right} {
			if r.Top && (side.IsVar() || len(a.blends) > 0) {
				return nil
			}
			for p, f := range side.Letters() {
				if r.Top && p == 0 {
					top[f] = true
				} else {
					inner[f] = true
				}
			}
		}
	}
	for f := range top {
		if inner[f] {
			return nil
		}
	}
	return top
}

func (e *evaluator[E]) isRow(t rewrite.Term) bool {
	return e.dimension > 1 && !t.IsVar() && e.firstRowOnly[t.Root()]
}

func (e *evaluator[E]) rows(f rewrite.Symbol) int {
	if e.firstRowOnly[f] {
		return 1
	}
	return e.dimension
}

// view shows the first rows of a symbol's list of entries as a function.
func (e *evaluator[E]) view(list []E, arity, rows int) affine[E] {
	d, function := e.dimension, affine[E]{}
	for row := range rows {
		for arg := range arity {
			function[arg] = append(function[arg], list[(arg*d+row)*d:][:d])
		}
		function[constantPart] = append(function[constantPart], list[arity*d*d+row:][:1])
	}
	return function
}

// function returns the meaning of a symbol or of a factor of the grammar.
func (e *evaluator[E]) function(f rewrite.Symbol) affine[E] {
	function, ok := e.functions[f]
	if ok {
		return function
	}
	if f < 0 {
		function = e.word(e.grammar.factors[^f][:])
	} else {
		function = e.view(e.entries.of(f), e.arities[f], e.rows(f))
	}
	e.functions[f] = function
	return function
}

// word multiplies in a balanced way, which keeps most intermediate numbers small.
func (e *evaluator[E]) word(w rewrite.Word) affine[E] {
	if len(w) == 1 || e.Err() != nil {
		return e.function(w[0])
	}
	return e.substitute(e.word(w[:len(w)/2]), e.word(w[len(w)/2:]))
}

func (e *evaluator[E]) times(a, b matrix[E]) matrix[E] {
	if len(a) == 0 || len(b) == 0 || !e.Spend(len(a)*len(b)) {
		return nil
	}
	product, summands := make(matrix[E], len(a)), make([]E, len(b))
	for row := range product {
		product[row] = make([]E, len(b[0]))
		for column := range product[row] {
			for k := range summands {
				summands[k] = e.product(a[row][k], b[k][column])
			}
			product[row][column] = e.sum(summands...)
		}
	}
	return product
}

// total adds, for each input, matrices of one shape.
func (e *evaluator[E]) total(parts map[int][]matrix[E]) affine[E] {
	result := affine[E]{}
	if e.Err() != nil {
		return result
	}
	for _, input := range slices.Sorted(maps.Keys(parts)) {
		first, summands := parts[input][0], make([]E, len(parts[input]))
		for row := range first {
			entries := make([]E, len(first[row]))
			for column := range entries {
				for i, part := range parts[input] {
					summands[i] = part[row][column]
				}
				entries[column] = e.sum(summands...)
			}
			result[input] = append(result[input], entries)
		}
	}
	return result
}

// substitute applies a function to its arguments.
func (e *evaluator[E]) substitute(function affine[E], args ...affine[E]) affine[E] {
	parts := map[int][]matrix[E]{}
	if constant := function[constantPart]; constant != nil {
		parts[constantPart] = []matrix[E]{constant}
	}
	for i, arg := range args {
		for _, input := range arg.inputs() {
			parts[input] = append(parts[input], e.times(function[i], arg[input]))
		}
	}
	return e.total(parts)
}

func (e *evaluator[E]) identity(rows int) matrix[E] {
	m := make(matrix[E], rows)
	for i := range m {
		m[i] = make([]E, e.dimension)
		m[i][i] = e.one
	}
	return m
}

// value evaluates each distinct subterm once, from the leaves up.
func (e *evaluator[E]) value(t rewrite.Term) affine[E] {
	if t.IsVar() {
		return affine[E]{int(t.Var()): e.identity(e.dimension)}
	}
	if !e.Spend(len(t)) {
		return nil
	}
	key := t.Key()
	value, ok := e.values[key]
	if ok {
		return value
	}
	if chain, below := splitChain(t); len(chain) > 0 {
		value = e.substitute(e.word(e.grammar.spell(chain)), e.value(below))
	} else {
		var args []affine[E]
		for _, arg := range t.Args() {
			args = append(args, e.value(arg))
		}
		value = e.substitute(e.function(t.Root()), args...)
	}
	e.values[key] = value
	return value
}

// firstRow evaluates from the root down, so that each symbol costs a square, not a cube.
// The formula's hashing shares equal prefixes.
func (e *evaluator[E]) firstRow(t rewrite.Term) affine[E] {
	parts := map[int][]matrix[E]{}
	context := make([]matrix[E], len(t))
	context[0] = e.identity(1)
	for p, n := range t {
		if n.IsVar() {
			parts[int(n.Var())] = append(parts[int(n.Var())], context[p])
			continue
		}
		function := e.function(n.Symbol())
		parts[constantPart] = append(parts[constantPart], e.times(context[p], function[constantPart]))
		for arg, child := 0, p+1; child < p+n.Size(); arg, child = arg+1, child+t[child].Size() {
			context[child] = e.times(context[p], function[arg])
		}
	}
	return e.total(parts)
}

// sides returns the values of both sides of a rule.
func (e *evaluator[E]) sides(r rewrite.Rule) (left, right affine[E]) {
	if e.isRow(r.Left) {
		return e.firstRow(r.Left), e.firstRow(r.Right)
	}
	return e.value(r.Left), e.value(r.Right)
}

// everywhere returns whether a relation holds for each coefficient of the right side.
func (e *evaluator[E]) everywhere(left, right affine[E], relation func(E, E) solve.Bool) solve.Bool {
	var all []solve.Bool
	for _, input := range right.inputs() {
		for row, entries := range right[input] {
			for column, lower := range entries {
				all = append(all, relation(left[input].at(row, column), lower))
			}
		}
	}
	return e.And(all...)
}

// somewhere returns whether some entry of m has a property.
func (e *evaluator[E]) somewhere(m matrix[E], property func(E) solve.Bool) solve.Bool {
	var some []solve.Bool
	for _, entry := range slices.Concat(m...) {
		some = append(some, property(entry))
	}
	return e.Or(some...)
}
