// Package terms proves termination on all terms: dependency pairs, and orders on terms.
package terms

import "github.com/locterm/locterm/search/internal/tactic"

// Methods are this package's rows of the method table.
var Methods = []tactic.Method{
	{Name: "graph", Summary: "split dependency pairs into the components of their graph", Certifiable: true, Plan: planGraph},
	{Name: "subterm", Summary: "drop dependency pairs by the subterm criterion", Certifiable: true, Plan: planSubterm},
	{Name: "usable", Summary: "drop the rules that dependency pairs never call", Certifiable: true, Plan: planUsable},
}
