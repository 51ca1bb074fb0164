// Package cactus lays out a cactus plot: for each tool, its times on the problems that it solved, in rising order.
// A plotting library would add megabytes of fonts to the binary, and milliseconds to each start of the prover.
package cactus

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// The drawing area, in pixels from its top left corner.
	width, height = 760, 380
	// The time axis is logarithmic. Below a millisecond nothing is measured, and above 10^10 s lies no limit.
	lowestDecade, highestDecade = -3, 10
	// mostTicks keeps the labels of the problem axis apart.
	mostTicks = 10
	// colours is the size of the page's palette.
	colours = 7
)

// Series is one tool's results.
type Series struct {
	Name string
	// Seconds is in rising order.
	Seconds []float64
	// Limit, if not zero, is drawn as a line.
	Limit float64
	// Foreign says that the times come from another machine.
	Foreign bool
}

// Tick is a label on an axis.
type Tick struct {
	At    float64
	Label string
}

// Curve is a series as the points of an SVG polyline.
type Curve struct {
	Series
	Points string
	Colour int
}

// Plot is what a page needs to draw.
type Plot struct {
	Width, Height           int
	Problems, Times, Limits []Tick
	Curves                  []Curve

	// problems is the end of one axis, and low and high are the decades at the ends of the other.
	problems, low, high int
}

// New scales the axes so that every series fits.
func New(all []Series) *Plot {
	p := &Plot{Width: width, Height: height, problems: 1, low: -1, high: 0}
	for _, series := range all {
		p.problems = max(p.problems, len(series.Seconds))
		for _, seconds := range series.Seconds {
			p.include(seconds)
		}
		if series.Limit > 0 {
			p.include(series.Limit)
		}
	}
	step := tickStep(p.problems)
	p.problems = (p.problems + step - 1) / step * step
	for n := 0; n <= p.problems; n += step {
		p.Problems = append(p.Problems, Tick{At: p.x(n), Label: strconv.Itoa(n)})
	}
	for decade := p.low; decade <= p.high; decade++ {
		p.Times = append(p.Times, p.timeTick(math.Pow10(decade)))
	}
	for i, series := range all {
		p.Curves = append(p.Curves, Curve{Series: series, Points: p.points(series.Seconds), Colour: i % colours})
		if series.Limit > 0 {
			p.Limits = append(p.Limits, p.timeTick(series.Limit))
		}
	}
	return p
}

func exponent(seconds float64) float64 {
	return min(math.Log10(max(seconds, math.Pow10(lowestDecade))), highestDecade)
}

func (p *Plot) include(seconds float64) {
	p.low = max(min(p.low, int(math.Floor(exponent(seconds)))), lowestDecade)
	p.high = max(p.high, int(math.Ceil(exponent(seconds))))
}

// tickStep is 1, 2 or 5 times a power of ten.
func tickStep(problems int) int {
	for power := 1; ; power *= 10 {
		for _, step := range []int{power, 2 * power, 5 * power} {
			if problems <= step*mostTicks {
				return step
			}
		}
	}
}

func rounded(pixels float64) float64 { return math.Round(pixels*10) / 10 }

func (p *Plot) x(solved int) float64 { return rounded(width * float64(solved) / float64(p.problems)) }

func (p *Plot) y(seconds float64) float64 {
	return rounded(height * (float64(p.high) - exponent(seconds)) / float64(p.high-p.low))
}

func (p *Plot) timeTick(seconds float64) Tick {
	return Tick{At: p.y(seconds), Label: strconv.FormatFloat(seconds, 'f', -1, 64)}
}

// points begins level with the first problem, so that a single one shows too.
func (p *Plot) points(times []float64) string {
	if len(times) == 0 {
		return ""
	}
	var out strings.Builder
	fmt.Fprintf(&out, "0,%g", p.y(times[0]))
	for i, seconds := range times {
		fmt.Fprintf(&out, " %g,%g", p.x(i+1), p.y(seconds))
	}
	return out.String()
}
