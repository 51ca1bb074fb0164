package explain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/report/internal/doc"
	"github.com/locterm/locterm/rewrite"
)

func (w *writer) maxPlus(s *rewrite.Signature, m *model.MaxPlus) {
	w.introduceNaturals(len(m.Of) < s.Len())
	interpretation(w, s, m.Of, func(functions []model.Linear, args []string) []doc.Piece {
		var pieces []string
		if !slices.ContainsFunc(functions, func(l model.Linear) bool { return l.Constant >= 0 }) {
			pieces = append(pieces, "0")
		}
		for _, l := range functions {
			pieces = append(pieces, spellLinear(l, args))
		}
		return []doc.Piece{{Text: clip(either(len(pieces) == 1, pieces[0], "max("+strings.Join(pieces, ", ")+")"), w.Width)}}
	})
}

func spellLinear(l model.Linear, args []string) string {
	monomials := []model.Monomial{{Coefficient: l.Constant}}
	for arg, c := range l.Coefficients {
		monomials = append(monomials, model.Monomial{Coefficient: c, Args: []int{arg}})
	}
	return strings.NewReplacer("+ -1·", "- ", "+ -", "- ", "-1·", "-").Replace(spellPolynomial(monomials, args))
}

func (w *writer) pathOrder(s *rewrite.Signature, o *model.PathOrder) string {
	if o.Weights != nil {
		w.maxPlus(s, o.Weights)
		w.say("Where the values are equal, a path order decides.")
	}
	w.precedence(s, o)
	var special []rewrite.Symbol
	for _, f := range slices.Sorted(maps.Keys(o.Of)) {
		if status := o.Of[f]; status.Collapse || len(status.Args) < s.Arity(f) || !slices.IsSorted(status.Args) || status.Multiset && len(status.Args) > 1 {
			special = append(special, f)
		}
	}
	w.say("Arguments are compared from the left%s", either(len(special) > 0, ", except for these symbols:", "."))
	w.list(len(special), func(i int) doc.Line {
		status, args := o.Of[special[i]], argumentNames(s.Arity(special[i]))
		var compared []string
		for _, arg := range status.Args {
			compared = append(compared, args[arg])
		}
		term := applied(w.notation(s).symbol(special[i]), args)
		if status.Collapse {
			return doc.Plain(term, "stands for", compared[0])
		}
		return doc.Plain(term, "compares", fmt.Sprintf(either(status.Multiset, "the multiset {%s}", "[%s]"), strings.Join(compared, ", ")))
	})
	return either(o.Weights != nil, "a weighted path order", "a recursive path order")
}

func (w *writer) precedence(s *rewrite.Signature, o *model.PathOrder) {
	ranked := slices.DeleteFunc(slices.Sorted(maps.Keys(o.Of)), func(f rewrite.Symbol) bool { return o.Of[f].Collapse })
	slices.SortStableFunc(ranked, func(f, g rewrite.Symbol) int { return cmp.Compare(o.Of[g].Precedence, o.Of[f].Precedence) })
	if len(ranked) == 0 || o.Of[ranked[0]].Precedence == 0 {
		w.say("All symbols have the same precedence.")
		return
	}
	atLeast := func(f, g rewrite.Symbol) bool { return o.Of[f].Precedence >= o.Of[g].Precedence }
	name := w.notation(s).symbol
	w.say("The precedence is %s%s", w.enumerate(len(ranked), " ", func(i int) string {
		if i == 0 {
			return name(ranked[i])
		}
		return either(atLeast(ranked[i], ranked[i-1]), "≈ ", "> ") + name(ranked[i])
	}), either(len(o.Of) < s.Len(), either(o.Of[ranked[len(ranked)-1]].Precedence > 0, " >", " ≈")+" all other symbols.", "."))
	if len(ranked) <= w.Nodes/2 {
		w.add(hasse("The precedence", ranked, name, atLeast))
	}
}
