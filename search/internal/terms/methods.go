// Package terms proves termination on all terms: dependency pairs, and orders on terms.
package terms

import "github.com/locterm/locterm/search/internal/tactic"

// Methods are this package's rows of the method table.
var Methods = []tactic.Method{
	{Name: "disjoint", Summary: "split off term rules that share no symbol with the others", Plan: planDisjoint},
	{Name: "pairs", Summary: "dependency pairs of a term system, relative ones too", Certifiable: true, Plan: planPairs},
	{Name: "graph", Summary: "split dependency pairs into the components of their graph", Certifiable: true, Plan: planGraph},
	{Name: "subterm", Summary: "drop dependency pairs by the subterm criterion", Certifiable: true, Plan: planSubterm},
	{Name: "usable", Summary: "drop the rules that dependency pairs never call", Certifiable: true, Plan: planUsable},
	{Name: "uncurry", Summary: "turn an applicative system into a first-order one", Certifiable: true, Plan: planUncurry},
	{Name: "term-strict", Summary: "make the weak term rules strict", Certifiable: true, Plan: planMakeStrict},
	{Name: "term-polynomials", Summary: "remove term rules or pairs by linear and non-linear polynomials", Certifiable: true, Plan: polynomials.plan},
	{Name: "path-order", Summary: "remove rules or pairs by a recursive path order with an argument filter", Certifiable: true, Plan: pathOrders.plan},
	{Name: "max-plus", Summary: "remove term pairs by maxima of linear functions, with negative constants", Certifiable: true, Plan: maxPlus.plan},
	{Name: "weighted-path-order", Summary: "remove term rules or pairs by a weighted path order", Certifiable: true, Plan: weightedPathOrders.plan},
	{Name: "term-matrices", Summary: "remove term rules or pairs by natural matrices", Certifiable: true, Plan: naturalMatrices.plan},
	{Name: "term-arctic", Summary: "remove term pairs by arctic matrices", Certifiable: true, Plan: arcticMatrices.plan},
	{Name: "ranking", Summary: "rank the pairs of loops that count up to a bound", Plan: rankings.plan},
	{Name: "refine", Summary: "narrow, instantiate and rewrite dependency pairs", Certifiable: true, Plan: planRefine},
}
