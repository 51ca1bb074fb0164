package grow

import (
	"math/bits"
	"slices"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/rewrite"
)

const (
	// maxStates lets a set of states be one word.
	maxStates = 32
	// The weight of a word is that of its paths from initial to final.
	initial, final = 0, 1
	// overflow is where weights stop growing. A right side that reaches it is never covered.
	overflow = 1 << 24
)

type edge struct {
	to     uint8
	weight int32
}

// automaton is a sparse matrix for each letter. No edge leaves final but its loops of weight 1,
// which makes it the constant part of an affine function.
type automaton struct {
	states int
	// edges is indexed by letter and source, and sources marks for each letter the states with an edge.
	edges   [][maxStates][]edge
	sources []uint32
}

// reset leaves the loops on final and, for a monotone interpretation, on initial.
func (a *automaton) reset(letters int, monotone bool) {
	if a.edges == nil {
		a.edges, a.sources = make([][maxStates][]edge, letters), make([]uint32, letters)
	}
	for letter := range int32(letters) {
		for from := range a.states {
			a.edges[letter][from] = a.edges[letter][from][:0]
		}
		a.sources[letter] = 0
		a.add(final, letter, final, 1)
		if monotone {
			a.add(initial, letter, initial, 1)
		}
	}
	a.states = 2
}

// add changes the weight of an edge, which exists just while that is not 0.
func (a *automaton) add(from uint8, letter int32, to uint8, weight int32) {
	edges := a.edges[letter][from]
	at := slices.IndexFunc(edges, func(e edge) bool { return e.to == to })
	if at < 0 {
		edges = append(edges, edge{to, weight})
	} else if edges[at].weight += weight; edges[at].weight == 0 {
		edges = slices.Delete(edges, at, at+1)
	}
	a.edges[letter][from] = edges
	if a.sources[letter] &^= 1 << from; len(edges) > 0 {
		a.sources[letter] |= 1 << from
	}
}

// vector holds a weight for each state in its support. The other entries are stale.
type vector struct {
	support uint32
	weights [maxStates]int64
}

func (v *vector) at(state int) int64 {
	if v.support>>state&1 == 0 {
		return 0
	}
	return v.weights[state]
}

// read returns the weights of a word's paths from a state, in one of the two buffers.
func (a *automaton) read(buffers *[2]vector, from int, word []int32) *vector {
	v, next := &buffers[0], &buffers[1]
	v.support, v.weights[from] = 1<<from, 1
	for _, letter := range word {
		next.support = 0
		for active := v.support & a.sources[letter]; active != 0; active &= active - 1 {
			state := bits.TrailingZeros32(active) % maxStates
			for _, e := range a.edges[letter][state] {
				to, weight := e.to%maxStates, v.weights[state]*int64(e.weight)
				if next.support>>to&1 == 1 {
					weight += next.weights[to]
				}
				next.support, next.weights[to] = next.support|1<<to, min(weight, overflow)
			}
		}
		if v, next = next, v; v.support == 0 {
			break
		}
	}
	return v
}

// matrices turns the automaton into functions for the symbols that its letters stand for.
func (a *automaton) matrices(symbols []rewrite.Symbol) *model.Matrices {
	dimension := a.states - 1
	index := func(state int) int { return max(0, state-1) }
	m := &model.Matrices{Dimension: dimension, Of: map[rewrite.Symbol]model.Affine{}}
	for letter, f := range symbols {
		function := model.Affine{Args: []model.Matrix{make(model.Matrix, dimension)}, Constant: make([]model.Entry, dimension)}
		for from := range a.states {
			if from == final {
				continue
			}
			row := make([]model.Entry, dimension)
			function.Args[0][index(from)] = row
			for _, e := range a.edges[letter][from] {
				if e.to == final {
					function.Constant[index(from)] = model.Entry(e.weight)
				} else {
					row[index(int(e.to))] = model.Entry(e.weight)
				}
			}
		}
		m.Of[f] = function
	}
	return m
}
