package format

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/locterm/locterm/internal/terminal"
	"github.com/locterm/locterm/rewrite"
)

// Write writes p in a format. If the format cannot hold a name or the start terms, it writes
// nothing and returns an [Unsupported] error. The notes say what else the format has no place for.
func Write(w io.Writer, p *rewrite.Problem, f Format) (notes []string, err error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	out := &problemWriter{Writer: bufio.NewWriter(w), Problem: p}
	switch f {
	case ARI:
		err = out.writeARI()
	case XTC:
		err = out.writeXTC()
	case WST, TRS:
		err = out.writeTRS()
	case SRS:
		err = out.writeSRS()
	default:
		err = source{}.refuse(Unsupported, nowhere, "problems are written as ari, xtc, trs or srs, not as %v", f)
	}
	if err != nil {
		return nil, err
	}
	return out.notes, out.Flush()
}

// notation says how a format writes terms.
type notation struct {
	title string
	// spell returns a name as it is written, or "" if the format cannot hold it.
	spell func(name string) string
	// The text around the name of a variable, a constant and an application, and around the arguments.
	variable, constant, head [2]string
	between, end             string
}

// problemWriter leaves write errors to Flush, where bufio keeps the first.
type problemWriter struct {
	*bufio.Writer
	*rewrite.Problem
	*notation
	symbolNames []string
	notes       []string
}

func (w *problemWriter) printf(format string, args ...any) { fmt.Fprintf(w.Writer, format, args...) }

func (w *problemWriter) note(format string, args ...any) {
	w.notes = append(w.notes, fmt.Sprintf(format, args...))
}

func (n *notation) cannotHold(what string) error {
	return source{}.refuse(Unsupported, nowhere, "%s cannot hold %s", n.title, what)
}

// written is spell for any name: none may be changed by reading it again, or steer a terminal.
func (n *notation) written(name string) string {
	if name == "" || terminal.Safe(name) != name || !isClean([]byte(name)) && clean(name) != name {
		return ""
	}
	return n.spell(name)
}

func (n *notation) spellAll(s *rewrite.Signature) ([]string, error) {
	names := make([]string, s.Len())
	for f := range s.Symbols() {
		if names[f] = n.written(s.Name(f)); names[f] == "" {
			return nil, n.cannotHold("the name " + quote(s.Name(f)))
		}
	}
	return names, nil
}

func (w *problemWriter) use(n *notation) (err error) {
	w.notation = n
	w.symbolNames, err = n.spellAll(w.Signature)
	return err
}

// varNames keeps the names of variables, unless they are missing or would be read as something else.
func (w *problemWriter) varNames(r rewrite.Rule) []string {
	names := make([]string, r.VarBound())
	taken := make(map[string]bool, len(names))
	claim := func(name string) string {
		if _, isSymbol := w.Signature.Lookup(name); isSymbol || taken[name] {
			return ""
		}
		taken[name] = true
		return w.written(name)
	}
	for v, name := range r.VarNames[:min(len(names), len(r.VarNames))] {
		names[v] = claim(name)
	}
	serial := 0
	for v := range names {
		for names[v] == "" {
			serial++
			names[v] = claim("x" + strconv.Itoa(serial))
		}
	}
	return names
}

func (w *problemWriter) term(t rewrite.Term, varNames []string) {
	around := func(text [2]string, name string) {
		w.WriteString(text[0])
		w.WriteString(name)
		w.WriteString(text[1])
	}
	var ends []int
	for p, n := range t {
		switch {
		case n.IsVar():
			around(w.variable, varNames[n.Var()])
		case n.Size() == 1:
			around(w.constant, w.symbolNames[n.Symbol()])
		default:
			around(w.head, w.symbolNames[n.Symbol()])
			ends = append(ends, p+n.Size())
			continue
		}
		for ; len(ends) > 0 && ends[len(ends)-1] == p+1; ends = ends[:len(ends)-1] {
			w.WriteString(w.end)
		}
		if len(ends) > 0 {
			w.WriteString(w.between)
		}
	}
}

func (w *problemWriter) rule(r rewrite.Rule, before, between, after string) {
	names := w.varNames(r)
	w.WriteString(before)
	w.term(r.Left, names)
	w.WriteString(between)
	w.term(r.Right, names)
	w.WriteString(after)
}

var ariNotation = &notation{title: "ARI", spell: spellARI, head: [2]string{"(", " "}, between: " ", end: ")"}

// spellARI quotes all but the simple symbols of SMT-LIB, and keywords, as the termination competition does.
func spellARI(name string) string {
	const simple = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ~!@$%^&*_-+=<>.?/0123456789"
	switch _, isKeyword := ariFeatures[name]; {
	case strings.Contains(name, "|"):
		return ""
	case isKeyword, slices.Contains(ariForms, name), strings.Trim(name, simple) != "", '0' <= name[0] && name[0] <= '9':
		return "|" + name + "|"
	}
	return name
}

func (w *problemWriter) writeARI() error {
	if err := w.use(ariNotation); err != nil {
		return err
	}
	if w.Strategy != rewrite.Full {
		name := strings.ToLower(strategyNames[w.Strategy])
		w.note("ARI cannot hold the %s strategy; give it with --category", name)
		w.printf("; strategy: %s\n", name)
	}
	w.printf("(format TRS)\n")
	for f := range w.Signature.Symbols() {
		w.printf("(fun %s %d)\n", w.symbolNames[f], w.Signature.Arity(f))
	}
	for _, r := range w.Rules {
		after := ")\n"
		if r.Role == rewrite.Weak {
			after = " :cost 0)\n"
		}
		w.rule(r, "(rule ", " ", after)
	}
	if w.Start == nil {
		return nil
	}
	return WriteGrammar(w.Writer, w.Signature, &Automaton{Language: *w.Start})
}

