//go:build unix

package benchmarks

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// mockProver runs its problem as a shell script, so that each test says how the prover behaves.
const mockProver = `#!/bin/sh
for problem; do
	case $problem in
	--cpf=*) cpf=${problem#--cpf=} ;;
	--solver=nonesuch) echo "unknown solver" >&2; exit 2 ;;
	esac
done
[ "$problem" = - ] && exit
echo "$@" >> "$(dirname "$problem")/calls"
say() { echo "{\"version\":1,\"answer\":\"$1\",\"methods\":[\"weights\"],\"rejected_steps\":${2:-0}}"; }
. "$problem"
`

var mockExecutable string

// TestMain writes the mock before any test forks: a file that a child holds open for writing cannot run.
func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "mock-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	mockExecutable = filepath.Join(folder, "locterm")
	if err := os.WriteFile(mockExecutable, []byte(mockProver), 0o777); err != nil {
		panic(err)
	}
	m.Run()
}

// planOf has a problem for each script, named 1.ari, 2.ari and so on, all expected to terminate.
func planOf(t *testing.T, scripts ...string) Plan {
	t.Helper()
	files := map[string]string{}
	for i, script := range scripts {
		name := fmt.Sprintf("%d.ari", i+1)
		files[name] = script
		files[answersFile] += name + "\tYES\n"
	}
	folder := folderOf(t, files)
	set, err := Selection{Source: folder}.Load()
	require.NoError(t, err)
	return Plan{
		Executable: mockExecutable, Set: set, Settings: Settings{Timeout: 60, Jobs: 1},
		Shard: Whole, Parallel: 1, Out: filepath.Join(folder, "run.jsonl"),
	}
}

func mustRun(t *testing.T, plan Plan) *Run {
	t.Helper()
	run, err := plan.Run(t.Context())
	require.NoError(t, err)
	return run
}

func calls(t *testing.T, plan Plan) []string {
	t.Helper()
	log := contentOf(t, filepath.Join(filepath.Dir(plan.Set.Problems[0].Path), "calls"))
	return strings.Split(strings.TrimSpace(log), "\n")
}

func TestWhatFailsARun(t *testing.T) {
	for script, want := range map[string]string{
		"say YES":                        "1.ari",
		"say MAYBE":                      "1.ari",
		"say NO":                         "FAILED 1.ari: wrong answer NO, expected YES",
		"say YES 2":                      "FAILED 1.ari: steps rejected by the checker: 2",
		"say PERHAPS":                    "FAILED 1.ari: crashed: the prover printed no answer",
		"echo YES":                       "FAILED 1.ari: crashed: the prover printed no answer",
		"say YES; echo oops >&2; exit 2": "FAILED 1.ari: crashed: oops",
		"kill -9 $$":                     "FAILED 1.ari: crashed: signal: killed",
	} {
		t.Run(script, func(t *testing.T) {
			t.Parallel()
			run := mustRun(t, planOf(t, script))
			assert.Equal(t, want, run.Results[0].headline())
			assert.Equal(t, strings.HasPrefix(want, "FAILED"), run.Failed())
		})
	}
}

func TestSettingsReachTheProver(t *testing.T) {
	plan := planOf(t, "say YES")
	plan.Settings = Settings{
		Timeout: 30.5, Jobs: 3, Solver: "my solver", Methods: "a,-b", Seed: 7, Start: "basic",
		Category: "TRS_Standard", Memory: 1 << 30, MemoryLimit: 1 << 31, CPFVersion: 2,
	}
	mustRun(t, plan)
	assert.Equal(t, []string{"prove --json --timeout=30.5 --jobs=3 --solver=my solver --methods=a,-b --seed=7 --start=basic " +
		"--category=TRS_Standard --memory=1024MiB --cpf-version=2 " + plan.Set.Problems[0].Path}, calls(t, plan))
}

func TestCertAsksForCPF(t *testing.T) {
	plan := planOf(t, `[ -n "$cpf" ] && say YES`)
	plan.Settings.Cert = true
	run := mustRun(t, plan)
	assert.True(t, run.Solved(run.Results[0]))
	assert.Empty(t, run.Results[0].Verdict)
}

