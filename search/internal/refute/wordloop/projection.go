package wordloop

import (
	"bytes"
	"slices"
)

// A projection is a rule that erases or renames one letter. Applying such rules eagerly makes
// exponentially many variants of each word, so they are applied only where another rule's left
// side needs them. MultumNonMulta's proofs show the same idea.
type projections struct {
	// images lists, by letter, what it becomes; nil if there is no projection at all.
	images [][]image
	// erasable and becomes answer the same from tables.
	erasable [letters]bool
	becomes  [][letters]bool
}

// image is a letter or the empty word, with the rules that lead to it.
type image struct {
	letter int
	rules  []int
}

const erased = -1

func (r rule) isProjection() bool { return len(r.left) == 1 && len(r.right) <= 1 }

// newProjections returns nil if there are none, or if they form a cycle, which a search must see.
func newProjections(rules []rule) *projections {
	if !slices.ContainsFunc(rules, rule.isProjection) {
		return nil
	}
	p := &projections{images: make([][]image, letters), becomes: make([][letters]bool, letters)}
	for letter := range letters {
		images := []image{{letter: letter}}
		for next := 0; next < len(images); next++ {
			for i, r := range rules {
				if !r.isProjection() || int(r.left[0]) != images[next].letter {
					continue
				}
				to := erased
				if len(r.right) == 1 {
					to = int(r.right[0])
				}
				if to == letter {
					return nil
				}
				if !slices.ContainsFunc(images, func(m image) bool { return m.letter == to }) {
					images = append(images, image{to, append(slices.Clone(images[next].rules), i)})
				}
			}
		}
		for _, m := range images {
			if m.letter == erased {
				p.erasable[letter] = true
			} else {
				p.becomes[letter][m.letter] = true
			}
		}
		p.images[letter] = images
	}
	return p
}

// match projects a prefix of text greedily to a prefix of pattern, until one of them ends.
func (p *projections) match(text, pattern word) (read, matched int, ok bool) {
	if p == nil {
		n := min(len(text), len(pattern))
		for i := range n {
			if text[i] != pattern[i] {
				return 0, 0, false
			}
		}
		return n, n, true
	}
	for ; read < len(text) && matched < len(pattern); read++ {
		if p.becomes[text[read]][pattern[matched]] {
			matched++
		} else if matched == 0 || !p.erasable[text[read]] {
			return 0, 0, false
		}
	}
	return read, matched, true
}

// index returns where a factor of text begins that projects to pattern, or -1.
func (p *projections) index(text, pattern word) int {
	if p == nil {
		return bytes.Index(text, pattern)
	}
	for at := 0; at+len(pattern) <= len(text); at++ {
		if _, matched, _ := p.match(text[at:], pattern); matched == len(pattern) {
			return at
		}
	}
	return -1
}

// steps returns the steps of a successful match, for a text that begins at an offset.
func (p *projections) steps(text, pattern word, at int) (steps []step) {
	if p == nil {
		return nil
	}
	for matched := 0; len(text) > 0 && matched < len(pattern); text = text[1:] {
		to, position := erased, at+matched
		if p.becomes[text[0]][pattern[matched]] {
			to = int(pattern[matched])
			matched++
		}
		images := p.images[text[0]]
		for _, r := range images[slices.IndexFunc(images, func(m image) bool { return m.letter == to })].rules {
			steps = append(steps, step{r, position})
		}
	}
	return steps
}
