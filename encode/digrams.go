package encode

// A product of matrices costs a cube of the dimension, so a factor that several words share is
// multiplied once. The factors come from Re-Pair (Larsson and Moffat 1999), which names the most
// frequent pair of neighbours again and again. To take few rounds on large systems, each round
// here names all nearly as frequent pairs that cannot overlap.

import (
	"cmp"
	"slices"

	"github.com/locterm/locterm/rewrite"
)

type digram [2]rewrite.Symbol

// grammar spells words with factors. A factor is a negative symbol, the complement of its index.
type grammar struct {
	factors   []digram
	spellings map[string]rewrite.Word
}

// splitChain returns the unary symbols on top of t, and the term below them.
func splitChain(t rewrite.Term) (rewrite.Word, rewrite.Term) {
	n := 0
	for n+1 < len(t) && t[n+1].Size() == t[n].Size()-1 {
		n++
	}
	return t[:n].Letters(), t[n:]
}

func wordKey(w rewrite.Word) string { return w.Term().Key() }

// compress plans the longest chains of unary symbols in the terms. It stops early if spend says so.
func compress(terms []rewrite.Term, spend func(units int) bool) *grammar {
	g := &grammar{spellings: map[string]rewrite.Word{}}
	var keys []string
	var words []rewrite.Word
	for _, t := range terms {
		for p := 0; p < len(t); p++ {
			w, _ := splitChain(t.At(p))
			if p += len(w); len(w) < 2 {
				continue
			}
			if key := wordKey(w); g.spellings[key] == nil {
				g.spellings[key] = w
				keys, words = append(keys, key), append(words, w)
			}
		}
	}
	for spend(len(words)) && g.nameFrequentPairs(words) {
	}
	for i, key := range keys {
		g.spellings[key] = words[i]
	}
	return g
}

func countDigrams(words []rewrite.Word) (repeated []digram, counts map[digram]int) {
	counts = map[digram]int{}
	for _, w := range words {
		for i := 1; i < len(w); i++ {
			d := digram{w[i-1], w[i]}
			if counts[d]++; counts[d] == 2 {
				repeated = append(repeated, d)
			}
			if d[0] == d[1] && i+1 < len(w) && w[i+1] == d[0] {
				i++ // aaa holds aa only once.
			}
		}
	}
	slices.SortStableFunc(repeated, func(a, b digram) int { return cmp.Compare(counts[b], counts[a]) })
	return repeated, counts
}

// nameFrequentPairs rewrites the words in place, and reports whether any pair was repeated.
func (g *grammar) nameFrequentPairs(words []rewrite.Word) bool {
	repeated, counts := countDigrams(words)
	names := map[digram]rewrite.Symbol{}
	first, second := map[rewrite.Symbol]bool{}, map[rewrite.Symbol]bool{}
	for _, d := range repeated {
		if 4*counts[d] > 3*counts[repeated[0]] && !second[d[0]] && !first[d[1]] {
			first[d[0]], second[d[1]] = true, true
			names[d] = ^rewrite.Symbol(len(g.factors))
			g.factors = append(g.factors, d)
		}
	}
	for at, w := range words {
		short := w[:0]
		for i := 0; i < len(w); i++ {
			symbol := w[i]
			if i+1 < len(w) {
				if name, ok := names[digram{w[i], w[i+1]}]; ok {
					symbol = name
					i++
				}
			}
			short = append(short, symbol)
		}
		words[at] = short
	}
	return len(names) > 0
}

// spell returns w with factors in place of its shared parts.
func (g *grammar) spell(w rewrite.Word) rewrite.Word {
	if short, ok := g.spellings[wordKey(w)]; ok {
		return short
	}
	return w
}
