package words

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search/internal/tactic"
)

const (
	// maxTileWidth is where sparse tiles stop finding new proofs.
	maxTileWidth = 9
	// maxTiledSize bounds the letters of a tiled system that weights are tried on.
	maxTiledSize = 1 << 20
	// maxBranchSize bounds the letters of a tiled system that all methods are tried on.
	maxBranchSize = 100_000
)

// fullyTiledSize estimates the letters of o's rules after tiling with all tiles.
func fullyTiledSize(o *proof.Obligation, width int) float64 {
	letters := float64(len(rewrite.UsedSymbols(o.Signature, o.Rules)))
	return float64(o.Size()+2*(width-2)*len(o.Rules)) * math.Pow(letters, float64(2*(width-1)))
}

// planTileWeights tiles, removes tiled rules by weights, and keeps the rules that still have a tiled form.
func planTileWeights(g *tactic.Goal) []tactic.Lane {
	if !isPlain(g) || g.Size() == 2*len(g.Rules) {
		return nil
	}
	lanes := []tactic.Lane{tileLane(g, 0.7, forward, proof.AllWords)}
	if !isStandard(g) {
		return append(lanes, tileLane(g, 0.7, forward, proof.OverlapClosures))
	}
	for _, d := range directions {
		lanes = append(lanes, tileLane(g, 0.2, d, proof.ForwardClosures))
	}
	return lanes
}

func tileLane(g *tactic.Goal, share float64, d direction, closure proof.Closure) tactic.Lane {
	return tactic.Lane{Share: share, Delay: time.Millisecond, Attempt: func(round int) *tactic.Attempt {
		tile := &proof.Tile{Closure: closure, Width: 2 + round}
		if tile.Width > maxTileWidth || closure == proof.AllWords && fullyTiledSize(g.Obligation, tile.Width) > maxTiledSize {
			return nil
		}
		label := fmt.Sprintf("%s, %s, width %d", d, closure, tile.Width)
		return &tactic.Attempt{Label: label, Budget: 500 * time.Millisecond, Run: func(ctx context.Context) (*tactic.Outcome, error) {
			outcome, err := removeByTiles(ctx, g, d, tile)
			if errors.Is(err, context.DeadlineExceeded) {
				return nil, tactic.ErrExhausted
			}
			return outcome, err
		}}
	}}
}

func removeByTiles(ctx context.Context, g *tactic.Goal, d direction, tile *proof.Tile) (*tactic.Outcome, error) {
	c, err := chainFrom(g).then(ctx, append(d.steps(), tile)...)
	if err != nil {
		return nil, err
	}
	if c.Size() > maxTiledSize {
		return nil, model.ErrTooLarge
	}
	if !c.IsClosed() {
		step, err := findWeights(ctx, c.Obligation, g.Memory)
		if step != nil {
			c, err = c.then(ctx, step)
		}
		if err != nil {
			return nil, err
		}
	}
	return untileIfSimpler(ctx, g, c, tile.Width)
}

// untileIfSimpler returns progress if some rule of g has no tiled form left at the end of the chain.
func untileIfSimpler(ctx context.Context, g *tactic.Goal, c chain, width int) (*tactic.Outcome, error) {
	if c.IsClosed() {
		return tactic.Progress(c.steps...), nil
	}
	c, err := c.then(ctx, &proof.Untile{Letters: lastLetters(c.Signature), Suffix: width - 1})
	if err != nil || len(c.Rules) >= len(g.Rules) {
		return nil, err
	}
	return tactic.Progress(c.steps...), nil
}

func lastLetters(tiles *rewrite.Signature) []string {
	names := make([]string, tiles.Len())
	for f := range tiles.Symbols() {
		name := tiles.Name(f)
		names[f] = name[strings.LastIndexByte(name, '.')+1:]
	}
	return names
}
