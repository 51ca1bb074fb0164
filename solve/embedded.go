package solve

// The embedded solver is gophersat. It has a package-level buffer and can't be interrupted, so
// each solve runs in a copy of this executable, which init diverts before main begins. That
// works in every program that imports this package, test binaries included.

import (
	"bufio"
	"fmt"
	"io"
	"os"

	gophersat "github.com/crillab/gophersat/solver"
)

const embeddedVariable = "LOCTERM_EMBEDDED_SOLVER"

func init() {
	if os.Getenv(embeddedVariable) != "" {
		os.Exit(runEmbedded(os.Stdin, os.Stdout))
	}
}

// runEmbedded behaves as a solver of the SAT competition, and returns its exit code.
func runEmbedded(in io.Reader, w io.Writer) int {
	out := bufio.NewWriterSize(w, chunk)
	defer out.Flush()
	problem, err := gophersat.ParseCNF(in)
	if err != nil {
		fmt.Fprintln(out, "c", err)
		return 1
	}
	solver := gophersat.New(problem)
	if solver.Solve() != gophersat.Sat {
		fmt.Fprintln(out, "s UNSATISFIABLE")
		return exitUnsatisfiable
	}
	fmt.Fprint(out, "s SATISFIABLE\nv ")
	for i, isTrue := range solver.Model() {
		if isTrue {
			fmt.Fprint(out, i+1, " ")
		}
	}
	fmt.Fprintln(out, "0")
	return exitSatisfiable
}
