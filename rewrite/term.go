// Package rewrite holds terms, words, rules, start languages and problems.
//
// Values are immutable once built, so they share memory and cross goroutines freely.
package rewrite

import (
	"encoding/binary"
	"iter"
	"slices"
)

// Symbol is a function symbol: an index into a [Signature].
type Symbol int32

// Var is a variable, numbered from 0 within its rule.
type Var int32

// Node is one position of a [Term].
type Node struct {
	head int32 // a symbol, or the complement of a variable
	size int32 // nodes in the subterm rooted here
}

// IsVar reports whether the node holds a variable.
func (n Node) IsVar() bool { return n.head < 0 }

// Var returns the variable of a variable node.
func (n Node) Var() Var { return Var(^n.head) }

// Symbol returns the symbol of a node that is no variable.
func (n Node) Symbol() Symbol { return Symbol(n.head) }

// Size counts the nodes of the subterm rooted here.
func (n Node) Size() int { return int(n.size) }

// Term lists its nodes in preorder. A position is an index, a subterm is a subslice,
// and a backward scan visits arguments before their parent.
type Term []Node

// Variable returns the term that is just v.
func Variable(v Var) Term { return Term{{head: ^int32(v), size: 1}} }

// Apply returns f(args...). It copies the arguments; build deep terms with a [Builder].
func Apply(f Symbol, args ...Term) Term {
	size := 1
	for _, arg := range args {
		size += len(arg)
	}
	t := append(make(Term, 0, size), Node{head: int32(f), size: int32(size)})
	for _, arg := range args {
		t = append(t, arg...)
	}
	return t
}

// IsVar reports whether t is a variable.
func (t Term) IsVar() bool { return t[0].IsVar() }

// Var returns the variable that t is.
func (t Term) Var() Var { return t[0].Var() }

// Root returns the top symbol of a term that is no variable.
func (t Term) Root() Symbol { return t[0].Symbol() }

// At returns the subterm at a position.
func (t Term) At(position int) Term {
	end := position + t[position].Size()
	return t[position:end:end]
}

// Args yields the index and the term of each argument.
func (t Term) Args() iter.Seq2[int, Term] {
	return func(yield func(int, Term) bool) {
		for i, p := 0, 1; p < len(t); i, p = i+1, p+t[p].Size() {
			if !yield(i, t.At(p)) {
				return
			}
		}
	}
}

// Arg returns argument i, counted from 0.
func (t Term) Arg(i int) Term {
	p := 1
	for range i {
		p += t[p].Size()
	}
	return t.At(p)
}

// Arity counts the arguments of the root.
func (t Term) Arity() int {
	n := 0
	for range t.Args() {
		n++
	}
	return n
}

// Equal reports whether both terms are the same, variables included.
func (t Term) Equal(u Term) bool { return slices.Equal(t, u) }

// Key returns a map key that is equal just for equal terms of one signature.
// No key is a prefix of another, so keys may be concatenated.
func (t Term) Key() string {
	key := binary.AppendUvarint(make([]byte, 0, 2*len(t)+2), uint64(len(t)))
	for _, n := range t {
		key = binary.AppendVarint(key, int64(n.head))
	}
	return string(key)
}

// Replace returns t with u in place of the subterm at a position.
func (t Term) Replace(position int, u Term) Term {
	old := t[position].Size()
	result := slices.Concat(t[:position], u, t[position+old:])
	for p := range position {
		if p+t[p].Size() > position {
			result[p].size += int32(len(u) - old)
		}
	}
	return result
}

// WithRoot returns t with another top symbol.
func (t Term) WithRoot(f Symbol) Term {
	result := slices.Clone(t)
	result[0].head = int32(f)
	return result
}

// Relabel returns a term of the same shape with symbols[p] at each position p that is no variable.
func (t Term) Relabel(symbols []Symbol) Term {
	result := slices.Clone(t)
	for p := range result {
		if !result[p].IsVar() {
			result[p].head = int32(symbols[p])
		}
	}
	return result
}

// Find returns the first position at which u occurs in t, or -1.
func (t Term) Find(u Term) int {
	for p, n := range t {
		if n == u[0] && t.At(p).Equal(u) {
			return p
		}
	}
	return -1
}

// VarBound returns one more than the largest variable, and 0 for a ground term.
func (t Term) VarBound() int {
	bound := 0
	for _, n := range t {
		if n.IsVar() {
			bound = max(bound, int(n.Var())+1)
		}
	}
	return bound
}

// VarCounts returns how often each variable below bound occurs; bound is at least VarBound.
func (t Term) VarCounts(bound int) []int {
	counts := make([]int, bound)
	for _, n := range t {
		if n.IsVar() {
			counts[n.Var()]++
		}
	}
	return counts
}

// IsGround reports whether t has no variable.
func (t Term) IsGround() bool { return !slices.ContainsFunc(t, Node.IsVar) }

// IsLinear reports whether no variable occurs twice.
func (t Term) IsLinear() bool {
	return !slices.ContainsFunc(t.VarCounts(t.VarBound()), func(n int) bool { return n > 1 })
}

// Builder assembles a term in preorder, in linear time. Its zero value is ready.
type Builder struct {
	nodes Term
	open  []int
}

// Open starts an application of f; its arguments follow, then [Builder.Close].
func (b *Builder) Open(f Symbol) {
	b.open = append(b.open, len(b.nodes))
	b.nodes = append(b.nodes, Node{head: int32(f)})
}

// Close ends the innermost open application.
func (b *Builder) Close() {
	p := b.open[len(b.open)-1]
	b.open = b.open[:len(b.open)-1]
	b.nodes[p].size = int32(len(b.nodes) - p)
}

// Var adds a variable.
func (b *Builder) Var(v Var) { b.nodes = append(b.nodes, Node{head: ^int32(v), size: 1}) }

// Add adds a whole term.
func (b *Builder) Add(t Term) { b.nodes = append(b.nodes, t...) }

// Term returns the finished term and resets the builder.
func (b *Builder) Term() Term {
	t := slices.Clip(b.nodes)
	b.nodes = nil
	return t
}
