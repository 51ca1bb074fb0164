package benchmarks

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/locterm/locterm/benchmarks/internal/measure"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search"
	"github.com/locterm/locterm/solve"
)

// Outcome is how one formula fared.
type Outcome string

// The outcomes. SolverFailed and StepRejected fail the comparison.
const (
	// Satisfiable means that the solution was decoded, and that the checker accepted the step.
	Satisfiable   Outcome = "sat"
	Unsatisfiable Outcome = "unsat"
	TimedOut      Outcome = "timeout"
	TooLarge      Outcome = "too-large"
	GaveUp        Outcome = "gave-up"
	// Inapplicable means that the search makes no sense for the problem, as with reversing terms.
	Inapplicable Outcome = "inapplicable"
	SolverFailed Outcome = "solver-failed"
	StepRejected Outcome = "rejected"
)

// Question is one search on one problem. Every variant should give it the same answer.
type Question struct {
	Problem string `json:"problem"`
	Search  string `json:"search"`
}

// Trial is one formula's line in a result file.
type Trial struct {
	Question
	Variant
	Outcome Outcome `json:"outcome"`
	// Variables and Clauses are those of [solve.Stats].
	Variables int `json:"variables"`
	Clauses   int `json:"clauses"`
	// Encode and Solve are seconds of wall time. Solve includes starting the solver and sending it the formula.
	Encode    float64 `json:"encode"`
	Solve     float64 `json:"solve"`
	SolverCPU float64 `json:"solver_cpu"`
	Message   string  `json:"message,omitempty"`
}

// measure encodes and solves within one time limit. Checking the step has a limit of its own.
func (t *Trial) measure(ctx context.Context, problem *rewrite.Problem, s search.Synthesis, solver *solve.Solver, limit time.Duration) {
	runtime.GC() // or this trial would pay for the last one's garbage
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	s.Encoding = t.Encoding

	began := time.Now()
	encoded, err := search.Encode(limited, problem, s)
	var size solve.Stats
	if err == nil {
		size, err = encoded.Formula.Stats()
	}
	if t.Encode = roundedSeconds(time.Since(began)); err != nil {
		t.stop(err, Inapplicable)
		return
	}
	t.Variables, t.Clauses = size.Variables, size.Clauses

	began, cpu := time.Now(), measure.ChildrenCPU()
	solution, err := solver.Solve(limited, encoded.Formula)
	if t.Solve, t.SolverCPU = roundedSeconds(time.Since(began)), roundedSeconds(measure.ChildrenCPU()-cpu); err != nil {
		t.stop(err, SolverFailed)
		return
	}

	checking, cancel := context.WithTimeout(ctx, limit+grace)
	defer cancel()
	t.Outcome = Satisfiable
	if _, err := encoded.Decode(checking, solution); err != nil {
		t.stop(err, StepRejected)
	}
}

// stop gives the trial the outcome that err stands for.
func (t *Trial) stop(err error, otherwise Outcome) {
	switch {
	case errors.Is(err, solve.ErrUnsatisfiable):
		t.Outcome = Unsatisfiable
	case errors.Is(err, context.DeadlineExceeded):
		t.Outcome = TimedOut
	case errors.Is(err, solve.ErrTooLarge):
		t.Outcome = TooLarge
	case errors.Is(err, solve.ErrUndecided):
		t.Outcome = GaveUp
	default:
		t.Outcome, t.Message = otherwise, excerpt(err.Error())
	}
}
