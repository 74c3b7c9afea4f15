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
	var g Growth
	for _, c := range charts {
		g = append(g, GrowthChart{Chart: c})
	}
	return g.SVG()
}

// A GrowthChart is a Chart whose Y axis is logarithmic.
type GrowthChart struct {
	Chart
	LinearX bool     // exponential growth is a straight line, and not polynomial growth
	Stopped []Series // for each of the chart's series, the runs that met a limit; they are marked with crosses
}

// Growth is charts, to be drawn one below the other.
type Growth []GrowthChart

// SVG draws them for a browser.
func (g Growth) SVG() string { return plot.SVG(g.plots()...) }

// TikZ draws them for LaTeX, which takes the file as a document or as an input.
func (g Growth) TikZ() string { return plot.TikZ(g.plots()...) }

func (g Growth) plots() []plot.Chart {
	plots := make([]plot.Chart, len(g))
	for i, c := range g {
		plots[i] = plot.Chart{Title: c.Title, XLabel: c.XLabel, YLabel: c.YLabel, LogX: !c.LinearX, LogY: true}
		for k, s := range c.Series {
			line := plot.Series{Name: s.Name, X: s.X, Y: s.Y}
			if k < len(c.Stopped) {
				line.Stopped.X, line.Stopped.Y = c.Stopped[k].X, c.Stopped[k].Y
			}
			plots[i].Series = append(plots[i].Series, line)
		}
	}
	return plots
}
