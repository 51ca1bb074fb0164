package format

import (
	"slices"
	"strings"

	"github.com/locterm/locterm/rewrite"
)

// arrows lists what is or looks like an arrow, longer ones first. Those that we refuse are here
// so that they are not taken for an arrow and a letter.
var arrows = []string{
	"-><-", "|->=", "|->", "->=|", "->|", "<->", "-->", "->>", "->=", "->",
	"|→", "→|", "↦", "↔", "→=", "→", "⟶=", "⟶",
}

var startsArrow = setOf("-|<" + "→"[:1])

// arrowAt returns the arrow that text begins with, or "".
func arrowAt(text string) string {
	if !startsArrow[text[0]] {
		return ""
	}
	if i := slices.IndexFunc(arrows, func(a string) bool { return strings.HasPrefix(text, a) }); i >= 0 {
		return arrows[i]
	}
	return ""
}

// findArrow returns the first arrow and its offset, or -1.
func findArrow(text string) (int, string) {
	for at := range len(text) {
		if arrow := arrowAt(text[at:]); arrow != "" {
			return at, arrow
		}
	}
	return -1, ""
}

// role says what kind of rule the token t makes.
func (s source) role(t token) (rewrite.Role, error) {
	if t.kind != arrowToken {
		return 0, s.expected(`"->"`, t)
	}
	switch t.text {
	case "->", "→", "⟶":
		return rewrite.Strict, nil
	case "->=", "→=", "⟶=":
		return rewrite.Weak, nil
	case "<->", "↔", "-><-":
		return 0, s.unsupported(t.at, "equations ("+t.text+")")
	case "-->", "->>":
		return 0, s.malformed(t.at, `%s is ambiguous: write "->", with a space between it and a name`, quote(t.text))
	}
	return 0, s.unsupported(t.at, "rules that apply only at the top or at the end ("+t.text+")")
}
