package proof_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/locterm/locterm/internal/fixture"
	"github.com/locterm/locterm/proof"
)

func TestSplitStartKeepsEachTermOnce(t *testing.T) {
	p := fixture.Terms("g(f(a),b) -> a")
	_, err := proof.Apply(t.Context(), proof.Initial(p), &proof.SplitStart{})
	assert.ErrorContains(t, err, "no start set")
	terms := fixture.GroundTerms(p.Signature, 5)
	fixture.Property(t, func(rt *rapid.T) {
		p.Start = fixture.RandomLanguage(rt, p.Signature, 3)
		parts, err := proof.Apply(t.Context(), proof.Initial(p), &proof.SplitStart{})
		require.NoError(rt, err)
		for _, term := range terms {
			missing := p.Start.Accepts(term)
			for _, part := range parts {
				require.Equal(rt, p.Rules, part.Rules)
				if part.Start.Accepts(term) {
					require.True(rt, missing, "the term is in two parts, or is no start term")
					missing = false
				}
			}
			require.False(rt, missing)
		}
	})
}
