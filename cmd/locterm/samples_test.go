package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const samples = "../../format/testdata"

func TestTypedSamplesGiveTheirAnswers(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(samples, "typed/answers.tsv"))
	require.NoError(t, err)
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		name, answer, _ := strings.Cut(row, "\t")
		output, err := exec.Command("locterm", filepath.Join(samples, "typed", name), "30").CombinedOutput()
		require.NoError(t, err, name)
		assert.Equal(t, answer+"\n", string(output), name)
	}
}

func TestRefusedSamplesExitWithTheirCause(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(samples, "refused/*"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		output, err := exec.Command("locterm", "prove", path).Output()
		var exit *exec.ExitError
		require.ErrorAs(t, err, &exit)
		assert.Equal(t, exitUsage, exit.ExitCode())
		assert.Empty(t, output)
		assert.Regexp(t, `^locterm: .*`+filepath.Base(path)+`(: the input is empty\n|:\d+:\d+: .+\n.+\n +\^\n)$`, string(exit.Stderr))
	}
}
