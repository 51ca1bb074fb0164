package benchmarks

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/renameio/v2/maybe"

	"github.com/locterm/locterm/benchmarks/internal/journal"
)

// What a task needs beyond its problems, for the runner itself.
const (
	taskTime   = time.Minute
	taskMemory = 128 << 20
)

// Array is a run as a Slurm job array, with one shard for each task.
type Array struct {
	// Plan is the whole run. Its Out is a folder that all nodes share.
	Plan  Plan
	Tasks int
	// Selecting is the arguments of `locterm bench` that select the plan's problems.
	Selecting []string
	// SbatchArgs go to sbatch, where they override the script's requests.
	SbatchArgs []string
}

// Submission is a call of sbatch.
type Submission struct {
	// Tasks lists the shards that are not complete. If there are none, nothing is to be submitted.
	Tasks []int
	args  []string
}

// Prepare writes the job script into the folder, and finds the tasks that still have work.
func (a Array) Prepare(ctx context.Context) (*Submission, error) {
	if a.Tasks < 1 || a.Tasks > len(a.Plan.Set.Problems) {
		return nil, fmt.Errorf("%d problems cannot be spread over %d tasks", len(a.Plan.Set.Problems), a.Tasks)
	}
	folder, err := filepath.Abs(a.Plan.Out)
	if err != nil {
		return nil, err
	}
	tasks, err := a.unfinished(folder)
	if err != nil {
		return nil, err
	}
	if err := a.Plan.check(ctx); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	script := filepath.Join(folder, "job.sh")
	log := filepath.Join(strings.ReplaceAll(folder, "%", "%%"), "shard-%a.log")
	args := slices.Concat([]string{"sbatch", "--array=" + ranges(tasks), "--output=" + log}, a.SbatchArgs, []string{script})
	return &Submission{Tasks: tasks, args: args}, maybe.WriteFile(script, []byte(a.script(folder)), 0o777)
}

func shardFile(folder, index string) string { return filepath.Join(folder, "shard-"+index+".jsonl") }

func (a Array) unfinished(folder string) (tasks []int, err error) {
	a.Plan.Shard = Whole
	header, err := a.Plan.header()
	if err != nil {
		return nil, err
	}
	for index := 1; index <= a.Tasks; index++ {
		file := shardFile(folder, strconv.Itoa(index))
		run, err := ReadRun(file)
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, journal.ErrEmpty) {
			tasks = append(tasks, index)
			continue
		}
		if err != nil {
			return nil, err
		}
		header.Shard = Shard{Index: index, Count: a.Tasks}
		if err := run.continues(header); err != nil {
			return nil, fmt.Errorf("cannot resume %s: %w", file, err)
		}
		if len(run.Pending()) > 0 {
			tasks = append(tasks, index)
		}
	}
	return tasks, nil
}

// script asks for enough time that a task ends even if each of its problems has to be killed.
func (a Array) script(folder string) string {
	plan, settings := a.Plan, a.Plan.Settings
	rounds := math.Ceil(float64(len(plan.Set.Problems)) / float64(a.Tasks*plan.Parallel))
	longest := settings.Timeout + settings.CertifierTimeout + grace.Seconds()
	requests := []string{
		"--job-name=locterm", "--requeue", "--open-mode=append",
		fmt.Sprintf("--cpus-per-task=%d", settings.Jobs*plan.Parallel),
		fmt.Sprintf("--time=%.0f", math.Ceil((rounds*longest+taskTime.Seconds())/60)),
	}
	if settings.MemoryLimit > 0 {
		requests = append(requests, fmt.Sprintf("--mem=%dM", (int64(plan.Parallel)*settings.MemoryLimit+taskMemory)>>20))
	}
	command := append([]string{plan.Executable, "bench", "--verbose", fmt.Sprintf("--parallel=%d", plan.Parallel)}, flags(settings.all())...)
	const task = `"$SLURM_ARRAY_TASK_ID"`
	return fmt.Sprintf("#!/bin/sh\n#SBATCH %s\nexec %s --shard=%s/%d --out=%s %s\n",
		strings.Join(requests, "\n#SBATCH "), shellWords(command...), task, a.Tasks, shardFile(shellWords(folder), task), shellWords(a.Selecting...))
}

// ranges writes rising numbers as 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[0]+length {
			length++
		}
		part := strconv.Itoa(numbers[0])
		if length > 1 {
			part += "-" + strconv.Itoa(numbers[length-1])
		}
		parts, numbers = append(parts, part), numbers[length:]
	}
	return strings.Join(parts, ",")
}

func shellWords(words ...string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_=+%@:,./"
	quoted := slices.Clone(words)
	for i, word := range words {
		if word == "" || strings.Trim(word, plain) != "" {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// String returns the call as a shell command.
func (s *Submission) String() string { return shellWords(s.args...) }

// Submit calls sbatch, which writes the job's number to stdout.
func (s *Submission) Submit(ctx context.Context, stdout, stderr io.Writer) error {
	sbatch := exec.CommandContext(ctx, s.args[0], s.args[1:]...)
	sbatch.Stdout, sbatch.Stderr = stdout, stderr
	if err := sbatch.Run(); err != nil {
		return fmt.Errorf("%s: %w", s, err)
	}
	return nil
}