func TestRefusedSettingsLeaveNoFile(t *testing.T) {
	plan := planOf(t, "say YES")
	plan.Settings.Solver = "nonesuch"
	_, err := plan.Run(t.Context())
	assert.ErrorContains(t, err, "the prover refuses these settings: unknown solver")
	assert.NoFileExists(t, plan.Out)
}

func TestProblemsRunAtOnce(t *testing.T) {
	meet := `touch "$problem.began"; until [ -e "$(dirname "$problem")/%d.ari.began" ]; do sleep 0.01; done; say YES`
	plan := planOf(t, fmt.Sprintf(meet, 2), fmt.Sprintf(meet, 1))
	plan.Parallel = 2
	run := mustRun(t, plan)
	assert.Len(t, run.solvedTimes(run.Results), 2)
}

func TestAnInterruptedRunResumes(t *testing.T) {
	plan := planOf(t, "say YES", "say MAYBE", "say YES")
	ctx, interrupt := context.WithCancel(t.Context())
	plan.Progress = func(Progress) { interrupt() }
	_, err := plan.Run(ctx)
	require.ErrorIs(t, err, context.Canceled)

	var seen [][2]int
	plan.Progress = func(p Progress) { seen = append(seen, [2]int{p.Done, p.Solved}) }
	assert.Empty(t, mustRun(t, plan).Pending())
	assert.Equal(t, [][2]int{{2, 1}, {3, 2}}, seen)
	assert.Len(t, calls(t, plan), 3)
}

func TestAFileTornAnywhereResumes(t *testing.T) {
	plan := planOf(t, "say YES", "say MAYBE")
	mustRun(t, plan)
	whole := contentOf(t, plan.Out)
	header := strings.Index(whole, "\n")
	for _, length := range []int{0, 5, header, header + 1, header + 9, len(whole) - 9, len(whole) - 1} {
		require.NoError(t, os.WriteFile(plan.Out, []byte(whole[:length]), 0o666))
		mustRun(t, plan)
		stored, err := ReadRun(plan.Out)
		require.NoError(t, err, "torn at %d", length)
		assert.Len(t, stored.Results, 2)
	}
}

func TestResumingAnotherRunIsRefused(t *testing.T) {
	plan := planOf(t, "say YES", "say YES")
	mustRun(t, plan)
	before := contentOf(t, plan.Out)
	rebuilt := filepath.Join(t.TempDir(), "locterm")
	require.NoError(t, os.WriteFile(rebuilt, []byte(mockProver+"\n"), 0o777))
	for want, change := range map[string]func(*Plan){
		`--timeout is "60", not "5"`:  func(p *Plan) { p.Settings.Timeout = 5 },
		`--seed is "", not "1"`:       func(p *Plan) { p.Settings.Seed = 1 },
		"it holds shard 1/1, not 1/2": func(p *Plan) { p.Shard.Count = 2 },
		"other problems":              func(p *Plan) { p.Set = &Set{Problems: p.Set.Problems[:1]} },
		"another build":               func(p *Plan) { p.Executable = rebuilt },
		"is not a result file":        func(p *Plan) { p.Out = p.Set.Problems[0].Path },
	} {
		other := plan
		change(&other)
		_, err := other.Run(t.Context())
		assert.ErrorContains(t, err, want)
	}
	assert.Equal(t, before, contentOf(t, plan.Out))
	assert.Equal(t, "say YES", contentOf(t, plan.Set.Problems[0].Path))
}

func TestTwoRunsCannotShareAFile(t *testing.T) {
	plan := planOf(t, "say YES")
	second := plan
	var err error
	plan.Progress = func(Progress) { _, err = second.Run(t.Context()) }
	mustRun(t, plan)
	assert.ErrorContains(t, err, "is being written by another run")
}

