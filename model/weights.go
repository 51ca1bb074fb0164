package model

import (
	"context"
	"errors"
	"math/big"

	"github.com/locterm/locterm/rewrite"
)

// Weights interprets each symbol as its weight plus the sum of its arguments.
type Weights struct {
	// Of holds natural numbers. A symbol that is left out weighs 0.
	Of map[rewrite.Symbol]int64 `json:"of"`
}

func (*Weights) sealed() {}

// Kind implements [Order].
func (*Weights) Kind() string { return "weights" }

// Check implements [Order].
func (w *Weights) Check(s *rewrite.Signature) error {
	return checkEach(s, w.Of, func(weight int64, _ int) error {
		if weight < 0 {
			return errors.New("its weight is negative")
		}
		return nil
	})
}

// Monotone implements [Order].
func (*Weights) Monotone(*rewrite.Signature, rewrite.Symbol, int) bool { return true }

// Regards implements [Order].
func (*Weights) Regards(rewrite.Symbol, int) bool { return true }

// Compare implements [Order].
func (w *Weights) Compare(ctx context.Context, left, right rewrite.Term) (Relation, error) {
	if (rewrite.Rule{Left: left, Right: right}).IsDuplicating() {
		return Unrelated, nil
	}
	return relationOf(w.weigh(left).Cmp(w.weigh(right))), ctx.Err()
}

func (w *Weights) weigh(t rewrite.Term) *big.Int {
	var sum, weight big.Int
	for _, n := range t {
		if !n.IsVar() {
			sum.Add(&sum, weight.SetInt64(w.Of[n.Symbol()]))
		}
	}
	return &sum
}

// relationOf turns the result of Cmp into a relation.
func relationOf(sign int) Relation { return Relation(sign + 1) }
