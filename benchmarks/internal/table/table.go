// Package table writes tables that read well on a terminal and paste into Markdown.
package table

import (
	"strings"
	"unicode/utf8"

	"github.com/locterm/locterm/internal/terminal"
)

// minWidth is the shortest rule that every Markdown reader takes for one.
const minWidth = 3

// Table is a header with rows of the same length.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	// Labels is the number of leading columns that hold text. The others hold figures.
	Labels int
	// Totals is the number of last rows that sum up others.
	Totals int
}

// IsTotal reports whether a row sums up others.
func (t *Table) IsTotal(row int) bool { return row >= len(t.Rows)-t.Totals }

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// String returns the table in Markdown, with aligned columns.
func (t *Table) String() string {
	widths := make([]int, len(t.Header))
	var rows [][]string
	for _, row := range append([][]string{t.Header}, t.Rows...) {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = strings.ReplaceAll(terminal.Safe(cell), "|", `\|`)
			widths[i] = max(widths[i], utf8.RuneCountInString(cells[i]), minWidth)
		}
		rows = append(rows, cells)
	}
	var out strings.Builder
	if t.Title != "" {
		out.WriteString("**" + terminal.Safe(t.Title) + "**\n\n")
	}
	t.writeRow(&out, rows[0], widths)
	t.writeRow(&out, t.rule(widths), widths)
	for _, row := range rows[1:] {
		t.writeRow(&out, row, widths)
	}
	return out.String()
}

func (t *Table) rule(widths []int) []string {
	cells := make([]string, len(widths))
	for i, width := range widths {
		if cells[i] = strings.Repeat("-", width); i >= t.Labels {
			cells[i] = cells[i][1:] + ":"
		}
	}
	return cells
}

func (t *Table) writeRow(out *strings.Builder, cells []string, widths []int) {
	for i, cell := range cells {
		padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
		if i < t.Labels {
			out.WriteString("| " + cell + padding + " ")
		} else {
			out.WriteString("| " + padding + cell + " ")
		}
	}
	out.WriteString("|\n")
}
