package benchmarks

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/locterm/locterm/benchmarks/internal/table"
)

// Summary returns a table for each search, the settings and the faults as Markdown.
func (e *Encodings) Summary() string {
	var sections []string
	for _, t := range e.tables() {
		sections = append(sections, t.String())
	}
	return strings.Join(append(sections, bullets(append(e.notes(), e.faults()...))), "\n")
}

// Failed reports whether a solver failed, a step was rejected, or two variants contradict each other.
func (e *Encodings) Failed() bool { return len(e.faults()) > 0 }

func (e *Encodings) tables() (tables []*table.Table) {
	// Sizes compare only on the problems that every variant could encode.
	encodedBy := map[Question]int{}
	for _, trial := range e.Trials {
		if trial.Variables > 0 || trial.Clauses > 0 {
			encodedBy[trial.Question]++
		}
	}
	sized := func(t Trial) bool { return encodedBy[t.Question] == len(e.Settings.Variants) }
	for _, search := range e.Settings.Searches {
		t := &table.Table{Title: search, Labels: 2, Header: []string{
			"encoding", "solver", "sat", "unsat", "open", "variables", "clauses", "encode s", "solve s", "solver CPU s",
		}}
		for _, variant := range e.Settings.Variants {
			trials := slices.DeleteFunc(slices.Clone(e.Trials), func(t Trial) bool {
				return t.Search != search || t.Variant != variant || t.Outcome == Inapplicable
			})
			t.Add(variantRow(variant, trials, sized)...)
		}
		tables = append(tables, t)
	}
	return tables
}

func variantRow(variant Variant, trials []Trial, sized func(Trial) bool) []string {
	outcomes := map[Outcome]int{}
	var variables, clauses []float64
	var encode, solve, cpu float64
	for _, t := range trials {
		outcomes[t.Outcome]++
		encode, solve, cpu = encode+t.Encode, solve+t.Solve, cpu+t.SolverCPU
		if sized(t) {
			variables, clauses = append(variables, float64(t.Variables)), append(clauses, float64(t.Clauses))
		}
	}
	sat, unsat := outcomes[Satisfiable], outcomes[Unsatisfiable]
	return []string{
		variant.Encoding.String(), variant.Solver, strconv.Itoa(sat), strconv.Itoa(unsat), strconv.Itoa(len(trials) - sat - unsat),
		median(variables, "%.0f"), median(clauses, "%.0f"), fmt.Sprintf("%.2f", encode), fmt.Sprintf("%.2f", solve), fmt.Sprintf("%.2f", cpu),
	}
}

func (e *Encodings) notes() []string {
	notes := []string{
		fmt.Sprintf("Problems: %d. Sizes are medians over those that every row could encode, and times are sums", len(e.Problems)),
		"In the SMT encodings, variables are the unknowns, and clauses the shared terms and assertions",
		"Settings: " + strings.Join(flags(e.Settings.limits()), " "),
		"Machine: " + e.Machine,
	}
	if skipped := count(e.Trials, func(t Trial) bool { return t.Outcome == Inapplicable }); skipped > 0 {
		notes = append(notes, fmt.Sprintf("Left out: %d formulas whose search does not apply to the problem", skipped))
	}
	if pending := e.trials() - len(e.Trials); pending > 0 {
		notes = append(notes, fmt.Sprintf("Incomplete: %d of %d formulas have no result yet", pending, e.trials()))
	}
	return notes
}

func (v Variant) String() string { return fmt.Sprintf("%s with %s", v.Encoding, v.Solver) }

func (t Trial) String() string {
	return fmt.Sprintf("%s, %s, %s: %s", t.Problem, t.Search, t.Variant, t.Outcome)
}

func (e *Encodings) faults() (faults []string) {
	satisfiedBy := map[Question][]Variant{}
	for _, t := range e.Trials {
		if t.Outcome == Satisfiable {
			satisfiedBy[t.Question] = append(satisfiedBy[t.Question], t.Variant)
		}
	}
	for _, t := range e.Trials {
		if t.Outcome == SolverFailed || t.Outcome == StepRejected {
			faults = append(faults, fmt.Sprintf("FAILED %s: %s", t, t.Message))
		}
		if i := slices.IndexFunc(satisfiedBy[t.Question], t.contradicts); i >= 0 {
			faults = append(faults, fmt.Sprintf("FAILED %s, but sat in %s", t, satisfiedBy[t.Question][i]))
		}
	}
	return faults
}

// contradicts allows for a cap, which loses different solutions in each encoding.
func (t Trial) contradicts(satisfied Variant) bool {
	if t.Outcome != Unsatisfiable {
		return false
	}
	search, err := parseSearch(t.Search)
	return satisfied.Encoding == t.Encoding || err == nil && search.Cap == 0
}
