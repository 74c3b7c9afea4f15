package sweep

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"bdds/lang"
)

// A Run is what came of one point.
type Run struct {
	Point Point
	lang.Summary
	Result  string // sat, unsat or unknown
	Stopped string // the limit that ended it, if any, or how it was lost
	Lost    bool   // its process gave no report
}

// A measure is a figure whose growth is of interest.
type measure struct {
	title string
	of    func(Run) float64
}

var measures = []measure{
	{"peak nodes", func(r Run) float64 { return float64(r.PeakNodes) }},
	{"proof clauses", func(r Run) float64 { return float64(r.ProofClauses) }},
	{"seconds", func(r Run) float64 { return r.Elapsed.Seconds() }},
}

// series gives a line for each setting of the other parameters. Runs that met
// a limit are kept apart, since their figures would understate the growth.
func (g Grid) series(runs []Run, m measure) (finished, stopped []lang.Series) {
	axis := g.axis()
	if axis < 0 {
		return nil, nil
	}
	x := func(r Run) float64 {
		value, _ := strconv.ParseFloat(r.Point[axis], 64) // the axis has only numbers
		return value
	}
	place := map[string]int{}
	for _, run := range slices.SortedStableFunc(slices.Values(runs), func(a, b Run) int { return cmp.Compare(x(a), x(b)) }) {
		if run.Lost {
			continue
		}
		name := g.others(run.Point, axis)
		if _, known := place[name]; !known {
			place[name] = len(finished)
			finished, stopped = append(finished, lang.Series{Name: name}), append(stopped, lang.Series{})
		}
		s := &finished[place[name]]
		if run.Stopped != "" {
			s = &stopped[place[name]]
		}
		s.X, s.Y = append(s.X, x(run)), append(s.Y, m.of(run))
	}
	return finished, stopped
}

// others names the values at a point of the parameters that vary, but for the axis.
func (g Grid) others(point Point, axis int) string {
	var settings []string
	for k, parameter := range g {
		if k != axis && len(parameter.Values) > 1 {
			settings = append(settings, parameter.Name+"="+point[k])
		}
	}
	return strings.Join(settings, " ")
}

// A fit is a straight line through the logarithms of a series: y = c·x^slope, or y = c·e^(slope·x).
type fit struct {
	slope       float64
	exponential bool
}

// bestFit takes the one that leaves less error, and the power if two points or a
// constant fit both. It needs positive points at two different x.
func bestFit(s lang.Series) (f fit, ok bool) {
	var xs, logXs, logYs []float64
	for i, x := range s.X {
		if x > 0 && s.Y[i] > 0 {
			xs, logXs, logYs = append(xs, x), append(logXs, math.Log(x)), append(logYs, math.Log(s.Y[i]))
		}
	}
	if len(xs) < 2 || slices.Min(logXs) == slices.Max(logXs) {
		return f, false
	}
	exponent, powerError := leastSquares(logXs, logYs)
	if rate, exponentialError := leastSquares(xs, logYs); exponentialError < powerError-1e-9 {
		return fit{rate, true}, true
	}
	return fit{slope: exponent}, true
}

// leastSquares returns the slope of the best line, and the sum of its squared errors.
func leastSquares(xs, ys []float64) (slope, squares float64) {
	var meanX, meanY, xx, xy, yy float64
	for i := range xs {
		meanX, meanY = meanX+xs[i]/float64(len(xs)), meanY+ys[i]/float64(len(xs))
	}
	for i := range xs {
		x, y := xs[i]-meanX, ys[i]-meanY
		xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
	}
	return xy / xx, yy - xy*xy/xx
}

// in writes the fit as n^2.00 or 1.62^n. A base near 1 gets the digits that it needs.
func (f fit) in(parameter string) string {
	if f.exponential {
		digits := max(2, 1-int(math.Floor(math.Log10(math.Abs(f.slope)))))
		return strconv.FormatFloat(math.Exp(f.slope), 'f', digits, 64) + "^" + parameter
	}
	return parameter + "^" + strconv.FormatFloat(math.Round(f.slope*100)/100+0, 'f', 2, 64)
}

// Charts draws each measure against the axis, which is linear where a fit is exponential.
func (g Grid) Charts(title string, runs []Run) lang.Growth {
	axis := g[g.axis()].Name
	var charts lang.Growth
	for _, m := range slices.Backward(measures) {
		chart := lang.GrowthChart{Chart: lang.Chart{Title: title + ": " + m.title, XLabel: axis, YLabel: m.title}}
		chart.Series, chart.Stopped = g.series(runs, m)
		for i, s := range chart.Series {
			if f, ok := bestFit(s); ok {
				chart.Series[i].Name = strings.TrimSpace(s.Name + " ~ " + f.in(axis))
				chart.LinearX = chart.LinearX || f.exponential
			}
		}
		charts = append(charts, chart)
	}
	return charts
}
