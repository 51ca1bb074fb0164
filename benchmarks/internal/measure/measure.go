// Package measure runs a command under limits and reports what its whole process tree used.
package measure

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"strings"
	"time"
)

const (
	// sampleInterval costs well under 1% of a core, and a process grows by only tens of megabytes in it.
	sampleInterval = 25 * time.Millisecond
	// pipeDelay bounds the wait for output that a process left behind still holds open.
	pipeDelay = time.Second
	// maxOutput keeps a runaway command from filling our memory. Proofs of tens of megabytes fit.
	maxOutput = 128 << 20
)

// The reasons for which a command is killed.
var (
	ErrTime   = errors.New("killed at the time limit")
	ErrMemory = errors.New("killed at the memory limit")
)

// Command is a program with its limits.
type Command struct {
	Args  []string
	Stdin string
	Time  time.Duration
	// Memory bounds the resident bytes of the whole tree. Zero means no bound.
	Memory int64
}

// Report is how a command ended.
type Report struct {
	Stdout, Stderr []byte
	Wall, CPU      time.Duration
	PeakMemory     int64
	// Failure is nil after exit status 0, and otherwise ErrTime, ErrMemory or an *exec.ExitError.
	Failure error
}

// usage is what a process tree holds at one moment.
type usage struct {
	memory int64
	cpu    time.Duration
}

// Run waits for the command and ends whatever it leaves behind.
// An error means that it could not start or that ctx ended, so that nothing was measured.
func Run(ctx context.Context, command Command) (*Report, error) {
	limited, kill := context.WithCancelCause(ctx)
	defer kill(nil)
	var stdout, stderr boundedBuffer
	cmd := exec.CommandContext(limited, command.Args[0], command.Args[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(command.Stdin), &stdout, &stderr
	cmd.WaitDelay = pipeDelay
	isolate(cmd)
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	defer killTree(cmd.Process)
	defer time.AfterFunc(command.Time, func() { kill(ErrTime) }).Stop()

	exited, sampled := make(chan struct{}), make(chan usage)
	go func() { sampled <- watch(cmd.Process.Pid, command.Memory, kill, exited) }()
	failure := cmd.Wait()
	wall := time.Since(began)
	close(exited)
	peak := <-sampled

	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case cmd.ProcessState == nil:
		return nil, failure
	case cmd.ProcessState.Success():
		failure = nil
	case limited.Err() != nil:
		failure = context.Cause(limited)
	}
	// Samples miss short peaks, and the kernel's account misses children that nobody waited for.
	return &Report{
		Stdout: stdout.held.Bytes(), Stderr: stderr.held.Bytes(), Wall: wall, Failure: failure,
		CPU:        max(peak.cpu, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()),
		PeakMemory: max(peak.memory, largestProcess(cmd.ProcessState)),
	}, nil
}

func watch(leader int, memoryLimit int64, kill context.CancelCauseFunc, exited <-chan struct{}) (peak usage) {
	ticker := time.NewTicker(sampleInterval)
	defer ticker.Stop()
	for {
		select {
		case <-exited:
			return peak
		case <-ticker.C:
			now := sampleTree(leader)
			peak = usage{memory: max(peak.memory, now.memory), cpu: max(peak.cpu, now.cpu)}
			if memoryLimit > 0 && now.memory > memoryLimit {
				kill(ErrMemory)
			}
		}
	}
}

// boundedBuffer drops what comes after maxOutput bytes.
type boundedBuffer struct{ held bytes.Buffer }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	b.held.Write(p[:min(len(p), maxOutput-b.held.Len())])
	return len(p), nil
}
