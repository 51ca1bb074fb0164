package chains

import (
	"context"
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
)

// maxEdges keeps the graph within 256 MiB.
const maxEdges = 1 << 26

// Component is a strongly connected set of pairs.
type Component struct {
	// Pairs are indices of rules, in ascending order.
	Pairs []int
	// Cyclic is false for a single pair that cannot follow itself.
	Cyclic bool
}

// Graph has an edge from s -> t to u -> v if an instance of t may rewrite to an instance of u:
// tcap(t) unifies with u, and tcap(u) under the reversed rules unifies with t.
type Graph struct {
	rules []rewrite.Rule
	// edges has a node for each rule, then one for each distinct left side of a pair.
	// Edges go from a pair to left sides, and from there to their pairs, which keeps them few.
	edges [][]int32
}

// NewGraph estimates the dependency graph of the rules marked Top under the others.
func NewGraph(ctx context.Context, rules []rewrite.Rule) (*Graph, error) {
	return newGraph(ctx, rules, func(rewrite.Rule, rewrite.Term) bool { return true })
}

// newGraph keeps only the edges from a pair to a left side that admits accepts.
func newGraph(ctx context.Context, rules []rewrite.Rule, admits func(from rewrite.Rule, to rewrite.Term) bool) (*Graph, error) {
	forward, backward := indexRules(rules, leftSide), indexRules(rules, rightSide)
	g := &Graph{rules, make([][]int32, len(rules))}
	var lefts index
	var origins []capped
	nodeOf := map[string]int{}
	for i, r := range rules {
		if !r.Top {
			continue
		}
		key := r.Left.Key()
		if _, known := nodeOf[key]; !known {
			nodeOf[key] = len(g.edges)
			g.edges = append(g.edges, nil)
			lefts.add(len(origins), r.Left)
			origins = append(origins, backward.cap(ctx, r.Left))
		}
		g.edges[nodeOf[key]] = append(g.edges[nodeOf[key]], int32(i))
	}
	count := 0
	for i, r := range rules {
		if !r.Top {
			continue
		}
		linear := r.Right.IsLinear()
		lefts.unifiers(forward.cap(ctx, r.Right), func(left int) bool {
			if origins[left].unifiesWith(r.Right, linear) && admits(r, origins[left].term) {
				g.edges[i] = append(g.edges[i], int32(len(rules)+left))
			}
			return true
		})
		if count += len(g.edges[i]); count > maxEdges {
			return nil, model.ErrTooLarge
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return g, ctx.Err()
}

// Successors lists the pairs that may follow a pair, in ascending order.
func (g *Graph) Successors(pair int) []int {
	var successors []int
	for _, left := range g.edges[pair] {
		for _, next := range g.edges[left] {
			successors = append(successors, int(next))
		}
	}
	slices.Sort(successors)
	return successors
}

// Components lists all components; edges lead only from earlier to later ones. It is Tarjan's algorithm.
func (g *Graph) Components() []Component {
	const finished = int(^uint(0) >> 1)
	low := make([]int, len(g.edges)) // 0 before a node's visit
	var stack []int
	var components []Component
	var visit func(node int)
	visit = func(node int) {
		stack = append(stack, node)
		height := len(stack)
		low[node] = height
		for _, next := range g.edges[node] {
			if low[next] == 0 {
				visit(int(next))
			}
			low[node] = min(low[node], low[next])
		}
		if low[node] < height {
			return
		}
		c := Component{Cyclic: len(stack) > height}
		for _, member := range stack[height-1:] {
			low[member] = finished
			if member < len(g.rules) {
				c.Pairs = append(c.Pairs, member)
			}
		}
		stack = stack[:height-1]
		if len(c.Pairs) > 0 {
			slices.Sort(c.Pairs)
			components = append(components, c)
		}
	}
	for i, r := range g.rules {
		if r.Top && low[i] == 0 {
			visit(i)
		}
	}
	slices.Reverse(components)
	return components
}
