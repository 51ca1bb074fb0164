package rewrite

import (
	"errors"
	"fmt"
	"strconv"
)

const (
	// maxTextVar bounds variable numbers in stored terms, since substitutions are indexed by them.
	maxTextVar = 1 << 20
	// maxTextDepth bounds the stack that a recursive walk over a stored term needs.
	maxTextDepth = 500_000
)

// appendTerm writes t as f(a,b), with each node's name written by name.
func appendTerm(out []byte, t Term, name func([]byte, Node) []byte) []byte {
	var ends []int
	for p, n := range t {
		out = name(out, n)
		if n.Size() > 1 {
			out = append(out, '(')
			ends = append(ends, p+n.Size())
			continue
		}
		for len(ends) > 0 && ends[len(ends)-1] == p+1 {
			out = append(out, ')')
			ends = ends[:len(ends)-1]
		}
		if len(ends) > 0 {
			out = append(out, ',')
		}
	}
	return out
}

// MarshalText writes t with symbols as their numbers, as in 2(x0,1).
func (t Term) MarshalText() ([]byte, error) {
	return appendTerm(nil, t, func(out []byte, n Node) []byte {
		if n.IsVar() {
			return strconv.AppendInt(append(out, 'x'), int64(n.Var()), 10)
		}
		return strconv.AppendInt(out, int64(n.Symbol()), 10)
	}), nil
}

// UnmarshalText reads what MarshalText wrote. [Signature.Check] tests the arities.
func (t *Term) UnmarshalText(text []byte) error {
	var b Builder
	for at := 0; at < len(text); at++ {
		isVar := text[at] == 'x'
		if isVar {
			at++
		}
		from := at
		for at < len(text) && '0' <= text[at] && text[at] <= '9' {
			at++
		}
		number, err := strconv.ParseInt(string(text[from:at]), 10, 32)
		if err != nil || isVar && number >= maxTextVar {
			return fmt.Errorf("term has no valid symbol or variable at offset %d", from)
		}
		if isVar {
			b.Var(Var(number))
		} else {
			if b.Open(Symbol(number)); len(b.open) > maxTextDepth {
				return fmt.Errorf("a term is deeper than the limit of %d", maxTextDepth)
			}
			if at < len(text) && text[at] == '(' {
				continue
			}
			b.Close()
		}
		for ; at < len(text) && text[at] == ')' && len(b.open) > 0; at++ {
			b.Close()
		}
		if at == len(text) && len(b.open) == 0 {
			*t = b.Term()
			return nil
		}
		if at == len(text) || text[at] != ',' || len(b.open) == 0 {
			return fmt.Errorf("term is malformed at offset %d", at)
		}
	}
	if len(text) > 0 {
		return errors.New("term ends too early")
	}
	*t = nil
	return nil
}

// Format writes t as f(x,g(y)). Variables beyond varNames are called x0, x1, and so on.
// Names are written as they are: escaping is up to the output format.
func (s *Signature) Format(t Term, varNames ...string) string {
	return string(appendTerm(nil, t, func(out []byte, n Node) []byte {
		switch {
		case !n.IsVar():
			return append(out, s.Name(n.Symbol())...)
		case int(n.Var()) < len(varNames):
			return append(out, varNames[n.Var()]...)
		}
		return strconv.AppendInt(append(out, 'x'), int64(n.Var()), 10)
	}))
}

// FormatRule writes r as l -> r, or as l ->= r if it is weak.
func (s *Signature) FormatRule(r Rule) string {
	arrow := " -> "
	if r.Role == Weak {
		arrow = " ->= "
	}
	return s.Format(r.Left, r.VarNames...) + arrow + s.Format(r.Right, r.VarNames...)
}
