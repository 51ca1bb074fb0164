package benchmarks

import (
	"errors"
	"io"
	"slices"
	"strings"
)

// Report is results that are shown together.
type Report struct {
	Runs []*Run
}

// ReadReport reads result files of any kind.
func ReadReport(paths []string) (report Report, err error) {
	for _, path := range paths {
		run, err := ReadRun(path)
		if err != nil {
			return Report{}, err
		}
		report.Runs = append(report.Runs, run)
	}
	return report, nil
}

// Failed reports whether any of the results show a fault in locterm.
func (r Report) Failed() bool { return slices.ContainsFunc(r.Runs, (*Run).Failed) }

// Summary returns all summaries as Markdown.
func (r Report) Summary() string {
	var summaries []string
	for _, run := range r.Runs {
		summaries = append(summaries, run.Summary())
	}
	return strings.Join(summaries, "\n")
}

// WriteCSV exports the report's only result file.
func (r Report) WriteCSV(w io.Writer) error {
	if len(r.Runs) != 1 {
		return errors.New("a CSV file holds one result file")
	}
	return r.Runs[0].writeCSV(w)
}
