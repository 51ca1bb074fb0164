package cpf

import (
	"slices"
	"strconv"
	"strings"

	"github.com/locterm/locterm/internal/terminal"
	"github.com/locterm/locterm/rewrite"
)

// system spells the symbols and rules of one signature as the certifier knows them.
// Rules that differ only in their variables are one rule, with the names that it had first.
type system struct {
	*exporter
	signature *rewrite.Signature
	symbols   []node
	rules     map[string]spelledRule
	// innermost says that the certifier has come to consider only innermost chains.
	innermost bool
}

type spelledRule struct {
	rewrite.Rule
	reference node
}

func (e *exporter) newSystem(signature *rewrite.Signature) *system {
	var names []string
	for f := range signature.Symbols() {
		names = append(names, signature.Name(f))
	}
	return e.systemOf(signature, each(xmlNames(names), func(name string) node { return text("name", name) }).children)
}

func (e *exporter) systemOf(signature *rewrite.Signature, symbols []node) *system {
	return &system{exporter: e, signature: signature, symbols: symbols, rules: map[string]spelledRule{}}
}

// xmlNames returns distinct names that an XML reader keeps as they are. Ordinary names do not change.
func xmlNames(names []string) []string {
	var distinct rewrite.Signature
	safe := make([]string, len(names))
	for i, name := range names {
		// Readers trim blanks, and XML has no way to write most control characters.
		if name = terminal.Safe(name); name == "" || strings.TrimSpace(name) != name {
			name = "|" + name + "|"
		}
		safe[i] = distinct.Name(distinct.Add(name, 0))
	}
	return safe
}

// variableNames extends some names to that many variables.
func variableNames(names []string, bound int) []string {
	names = slices.Clone(names[:min(len(names), bound)])
	for v := len(names); v < bound; v++ {
		names = append(names, "x"+strconv.Itoa(v))
	}
	return xmlNames(names)
}

func (s *system) term(t rewrite.Term, varNames []string) node {
	var spell func(rewrite.Term) node
	spell = func(t rewrite.Term) node {
		if t.IsVar() {
			return text("var", varNames[t.Var()])
		}
		application := element("funapp", s.symbols[t.Root()])
		for _, arg := range t.Args() {
			spelled := spell(arg)
			application.children = append(application.children, s.pick(element("arg", spelled), spelled))
		}
		return application
	}
	return spell(t).finished()
}

func ruleKey(r rewrite.Rule) string {
	sides := rewrite.Canonical(r.Left, r.Right)
	return sides[0].Key() + sides[1].Key()
}

func (s *system) spell(r rewrite.Rule) spelledRule {
	key := ruleKey(r)
	if known, ok := s.rules[key]; ok {
		return known
	}
	r.VarNames = variableNames(r.VarNames, r.VarBound())
	left, right := s.term(r.Left, r.VarNames), s.term(r.Right, r.VarNames)
	spelled := spelledRule{Rule: r}
	if s.legacy {
		spelled.reference = element("rule", element("lhs", left), element("rhs", right))
	} else {
		index := len(s.ruleTable) + 1
		s.ruleTable = append(s.ruleTable, element("indexToRule", number("index", index), element("rule", left, right)))
		spelled.reference = number("ruleIndex", index)
	}
	s.rules[key] = spelled
	return spelled
}

func (s *system) rule(r rewrite.Rule) node { return s.spell(r).reference }

func (s *system) list(tag string, rules []rewrite.Rule) node {
	return element(tag, element("rules", each(rules, s.rule)))
}

// relativeList lists a system: version 2 puts the weak rules of a relative problem into a second list.
func (s *system) relativeList(rules []rewrite.Rule, relative bool) node {
	if s.legacy && relative {
		return sequence(s.list("trs", only(rules, isStrict)), s.list("trs", only(rules, isWeak)))
	}
	return s.list("trs", only(rules, isRule))
}

// afterRemoval returns what a removal has to list: the rules that remain in version 2, and the removed ones in version 3.
// A certifier removes all copies of a rule at once.
func (e *exporter) afterRemoval(rules, removed []rewrite.Rule) []rewrite.Rule {
	if !e.legacy {
		return removed
	}
	return without(rules, removed)
}

func without(rules, removed []rewrite.Rule) []rewrite.Rule {
	gone := map[string]bool{}
	for _, r := range removed {
		gone[ruleKey(r)] = true
	}
	return only(rules, func(r rewrite.Rule) bool { return !gone[ruleKey(r)] })
}

func only(rules []rewrite.Rule, keep func(rewrite.Rule) bool) []rewrite.Rule {
	var kept []rewrite.Rule
	for _, r := range rules {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

func selected(rules []rewrite.Rule, indices []int) []rewrite.Rule {
	chosen := make([]rewrite.Rule, len(indices))
	for i, index := range indices {
		chosen[i] = rules[index]
	}
	return chosen
}

func flagged(rules []rewrite.Rule, flags []bool) []rewrite.Rule {
	var chosen []rewrite.Rule
	for i, r := range rules {
		if flags[i] {
			chosen = append(chosen, r)
		}
	}
	return chosen
}

// Reach rules are none of these: a certificate is about all terms, where they do not matter.
func isPair(r rewrite.Rule) bool   { return r.Top }
func isStrict(r rewrite.Rule) bool { return !r.Top && r.Role == rewrite.Strict }
func isWeak(r rewrite.Rule) bool   { return !r.Top && r.Role == rewrite.Weak }
func isRule(r rewrite.Rule) bool   { return isStrict(r) || isWeak(r) }
