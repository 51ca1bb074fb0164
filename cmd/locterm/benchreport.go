package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/locterm/locterm/benchmarks"
	"github.com/locterm/locterm/internal/atomicfile"
)

// benchExports are the files that results are exported to.
type benchExports struct{ csv, html string }

func (e *benchExports) add(cmd *cobra.Command) {
	cmd.Flags().Func("csv", "write a row for each result to `FILE`", setText(&e.csv))
	cmd.Flags().Func("html", "write the plot and the tables to `FILE`, as one page", setText(&e.html))
}

// check refuses to overwrite an input, or a result file that is yet to be written.
func (e *benchExports) check(inputs ...string) error {
	for _, path := range []string{e.csv, e.html} {
		if path == "" {
			continue
		}
		if err := checkOutput(path, inputs...); err != nil {
			return err
		}
		for _, input := range inputs {
			if filepath.Clean(input) == filepath.Clean(path) {
				return fmt.Errorf("%s is named twice, and would be overwritten", path)
			}
		}
		inputs = append(inputs, path)
	}
	return nil
}

// report prints the summary and writes the exports, even if the results make the command fail.
func (e *benchExports) report(cmd *cobra.Command, report benchmarks.Report) error {
	var saving error
	if e.csv != "" {
		saving = atomicfile.Write(e.csv, report.WriteCSV)
	}
	if e.html != "" {
		saving = errors.Join(saving, atomicfile.Write(e.html, report.WriteHTML))
	}
	return errors.Join(printVerdict(cmd, report.Summary(), report.Failed()), failure(saving))
}

func printVerdict(cmd *cobra.Command, summary string, failed bool) error {
	_, err := io.WriteString(cmd.OutOrStdout(), summary)
	if failed {
		return failure(errors.New("the benchmark failed: see the summary"))
	}
	if isClosedPipe(err) {
		return nil
	}
	return failure(err)
}

func newBenchReportCommand() *cobra.Command {
	var exports benchExports
	cmd := &cobra.Command{
		Use:     "report [flags] RESULTS...",
		Short:   "Sum up stored results, or export them as CSV or HTML",
		Example: "  locterm bench report --html bench.html run.jsonl encodings.jsonl",
		Args:    arguments(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := exports.check(args...); err != nil {
				return err
			}
			report, err := benchmarks.ReadReport(args)
			if err != nil {
				return err
			}
			return exports.report(cmd, report)
		},
	}
	exports.add(cmd)
	return cmd
}

func newBenchCompareCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "compare FIRST SECOND",
		Short: "Show what a second run gained and lost",
		Args:  arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			first, firstErr := benchmarks.ReadRun(args[0])
			second, secondErr := benchmarks.ReadRun(args[1])
			if err := errors.Join(firstErr, secondErr); err != nil {
				return err
			}
			comparison, err := benchmarks.Compare(first, second)
			if err != nil {
				return err
			}
			return printVerdict(cmd, comparison.Summary(), comparison.Failed())
		},
	}
}

func newBenchMergeCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "merge --out FILE SHARD...|FOLDER",
		Short: "Join the shards of a run",
		Long:  "Merge refuses shards that are missing, repeated, incomplete, or from different runs.",
		Args:  arguments(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			run, err := benchmarks.Merge(args, out)
			if err != nil {
				return err
			}
			return printVerdict(cmd, run.Summary(), run.Failed())
		},
	}
	cmd.Flags().FuncP("out", "o", "write the whole run to `FILE`", setText(&out))
	requireFlags(cmd, "out")
	return cmd
}
