package wordloop

import (
	"bytes"
	"math/rand/v2"
	"slices"

	"github.com/locterm/locterm/proof"
)

// maxFirstBlocks bounds how many blocks of a morphism are iterated; blocks that recur together grow alike.
const maxFirstBlocks = 3

// morphism has one pass for each block, and its image as indices of blocks.
type morphism struct {
	passes []pass
	images [][]int
}

func drawMorphism(passes []pass, random *rand.Rand) morphism {
	blocks := distinctBlocks(passes)
	var m morphism
	for _, block := range blocks {
		options := slices.DeleteFunc(slices.Clone(passes), func(x pass) bool { return !bytes.Equal(x.block, block) })
		// The better of two draws favours long images, which the pivots must come from.
		a, b := options[random.IntN(len(options))], options[random.IntN(len(options))]
		if len(b.image) > len(a.image) {
			a = b
		}
		m.passes, m.images = append(m.passes, a), append(m.images, split(a.image, blocks))
	}
	return m
}

// reachable lists the blocks in the iterated images of a block, with that block first, and whether it recurs.
func (m morphism) reachable(first int) (blocks []int, recurs bool) {
	seen := make([]bool, len(m.images))
	blocks, seen[first] = []int{first}, true
	for next := 0; next < len(blocks); next++ {
		for _, i := range m.images[blocks[next]] {
			recurs = recurs || i == first
			if !seen[i] {
				blocks, seen[i] = append(blocks, i), true
			}
		}
	}
	return blocks, recurs
}

// recurrent lists some growing blocks that occur in their own iterated images.
func (m morphism) recurrent() (blocks []int) {
	for i := 0; i < len(m.images) && len(blocks) < maxFirstBlocks; i++ {
		if len(m.images[i]) < 2 {
			continue
		}
		if _, recurs := m.reachable(i); recurs {
			blocks = append(blocks, i)
		}
	}
	return blocks
}

// exponent returns the least k such that the k-th image of a block has k pivots before that block, or 0.
func (m morphism) exponent(first int, p word) int {
	blocks := []int{first}
	for k := 1; k <= maxExponent; k++ {
		var next []int
		for _, i := range blocks {
			if next = append(next, m.images[i]...); len(next) > maxUnfolded {
				return 0
			}
		}
		blocks = next
		pivots := 0
		for at := 0; at < len(blocks); {
			if blocks[at] == first && pivots >= k {
				return k
			}
			run := m.pivotRun(blocks[at:], p)
			pivots += min(run, 1)
			at += max(run, 1)
		}
	}
	return 0
}

// pivotRun returns how many of the first blocks spell p, or 0.
func (m morphism) pivotRun(blocks []int, p word) int {
	for run, i := range blocks {
		rest, ok := bytes.CutPrefix(p, m.passes[i].block)
		if !ok {
			break
		}
		if p = rest; len(p) == 0 {
			return run + 1
		}
	}
	return 0
}

func (m morphism) witness(c *closures, p word, first, exponent int) *proof.Transport {
	w := &proof.Transport{Pivot: c.unpack(p), Exponent: exponent, Leftward: c.mirrored}
	used, _ := m.reachable(first)
	for _, i := range used {
		x := m.passes[i]
		block := proof.Block{Word: c.unpack(x.block)}
		block.Steps, _ = c.rewrites(len(p)+len(x.block), c.derivation(x.closure))
		for _, j := range m.images[i] {
			block.Image = append(block.Image, slices.Index(used, j))
		}
		if c.mirrored {
			slices.Reverse(block.Image)
		}
		w.Blocks = append(w.Blocks, block)
	}
	return w
}
