package benchmarks

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/locterm/locterm/proof"
)

// sampleFile holds every field of version 1, with invented figures. It must stay readable as it is.
const sampleFile = "testdata/run-v1.jsonl"

func sampleRun(t *testing.T) *Run {
	t.Helper()
	run, err := ReadRun(sampleFile)
	require.NoError(t, err)
	return run
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func TestVersionOneIsReadAndWrittenUnchanged(t *testing.T) {
	copied := filepath.Join(t.TempDir(), "copy.jsonl")
	require.NoError(t, sampleRun(t).write(copied))
	assert.Equal(t, contentOf(t, sampleFile), contentOf(t, copied))
}

func TestDamagedFilesAreRefused(t *testing.T) {
	for _, test := range []struct{ old, damage, want string }{
		{`"version":1`, `"version":2`, "has version 2"},
		{`"kind":"run"`, `"kind":"encodings"`, "another kind"},
		{`{"version"`, `version`, "is not a result file"},
		{`"index":1`, `"index":2`, "no valid shard"},
		{`"wall":0.3,`, `"wall":`, "run.jsonl:3:"},
		{`"problem":"A/one/b.ari"`, `"problem":"A/one/a.ari"`, `"A/one/a.ari" is repeated`},
		{`"problem":"A/one/b.ari"`, `"problem":"other"`, `"other" is not part of this run`},
	} {
		folder := folderOf(t, map[string]string{"run.jsonl": strings.Replace(contentOf(t, sampleFile), test.old, test.damage, 1)})
		_, err := ReadRun(filepath.Join(folder, "run.jsonl"))
		assert.ErrorContains(t, err, test.want)
	}
}

func TestSummary(t *testing.T) {
	assert.Equal(t, `| family | problems | solved | YES |  NO | median s | rival |
| ------ | -------: | -----: | --: | --: | -------: | ----: |
| A/one  |        2 |      2 |   1 |   1 |    0.200 | 1 (2) |
| A/two  |        2 |      1 |   1 |   0 |    4.000 | 1 (1) |
| B/one  |        2 |      0 |   0 |   0 |        - | 0 (0) |
| A      |        4 |      3 |   2 |   1 |    0.300 | 2 (3) |
| B      |        2 |      0 |   0 |   0 |        - | 0 (0) |
| total  |        6 |      3 |   2 |   1 |    0.300 | 2 (3) |

- Other tools: solved within 10 s (and in all), on their own hardware
- Settings: --timeout=10 --jobs=2 --solver=cadical --methods=paper --seed=7 --start=basic --category=TRS_Standard --memory=1024MiB --cpf-version=2 --cert=true --memory-limit=4096MiB --certifier=ceta --certifier-timeout=60 --parallel=1
- Machine: Sample CPU, 2 cores, linux/amd64
- Incomplete: 1 of 7 problems have no result yet
- Time: 39.6 s wall, 78.2 s CPU
- Peak memory: 500 MiB, on A/two/c.ari
- Worst overrun: 5.000 s, on B/one/e.ari
- Solved with no expected answer: 1; answered too late to count: 1
- Wrong answers: 0; rejected steps: 1; crashes: 0; killed for time: 1; killed for memory: 0
- Certifier: 2 accepted, 0 rejected, 1 undecided, 1 without a certificate

| method  | proofs |
| ------- | -----: |
| weights |      2 |
| loop    |      1 |
| model   |      1 |

- B/one/e.ari: killed, out-of-time
- FAILED B/one/f.ari: steps rejected by the checker: 1: a step was rejected
`, sampleRun(t).Summary())
}

func TestNamesCannotSteerATerminalOrBreakATable(t *testing.T) {
	run := sampleRun(t)
	for i := range run.Results {
		run.Results[i].Name = "\x1b[2J|x/a.ari"
	}
	assert.NotContains(t, run.Summary(), "\x1b")
	assert.Contains(t, run.Summary(), `| \x1b[2J\|x |`)
}

func csvOf(t *testing.T, run *Run) [][]string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, run.writeCSV(&out))
	rows, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	require.NoError(t, err)
	return rows
}

func TestCSV(t *testing.T) {
	rows := csvOf(t, sampleRun(t))
	require.Len(t, rows, 7)
	assert.Equal(t, "problem,category,family,expected,answer,solved,status,wall,cpu,peak_memory,methods,rejected_steps,certifier,rival", strings.Join(rows[0], ","))
	assert.Equal(t, "A/one/a.ari,A,A/one,YES,YES,true,finished,0.1,0.15,20971520,weights model,0,accepted,0.5", strings.Join(rows[1], ","))
}

func TestCSVNamesStayText(t *testing.T) {
	run := sampleRun(t)
	for _, name := range []string{"=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "007", "1e5", "TRUE", "'quoted", "＝1"} {
		run.Results[0].Name, run.Results[0].Methods, run.Tools = name, []string{name}, []string{name}
		rows := csvOf(t, run)
		assert.Equal(t, []string{"'" + name, "'" + name, "'" + name}, []string{rows[1][0], rows[1][10], rows[0][13]})
	}
	run.Results[0].Name = "a,\"b\"\nc"
	assert.Equal(t, run.Results[0].Name, csvOf(t, run)[1][0])
}

func TestCompare(t *testing.T) {
	before, after := sampleRun(t), sampleRun(t)
	before.Results, after.Results = before.Results[:5], after.Results[:4]
	after.Settings.Solver = "z3"
	after.Results[0].Answer = proof.Maybe
	after.Results[1].Wall = 2
	after.Results[3].Wall = 1
	comparison, err := Compare(before, after)
	require.NoError(t, err)
	assert.False(t, comparison.Failed())
	assert.Equal(t, `| run    | solved | by it alone | median s where both solve |
| ------ | -----: | ----------: | ------------------------: |
| first  |      3 |           1 |                     2.150 |
| second |      3 |           1 |                     3.000 |

- Problems: 4 in both runs, 1 only in the first, 0 only in the second
- In the second run, --solver is "z3", not "cadical"
- First run: B/one/e.ari: killed, out-of-time

| change | problem     |       first |       second |
| ------ | ----------- | ----------: | -----------: |
| gained | A/two/d.ari | YES 10.25 s |   YES 1.00 s |
| lost   | A/one/a.ari |  YES 0.10 s | MAYBE 0.10 s |
| slower | A/one/b.ari |   NO 0.30 s |    NO 2.00 s |
`, comparison.Summary())

	after.Results[2].Answer = proof.No
	comparison, err = Compare(before, after)
	require.NoError(t, err)
	assert.True(t, comparison.Failed(), "an open problem has both answers")
	after.Settings.Start = ""
	assert.False(t, comparison.Failed(), "other start terms may change the answer")

	after.Results = nil
	_, err = Compare(before, after)
	assert.ErrorContains(t, err, "none in common")
}
