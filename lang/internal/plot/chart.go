// Package plot draws charts of plain numbers, as SVG, as TikZ and as lines for a terminal.
// A point that an axis cannot show (not finite, or not positive on a logarithmic
// axis) is left out, and the same chart always gives the same bytes.
package plot

import (
	"math"
	"slices"
	"strconv"

	"bdds/lang/internal/show"
)

// A Chart is some series over one pair of axes.
type Chart struct {
	Title          string
	XLabel, YLabel string
	LogX, LogY     bool
	Series         []Series
}

// A Series is a named line through the points (X[i], Y[i]).
type Series struct {
	Name  string
	X, Y  []float64
	Notes []string // optional: what to say about each point under the mouse
	// Stopped are points whose true values lie higher. They are crossed, and not joined.
	Stopped struct{ X, Y []float64 }
}

const stoppedLegend = "stopped at a limit"

type point struct {
	x, y float64
	note string
}

func shows(v float64, log bool) bool { return math.Abs(v) < 1e300 && (!log || v > 1e-300) }

// points lists what the chart's axes can show of s.
func (c Chart) points(s Series) []point {
	var points []point
	for i := range min(len(s.X), len(s.Y)) {
		if p := (point{x: s.X[i], y: s.Y[i]}); shows(p.x, c.LogX) && shows(p.y, c.LogY) {
			if i < len(s.Notes) {
				p.note = s.Notes[i]
			}
			points = append(points, p)
		}
	}
	return points
}

// stopped lists the stopped points of s. One whose value the axis cannot show has NaN.
func (c Chart) stopped(s Series) []point {
	var points []point
	for i := range min(len(s.Stopped.X), len(s.Stopped.Y)) {
		if p := (point{x: s.Stopped.X[i], y: s.Stopped.Y[i]}); shows(p.x, c.LogX) {
			if !shows(p.y, c.LogY) {
				p.y = math.NaN()
			}
			points = append(points, p)
		}
	}
	return points
}

func (c Chart) anyStopped() bool {
	return slices.ContainsFunc(c.Series, func(s Series) bool { return len(c.stopped(s)) > 0 })
}

// axes fits the two axes around all points.
func (c Chart) axes() (x, y axis) {
	var xs, ys []float64
	for _, s := range c.Series {
		for _, p := range append(c.points(s), c.stopped(s)...) {
			if xs = append(xs, p.x); !math.IsNaN(p.y) {
				ys = append(ys, p.y)
			}
		}
	}
	return fit(xs, c.LogX), fit(ys, c.LogY)
}

// An axis runs from its first tick to its last.
type axis struct {
	log   bool
	ticks []float64 // with a label
	minor []float64 // with a grid line only
}

func fit(values []float64, log bool) axis {
	lo, hi, whole := math.Inf(1), math.Inf(-1), true
	for _, v := range values {
		lo, hi, whole = min(lo, v), max(hi, v), whole && v == math.Trunc(v)
	}
	if len(values) == 0 {
		lo, hi = 1, 1
	}
	if log {
		return logAxis(lo, hi)
	}
	return linearAxis(min(lo, 0), max(hi, 0), whole)
}

// linearAxis steps by 1, 2 or 5 times a power of ten.
func linearAxis(lo, hi float64, whole bool) axis {
	const mostTicks = 6
	if hi-lo < 1e-300 {
		hi = lo + 1
	}
	rough := (hi - lo) / mostTicks
	if whole {
		rough = max(rough, 1)
	}
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power >= rough {
			step = factor * power
		}
	}
	var a axis
	for k := math.Floor(lo / step); k <= math.Ceil(hi/step); k++ {
		a.ticks = append(a.ticks, k*step)
	}
	return a
}

// logAxis labels the powers of ten, and on a short axis their doubles and halves too.
func logAxis(lo, hi float64) axis {
	const mostTicks = 10
	if lo == hi {
		lo, hi = lo/2, hi*2
	}
	first, last := int(math.Floor(math.Log10(lo))), int(math.Ceil(math.Log10(hi)))
	stride := (last-first)/mostTicks + 1
	factors := []float64{1}
	if hi/lo <= 200 {
		factors = []float64{1, 2, 5}
	}
	a := axis{log: true}
	for e := first; len(a.ticks) < 2 || a.last() < hi; e += stride {
		for _, factor := range factors {
			switch v := factor * math.Pow10(e); {
			case v <= lo:
				a.ticks = []float64{v}
			case len(a.ticks) == 0 || a.last() < hi:
				a.ticks = append(a.ticks, v)
			}
		}
	}
	for e := first; e < last && stride == 1; e++ {
		for factor := 2.0; factor < 10; factor++ {
			if v := factor * math.Pow10(e); a.ticks[0] < v && v < a.last() {
				a.minor = append(a.minor, v)
			}
		}
	}
	return a
}

func (a axis) last() float64 { return a.ticks[len(a.ticks)-1] }

// share tells how far along the axis v lies, from 0 to 1. NaN lies at its beginning.
func (a axis) share(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	lo, hi := a.ticks[0], a.last()
	if a.log {
		v, lo, hi = math.Log(v), math.Log(lo), math.Log(hi)
	}
	return (v - lo) / (hi - lo)
}

// number writes a value as a reader would: 0.01, 20, 1,000,000.
func number(v float64) string {
	if size := math.Abs(v); size >= 1000 && size < 1e11 {
		return show.Commas(int64(math.Round(v)))
	}
	return strconv.FormatFloat(v, 'g', 4, 64)
}
