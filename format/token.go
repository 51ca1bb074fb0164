package format

type tokenKind uint8

const (
	endToken tokenKind = iota
	nameToken
	quotedToken
	openToken
	closeToken
	// brokenToken starts a quotation that never ends.
	brokenToken
)

type token struct {
	kind tokenKind
	text string
	at   int
}

func (t token) isName() bool { return t.kind == nameToken || t.kind == quotedToken }

// is reports whether t is this word, unquoted.
func (t token) is(word string) bool { return t.kind == nameToken && t.text == word }

// expected reports that something else should be in the place of t.
func (s source) expected(what string, t token) *Error {
	switch t.kind {
	case endToken:
		return s.malformed(t.at, "expected %s, but the input ends", what)
	case brokenToken:
		return s.malformed(t.at, "this %s is never closed", t.text)
	}
	return s.malformed(t.at, "expected %s, not %s", what, quote(t.text))
}

func (s source) unclosed(at int) *Error { return s.malformed(at, "this parenthesis is never closed") }

// byteSet answers membership with one load, which matters in the scanners' inner loops.
type byteSet [256]bool

func setOf(members string) (set byteSet) {
	for i := range len(members) {
		set[members[i]] = true
	}
	return set
}

// blanks is all the white space there is, once the text is decoded.
const blanks = " \t\n"

var isBlank = setOf(blanks)
