// Package grow finds large, sparse natural matrices for string rules, beyond a SAT solver's reach.
//
// It sees the matrices as a weighted automaton, and completes it (Hofbauer and Waldmann, RTA 2006):
// wherever a right side outweighs its left side, it adds a path for a factor of the left side.
// The choice is greedy with some noise, and a run that does not converge starts afresh.
package grow

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
)

const (
	// A run that passes these limits hardly ever converges.
	maxRepairs  = 60
	maxDeficits = 40
	// stateCost is what a new state counts for, against 1 for each deficit.
	stateCost = 0.5
)

type rule struct {
	left, right []int32
	top         bool
}

// Search makes one run after another on a set of string rules.
type Search struct {
	symbols  []rewrite.Symbol
	rules    []rule
	monotone bool
	// targets are the rules that may be removed; target is the one that this run makes strict.
	targets []int
	target  int
	random  *rand.Rand

	automaton
	left, right [2]vector
	deficits    []deficit
	repairs     []repair
}

// deficit says that a rule's left side lacks weight between two states.
type deficit struct {
	rule, from, to int
	weight         int64
}

// repair adds a path that spells word, through new states. Its first edge carries the weight.
type repair struct {
	from, to uint8
	word     []int32
	weight   int32
}

// New looks for a reduction pair if there are dependency pairs, and else for a monotone interpretation.
func New(s *rewrite.Signature, rules []rewrite.Rule, seed uint64) *Search {
	search := &Search{symbols: rewrite.UsedSymbols(s, rules), random: rand.New(rand.NewPCG(seed, 1))}
	search.monotone = !slices.ContainsFunc(rules, func(r rewrite.Rule) bool { return r.Top })
	letters := func(side rewrite.Term) (word []int32) {
		for _, f := range side.Letters() {
			letter, _ := slices.BinarySearch(search.symbols, f)
			word = append(word, int32(letter))
		}
		return word
	}
	for i, r := range rules {
		search.rules = append(search.rules, rule{letters(r.Left), letters(r.Right), r.Top})
		if !r.Left.IsVar() && (r.Top || search.monotone) {
			search.targets = append(search.targets, i)
		}
	}
	return search
}

// Find returns matrices in which all rules decrease, and one strictly. It returns nil if ctx ends first,
// and can then be called again.
func (s *Search) Find(ctx context.Context) *model.Matrices {
	for len(s.targets) > 0 && ctx.Err() == nil {
		if s.run(ctx) {
			return s.matrices(s.symbols)
		}
	}
	return nil
}

func (s *Search) run(ctx context.Context) bool {
	s.reset(len(s.symbols), s.monotone)
	s.target = s.targets[s.random.IntN(len(s.targets))]
	noise := s.random.ExpFloat64()
	for step := range maxRepairs {
		s.deficits = s.deficits[:0]
		s.cost(math.Inf(1), true)
		if len(s.deficits) == 0 {
			return true
		}
		if len(s.deficits) > maxDeficits || ctx.Err() != nil {
			return false
		}
		s.listRepairs(s.deficits[s.random.IntN(len(s.deficits))])
		if len(s.repairs) == 0 {
			return false
		}
		if step == 0 {
			s.apply(s.repairs[s.random.IntN(len(s.repairs))], 1)
		} else {
			s.apply(s.bestRepair(noise), 1)
		}
	}
	return false
}

func (s *Search) bestRepair(noise float64) repair {
	best, least := s.repairs[0], math.Inf(1)
	for _, r := range s.repairs {
		penalty := stateCost*float64(len(r.word)-1) + noise*s.random.Float64()
		s.apply(r, 1)
		if cost := penalty + s.cost(least-penalty, false); cost < least {
			best, least = r, cost
		}
		s.apply(r, -1)
	}
	return best
}

// cost counts the deficits, and lists them if asked to. It stops once it passes the limit.
func (s *Search) cost(limit float64, list bool) float64 {
	var cost float64
	for i, r := range s.rules {
		sources := uint32(1<<s.states - 1)
		if len(r.right) > 0 {
			sources = s.sources[r.right[0]]
		}
		if r.top {
			sources &= 1 << initial
		}
		if i == s.target {
			sources |= 1 << initial
		}
		for sources &^= 1 << final; sources != 0; sources &= sources - 1 {
			from := bits.TrailingZeros32(sources)
			right := s.read(&s.right, from, r.right)
			if i == s.target && from == initial {
				right.weights[final] = right.at(final) + 1
				right.support |= 1 << final
			}
			if right.support == 0 {
				continue
			}
			left := s.read(&s.left, from, r.left)
			for ends := right.support; ends != 0; ends &= ends - 1 {
				to := bits.TrailingZeros32(ends)
				if lack := right.weights[to] - min(left.at(to), overflow-1); lack > 0 {
					cost++
					if list {
						s.deficits = append(s.deficits, deficit{i, from, to, lack})
					}
				}
			}
		}
		if cost > limit {
			break
		}
	}
	return cost
}

// listRepairs lists the ways to bridge from where a prefix of the left side leads to where a suffix begins.
func (s *Search) listRepairs(d deficit) {
	const maxWeight = 1 << 8
	word := s.rules[d.rule].left
	s.repairs = s.repairs[:0]
	for end := 1; end <= len(word); end++ {
		for to := range s.states {
			after := s.read(&s.right, to, word[end:]).at(d.to)
			for begin := max(0, end-1-maxStates+s.states); after > 0 && begin < end; begin++ {
				before := s.read(&s.left, d.from, word[:begin])
				for starts := before.support &^ (1 << final); starts != 0; starts &= starts - 1 {
					from := bits.TrailingZeros32(starts)
					around := before.weights[from] * after
					if weight := (d.weight + around - 1) / around; weight <= maxWeight {
						s.repairs = append(s.repairs, repair{uint8(from), uint8(to), word[begin:end], int32(weight)})
					}
				}
			}
		}
	}
}

// apply makes a repair if sign is 1, and takes the last one back if it is -1.
func (s *Search) apply(r repair, sign int32) {
	inner := len(r.word) - 1
	if sign < 0 {
		s.states -= inner
	}
	from, weight := r.from, r.weight
	for i, letter := range r.word {
		to := r.to
		if i < inner {
			to = uint8(s.states + i)
		}
		s.add(from, letter, to, sign*weight)
		from, weight = to, 1
	}
	if sign > 0 {
		s.states += inner
	}
}
