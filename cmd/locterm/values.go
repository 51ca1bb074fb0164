package main

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// setText refuses an empty value: an unset shell variable would silently change the question.
func setText(text *string) func(string) error {
	return func(value string) error {
		if *text = value; strings.TrimSpace(value) == "" {
			return errors.New("it is empty")
		}
		return nil
	}
}

// timeLimit is the value of --timeout.
type timeLimit time.Duration

const (
	defaultTimeLimit = timeLimit(60 * time.Second)
	// longestTimeLimit stands for no limit, and leaves room to add to it.
	longestTimeLimit = timeLimit(math.MaxInt64 / 2)
)

func (t *timeLimit) add(cmd *cobra.Command) {
	*t = defaultTimeLimit
	cmd.Flags().VarP(t, "timeout", "t", "time limit `T`: seconds, a duration such as 500ms or 2m, or inf")
}

func (t *timeLimit) Set(text string) error {
	seconds, err := strconv.ParseFloat(text, 64)
	if err != nil {
		var d time.Duration
		d, err = time.ParseDuration(text)
		seconds = d.Seconds()
	}
	if err != nil || !(seconds > 0) {
		return errors.New("expected a positive number of seconds, or a duration such as 500ms or 2m")
	}
	*t = timeLimit(min(math.Round(seconds*float64(time.Second)), float64(longestTimeLimit)))
	return nil
}

func (t *timeLimit) String() string {
	return strconv.FormatFloat(time.Duration(*t).Seconds(), 'f', -1, 64)
}
func (t *timeLimit) Type() string { return "duration" }

// context ends that long after the process began.
func (t *timeLimit) context(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	return context.WithDeadline(cmd.Context(), started.Add(time.Duration(*t)))
}

// leastMemory is about what the program needs before it searches.
const leastMemory = 16 << 20

// parseMemory reads a size such as 512M or 1.5GiB. A bare number counts MiB, as it does for solvers.
func parseMemory(text string) (int64, error) {
	text = strings.ToUpper(text)
	number := strings.TrimRight(text, "KMGTIB")
	shifts := map[string]int{"B": 0, "K": 10, "": 20, "M": 20, "G": 30, "T": 40}
	unit := text[len(number):]
	if len(unit) > 1 {
		unit = strings.TrimSuffix(strings.TrimSuffix(unit, "B"), "I")
	}
	shift, known := shifts[unit]
	amount, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if bytes := math.Ldexp(amount, shift); known && err == nil && bytes >= leastMemory {
		return int64(min(bytes, 1<<60)), nil
	}
	return 0, errors.New("expected a size of at least 16M, such as 512M or 2G")
}
