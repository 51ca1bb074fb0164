package proof

var pairStepKinds = []Step{
	&DependencyPairs{}, &Components{}, &Subterm{}, &ReductionPair{}, &UsableRules{},
	&Narrow{}, &InstantiatePair{}, &RewritePair{}, &Ranking{}, &Uncurry{}, &Disjoint{},
}
