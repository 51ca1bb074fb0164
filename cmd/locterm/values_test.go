package main

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTimeLimit(t *testing.T) {
	var limit timeLimit
	for text, want := range map[string]time.Duration{
		"60": time.Minute, "0.25": 250 * time.Millisecond, "1m30s": 90 * time.Second,
		"inf": time.Duration(longestTimeLimit), "1e30": time.Duration(longestTimeLimit),
	} {
		require.NoError(t, limit.Set(text))
		assert.InEpsilon(t, want, time.Duration(limit), 1e-12, text)
	}
	for _, text := range []string{"", "0", "-1s", "NaN", "1,5", "soon"} {
		assert.Error(t, limit.Set(text), text)
	}
}

func TestParseMemory(t *testing.T) {
	for text, want := range map[string]int64{"200": 200 << 20, "512M": 512 << 20, "1.5GiB": 3 << 29, "2 gb": 2 << 30, "65536k": 64 << 20} {
		got, err := parseMemory(text)
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "G", "-1G", "1M", "NaN", "2GG", "2X"} {
		_, err := parseMemory(text)
		assert.Error(t, err, text)
	}
}

func TestAwaitGivesUpAfterTheGrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for work, want := range map[time.Duration]time.Duration{
			time.Second + searchGrace/2: time.Second + searchGrace/2,
			time.Hour:                   time.Second + searchGrace,
		} {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			start := time.Now()
			finished, err := await(ctx, searchGrace, func() (bool, error) { time.Sleep(work); return true, nil })
			assert.Equal(t, want, time.Since(start))
			assert.Equal(t, work == want, finished)
			assert.Equal(t, work != want, isOver(ctx, err))
			cancel()
		}
		time.Sleep(time.Hour) // the abandoned work has to end within the test
	})
}
