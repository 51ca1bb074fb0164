package proof

import (
	"errors"
	"slices"

	"github.com/locterm/locterm/rewrite"
)

// SplitStart leaves one obligation for each symbol that is on top of a start term, in the order
// of the signature. Each has the start terms with that symbol on top.
type SplitStart struct{}

// Kind implements [Step].
func (*SplitStart) Kind() string { return "splitStart" }

func (*SplitStart) apply(b *budget, o *Obligation) ([]*Obligation, error) {
	if o.Start == nil {
		return nil, errors.New("there is no start set to split")
	}
	start := o.Start.Trim()
	final := make([]bool, start.States)
	for _, q := range start.Final {
		final[q] = true
	}
	top := rewrite.State(start.States)
	roots := make([][]rewrite.Transition, o.Signature.Len())
	words := 0
	for _, t := range start.Transitions {
		if words += wordsPerRule + len(t.Args); final[t.To] {
			t.To = top
			roots[t.Symbol] = append(roots[t.Symbol], t)
		}
	}
	var parts []*Obligation
	for _, transitions := range roots {
		if len(transitions) == 0 {
			continue
		}
		if err := b.spend(words); err != nil {
			return nil, err
		}
		part := &rewrite.Language{States: start.States + 1, Transitions: slices.Concat(start.Transitions, transitions), Final: []rewrite.State{top}}
		parts = append(parts, &Obligation{Signature: o.Signature, Rules: o.Rules, Start: part.Trim()})
	}
	return parts, nil
}
