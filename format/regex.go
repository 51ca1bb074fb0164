package format

// A regular expression over symbols is spelt again with one rune for each symbol, so that
// regexp/syntax can compile it. Each instruction of the result becomes the state that holds
// the words accepted from there on.

import (
	"errors"
	"fmt"
	regex "regexp/syntax"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/locterm/locterm/rewrite"
)

// firstLetter is the rune of symbol 0. There are more than maxSymbols runes above it.
const firstLetter = 0x10000

const regexOperators = `()|*+?.[]{}\"`

func (in *Input) startRegex(s source) error {
	p := in.Problem
	pattern, err := symbols{s, p.Signature}.respell()
	if err != nil {
		return err
	}
	program, err := compileRegex(s, pattern)
	if err != nil {
		return err
	}
	signature := p.Signature.Clone()
	ends := in.wordEnds(signature)
	a := draft{Language: rewrite.Language{States: len(program.Inst), Final: []rewrite.State{rewrite.State(program.Start)}}}
	for at, instruction := range program.Inst {
		q, next := rewrite.State(at), rewrite.State(instruction.Out)
		switch instruction.Op {
		case regex.InstFail:
		case regex.InstMatch:
			for _, end := range ends {
				a.add(end, q)
			}
		case regex.InstAlt, regex.InstAltMatch:
			a.chain(next, q)
			a.chain(rewrite.State(instruction.Arg), q)
		case regex.InstNop, regex.InstCapture, regex.InstEmptyWidth:
			a.chain(next, q)
		default:
			for f := range letterCandidates(signature, instruction) {
				if signature.Arity(f) == 1 && instruction.MatchRune(firstLetter+rune(f)) {
					a.add(f, q, next)
				}
			}
		}
		if len(a.Transitions) > maxTransitions {
			return s.automatonLimit(nowhere)
		}
	}
	start, err := a.finish(s, nowhere)
	if err == nil {
		in.Problem = starting(p, signature, start)
	}
	return err
}

// letterCandidates spares an instruction for a single letter the walk over all symbols.
func letterCandidates(s *rewrite.Signature, instruction regex.Inst) func(func(rewrite.Symbol) bool) {
	if len(instruction.Rune) != 1 {
		return s.Symbols()
	}
	return func(yield func(rewrite.Symbol) bool) { yield(rewrite.Symbol(instruction.Rune[0] - firstLetter)) }
}

// wordEnds returns the constants that a word can end in: the constructors, or else a fresh one.
func (in *Input) wordEnds(s *rewrite.Signature) []rewrite.Symbol {
	defined := rewrite.DefinedSymbols(s, in.Problem.Rules)
	var ends []rewrite.Symbol
	var names []string
	for f := range s.Symbols() {
		if s.Arity(f) == 0 && !defined[f] {
			ends, names = append(ends, f), append(names, s.Name(f))
		}
	}
	if len(ends) == 0 {
		return []rewrite.Symbol{addFreshConstant(s, in.Problem.Rules, "end")}
	}
	in.note("the start words end in the constant %s", shorten(strings.Join(names, " or ")))
	return ends
}

func compileRegex(s source, pattern string) (*regex.Prog, error) {
	parsed, err := regex.Parse(pattern, regex.DotNL|regex.ClassNL)
	if e, ok := errors.AsType[*regex.Error](err); ok {
		return nil, s.malformed(nowhere, "%s", e.Code)
	}
	if err != nil {
		return nil, err
	}
	return regex.Compile(parsed.Simplify())
}

// respell returns the expression in the notation of regexp/syntax.
func (s symbols) respell() (string, error) {
	var out strings.Builder
	var open []int
	class, hasOperand := nowhere, false
	for at := 0; at < len(s.text); {
		c, length := s.text[at], 1
		switch {
		case isBlank[c]:
			at++
			continue
		case c == '\\' || c == '"' || !strings.ContainsRune(regexOperators, rune(c)):
			var word rewrite.Word
			var err error
			if word, length, err = s.regexLetters(at); err != nil {
				return "", err
			}
			for _, f := range word {
				fmt.Fprintf(&out, `\x{%x}`, firstLetter+f)
			}
			at, hasOperand = at+length, true
			continue
		case class != nowhere && (c != ']' || !hasOperand), class == nowhere && c == ']', c == '}':
			return "", s.malformed(at, `expected a letter, not "%c"; as a letter it is written \%c`, c, c)
		case strings.ContainsRune("*+?{", rune(c)) && !hasOperand:
			return "", s.malformed(at, `there is nothing to repeat; as a letter this is written \%c`, c)
		case c == '{':
			counts, _, closed := strings.Cut(s.text[at+1:], "}")
			least, most, _ := strings.Cut(counts, ",")
			if !closed || !isCount(least) || most != "" && !isCount(most) {
				return "", s.malformed(at, "expected a count such as {2}, {2,} or {2,5}")
			}
			length += len(counts) + 1
		case c == '[':
			if class = at; strings.HasPrefix(s.text[at:], "[^") {
				length++
			}
		case c == ']':
			class = nowhere
		case c == '(':
			open = append(open, at)
		case c == ')' && len(open) == 0:
			return "", s.malformed(at, "this parenthesis closes nothing")
		case c == ')':
			open = open[:len(open)-1]
		}
		out.WriteString(s.text[at : at+length])
		at, hasOperand = at+length, !strings.ContainsRune("(|[", rune(c))
	}
	switch {
	case class != nowhere:
		return "", s.malformed(class, "this bracket is never closed")
	case len(open) > 0:
		return "", s.unclosed(open[0])
	}
	return out.String(), nil
}

// isCount accepts just the numbers that regexp/syntax does not take for literal text.
func isCount(text string) bool {
	n, ok := natural(text)
	return ok && strconv.Itoa(n) == text
}

// regexLetters reads an escaped character, a quoted name, a name, or else one letter a character.
func (s symbols) regexLetters(at int) (word rewrite.Word, length int, err error) {
	rest := s.text[at:]
	var name string
	switch rest[0] {
	case '\\':
		_, size := utf8.DecodeRuneInString(rest[1:])
		name, length = rest[1:1+size], 1+size
	case '"':
		scanner := infixScanner{source: s.source, syntax: termSyntax, at: at}
		t := scanner.scan()
		if !t.isName() {
			return nil, 0, s.expected("a letter", t)
		}
		name, length = t.text, scanner.at-at
	default:
		if length = strings.IndexAny(rest, regexOperators+blanks); length < 0 {
			length = len(rest)
		}
		name = rest[:length]
		if _, known := s.signature.Lookup(name); !known {
			if word, splits := s.characterLetters(name); splits {
				return word, length, nil
			}
		}
	}
	f, known := s.signature.Lookup(name)
	if !known {
		return nil, 0, s.malformed(at, "%s is no letter of the problem", quote(name)).suggesting(name, s.names())
	}
	if s.signature.Arity(f) != 1 {
		return nil, 0, s.malformed(at, "%s takes %s, so it is no letter; --start takes any symbol", quote(name), arguments(s.signature.Arity(f)))
	}
	return rewrite.Word{f}, length, nil
}
