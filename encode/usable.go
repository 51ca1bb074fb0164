package encode

import (
	"context"

	"github.com/locterm/locterm/internal/chains"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/solve"
)

// RequireUsableProgress is [Orientation.RequireProgress] for minimal chains of dependency pairs:
// a rule need decrease only if the pairs call it in arguments that the order regards.
func (o *Orientation) RequireUsableProgress(ctx context.Context) {
	f := o.layers
	needed := make([]solve.Bool, len(o.rules))
	var candidates []solve.Bool
	for i, r := range o.rules {
		if r.Top {
			needed[i], candidates = solve.True, append(candidates, o.Strict[i])
		} else {
			needed[i] = f.Bool()
		}
	}
	f.Assert(candidates...)
	calls := chains.NewCalls(o.rules)
	for i, r := range o.rules {
		f.Assert(needed[i].Not(), o.Weak[i])
		regarded := o.regardedPositions(r.Right, needed[i])
		calls.Visit(ctx, r.Right, nil, func(position, rule int) { f.Assert(regarded[position].Not(), needed[rule]) })
	}
}

// regardedPositions says for each position of t that the root is regarded, and each argument on the way.
func (o *Orientation) regardedPositions(t rewrite.Term, root solve.Bool) []solve.Bool {
	regarded := make([]solve.Bool, len(t))
	regarded[0] = root
	for p, n := range t {
		child := p + 1
		for i, arg := range t.At(p).Args() {
			regarded[child] = o.layers.And(regarded[p], o.Regards(n.Symbol(), i))
			child += len(arg)
		}
	}
	return regarded
}
