package benchmarks

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/locterm/locterm/proof"
)

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	}
	return folder
}

func database(t *testing.T) string {
	t.Helper()
	return folderOf(t, map[string]string{
		"answers.tsv": "\ufeffproblem\tanswer\trival\tglobal\tabsent\r\n" +
			"A/one/b.ari\tNO\t30\tNO\t-\r\n# a comment\n\nA/one/a.ari\tYES\t0.5\t-\t-\r\nB/one/e.ari\t-\t-\t-\t-\r\n",
		"bare.tsv":    "A/one/a.ari\n./B/one/e.ari\tyes\n",
		"A/one/a.ari": "", "A/one/b.ari": "", "A/one/new.srs": "", "A/one/notes.txt": "", "A/.git/x.ari": "",
		"B/one/e.ari": "", "unlisted/x.ari": "",
	})
}

func TestAFolderTakesItsAnswersFromAbove(t *testing.T) {
	root := database(t)
	set, err := Selection{Source: filepath.Join(root, "A")}.Load()
	require.NoError(t, err)
	assert.Equal(t, &Set{Tools: []string{"rival"}, Problems: []Problem{
		{Name: "A/one/a.ari", Path: filepath.Join(root, "A/one/a.ari"), Expected: proof.Yes, Others: map[string]float64{"rival": 0.5}},
		{Name: "A/one/b.ari", Path: filepath.Join(root, "A/one/b.ari"), Expected: proof.No, Others: map[string]float64{"rival": 30}},
		{Name: "A/one/new.srs", Path: filepath.Join(root, "A/one/new.srs"), Expected: Open},
	}}, set)
}

func TestAnotherStartForgetsWhatHoldsOfAllTerms(t *testing.T) {
	set, err := Selection{Source: filepath.Join(database(t), "A"), OtherStart: true}.Load()
	require.NoError(t, err)
	assert.Empty(t, set.Tools)
	assert.Equal(t, proof.Yes, set.Problems[0].Expected)
	assert.Equal(t, Open, set.Problems[1].Expected)
}

func TestSelection(t *testing.T) {
	root := database(t)
	for name, test := range map[string]struct {
		selection Selection
		want      []string
	}{
		"a list keeps its order": {Selection{Source: "answers.tsv"}, []string{"A/one/b.ari", "A/one/a.ari", "B/one/e.ari"}},
		"no header":              {Selection{Source: "bare.tsv"}, []string{"A/one/a.ari", "B/one/e.ari"}},
		"one problem":            {Selection{Source: "A/one/b.ari"}, []string{"A/one/b.ari"}},
		"no answers":             {Selection{Source: "unlisted"}, []string{"x.ari"}},
		"filter":                 {Selection{Source: ".", Filter: regexp.MustCompile(`^B|/b\.`)}, []string{"A/one/b.ari", "B/one/e.ari"}},
		"open":                   {Selection{Source: "answers.tsv", Expected: []proof.Answer{Open}}, []string{"B/one/e.ari"}},
		"unsolved":               {Selection{Source: ".", UnsolvedIn: sampleRun(t)}, []string{"B/one/e.ari"}},
	} {
		t.Run(name, func(t *testing.T) {
			test.selection.Source = filepath.Join(root, test.selection.Source)
			set, err := test.selection.Load()
			require.NoError(t, err)
			assert.Equal(t, test.want, names(set.Problems))
		})
	}
}

func TestBadLists(t *testing.T) {
	for list, want := range map[string]string{
		"a.ari\tPERHAPS\n":           `list.tsv:1: the expected answer is "PERHAPS"`,
		"a.ari\tYES\n./a.ari\tYES\n": `list.tsv:2: "a.ari" is already listed on line 1`,
		"gone.ari\tYES\n":            "lists a problem that cannot be read",
		"problem\tanswer\n":          "no problem is selected",
	} {
		folder := folderOf(t, map[string]string{"list.tsv": list, "a.ari": ""})
		_, err := Selection{Source: filepath.Join(folder, "list.tsv")}.Load()
		assert.ErrorContains(t, err, want)
	}
}

func TestParseShard(t *testing.T) {
	shard, err := ParseShard("2/3")
	require.NoError(t, err)
	assert.Equal(t, Shard{Index: 2, Count: 3}, shard)
	for _, text := range []string{"", "2", "0/3", "4/3", "1/0", "-1/-1", "1/2/3", "a/b", "1/99999999999"} {
		_, err := ParseShard(text)
		assert.Error(t, err, text)
	}
}
