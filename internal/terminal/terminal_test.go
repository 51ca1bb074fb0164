package terminal

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSafe(t *testing.T) {
	for text, want := range map[string]string{
		`f'(é) → \ "λ"`: `f'(é) → \ "λ"`,
		"\x1b[2J\a":     `\x1b[2J\a`,
		"a\nYES\r":      `a\nYES\r`,
		"\u009b\u202e":  `\u009b\u202e`,
		"\x9b":          `\ufffd`,
	} {
		assert.Equal(t, want, Safe(text))
	}
	assert.Equal(t, "a\\r\nb", SafeLines("a\r\nb"))
}
