package format

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/locterm/locterm/rewrite"
)

func deepProblem(depth int) *rewrite.Problem {
	p := &rewrite.Problem{Signature: &rewrite.Signature{}}
	p.Signature.Add("f", 1)
	p.Rules = []rewrite.Rule{rewrite.StringRule(make(rewrite.Word, depth), rewrite.Word{0, 0}, rewrite.Strict)}
	return p
}

func written(t require.TestingT, p *rewrite.Problem, f Format) string {
	var text bytes.Buffer
	_, err := Write(&text, p, f)
	require.NoError(t, err)
	return text.String()
}

func TestDeepTerms(t *testing.T) {
	p := deepProblem(100_000)
	for _, f := range writable {
		assert.True(t, mustRead(t, written(t, p, f)).Rules[0].Left.Equal(p.Rules[0].Left), f)
	}
}

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	for want, text := range map[string]string{
		"at most 500000 deep":       strings.Repeat("a", maxDepth+1) + " -> b",
		"at most 1000 arguments":    "(fun f 99999999999999999999)",
		"may have at most 1000 arg": "(RULES f(" + strings.Repeat("a,", maxArity) + "a) -> a)",
		"at most 100000 variables":  "(fun f 2) (rule " + numbered("(f x%[1]d ", maxVariables) + "x" + strings.Repeat(")", maxVariables) + " x)",
		"states and transitions":    "(fun f 1) (start L0) (language L3000)" + numbered("(language L%d (f L%[1]d) L%[2]d)", 3000),
	} {
		_, err := Read("f", strings.NewReader(text))
		assert.Equal(t, TooLarge, refusal(t, err).Kind, want)
		assert.ErrorContains(t, err, want)
	}

	path := filepath.Join(t.TempDir(), "sparse")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.NoError(t, os.Truncate(path, maxBytes+1))
	_, err := ReadFile(path)
	assert.ErrorContains(t, err, "at most 256 MiB")
}
