package lang

import "bdds/lang/internal/plot"

// A Chart shows how some figure grows with a parameter.
type Chart struct {
	Title, XLabel, YLabel string
	Series                []Series
}

// A Series is a line through the points (X[i], Y[i]). If it has a name, the legend shows it.
type Series struct {
	Name string
	X, Y []float64
}

// LogLogSVG draws the charts one below the other, with both axes logarithmic, so
// that polynomial growth is a straight line. Points that are not positive are left out.
func LogLogSVG(charts ...Chart) string {
	plots := make([]plot.Chart, len(charts))
	for i, c := range charts {
		plots[i] = plot.Chart{Title: c.Title, XLabel: c.XLabel, YLabel: c.YLabel, LogX: true, LogY: true}
		for _, s := range c.Series {
			plots[i].Series = append(plots[i].Series, plot.Series{Name: s.Name, X: s.X, Y: s.Y})
		}
	}
	return plot.SVG(plots...)
}
