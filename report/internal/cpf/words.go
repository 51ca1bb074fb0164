package cpf

import (
	"slices"
	"strings"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
)

// derive returns the string rule between two words that a certifier makes of origin: it keeps the variable's name.
func (s *system) derive(origin rewrite.Rule, left, right rewrite.Word) rewrite.Rule {
	spelled := s.spell(origin)
	r := rewrite.StringRule(left, right, origin.Role)
	r.VarNames = []string{spelled.VarNames[spelled.Left[len(spelled.Left)-1].Var()]}
	return r
}

// reversed returns the mirrored rules, and the system that knows them.
func (s *system) reversed(rules []rewrite.Rule) (*system, []rewrite.Rule) {
	next := s.systemOf(s.signature, s.symbols)
	mirrored := only(rules, isRule)
	for i, r := range mirrored {
		mirrored[i] = s.derive(r, r.Left.Letters().Reversed(), r.Right.Letters().Reversed())
		next.spell(mirrored[i])
	}
	return next, mirrored
}

// closure puts each letter in front of the chosen rules. It returns the new rules, and what the step has to list.
func (s *system) closure(rules []rewrite.Rule, chosen func(index int) bool) ([]rewrite.Rule, node, error) {
	letters := rewrite.UsedSymbols(s.signature, rules)
	var closed, strictInContext []rewrite.Rule
	for i, r := range rules {
		var extended []rewrite.Rule
		for _, f := range letters {
			extended = append(extended, s.derive(r, slices.Insert(r.Left.Letters(), 0, f), slices.Insert(r.Right.Letters(), 0, f)))
		}
		if isStrict(r) {
			strictInContext = append(append(strictInContext, r), extended...)
		}
		if chosen(i) {
			closed = append(closed, extended...)
		} else {
			closed = append(closed, r)
		}
	}
	// The certifier takes every rule for strict that is a strict rule, in a context or not.
	weak := without(only(closed, isWeak), only(closed, isStrict))
	if len(without(weak, strictInContext)) < len(weak) {
		return nil, node{}, inexpressible("contexts that make a weak rule equal to a strict one")
	}
	contexts := each(letters, func(f rewrite.Symbol) node {
		return element("funContext", s.symbols[f], element("before"), element("box"), element("after"))
	})
	return closed, sequence(element("flatContexts", contexts), s.relativeList(closed, len(only(rules, isWeak)) > 0)), nil
}

// addContext adds letters at the end between two reversals, since CPF adds them only in front.
func (s *system) addContext(n *proof.Node, step *proof.AddContext) (node, error) {
	o, relative := n.Obligation, n.Obligation.Has(rewrite.Weak)
	inner, rules := s, o.Rules
	if !step.Before {
		inner, rules = s.reversed(rules)
	}
	closed, listed, err := inner.closure(rules, func(i int) bool { return slices.Contains(step.Rules, i) })
	if err != nil {
		return node{}, err
	}
	if step.Before {
		rest, err := s.termination(n.Children[0])
		return s.step(o, "flatContextClosure", listed, rest), err
	}
	outer, restored := inner.reversed(closed)
	rest, err := outer.termination(n.Children[0])
	rest = s.step(o, "stringReversal", outer.relativeList(restored, relative), rest)
	return s.step(o, "stringReversal", inner.relativeList(rules, relative), s.step(o, "flatContextClosure", listed, rest)), err
}

// rootLabel reads the tile a.b as the letter a with the label b. Tiling all words by width 2 is
// then the closure under contexts, followed by root labelling.
func (s *system) rootLabel(n *proof.Node, step *proof.Tile) (node, error) {
	if step.Closure != proof.AllWords || step.Width != 2 {
		return node{}, inexpressible("tiling, other than of all words with width 2")
	}
	o, tiled := n.Obligation, n.Children[0].Obligation
	_, listed, err := s.closure(o.Rules, func(int) bool { return true })
	if err != nil {
		return node{}, err
	}
	letters := rewrite.UsedSymbols(o.Signature, o.Rules)
	var symbols []node
	for _, f := range letters {
		for _, label := range letters {
			if !strings.HasPrefix(tiled.Signature.Name(rewrite.Symbol(len(symbols))), o.Signature.Name(f)+"."+o.Signature.Name(label)) {
				return node{}, inexpressible("tiles that are not in the order of their letters")
			}
			symbols = append(symbols, element("labeledSymbol", s.symbols[f], element("symbolLabel", s.symbols[label])).finished())
		}
	}
	labelled := s.systemOf(tiled.Signature, symbols)
	for i, r := range tiled.Rules {
		// Each rule has one instance for each letter before it and each letter after it.
		labelled.spell(s.derive(o.Rules[i/len(symbols)], r.Left.Letters(), r.Right.Letters()))
	}
	rest, err := labelled.termination(n.Children[0])
	rest = s.step(o, "semlab", element("model", element("rootLabeling")), labelled.relativeList(tiled.Rules, o.Has(rewrite.Weak)), rest)
	return s.step(o, "flatContextClosure", listed, rest), err
}
