package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/locterm/locterm/model"
	"github.com/locterm/locterm/search/internal/schedule"
	"github.com/locterm/locterm/search/internal/tactic"
	"github.com/locterm/locterm/solve"
)

// Attempt describes one finished, bounded search of a method.
type Attempt struct {
	Method string
	// Label says what was tried, such as "dimension 3".
	Label string
	// Rules is the size of the obligation, and Depth counts the side branches that lead to it.
	Rules, Depth int
	Time         time.Duration
	// Found says that the attempt gave a step or a witness.
	Found bool
	// Err is why it was cut short, if it was.
	Err error
}

// String describes the attempt in one line.
func (a Attempt) String() string {
	outcome := "nothing"
	switch {
	case a.Found:
		outcome = "found"
	case errors.Is(a.Err, context.DeadlineExceeded):
		outcome = "out of time"
	case errors.Is(a.Err, context.Canceled):
		outcome = "cancelled"
	case a.Err != nil:
		outcome = a.Err.Error()
	}
	return fmt.Sprintf("%7.3fs depth %d, %d rules: %s (%s): %s", a.Time.Seconds(), a.Depth, a.Rules, a.Method, a.Label, outcome)
}

// attemptLog turns the scheduler's reports into the result's statistics and the caller's callbacks.
type attemptLog struct {
	options Options
	result  *Result

	mutex  sync.Mutex // solvers warn from the workers' goroutines
	warned []string
	closed bool
}

func (l *attemptLog) observe(r schedule.Report) {
	at := slices.IndexFunc(l.result.Tried, func(e Effort) bool { return e.Method == r.Method })
	if at < 0 {
		at = len(l.result.Tried)
		l.result.Tried = append(l.result.Tried, Effort{Method: r.Method})
	}
	l.result.Tried[at].Attempts++
	l.result.Tried[at].Time += r.Elapsed
	switch {
	case r.Bug:
		l.fault(fmt.Errorf("bug in method %s (%s): %w", r.Method, r.Label, r.Err), true)
	case r.Err != nil && !isExpected(r.Err):
		l.warn(r.Err)
	}
	if l.options.Progress != nil {
		l.options.Progress(Attempt{r.Method, r.Label, len(r.Goal.Rules), r.Depth, r.Elapsed, r.Found, r.Err})
	}
}

func isExpected(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) ||
		errors.Is(err, tactic.ErrExhausted) || errors.Is(err, solve.ErrUndecided) || isSizeLimit(err)
}

func isSizeLimit(err error) bool {
	return errors.Is(err, model.ErrTooLarge) || errors.Is(err, solve.ErrTooLarge) || errors.Is(err, schedule.ErrMemory)
}

func (l *attemptLog) fault(err error, isBug bool) {
	if isBug {
		l.result.Rejected = append(l.result.Rejected, err)
	}
	l.warn(err)
}

// warn passes each distinct message on once.
func (l *attemptLog) warn(err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.options.Warn != nil && !l.closed && !slices.Contains(l.warned, err.Error()) {
		l.warned = append(l.warned, err.Error())
		l.options.Warn(err)
	}
}

// close silences workers that are slow to stop.
func (l *attemptLog) close() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.closed = true
}
