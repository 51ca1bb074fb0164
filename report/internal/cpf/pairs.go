package cpf

import (
	"maps"
	"slices"

	"github.com/locterm/locterm/internal/chains"
	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
)

func (s *system) dependencyPairs(n *proof.Node) (node, error) {
	o, result := n.Obligation, n.Children[0].Obligation
	if o.Has(rewrite.Weak) {
		return node{}, inexpressible("dependency pairs of a relative problem")
	}
	marked := &system{s.exporter, result.Signature, slices.Clip(s.symbols), s.rules}
	for f, defined := range rewrite.DefinedSymbols(o.Signature, o.Rules) {
		if defined {
			marked.symbols = append(marked.symbols, element("sharp", s.symbols[f]).finished())
		}
	}
	pairs := marked.pairs(result.Rules)
	rest, err := marked.finiteness(n.Children[0])
	return s.step(o, "dpTrans", pairs, s.pick(text("markedSymbols", "true"), node{}), rest), err
}

func (s *system) pairs(rules []rewrite.Rule) node { return s.list("dps", only(rules, isPair)) }

func processor(name string, parts ...node) node { return element("dpProof", element(name, parts...)) }

// finiteness translates the proof of an obligation with dependency pairs.
func (s *system) finiteness(n *proof.Node) (node, error) {
	if err := s.ctx.Err(); err != nil {
		return node{}, err
	}
	var name string
	var parts node
	var err error
	switch step := n.Step.(type) {
	case nil:
		return processor("pIsEmpty"), nil
	case *proof.Components:
		return s.components(n)
	case *proof.Remove:
		return s.removeWithPairs(n, step)
	case *proof.Subterm:
		name, parts = "subtermProc", s.subterm(n.Obligation, step)
	case *proof.ReductionPair:
		name, parts, err = s.reductionPair(n.Obligation, step)
	case *proof.UsableRules:
		name = "monoRedPairUrProc"
		parts, err = s.usableRules(n)
	case *proof.Narrow:
		name = "narrowingProc"
		parts, err = s.replacement(n, step.Rule, step.Confluent, path(n.Obligation.Rules[step.Rule].Right, step.Position), "narrowings")
	case *proof.InstantiatePair:
		if name = "instantiationProc"; step.Forward {
			name = "forwardInstantiationProc"
		}
		parts, err = s.replacement(n, step.Rule, step.Confluent, node{}, "instantiations")
	default:
		err = inexpressible("the step %q on dependency pairs", step.Kind())
	}
	if err != nil {
		return node{}, err
	}
	rest, err := s.finiteness(n.Children[0])
	return processor(name, parts, rest), err
}

// components also lists the pairs on no cycle, since the certifier only verifies the order.
func (s *system) components(n *proof.Node) (node, error) {
	rules, cycles := n.Obligation.Rules, n.Children
	graph, err := chains.NewGraph(s.ctx, rules)
	if err != nil {
		return node{}, err
	}
	var components []node
	for _, c := range graph.Components() {
		pairs := s.pairs(selected(rules, c.Pairs))
		if !c.Cyclic {
			components = append(components, element("component", pairs, s.pick(text("realScc", "false"), node{})))
			continue
		}
		rest, err := s.finiteness(cycles[0])
		if err != nil {
			return node{}, err
		}
		cycles = cycles[1:]
		components = append(components, element("component", pairs, s.pick(text("realScc", "true"), node{}), rest))
	}
	return processor("depGraphProc", components...), nil
}

func (s *system) removeWithPairs(n *proof.Node, step *proof.Remove) (node, error) {
	stages, err := s.stages(n.Obligation, step)
	if err != nil {
		return node{}, err
	}
	rest, err := s.finiteness(n.Children[0])
	for _, stage := range stages {
		rest = processor("monoRedPairProc", stage.order, s.pairs(stage.listed), s.list("trs", only(stage.listed, isRule)), rest)
	}
	return rest, err
}

func (s *system) droppedPairs(o *proof.Obligation, indices []int) node {
	return s.pairs(s.afterRemoval(only(o.Rules, isPair), selected(o.Rules, indices)))
}

func (s *system) subterm(o *proof.Obligation, step *proof.Subterm) node {
	projection := each(slices.Sorted(maps.Keys(step.Projection)), func(f rewrite.Symbol) node {
		return element("argumentFilterEntry", s.declaration(f), number("collapsing", step.Projection[f]+1))
	})
	return sequence(element("argumentFilter", projection), s.droppedPairs(o, step.Rules))
}

func (s *system) reductionPair(o *proof.Obligation, step *proof.ReductionPair) (name string, parts node, err error) {
	name, compared, usableList := "redPairProc", o.Rules, node{}
	if step.Usable {
		usable, err := chains.Usable(s.ctx, o.Rules, step.Orders[0].Regards)
		if err != nil {
			return "", node{}, err
		}
		compared = nil
		for i, r := range o.Rules {
			if usable[i] {
				compared = append(compared, r)
			}
		}
		name, usableList = "redPairUrProc", s.list("usableRules", only(compared, isRule))
	}
	order, err := s.order(step.Orders[0], compared, false)
	return name, sequence(order, s.droppedPairs(o, step.Rules), usableList), err
}

// usableRules is the removal of the other rules by the order in which each symbol adds its arguments.
func (s *system) usableRules(n *proof.Node) (node, error) {
	before, after := n.Obligation.Rules, n.Children[0].Obligation.Rules
	order, err := s.order(&model.Weights{}, after, true)
	listed := s.afterRemoval(before, without(before, after))
	return sequence(order, s.pairs(listed), s.list("trs", only(listed, isRule)), s.list("usableRules", only(after, isRule))), err
}

// replacement lists a pair and the pairs that take its place.
func (s *system) replacement(n *proof.Node, index int, confluent bool, position node, tag string) (node, error) {
	if confluent {
		return node{}, inexpressible("the step %q for locally confluent rules", n.Step.Kind())
	}
	before, after := n.Obligation.Rules, n.Children[0].Obligation.Rules
	if len(without(before, before[index:index+1])) < len(before)-1 {
		return node{}, inexpressible("the step %q on one of two equal pairs", n.Step.Kind())
	}
	return sequence(s.rule(before[index]), position, s.list(tag, after[index:index+1+len(after)-len(before)])), nil
}
