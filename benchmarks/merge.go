package benchmarks

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/locterm/locterm/benchmarks/internal/journal"
)

// maxNamed keeps a complaint about many shards or problems to a line.
const maxNamed = 5

// Merge joins the shards of one run, so that each problem is there exactly once.
// A path is a result file, or a folder of .jsonl files. The whole run replaces the file out.
func Merge(paths []string, out string) (*Run, error) {
	files, err := resultFiles(paths, out)
	if err != nil {
		return nil, err
	}
	shards := make([]*Run, len(files))
	for i, file := range files {
		if shards[i], err = ReadRun(file); err != nil {
			return nil, err
		}
	}
	if err := checkShards(files, shards); err != nil {
		return nil, err
	}
	whole := journal.Contents[Header, Result]{Header: shards[0].Header}
	whole.Header.Shard, whole.Header.Problems = Whole, nil
	var machines []string
	for _, shard := range shards {
		whole.Header.Problems = append(whole.Header.Problems, shard.Problems...)
		whole.Records = append(whole.Records, shard.Results...)
		machines = append(machines, shard.Machine)
	}
	slices.Sort(whole.Header.Problems)
	slices.Sort(machines)
	whole.Header.Machine = strings.Join(slices.Compact(machines), "; ")
	run := runOf(&whole)
	if err := run.check(); err != nil {
		return nil, err
	}
	return run, run.write(out)
}

// resultFiles leaves out an earlier merge in the shards' folder, and refuses to overwrite a shard.
func resultFiles(paths []string, out string) (files []string, err error) {
	for _, path := range paths {
		entries, err := os.ReadDir(path)
		if err != nil {
			files = append(files, path) // Reading it as a file says what is wrong, if anything is.
		}
		for _, entry := range entries {
			if filepath.Ext(entry.Name()) == ".jsonl" {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
	}
	if i := slices.IndexFunc(files, func(file string) bool { return sameFile(file, out) }); i >= 0 {
		if earlier, err := ReadRun(out); err != nil || earlier.Shard != Whole || len(files) == 1 {
			return nil, fmt.Errorf("%s is an input, and would be overwritten", out)
		}
		files = slices.Delete(files, i, i+1)
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("no result file in %s", strings.Join(paths, ", "))
	}
	return files, nil
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// checkShards reports everything that keeps the shards from being one complete run.
func checkShards(files []string, shards []*Run) error {
	var faults []error
	first, holder := shards[0], map[Shard]string{}
	for i, shard := range shards {
		if err := shard.sameRun(first.Header); err != nil {
			faults = append(faults, fmt.Errorf("%s does not belong with %s: %w", files[i], files[0], err))
		}
		if shard.Shard.Count != first.Shard.Count {
			faults = append(faults, fmt.Errorf("%s is one of %d shards, and %s one of %d", files[i], shard.Shard.Count, files[0], first.Shard.Count))
		}
		if other, repeated := holder[shard.Shard]; repeated {
			faults = append(faults, fmt.Errorf("shard %s is repeated: in %s and in %s", shard.Shard, other, files[i]))
		}
		holder[shard.Shard] = files[i]
		if pending := shard.Pending(); len(pending) > 0 {
			faults = append(faults, fmt.Errorf("%s has no result yet for %s", files[i], someOf(pending)))
		}
	}
	var missing []string
	for index := 1; index <= first.Shard.Count; index++ {
		if _, found := holder[Shard{Index: index, Count: first.Shard.Count}]; !found {
			missing = append(missing, strconv.Itoa(index))
		}
	}
	if len(missing) > 0 {
		faults = append(faults, fmt.Errorf("missing, of %d shards: %s", first.Shard.Count, someOf(missing)))
	}
	return errors.Join(faults...)
}

func someOf(names []string) string {
	if len(names) <= maxNamed {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:maxNamed], ", "), len(names)-maxNamed)
}
