package wordloop

import (
	"context"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
)

// Loops searches for a closure whose target holds its source. A string system without weak rules
// has a loop just if it has such a forward closure (Geser and Zantema), in either reading direction.
type Loops struct {
	closures *closures
	memory   int64
	checked  int32
}

// Direction says at which end of a word closures grow.
type Direction string

// Only relative loops need both ends.
const (
	Forward  Direction = "forward"
	Mirrored Direction = "mirrored"
	BothEnds Direction = "both ends"
)

// NewLoops prepares a search that keeps at most memory bytes.
func NewLoops(p *rewrite.Problem, d Direction, memory int64) *Loops {
	s := newSystem(p, d == Mirrored)
	var lazy *projections
	// A projection may be the only strict step of a relative loop, which must then not skip it.
	if d != BothEnds {
		lazy = newProjections(s.rules)
	}
	c := newClosures(s, lazy)
	c.bothEnds = d == BothEnds
	for _, r := range c.active {
		c.begin(s.rules[r].left)
	}
	return &Loops{closures: c, memory: memory}
}

// Search goes on from where the last call ended.
func (l *Loops) Search(ctx context.Context) (proof.Witness, error) {
	c := l.closures
	for ctx.Err() == nil {
		for ; int(l.checked) < len(c.all); l.checked++ {
			if !c.all[l.checked].strict {
				continue
			}
			source, target := c.words(l.checked)
			if at := c.lazy.index(target, source); at >= 0 {
				steps := append(c.derivation(l.checked), c.lazy.steps(target[at:], source, at)...)
				return c.loop(source, steps, at), nil
			}
		}
		if c.bytes() > l.memory || !c.expand() {
			return nil, tactic.ErrExhausted
		}
	}
	return nil, ctx.Err()
}
