package wordloop

import (
	"slices"

	"github.com/locterm/locterm/search/internal/refute/frontier"
)

const (
	// maxLength bounds both words of a closure; the loops of small systems stay far below it.
	maxLength = 250
	// chunkSize is the unit in which words are stored, so that growing never copies them.
	chunkSize = 1 << 16
	// bytesPerClosure is a closure's record, its slot in the visited set and its place in the queue.
	bytesPerClosure = 56
	// sourceWeight is the cost of a source's letter against a target's. Loops have short sources.
	sourceWeight = 4
)

// closure is a derivation from a source to a target, which extends its parent's by one step.
type closure struct {
	parent       int32
	offset       uint32 // of the source, followed by the target
	rule         int32
	at           int16 // where the rule's left side begins in the parent's target; negative if before it
	source, size uint8 // the lengths of source and target
	strict       bool
}

// closures enumerates derivations, cheapest first. A step rewrites inside the target, or overlaps its
// end, and then both words grow by the missing letters: these are forward closures.
type closures struct {
	*system
	lazy *projections
	// bothEnds lets steps overlap the beginning too, which relative loops need.
	bothEnds bool
	byLetter [letters][]int32
	// anywhere lists the rules with an empty left side.
	anywhere []int32
	active   []int32

	all            []closure
	chunks         [][]byte
	queue          frontier.Queue
	seen           frontier.Seen
	source, target word
}

func newClosures(s *system, lazy *projections) *closures {
	c := &closures{system: s, lazy: lazy}
	for i, r := range s.rules {
		switch {
		case lazy != nil && r.isProjection():
			continue
		case len(r.left) == 0:
			c.anywhere = append(c.anywhere, int32(i))
		case lazy == nil:
			c.byLetter[r.left[0]] = append(c.byLetter[r.left[0]], int32(i))
		default:
			for letter := range letters {
				if lazy.becomes[letter][r.left[0]] {
					c.byLetter[letter] = append(c.byLetter[letter], int32(i))
				}
			}
		}
		c.active = append(c.active, int32(i))
	}
	return c
}

func (c *closures) bytes() int64 { return int64(len(c.all)*bytesPerClosure + len(c.chunks)*chunkSize) }

func (c *closures) words(id int32) (source, target word) {
	n := &c.all[id]
	both := c.chunks[n.offset/chunkSize][n.offset%chunkSize:]
	return both[:n.source], both[n.source:][:n.size]
}

// begin adds the derivation of no steps from w.
func (c *closures) begin(w word) {
	c.source, c.target = append(c.source[:0], w...), append(c.target[:0], w...)
	c.add(closure{parent: -1})
}

// add stores the closure between c.source and c.target, unless it is known or too long.
func (c *closures) add(n closure) {
	if len(c.source) > maxLength || len(c.target) > maxLength {
		return
	}
	var seed uint64
	if n.strict {
		seed = 1 << 32
	}
	if !c.seen.Add(hashWord(hashWord(seed, c.source), c.target)) {
		return
	}
	last := len(c.chunks) - 1
	if last < 0 || len(c.chunks[last])+2*maxLength > chunkSize {
		c.chunks, last = append(c.chunks, nil), last+1
		if last > 0 {
			c.chunks[last] = make([]byte, 0, chunkSize)
		}
	}
	n.offset = uint32(last*chunkSize + len(c.chunks[last]))
	n.source, n.size = uint8(len(c.source)), uint8(len(c.target))
	c.chunks[last] = append(append(c.chunks[last], c.source...), c.target...)
	c.queue.Push(int32(len(c.all)), sourceWeight*len(c.source)+len(c.target))
	c.all = append(c.all, n)
}

// expand adds the successors of the cheapest closure, and reports whether there was one.
func (c *closures) expand() bool {
	id, ok := c.queue.Pop()
	if !ok {
		return false
	}
	_, target := c.words(id)
	for at := 0; at <= len(target); at++ {
		for _, r := range c.anywhere {
			c.extend(id, r, at)
		}
		if at < len(target) {
			for _, r := range c.byLetter[target[at]] {
				c.extend(id, r, at)
			}
		}
	}
	if c.bothEnds {
		for _, r := range c.active {
			for before := 1; before < len(c.rules[r].left); before++ {
				c.extend(id, r, -before)
			}
		}
	}
	return true
}

// extend adds the closure that applying a rule at an offset gives, if it applies.
func (c *closures) extend(id, index int32, at int) {
	source, target := c.words(id)
	r := &c.rules[index]
	before, from := max(0, -at), max(0, at)
	read, matched, ok := c.lazy.match(target[from:], r.left[before:])
	if !ok {
		return
	}
	c.source = append(append(append(c.source[:0], r.left[:before]...), source...), r.left[before+matched:]...)
	c.target = append(append(append(c.target[:0], target[:from]...), r.right...), target[from+read:]...)
	c.add(closure{parent: id, rule: index, at: int16(at), strict: r.strict || c.all[id].strict})
}

// derivation returns the steps from a closure's source to its target.
func (c *closures) derivation(id int32) (steps []step) {
	shift := 0 // how many letters later steps put in front
	for n := c.all[id]; n.parent >= 0; n = c.all[n.parent] {
		_, target := c.words(n.parent)
		before, from := max(0, -int(n.at)), max(0, int(n.at))
		steps = append(steps, step{int(n.rule), shift + from})
		shift += before
		projected := c.lazy.steps(target[from:], c.rules[n.rule].left[before:], shift+from)
		slices.Reverse(projected)
		steps = append(steps, projected...)
	}
	slices.Reverse(steps)
	return steps
}
