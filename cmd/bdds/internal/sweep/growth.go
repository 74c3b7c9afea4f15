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
// a limit are left out, since their figures would understate the growth.
func (g Grid) series(runs []Run, m measure) []lang.Series {
	axis := g.axis()
	if axis < 0 {
		return nil
	}
	x := func(r Run) float64 {
		value, _ := strconv.ParseFloat(r.Point[axis], 64) // the axis has only numbers
		return value
	}
	var all []lang.Series
	place := map[string]int{}
	for _, run := range slices.SortedStableFunc(slices.Values(runs), func(a, b Run) int { return cmp.Compare(x(a), x(b)) }) {
		if run.Stopped != "" {
			continue
		}
		name := g.others(run.Point, axis)
		if _, known := place[name]; !known {
			place[name] = len(all)
			all = append(all, lang.Series{Name: name})
		}
		s := &all[place[name]]
		s.X, s.Y = append(s.X, x(run)), append(s.Y, m.of(run))
	}
	return all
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

// exponent fits y = c·x^e by least squares on the logarithms. It needs positive points at two different x.
func exponent(s lang.Series) (e float64, ok bool) {
	var n, sumX, sumY, sumXX, sumXY float64
	for i := range s.X {
		if s.X[i] > 0 && s.Y[i] > 0 {
			x, y := math.Log(s.X[i]), math.Log(s.Y[i])
			n, sumX, sumY, sumXX, sumXY = n+1, sumX+x, sumY+y, sumXX+x*x, sumXY+x*y
		}
	}
	spread := n*sumXX - sumX*sumX
	if spread < 1e-12*n*n || n < 2 {
		return 0, false
	}
	return (n*sumXY - sumX*sumY) / spread, true
}

// SVG draws each measure against the axis, on logarithmic scales.
func (g Grid) SVG(title string, runs []Run) string {
	axis := g[g.axis()].Name
	var charts []lang.Chart
	for _, m := range slices.Backward(measures) {
		chart := lang.Chart{Title: title + ": " + m.title, XLabel: axis, YLabel: m.title, Series: g.series(runs, m)}
		for i, s := range chart.Series {
			if e, ok := exponent(s); ok {
				chart.Series[i].Name = strings.TrimSpace(s.Name + " ~ " + power(axis, e))
			}
		}
		charts = append(charts, chart)
	}
	return lang.LogLogSVG(charts...)
}

func power(base string, exponent float64) string {
	return base + "^" + strconv.FormatFloat(math.Round(exponent*100)/100+0, 'f', 2, 64)
}
