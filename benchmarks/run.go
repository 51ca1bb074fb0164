package benchmarks

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/locterm/locterm/benchmarks/internal/journal"
)

// Plan is a run that has yet to happen.
type Plan struct {
	// Executable is the path of locterm.
	Executable string
	Set        *Set
	Settings   Settings
	Shard      Shard
	// Parallel is how many problems run at once.
	Parallel int
	// Out, if set, is the result file. What it already holds is not run again.
	Out string
	// Progress, if set, is called after each problem. Calls never overlap.
	Progress func(Progress)
}

// Progress is the state of a run just after a result.
type Progress struct {
	Latest              Result
	Done, Solved, Total int
}

func (p Progress) String() string {
	return fmt.Sprintf("[%d/%d, %d solved] %-5s %6.2f s  %s", p.Done, p.Total, p.Solved, p.Latest.Answer, p.Latest.Wall, p.Latest.headline())
}

// Run proves each problem that has no result yet, and returns all results.
// If ctx ends, the problems that were running are left for the next time.
func (p Plan) Run(ctx context.Context) (*Run, error) {
	header, err := p.header()
	if err != nil {
		return nil, err
	}
	if err := p.check(ctx); err != nil {
		return nil, err
	}
	file, err := journal.Open(p.Out, runFormat, header, func(earlier *journal.Contents[Header, Result]) error {
		return runOf(earlier).continues(header)
	})
	if err != nil {
		return nil, err
	}
	err = errors.Join(p.runPending(ctx, file), file.Close())
	return runOf(&file.Contents), err
}

// header returns the first line of the plan's result file.
func (p Plan) header() (Header, error) {
	if p.Settings.Timeout <= 0 || p.Parallel < 1 || !p.Shard.valid() {
		return Header{}, errors.New("a run needs a positive time limit, a shard, and at least one problem at a time")
	}
	origin, err := journal.Here(p.Executable)
	if err != nil {
		return Header{}, err
	}
	header := Header{Format: runFormat, Origin: origin, Settings: p.Settings, Parallel: p.Parallel, Shard: p.Shard, Tools: p.Set.Tools}
	header.Problems = names(p.Shard.Of(p.Set.Problems))
	header.Set, err = p.Set.digest()
	return header, err
}

// digest identifies the problems' names and what is known of them, wherever the files are.
func (s *Set) digest() (string, error) {
	described, err := json.Marshal(s.Problems)
	if err != nil {
		return "", err
	}
	return journal.Digest(bytes.NewReader(described))
}

// continues returns an error unless r is the beginning of the run that header describes.
func (r *Run) continues(header Header) error {
	if r.Shard != header.Shard {
		return fmt.Errorf("it holds shard %s, not %s", r.Shard, header.Shard)
	}
	return errors.Join(r.sameRun(header), r.check())
}

func (p Plan) runPending(ctx context.Context, file *journal.Journal[Header, Result]) error {
	earlier := runOf(&file.Contents)
	progress := Progress{Done: len(earlier.Results), Solved: len(earlier.solvedTimes(earlier.Results)), Total: len(earlier.Problems)}
	var recording sync.Mutex
	record := func(result Result) error {
		recording.Lock()
		defer recording.Unlock()
		if err := file.Append(result); err != nil {
			return err
		}
		progress.Latest = result
		progress.Done++
		if earlier.Solved(result) {
			progress.Solved++
		}
		if p.Progress != nil {
			p.Progress(progress)
		}
		return nil
	}

	done := earlier.byName()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(p.Parallel)
	for _, problem := range p.Shard.Of(p.Set.Problems) {
		if _, found := done[problem.Name]; found {
			continue
		}
		group.Go(func() error {
			result, err := p.attempt(ctx, problem)
			if err != nil {
				return err
			}
			return record(result)
		})
	}
	return group.Wait()
}