func TestCertifier(t *testing.T) {
	for script, want := range map[string]Verdict{
		`echo echo CERTIFIED > "$cpf"; say YES`:   Accepted,
		`echo echo REJECTED > "$cpf"; say YES`:    Rejected,
		`echo echo UNSUPPORTED > "$cpf"; say YES`: Rejected,
		`echo exit 1 > "$cpf"; say YES`:           Rejected,
		`echo sleep 60 > "$cpf"; say YES`:         Undecided,
		`say YES`:                                 NoCertificate,
		`say MAYBE`:                               "",
	} {
		plan := planOf(t, script)
		plan.Settings.Certifier, plan.Settings.CertifierTimeout = "sh '-e'", 60
		if want == Undecided {
			plan.Settings.CertifierTimeout = 0.05
		}
		run := mustRun(t, plan)
		assert.Equal(t, want, run.Results[0].Verdict, script)
		assert.Equal(t, want == Rejected, run.Failed(), script)
	}
}

// runShard runs one of three shards of the plan, into the folder.
func runShard(t *testing.T, plan Plan, folder string, index int) string {
	t.Helper()
	plan.Shard, plan.Out = Shard{Index: index, Count: 3}, shardFile(folder, fmt.Sprint(index))
	mustRun(t, plan)
	return plan.Out
}

func TestMerge(t *testing.T) {
	plan, folder := planOf(t, "say YES", "say YES", "say MAYBE", "say YES"), t.TempDir()
	one, two, three := runShard(t, plan, folder, 1), runShard(t, plan, folder, 2), runShard(t, plan, folder, 3)
	merged, err := Merge([]string{folder}, plan.Out)
	require.NoError(t, err)
	assert.Equal(t, names(plan.Set.Problems), merged.Problems)
	assert.Equal(t, merged.Results, mustRun(t, plan).Results, "a merged run is a finished run")
	assert.Len(t, calls(t, plan), 4, "each problem ran once")

	edited := func(file, old, replacement string) string {
		content := strings.ReplaceAll(contentOf(t, file), old, replacement)
		return filepath.Join(folderOf(t, map[string]string{"edited.jsonl": content}), "edited.jsonl")
	}
	lastLine := strings.SplitAfter(contentOf(t, one), "\n")[2]
	for want, files := range map[string][]string{
		"missing, of 3 shards: 2":     {one, three},
		"shard 2/3 is repeated":       {one, two, two, three},
		"no result yet for 4.ari":     {edited(one, lastLine, ""), two, three},
		`problem "1.ari" is repeated`: {one, edited(two, "2.ari", "1.ari"), three},
		`--jobs is "2", not "1"`:      {one, edited(two, `"jobs":1`, `"jobs":2`), three},
		"is one of 4 shards":          {one, edited(two, `"count":3`, `"count":4`), three},
		"no result file in":           {t.TempDir()},
	} {
		_, err := Merge(files, filepath.Join(folder, "all.jsonl"))
		assert.ErrorContains(t, err, want)
	}
}

func TestAnArraySubmitsOnlyUnfinishedShards(t *testing.T) {
	plan := planOf(t, "say YES", "say YES", "say YES", "say YES")
	plan.Out, plan.Settings.MemoryLimit = filepath.Join(t.TempDir(), "it's here"), 1<<30
	array := Array{Plan: plan, Tasks: 3, Selecting: []string{"--filter=a b", "list.tsv"}}
	unfinished := func() []int {
		submission, err := array.Prepare(t.Context())
		require.NoError(t, err)
		return submission.Tasks
	}
	assert.Equal(t, []int{1, 2, 3}, unfinished())
	script := contentOf(t, filepath.Join(plan.Out, "job.sh"))
	assert.Contains(t, script, "#SBATCH --cpus-per-task=1\n#SBATCH --time=4\n#SBATCH --mem=1152M\n")
	assert.Contains(t, script, ` '--filter=a b' list.tsv`)
	assert.Contains(t, script, `it'\''s here'/shard-"$SLURM_ARRAY_TASK_ID".jsonl`)

	killed := runShard(t, plan, plan.Out, 1)
	runShard(t, plan, plan.Out, 2)
	require.NoError(t, os.Truncate(killed, int64(len(contentOf(t, killed))-5)))
	assert.Equal(t, []int{1, 3}, unfinished())

	array.Tasks = 2
	_, err := array.Prepare(t.Context())
	assert.ErrorContains(t, err, "it holds shard 1/3, not 1/2")
}

func TestRanges(t *testing.T) {
	assert.Equal(t, "1-3,5,7-8", ranges([]int{1, 2, 3, 5, 7, 8}))
}
