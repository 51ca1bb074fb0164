package format

import (
	"strconv"
	"strings"

	"github.com/locterm/locterm/rewrite"
)

// syntax holds the differences between the notations that write f(a,b).
type syntax struct {
	marks byteSet
	// ours allows comments and "quoted names", which WST does not have.
	ours bool
}

var (
	wstSyntax     = &syntax{marks: setOf(",")}
	termSyntax    = &syntax{marks: setOf(","), ours: true}
	grammarSyntax = &syntax{marks: setOf(",;|="), ours: true}
	orderSyntax   = &syntax{marks: setOf(",;<>="), ours: true}
)

var endsInfixName = setOf(blanks + "()")

// infixScanner splits text into tokens, one ahead of its reader.
type infixScanner struct {
	source
	*syntax
	// signature, if set, has symbols such as <= that are names although they hold a mark.
	signature *rewrite.Signature
	token     token
	// startsLine is set if a line break comes before token.
	startsLine bool
	at         int // just after token
	tree       tree
}

func newInfixScanner(s source, syntax *syntax) *infixScanner {
	scanner := &infixScanner{source: s, syntax: syntax, tree: tree{source: s}}
	scanner.seek(0)
	return scanner
}

func (s *infixScanner) seek(at int) {
	s.at = at
	s.next()
}

// next returns the current token and moves on.
func (s *infixScanner) next() token {
	current, from := s.token, s.at
	s.token = s.scan()
	s.startsLine = strings.Contains(s.text[from:s.token.at], "\n")
	return current
}

func (s *infixScanner) accept(mark string) bool {
	found := s.token.isMark(mark)
	if found {
		s.next()
	}
	return found
}

func (s *infixScanner) take(kind tokenKind, length int) token {
	s.at += length
	return token{kind, s.text[s.at-length : s.at], s.at - length}
}

// broken returns an opening that is never closed, and ends the input.
func (s *infixScanner) broken(length int) token {
	t := s.take(brokenToken, length)
	s.at = len(s.text)
	return t
}

var comments = [...]struct{ open, close string }{{"//", "\n"}, {"/*", "*/"}, {"(* ", "*)"}}

func (s *infixScanner) scan() token {
skipping:
	for s.at < len(s.text) {
		rest := s.text[s.at:]
		if isBlank[rest[0]] {
			s.at++
			continue
		}
		for _, c := range comments {
			if s.ours && strings.HasPrefix(rest, c.open) {
				_, after, closed := strings.Cut(rest[len(c.open):], c.close)
				if !closed && c.close != "\n" {
					return s.broken(2)
				}
				s.at = len(s.text) - len(after)
				continue skipping
			}
		}
		return s.scanVisible(rest)
	}
	return token{endToken, "", s.at}
}

func (s *infixScanner) scanVisible(rest string) token {
	if arrow := arrowAt(rest); arrow != "" {
		return s.take(arrowToken, len(arrow))
	}
	switch {
	case rest[0] == '(':
		return s.take(openToken, 1)
	case rest[0] == ')':
		return s.take(closeToken, 1)
	case rest[0] == '"' && s.ours:
		literal, err := strconv.QuotedPrefix(rest)
		if err != nil {
			return s.broken(1)
		}
		t := s.take(quotedToken, len(literal))
		t.text, _ = strconv.Unquote(literal) // QuotedPrefix has checked it
		return t
	}
	length := 0
	for length < len(rest) && !endsInfixName[rest[length]] && !s.marks[rest[length]] && arrowAt(rest[length:]) == "" {
		length++
	}
	if applied := s.appliedSymbol(rest); applied > length {
		length = applied
	}
	if length == 0 {
		return s.take(markToken, 1)
	}
	return s.take(nameToken, length)
}

// appliedSymbol returns the length of a declared name that rest begins with, right before "(".
func (s *infixScanner) appliedSymbol(rest string) int {
	const longest = 32 // looking further from every token would be quadratic; longer names can be quoted
	if s.signature == nil {
		return 0
	}
	name, _, applied := strings.Cut(rest[:min(len(rest), longest)], "(")
	if _, known := s.signature.Lookup(name); known && applied {
		return len(name)
	}
	return 0
}

// readTree reads one term. Its nodes are valid until the next call.
func (s *infixScanner) readTree() ([]node, error) {
	for s.tree.reset(); ; {
		name := s.next()
		if !name.isName() {
			return nil, s.expected("a term", name)
		}
		applied := s.token.kind == openToken
		add := s.tree.leaf
		if applied {
			add = s.tree.open
			s.next()
		}
		if err := add(name.text, name.at); err != nil {
			return nil, err
		}
		if applied && s.token.kind != closeToken {
			continue
		}
		for !s.tree.isComplete() && s.token.kind == closeToken {
			s.tree.close()
			s.next()
		}
		if s.tree.isComplete() {
			return s.tree.nodes, nil
		}
		if !s.accept(",") {
			return nil, s.expected(`"," or the ")" of `+quote(s.tree.innermost().name), s.token)
		}
	}
}
