package format

// Within these limits, reading takes linear time and memory.
// TPDB's largest problem has 3.8 MB, depth 468 and arity 12.
const (
	// maxBytes leaves room for the largest problems in XTC, which is some twenty times as long as ARI.
	maxBytes = 256 << 20
	// maxNodes, of all terms together, keeps the terms of a problem within 256 MB.
	maxNodes = 32_000_000
	// maxTermNodes bounds the buffer that holds one term while its names are resolved.
	maxTermNodes = 2_000_000
	// maxDepth keeps recursive walks over a term well inside Go's stack limit.
	maxDepth = 500_000
	// maxArity bounds what a declaration of a few bytes can make others allocate.
	maxArity = 1_000
	// maxVariables, of one rule, stays below what a proof file can number.
	maxVariables = 100_000
	// maxRules and maxSymbols bound the bookkeeping, which is far larger than the shortest rule or name.
	maxRules   = 2_000_000
	maxSymbols = 1_000_000
	// maxTransitions bounds automata: removing chain rules and compiling regular expressions is quadratic.
	maxTransitions = 2_000_000
)
