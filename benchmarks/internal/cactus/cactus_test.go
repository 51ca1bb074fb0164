package cactus

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTimesAreLogarithmic(t *testing.T) {
	plot := New([]Series{{Seconds: []float64{0.1, 1}, Limit: 10}, {Seconds: []float64{10}}})
	assert.Equal(t, []Tick{{380, "0.1"}, {190, "1"}, {0, "10"}}, plot.Times)
	assert.Equal(t, []Tick{{0, "0"}, {380, "1"}, {760, "2"}}, plot.Problems)
	assert.Equal(t, []Tick{{0, "10"}}, plot.Limits)
	assert.Equal(t, "0,380 380,380 760,190", plot.Curves[0].Points)
	assert.Equal(t, "0,0 380,0", plot.Curves[1].Points)
}

func TestExtremeTimesStayOnThePlot(t *testing.T) {
	plot := New([]Series{{Seconds: []float64{-1, 0, 1e300}}, {}})
	assert.Equal(t, "0,380 253.3,380 506.7,380 760,0", plot.Curves[0].Points)
	assert.Empty(t, plot.Curves[1].Points)
}

func TestTicksAreRound(t *testing.T) {
	plot := New([]Series{{Seconds: make([]float64, 834)}})
	assert.Len(t, plot.Problems, 10)
	assert.Equal(t, Tick{760, "900"}, plot.Problems[9])
}
