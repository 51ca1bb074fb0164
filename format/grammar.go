package format

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/locterm/locterm/rewrite"
)

// automaton is a tree automaton under construction, which may still have chain rules.
type automaton struct {
	rewrite.Language
	// within lists, for a state, the states that hold all its terms too.
	within map[rewrite.State][]rewrite.State
}

func (a *automaton) newState() rewrite.State {
	a.States++
	return rewrite.State(a.States - 1)
}

func (a *automaton) add(f rewrite.Symbol, to rewrite.State, args ...rewrite.State) {
	a.Transitions = append(a.Transitions, rewrite.Transition{Symbol: f, Args: args, To: to})
}

func (a *automaton) chain(from, to rewrite.State) {
	if a.within == nil {
		a.within = map[rewrite.State][]rewrite.State{}
	}
	a.within[from] = append(a.within[from], to)
}

func (s source) automatonLimit(at int) *Error {
	return s.refuse(TooLarge, at, "an automaton may have at most %d states and transitions", maxTransitions)
}

// finish removes chain rules and useless states, and refuses an empty language.
func (a *automaton) finish(s source, at int) (*rewrite.Language, error) {
	work := len(a.Transitions)
	if max(work, a.States) > maxTransitions {
		return nil, s.automatonLimit(at)
	}
	visitor := make([]int, a.States)
	for i, t := range a.Transitions {
		visitor[t.To] = i + 1
		for queue := []rewrite.State{t.To}; len(queue) > 0; queue = queue[1:] {
			for _, q := range a.within[queue[0]] {
				if work += 1 + len(t.Args)/4; work > maxTransitions {
					return nil, s.automatonLimit(at)
				}
				if visitor[q] != i+1 {
					visitor[q] = i + 1
					a.add(t.Symbol, q, t.Args...)
					queue = append(queue, q)
				}
			}
		}
	}
	seen := map[string]bool{}
	a.Transitions = slices.DeleteFunc(a.Transitions, func(t rewrite.Transition) bool {
		key := string(binary.AppendUvarint(leftSideKey(t.Symbol, t.Args), uint64(t.To)))
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
	language := a.Trim()
	if len(language.Final) == 0 {
		return nil, s.refuse(EmptyStart, at, "the start language is empty: it holds no finite ground term")
	}
	return language, nil
}

func leftSideKey(f rewrite.Symbol, args []rewrite.State) []byte {
	key := binary.AppendUvarint(nil, uint64(f))
	for _, q := range args {
		key = binary.AppendUvarint(key, uint64(q))
	}
	return key
}

// grammar turns a regular tree grammar into an automaton. All names come before the first pattern.
type grammar struct {
	symbols
	automaton
	named   map[string]rewrite.State
	shared  map[string]rewrite.State // the states of subpatterns, by their left sides
	startAt int
}

func newGrammar(s symbols) *grammar {
	return &grammar{symbols: s, named: map[string]rewrite.State{}, shared: map[string]rewrite.State{}, startAt: nowhere}
}

func (g *grammar) name(t token) {
	if _, known := g.named[t.text]; !known {
		g.named[t.text] = g.newState()
	}
}

func (g *grammar) hasStart() bool { return g.startAt != nowhere }

func (g *grammar) alternative(name token, pattern []node) error {
	if _, clash := g.signature.Lookup(name.text); clash {
		return g.malformed(name.at, "%s is a function symbol, so it cannot name a language", quote(name.text))
	}
	q, err := g.state(pattern)
	g.chain(q, g.named[name.text])
	return err
}

func (g *grammar) start(pattern []node) error {
	q, err := g.state(pattern)
	g.Final = append(g.Final, q)
	return err
}

// state returns a state that holds just the terms of the pattern.
func (g *grammar) state(pattern []node) (rewrite.State, error) {
	resolved := make([]rewrite.Symbol, len(pattern))
	for i, n := range pattern {
		var err error
		if resolved[i], err = g.resolve(n); err != nil {
			return 0, err
		}
	}
	var stack []rewrite.State
	for i, n := range slices.Backward(pattern) {
		if resolved[i] == isVariable {
			stack = append(stack, g.named[n.name])
			continue
		}
		below := len(stack) - int(n.arity)
		args := slices.Clone(stack[below:])
		slices.Reverse(args)
		key := string(leftSideKey(resolved[i], args))
		q, known := g.shared[key]
		if !known {
			q = g.newState()
			g.shared[key] = q
			g.add(resolved[i], q, args...)
		}
		stack = append(stack[:below], q)
	}
	if g.States > maxTransitions {
		return 0, g.automatonLimit(int(pattern[0].at))
	}
	return stack[0], nil
}

// resolve treats the name of a language as a variable.
func (g *grammar) resolve(n node) (rewrite.Symbol, error) {
	if f, known := g.signature.Lookup(n.name); known {
		return f, g.checkArity(f, n)
	}
	if _, known := g.named[n.name]; !known {
		return 0, g.malformed(int(n.at), "%s is neither a function symbol nor a language", quote(n.name)).
			suggesting(n.name, maps.Keys(g.named), g.names())
	}
	if n.arity > 0 {
		return 0, g.malformed(int(n.at), "the language %s takes no arguments", quote(n.name))
	}
	return isVariable, nil
}

func (g *grammar) language() (*rewrite.Language, error) { return g.finish(g.source, g.startAt) }