// checkStart refuses start terms other than all or the basic ones.
func (w *problemWriter) checkStart() error {
	if w.Start != nil && !startsBasic(w.Problem) {
		return w.cannotHold("a start language other than the basic terms; ARI can, and --start all drops it")
	}
	return nil
}

var xtcNotation = &notation{
	title: "XTC",
	spell: func(name string) string {
		var escaped strings.Builder
		if strings.Trim(name, blanks) != name || xml.EscapeText(&escaped, []byte(name)) != nil {
			return ""
		}
		return escaped.String()
	},
	variable: [2]string{"<var>", "</var>"},
	constant: [2]string{"<funapp><name>", "</name></funapp>"},
	head:     [2]string{"<funapp><name>", "</name><arg>"},
	between:  "</arg><arg>",
	end:      "</arg></funapp>",
}

func (w *problemWriter) writeXTC() error {
	if err := w.use(xtcNotation); err != nil {
		return err
	}
	if err := w.checkStart(); err != nil {
		return err
	}
	rules := func(role rewrite.Role) {
		for _, r := range w.Rules {
			if r.Role == role {
				w.rule(r, "<rule>\n<lhs>", "</lhs>\n<rhs>", "</rhs>\n</rule>\n")
			}
		}
	}
	w.printf("%s<problem type=\"termination\">\n<trs>\n<rules>\n", xml.Header)
	rules(rewrite.Strict)
	if slices.ContainsFunc(w.Rules, func(r rewrite.Rule) bool { return r.Role == rewrite.Weak }) {
		w.printf("<relrules>\n")
		rules(rewrite.Weak)
		w.printf("</relrules>\n")
	}
	w.printf("</rules>\n<signature>\n")
	for f := range w.Signature.Symbols() {
		w.printf("<funcsym><name>%s</name><arity>%d</arity></funcsym>\n", w.symbolNames[f], w.Signature.Arity(f))
	}
	if w.Signature.Len() == 0 {
		w.note("XTC's schema asks for at least one symbol, and the problem has none")
	}
	w.printf("</signature>\n</trs>\n<strategy>%s</strategy>\n", strategyNames[w.Strategy])
	if w.Start != nil {
		w.printf("<startterm><constructor-based/></startterm>\n")
	}
	w.printf("</problem>\n")
	return nil
}

var wstNotation = &notation{
	title: "WST",
	spell: func(name string) string {
		if at, _ := findArrow(name); at >= 0 || name == "==" || strings.ContainsAny(name, blanks+`(),"|`) {
			return ""
		}
		return name
	},
	head: [2]string{"", "("}, between: ",", end: ")",
}

var wstArrows = []string{rewrite.Strict: "->", rewrite.Weak: "->="}

func (w *problemWriter) hasUnusedSymbols() bool {
	return len(rewrite.UsedSymbols(w.Signature, w.Rules)) < w.Signature.Len()
}

func (w *problemWriter) wstStrategy() {
	if w.Strategy != rewrite.Full {
		w.printf("(STRATEGY %s)\n", strategyNames[w.Strategy])
	}
}

func (w *problemWriter) writeTRS() error {
	if err := w.use(wstNotation); err != nil {
		return err
	}
	if err := w.checkStart(); err != nil {
		return err
	}
	w.printf("(VAR")
	listed := map[string]bool{}
	for _, r := range w.Rules {
		for _, name := range w.varNames(r) {
			if !listed[name] {
				listed[name] = true
				w.printf(" %s", name)
			}
		}
	}
	w.printf(")\n")
	if w.hasUnusedSymbols() {
		w.printf("(SIG")
		for f := range w.Signature.Symbols() {
			w.printf(" (%s %d)", w.symbolNames[f], w.Signature.Arity(f))
		}
		w.printf(")\n")
	}
	w.wstStrategy()
	if w.Start != nil {
		w.printf("(STARTTERM CONSTRUCTOR-BASED)\n")
	}
	w.printf("(RULES\n")
	for _, r := range w.Rules {
		w.rule(r, "  ", " "+wstArrows[r.Role]+" ", "\n")
	}
	w.printf(")\n")
	return nil
}

func (w *problemWriter) writeSRS() error {
	if err := w.use(wstNotation); err != nil {
		return err
	}
	if i := slices.IndexFunc(w.Rules, func(r rewrite.Rule) bool { return !r.IsString() }); i >= 0 {
		return w.cannotHold(fmt.Sprintf("rule %d as a string rule; the format trs can", i+1))
	}
	if w.Start != nil {
		return w.cannotHold("start terms beside string rules; ARI can, and --start all drops them")
	}
	if w.hasUnusedSymbols() {
		w.note("WST cannot hold symbols that occur in no string rule; they are left out")
	}
	w.wstStrategy()
	w.printf("(RULES")
	for i, r := range w.Rules {
		if i > 0 {
			w.printf(" ,")
		}
		w.printf("\n ")
		for _, f := range r.Left.Letters() {
			w.printf(" %s", w.symbolNames[f])
		}
		w.printf(" %s", wstArrows[r.Role])
		for _, f := range r.Right.Letters() {
			w.printf(" %s", w.symbolNames[f])
		}
	}
	w.printf("\n)\n")
	return nil
}
