package nerode

// The oracle: innermost normalisation over shared terms. Each application of a symbol to normal
// forms is stored once, with its own normal form, so no subterm is ever rewritten twice.

import (
	"slices"

	"github.com/locterm/locterm/rewrite"
)

// value is a normal form: an index into the normaliser's nodes.
type value int32

// diverges stands for a term that had no normal form within the fuel. Node 0 is unused.
const diverges value = 0

type node struct {
	symbol rewrite.Symbol
	// args is where the arguments begin in the normaliser's list.
	args   int32
	result value
	// fuel is what the result diverges was found with.
	fuel int32
}

type normaliser struct {
	signature *rewrite.Signature
	rules     [][]rule
	nodes     []node
	args      []value
	// slots is a hash table of the nodes, with linear probing. A Go map cannot take back a failed run as cheaply.
	slots []value
	stack []value
	// fuel is how many new nodes the current run may visit, and left how many remain.
	fuel, left int32
	// retried holds the older nodes that the current run has changed, as they were.
	retried map[value]node
	// longest is the most fuel that a run with a normal form has used.
	longest int32
	// overturned says that a term which was said to diverge has a normal form.
	overturned bool
}

type rule struct {
	rewrite.Rule
	vars  int
	fresh bool
}

func newNormaliser(p *rewrite.Problem) *normaliser {
	n := &normaliser{
		signature: p.Signature, rules: make([][]rule, p.Signature.Len()),
		nodes: make([]node, 1), slots: make([]value, 1<<10), retried: map[value]node{},
	}
	for _, r := range p.Rules {
		for f := range p.Signature.Symbols() {
			if r.Left.IsVar() || r.Left.Root() == f {
				n.rules[f] = append(n.rules[f], rule{r, r.VarBound(), r.HasFreshVar()})
			}
		}
	}
	return n
}

// normalise returns the normal form of f(args...), or diverges. A failed run leaves only its verdict behind.
func (n *normaliser) normalise(f rewrite.Symbol, args []value, fuel int32) value {
	if slices.Contains(args, diverges) {
		return diverges
	}
	id := n.intern(f, args)
	kept := len(n.nodes)
	n.fuel, n.left = fuel, fuel
	result := n.reduce(id)
	if result != diverges {
		n.longest = max(n.longest, fuel-n.left)
		n.overturned = n.overturned || len(n.retried) > 0
	} else {
		n.truncate(kept)
		for other, old := range n.retried {
			if other != id {
				n.nodes[other] = old
			}
		}
	}
	clear(n.retried)
	return result
}

// reduce counts a node as diverging while it is at work on it, which also catches cycles.
func (n *normaliser) reduce(id value) value {
	old := n.nodes[id]
	if old.result != diverges || old.fuel >= n.fuel {
		return old.result
	}
	if n.left--; n.left < 0 {
		return diverges
	}
	if old.fuel > 0 {
		n.retried[id] = old
	}
	n.nodes[id].fuel = n.fuel
	result, base := id, len(n.stack)
	for i := range n.rules[old.symbol] {
		r := &n.rules[old.symbol][i]
		n.stack = append(n.stack, make([]value, r.vars)...)
		if n.match(r.Left, 0, id, n.stack[base:]) {
			// Every rule that applies must lead to a normal form. The first one's is kept.
			if reduct := n.instantiate(r, base); result == id || reduct == diverges {
				result = reduct
			}
		}
		if n.stack = n.stack[:base]; result == diverges {
			break
		}
	}
	n.nodes[id].result = result
	return result
}

func (n *normaliser) match(pattern rewrite.Term, p int, id value, bindings []value) bool {
	if pattern[p].IsVar() {
		bound := &bindings[pattern[p].Var()]
		if *bound == diverges {
			*bound = id
		}
		return *bound == id
	}
	if n.nodes[id].symbol != pattern[p].Symbol() {
		return false
	}
	arg := n.nodes[id].args
	for child := p + 1; child < p+pattern[p].Size(); child += pattern[child].Size() {
		if !n.match(pattern, child, n.args[arg], bindings) {
			return false
		}
		arg++
	}
	return true
}

// instantiate normalises a right side whose bindings are on the stack at base.
func (n *normaliser) instantiate(r *rule, base int) value {
	if r.fresh {
		return diverges // the variable may become the redex again
	}
	for _, position := range slices.Backward(r.Right) {
		if position.IsVar() {
			n.stack = append(n.stack, n.stack[base+int(position.Var())])
			continue
		}
		top := len(n.stack) - n.signature.Arity(position.Symbol())
		slices.Reverse(n.stack[top:])
		id := n.intern(position.Symbol(), n.stack[top:])
		n.stack = n.stack[:top]
		result := n.reduce(id)
		if result == diverges {
			return diverges
		}
		n.stack = append(n.stack, result)
	}
	return n.stack[len(n.stack)-1]
}

func (n *normaliser) argsOf(id value) []value {
	return n.args[n.nodes[id].args:][:n.signature.Arity(n.nodes[id].symbol)]
}

// slot returns the place of f(args...) in the hash table, or the free place that it would take.
func (n *normaliser) slot(f rewrite.Symbol, args []value) *value {
	const goldenRatio = 0x9e3779b97f4a7c15
	hash := uint64(f+1) * goldenRatio
	for _, arg := range args {
		hash = (hash ^ hash>>32 + uint64(arg)) * goldenRatio
	}
	for at := int(hash >> 33); ; at++ {
		slot := &n.slots[at&(len(n.slots)-1)]
		if *slot == 0 || n.nodes[*slot].symbol == f && slices.Equal(n.argsOf(*slot), args) {
			return slot
		}
	}
}

func (n *normaliser) intern(f rewrite.Symbol, args []value) value {
	if 2*len(n.nodes) > len(n.slots) {
		n.slots = make([]value, 2*len(n.slots))
		for id := value(1); int(id) < len(n.nodes); id++ {
			*n.slot(n.nodes[id].symbol, n.argsOf(id)) = id
		}
	}
	slot := n.slot(f, args)
	if *slot == 0 {
		*slot = value(len(n.nodes))
		n.nodes = append(n.nodes, node{symbol: f, args: int32(len(n.args))})
		n.args = append(n.args, args...)
	}
	return *slot
}

// truncate removes the newest nodes first, so no probe sequence is ever cut.
func (n *normaliser) truncate(kept int) {
	for id := value(len(n.nodes) - 1); int(id) >= kept; id-- {
		*n.slot(n.nodes[id].symbol, n.argsOf(id)) = 0
		n.nodes, n.args = n.nodes[:id], n.args[:n.nodes[id].args]
	}
}

// bytes estimates the memory in use, with room for the slices' growth.
func (n *normaliser) bytes() int64 { return 32*int64(len(n.nodes)) + 8*int64(len(n.args)+len(n.slots)) }
