package benchmarks

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/locterm/locterm/benchmarks/internal/journal"
)

// Report is results that are shown together.
type Report struct {
	Runs      []*Run
	Encodings []*Encodings
}

// ReadReport reads result files of either kind.
func ReadReport(paths []string) (report Report, err error) {
	for _, path := range paths {
		if err := report.read(path); err != nil {
			return Report{}, err
		}
	}
	return report, nil
}

func (r *Report) read(path string) error {
	contents, err := journal.Read[EncodingsHeader, Trial](path, encodingsFormat)
	if err == nil {
		r.Encodings = append(r.Encodings, encodingsOf(contents))
	} else if errors.Is(err, journal.ErrOtherKind) {
		var run *Run
		run, err = ReadRun(path)
		r.Runs = append(r.Runs, run)
	}
	return err
}

// Failed reports whether any of the results show a fault.
func (r Report) Failed() bool {
	return slices.ContainsFunc(r.Runs, (*Run).Failed) || slices.ContainsFunc(r.Encodings, (*Encodings).Failed)
}

// Summary returns all summaries as Markdown.
func (r Report) Summary() string {
	var summaries []string
	for _, run := range r.Runs {
		summaries = append(summaries, run.Summary())
	}
	for _, comparison := range r.Encodings {
		summaries = append(summaries, comparison.Summary())
	}
	return strings.Join(summaries, "\n")
}

// WriteCSV exports the report's only result file.
func (r Report) WriteCSV(w io.Writer) error {
	switch {
	case len(r.Runs)+len(r.Encodings) != 1:
		return errors.New("a CSV file holds one result file")
	case len(r.Runs) == 1:
		return r.Runs[0].writeCSV(w)
	}
	return r.Encodings[0].writeCSV(w)
}
