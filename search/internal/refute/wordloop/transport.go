package wordloop

import (
	"bytes"
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
)

const (
	// maxPivot and maxPivots bound the candidates, which are the factors of the rules, shortest first.
	maxPivot  = 16
	maxPivots = 400
	// The first sweep over the pivots enumerates firstEffort closures for each, and every sweep
	// doubles that. Beyond lastEffort the blocks are too many to choose from.
	firstEffort = 32
	lastEffort  = 1 << 14
	// maxPasses bounds the passes kept for one pivot, the shortest blocks first.
	maxPasses = 400
	// maxUnfolded and maxExponent bound the iteration of a morphism.
	maxUnfolded = 1 << 15
	maxExponent = 24
	// draws is how many morphisms are drawn for a pivot in one sweep.
	draws = 6
)

// Transports searches for a [proof.Transport]. For each candidate pivot p it enumerates forward
// closures p x →* y p, keeps the largest set of them in which each y splits into blocks x, draws
// morphisms from that set, and iterates them.
type Transports struct {
	pivots       []pivot
	next, effort int
	random       *rand.Rand
}

type pivot struct {
	*system
	word word
}

// pass is a derivation p·block →* image·p, which begins as a closure does.
type pass struct {
	block, image word
	closure      int32
}

// NewTransports prepares a search in both directions.
func NewTransports(p *rewrite.Problem, seed uint64) *Transports {
	t := &Transports{effort: firstEffort, random: rand.New(rand.NewPCG(seed, 0))}
	systems := []*system{newSystem(p, false), newSystem(p, true)}
	for length := 1; length <= maxPivot; length++ {
		for _, s := range systems {
			seen := map[string]bool{}
			for _, r := range s.rules {
				for _, side := range []word{r.left, r.right} {
					for at := 0; at+length <= len(side) && len(t.pivots) < maxPivots; at++ {
						if w := side[at : at+length]; !seen[string(w)] {
							seen[string(w)] = true
							t.pivots = append(t.pivots, pivot{s, w})
						}
					}
				}
			}
		}
	}
	return t
}

// Search goes on from where the last call ended.
func (t *Transports) Search(ctx context.Context) (proof.Witness, error) {
	for ; ; t.next++ {
		if t.next == len(t.pivots) {
			t.next, t.effort = 0, 2*t.effort
		}
		if t.effort > lastEffort || len(t.pivots) == 0 {
			return nil, tactic.ErrExhausted
		}
		if w := t.try(ctx, t.pivots[t.next]); w != nil {
			return w, nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err() // the next call tries this pivot again
		}
	}
}

func (t *Transports) try(ctx context.Context, p pivot) *proof.Transport {
	c := newClosures(p.system, nil)
	c.begin(p.word)
	for len(c.all) < t.effort && ctx.Err() == nil && c.expand() {
	}
	passes := closedPasses(passesOf(c, p.word))
	if !slices.ContainsFunc(passes, func(x pass) bool { return len(x.image) > len(x.block) }) {
		return nil
	}
	for range draws {
		m := drawMorphism(passes, t.random)
		for _, first := range m.recurrent() {
			if ctx.Err() != nil {
				return nil
			}
			if !c.all[m.passes[first].closure].strict {
				continue
			}
			if exponent := m.exponent(first, p.word); exponent > 0 {
				return m.witness(c, p.word, first, exponent)
			}
		}
	}
	return nil
}

// passesOf completes each target that ends in a part of the pivot.
func passesOf(c *closures, p word) (passes []pass) {
	for id := range int32(len(c.all)) {
		source, target := c.words(id)
		for part := min(len(p), len(target)); part > 0; part-- {
			if bytes.HasSuffix(target, p[:part]) && len(source) > part {
				passes = append(passes, pass{slices.Concat(source[len(p):], p[part:]), target[:len(target)-part], id})
			}
		}
	}
	passes = append(passes, pass{p, p, 0})
	slices.SortStableFunc(passes, func(a, b pass) int { return cmp.Compare(len(a.block), len(b.block)) })
	return passes[:min(len(passes), maxPasses)]
}

// closedPasses drops passes until every image splits into the blocks of the others.
func closedPasses(passes []pass) []pass {
	for count := -1; count != len(passes); {
		count = len(passes)
		blocks := distinctBlocks(passes)
		passes = slices.DeleteFunc(passes, func(x pass) bool { return split(x.image, blocks) == nil })
	}
	return passes
}

func distinctBlocks(passes []pass) (blocks []word) {
	seen := map[string]bool{}
	for _, x := range passes {
		if !seen[string(x.block)] {
			seen[string(x.block)] = true
			blocks = append(blocks, x.block)
		}
	}
	return blocks
}

// split returns the indices of blocks that spell w, preferring early blocks, or nil if there are none.
func split(w word, blocks []word) []int {
	var first [maxLength + 1]int16 // by offset, one more than a block with which the rest can be spelt
	first[len(w)] = 1
	for at := len(w) - 1; at >= 0; at-- {
		for i, block := range blocks {
			if end := at + len(block); end <= len(w) && first[end] > 0 && bytes.Equal(w[at:end], block) {
				first[at] = int16(i + 1)
				break
			}
		}
	}
	if first[0] == 0 {
		return nil
	}
	parts := []int{}
	for at := 0; at < len(w); at += len(blocks[first[at]-1]) {
		parts = append(parts, int(first[at]-1))
	}
	return parts
}
