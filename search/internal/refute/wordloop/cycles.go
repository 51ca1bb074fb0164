package wordloop

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
)

const (
	// bytesPerWord is a word's mark, and as much again for the stacks.
	bytesPerWord = 8
	// maxCycleWidth ends the search over one letter, where memory would not.
	maxCycleWidth = 32
	// pollInterval is how many edges are followed between two looks at the context.
	pollInterval = 1 << 10
	finished     = math.MaxInt32
)

// Cycles searches the graph of all words of one length, then of the next, for a strongly connected
// component with a strict step (Tarjan's algorithm). If no rule lengthens a word, every infinite
// derivation ends in such a component. A word is a number whose digits are its letters.
type Cycles struct {
	*system
	base    int
	memory  int64
	byFirst [letters][]int
	// powers has a place value for each letter of a word.
	powers []int32
	digits word

	// low is 0 for an unvisited word, else the least place in open that it is known to reach, or finished.
	low      []int32
	nextRoot int32
	open     []int32
	path     []visit
	edges    []edge
}

// visit is a word on the depth-first path. Its unexplored edges are those from firstEdge on.
type visit struct{ word, place, firstEdge int32 }

type edge struct{ to, rule, at int32 }

// NeverLengthens reports whether no string rule of p makes a word longer.
func NeverLengthens(p *rewrite.Problem) bool {
	return !slices.ContainsFunc(p.Rules, func(r rewrite.Rule) bool { return len(r.Right) > len(r.Left) || r.Left.IsVar() })
}

// NewCycles prepares a search that keeps at most memory bytes, for a problem that [NeverLengthens].
func NewCycles(p *rewrite.Problem, memory int64) *Cycles {
	c := &Cycles{system: newSystem(p, false), memory: memory}
	for i, r := range c.rules {
		if len(r.left) == len(r.right) {
			c.byFirst[r.left[0]] = append(c.byFirst[r.left[0]], i)
			c.base = max(c.base, int(slices.Max(r.left))+1, int(slices.Max(r.right))+1)
		}
	}
	return c
}

// Search goes on from where the last call ended.
func (c *Cycles) Search(ctx context.Context) (proof.Witness, error) {
	for count := 0; count%pollInterval != 0 || ctx.Err() == nil; count++ {
		switch {
		case len(c.path) > 0:
			if from, e, found := c.advance(); found {
				return c.cycle(ctx, from, e)
			}
		case int(c.nextRoot) < len(c.low):
			if c.low[c.nextRoot] == 0 {
				c.enter(c.nextRoot)
			}
			c.nextRoot++
		default:
			words := max(1, len(c.low))
			if c.base == 0 || len(c.powers) == maxCycleWidth || int64(words*c.base)*bytesPerWord > c.memory {
				return nil, tactic.ErrExhausted
			}
			c.powers, c.digits = append(c.powers, int32(words)), append(c.digits, 0)
			c.low, c.nextRoot = make([]int32, words*c.base), 0
		}
	}
	return nil, ctx.Err()
}

func (c *Cycles) enter(w int32) {
	c.open = append(c.open, w)
	c.low[w] = int32(len(c.open))
	c.path = append(c.path, visit{w, c.low[w], int32(len(c.edges))})
	c.edges = c.appendEdges(c.edges, w)
}

// advance takes one step of the depth-first search, and reports a strict edge within a component.
func (c *Cycles) advance() (from int32, e edge, found bool) {
	v := c.path[len(c.path)-1]
	if len(c.edges) == int(v.firstEdge) {
		c.path = c.path[:len(c.path)-1]
		if c.low[v.word] == v.place {
			for _, w := range c.open[v.place-1:] {
				c.low[w] = finished
			}
			c.open = c.open[:v.place-1]
		}
		return 0, e, false
	}
	if e = c.edges[len(c.edges)-1]; c.low[e.to] == 0 {
		c.enter(e.to)
		return 0, e, false
	}
	c.edges = c.edges[:len(c.edges)-1]
	c.low[v.word] = min(c.low[v.word], c.low[e.to])
	return v.word, e, c.low[e.to] != finished && c.rules[e.rule].strict
}

func (c *Cycles) spell(w int32) word {
	for i := range c.digits {
		c.digits[i], w = byte(w%int32(c.base)), w/int32(c.base)
	}
	return c.digits
}

func (c *Cycles) appendEdges(edges []edge, w int32) []edge {
	digits := c.spell(w)
	for at, letter := range digits {
		for _, index := range c.byFirst[letter] {
			r := &c.rules[index]
			if !bytes.HasPrefix(digits[at:], r.left) {
				continue
			}
			to := w
			for i := range r.left {
				to += (int32(r.right[i]) - int32(r.left[i])) * c.powers[at+i]
			}
			edges = append(edges, edge{to, int32(index), int32(at)})
		}
	}
	return edges
}

// cycle closes an edge within a component by a shortest path.
func (c *Cycles) cycle(ctx context.Context, from int32, first edge) (proof.Witness, error) {
	type arrival struct {
		edge
		previous int
	}
	queue, seen := []arrival{{first, -1}}, map[int32]bool{first.to: true}
	last := 0
	for ; queue[last].to != from; last++ {
		if ctx.Err() != nil {
			c.edges = append(c.edges, first) // the next call finds it again
			return nil, ctx.Err()
		}
		for _, e := range c.appendEdges(nil, queue[last].to) {
			if !seen[e.to] && c.low[e.to] != finished {
				seen[e.to] = true
				queue = append(queue, arrival{e, last})
			}
		}
	}
	var steps []step
	for ; last >= 0; last = queue[last].previous {
		steps = append(steps, step{int(queue[last].rule), int(queue[last].at)})
	}
	slices.Reverse(steps)
	return c.loop(c.spell(from), steps, 0), nil
}
