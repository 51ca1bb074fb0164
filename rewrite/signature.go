package rewrite

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
)

// Signature lists function symbols with distinct names. Its zero value is empty.
// Extend a [Signature.Clone] of one that is already in use.
type Signature struct {
	names   []string
	arities []int
	byName  map[string]Symbol
}

// Add declares a symbol. If the name is taken, a suffix makes it unique.
func (s *Signature) Add(name string, arity int) Symbol {
	if s.byName == nil {
		s.byName = map[string]Symbol{}
	}
	f := Symbol(len(s.names))
	for _, taken := s.byName[name]; taken; _, taken = s.byName[name] {
		name += "'" + strconv.Itoa(int(f))
	}
	s.names = append(s.names, name)
	s.arities = append(s.arities, arity)
	s.byName[name] = f
	return f
}

// Lookup finds a symbol by name.
func (s *Signature) Lookup(name string) (Symbol, bool) {
	f, ok := s.byName[name]
	return f, ok
}

// Len counts the symbols, which are numbered from 0.
func (s *Signature) Len() int { return len(s.names) }

// Has reports whether f is declared.
func (s *Signature) Has(f Symbol) bool { return 0 <= f && int(f) < s.Len() }

// Name returns the name of f.
func (s *Signature) Name(f Symbol) string { return s.names[f] }

// Arity returns the number of arguments of f.
func (s *Signature) Arity(f Symbol) int { return s.arities[f] }

// Symbols yields every symbol in order.
func (s *Signature) Symbols() iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for f := range Symbol(s.Len()) {
			if !yield(f) {
				return
			}
		}
	}
}

// Clone returns a copy that can be extended; existing symbols keep their numbers.
func (s *Signature) Clone() *Signature {
	return &Signature{slices.Clone(s.names), slices.Clone(s.arities), maps.Clone(s.byName)}
}

// Check reports why t is no term over s.
func (s *Signature) Check(t Term) error {
	if len(t) == 0 || t[0].Size() != len(t) {
		return errors.New("a term is missing or cut off")
	}
	for p, n := range t {
		if n.Size() < 1 || p+n.Size() > len(t) {
			return errors.New("a term is malformed")
		}
	}
	for p, n := range t {
		if n.IsVar() {
			continue
		}
		f := n.Symbol()
		if !s.Has(f) {
			return fmt.Errorf("symbol %d is not in the signature", f)
		}
		if got := t.At(p).Arity(); got != s.Arity(f) {
			return fmt.Errorf("%q takes %d arguments, not %d", s.Name(f), s.Arity(f), got)
		}
	}
	return nil
}
