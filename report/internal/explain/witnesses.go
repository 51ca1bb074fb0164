package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/report/internal/doc"
	"github.com/locterm/locterm/rewrite"
)

// witness describes why the problem does not terminate, and returns a title.
func (w *writer) witness(p *rewrite.Problem, witness proof.Witness) string {
	switch witness := witness.(type) {
	case *proof.Loop:
		w.entry(p, witness.Entry)
		w.say("This derivation has a strict step, and ends in a term that holds an instance of its first term. So it repeats for ever. Each redex is marked.")
		w.derivation(p, witness.Derivation, goal{witness.Position, len(witness.From.Letters()), "the first term again"})
		return "A loop of " + count(len(witness.Steps), "step")
	case *proof.Transport:
		w.transport(p, witness)
		return "A loop through a transport system"
	case *proof.ClosedLanguage:
		w.closedLanguage(p, witness)
		return "A language in which every term has a next step"
	case *proof.Undefined:
		w.undefinedTerms(p.Signature, witness.Model)
		w.say("This start term is undefined:")
		w.add(doc.Derivation{{Before: w.notation(p.Signature).term(witness.Term)}})
		return "A term outside the model of the terminating terms"
	}
	return w.undescribed(witness)
}

// goal is what a derivation leads to: a subterm of its last term, or that many letters there.
type goal struct {
	position, letters int
	remark            string
}

// maxReplayedWork bounds the positions of the terms that showing one derivation builds, to some milliseconds.
const maxReplayedWork = 1 << 22

// derivation shows the terms with their redexes. Of a long one it shows the beginning and, if that comes cheap, the end.
func (w *writer) derivation(p *rewrite.Problem, d proof.Derivation, end goal) {
	names := w.notation(p.Signature)
	var moments doc.Derivation
	t, sign, work := d.From, doc.Sign(""), 0
	for i, step := range d.Steps {
		rule := p.Rules[step.Rule]
		switch skipped := len(d.Steps) - w.Rows; {
		case i < w.Rows:
			moment, line := names.marked(t, step.Position, len(rule.Left.Letters())), names.rule(rule)
			moment.Sign, moment.Remark = sign, fmt.Sprintf("%s %s %s", line.Left, line.Sign, line.Right[0].Text)
			moments, sign = append(moments, moment), line.Sign
		case i == w.Rows:
			moments, sign = append(moments, doc.Moment{Sign: sign, Before: "...", Remark: count(skipped, "more step")}), doc.RewritesMany
		}
		var err error
		if t, err = step.Apply(p, t); err != nil || work > maxReplayedWork {
			w.add(moments)
			w.say("The rest is too long to show. The proof file holds all %s.", count(len(d.Steps), "step"))
			return
		}
		work += len(t)
	}
	last := names.marked(t, end.position, end.letters)
	last.Sign, last.Remark = sign, end.remark
	w.add(append(moments, last))
}

func (w *writer) entry(p *rewrite.Problem, e *proof.Entry) {
	if e == nil {
		return
	}
	w.say("A start term %s a subterm that does not terminate:", either(len(e.Steps) > 0, "leads to", "holds"))
	w.derivation(p, e.Derivation, goal{e.Position, w.Width, "does not terminate"})
}

func (w *writer) transport(p *rewrite.Problem, t *proof.Transport) {
	names := w.notation(p.Signature)
	pivot := names.term(t.Pivot.Term())
	w.say("The pivot p = %s passes each of these blocks from %s, and leaves blocks behind. The pivot is in parentheses.", pivot, either(t.Leftward, "right to left", "left to right"))
	w.list(len(t.Blocks), func(i int) doc.Line {
		block := t.Blocks[i]
		from := []string{"(" + pivot + ")", names.term(block.Word.Term())}
		to := []string{w.enumerate(len(block.Image), " · ", func(j int) string { return names.term(t.Blocks[block.Image[j]].Word.Term()) }), from[0]}
		if t.Leftward {
			slices.Reverse(from)
			slices.Reverse(to)
		}
		return doc.Plain(strings.Join(from, " "), doc.RewritesAny, clip(strings.TrimSpace(strings.Join(to, " ")), w.Width))
	})
	word := fmt.Sprintf(either(t.Leftward, "x p^%d", "p^%d x"), t.Exponent)
	w.say("Let x be the first block, which the pivot passes with a strict step. Once %s have passed it, the blocks that are left spell "+
		"as many pivots %s another x. They pass the blocks in between, so %s rewrites to a word that holds %[3]s again.",
		count(t.Exponent, "pivot"), either(t.Leftward, "after", "before"), word)
}

func (w *writer) closedLanguage(p *rewrite.Problem, c *proof.ClosedLanguage) {
	signature := p.Signature.Clone()
	variable := signature.Add("x", 0)
	w.language("The terms of the language are", signature, &c.Language)
	if slices.ContainsFunc(c.Language.Transitions, func(t rewrite.Transition) bool { return t.Symbol == variable }) {
		w.say("The constant %s stands for a variable.", signature.Name(variable))
	}
	var chosen []int
	for i, states := range c.Redexes {
		if len(states) > 0 {
			chosen = append(chosen, i)
		}
	}
	w.say("Every accepting run passes a redex of one of these strict rules in a state that is listed for it, and the reduct is in that state too:")
	w.list(len(chosen), func(i int) doc.Line {
		line := w.notation(p.Signature).rule(p.Rules[chosen[i]])
		line.Right = append(line.Right, doc.Piece{Text: "    in " + w.someStates(c.Redexes[chosen[i]])})
		return line
	})
	w.say("So each term of the language has a strict step to another, and the language is not empty.")
	w.entry(p, c.Entry)
}

func (w *writer) undefinedTerms(s *rewrite.Signature, a *model.Algebra) {
	w.say("In this partial model of %s, a step keeps the value of a defined term:", count(a.States, "state"))
	w.algebra(s, a)
	w.say("Each smallest undefined term has a strict step that leaves it undefined. So an undefined term has such steps for ever.")
}
