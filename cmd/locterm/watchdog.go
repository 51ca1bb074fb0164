package main

import (
	"context"
	"errors"
	"time"
)

// await runs work, and gives up on it once ctx has been over for the grace period. The time limit
// thus holds even where work does not look at ctx, or is blocked reading; it ends with the process.
func await[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(grace):
		var none T
		return none, ctx.Err()
	}
}

// isOver reports whether err only says that ctx has ended.
func isOver(ctx context.Context, err error) bool { return err != nil && errors.Is(err, ctx.Err()) }
