package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"bdds/lang/internal/typeset"
)

// The measures of one chart, in pixels.
const (
	frameWidth, frameHeight = 560.0, 250.0
	marginLeft, marginTop   = 116.0, 44.0
	chartHeight             = marginTop + frameHeight + 58
	legendLine              = 22.0
	mostMarkers             = 80 // more would hide the line
)

// The colours stay apart for colour-blind readers, and the markers in grey print.
var (
	colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"}
	markers = []string{
		"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
		"m-3.5-3.5h7v7h-7z",
		"m0-5l4.5 8h-9z",
		"m0-5l5 5l-5 5l-5-5z",
		"m0 5l4.5-8h-9z",
	}
)

// SVG draws the charts one below the other.
func SVG(charts ...Chart) string {
	var body strings.Builder
	legend, height := 0.0, 0.0
	for _, c := range charts {
		fmt.Fprintf(&body, "<g transform=\"translate(%g %g)\">\n", marginLeft, height+marginTop)
		c.draw(&body)
		body.WriteString("</g>\n")
		height += max(chartHeight, marginTop+legendLine*float64(len(c.Series)+1))
		if c.anyStopped() {
			legend = max(legend, math.Ceil(typeset.Extent(stoppedLegend, 14))+40)
		}
		for _, s := range c.Series {
			if s.Name != "" {
				legend = max(legend, math.Ceil(typeset.Extent(s.Name, 14))+40)
			}
		}
	}
	width := marginLeft + frameWidth + 36 + legend
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g"`+
		` font-family="Helvetica, Arial, sans-serif" font-size="14" fill="#222">`+"\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n", width, height, body.String())
}

func (c Chart) draw(b *strings.Builder) {
	xAxis, yAxis := c.axes()
	x := func(v float64) float64 { return xAxis.share(v) * frameWidth }
	y := func(v float64) float64 { return (1 - yAxis.share(v)) * frameHeight }
	grid := func(xs, ys []float64, colour string) {
		fmt.Fprintf(b, `<path stroke="%s" d="M0 0`, colour)
		for _, v := range xs {
			fmt.Fprintf(b, "M%.1f 0v%g", x(v), frameHeight)
		}
		for _, v := range ys {
			fmt.Fprintf(b, "M0 %.1fh%g", y(v), frameWidth)
		}
		b.WriteString("\"/>\n")
	}
	grid(xAxis.minor, yAxis.minor, "#f1f1f1")
	grid(xAxis.ticks, yAxis.ticks, "#dcdcdc")
	fmt.Fprintf(b, `<rect width="%g" height="%g" fill="none" stroke="#555"/>`+"\n", frameWidth, frameHeight)
	for _, v := range xAxis.ticks {
		label(b, x(v), frameHeight+20, `text-anchor="middle"`, number(v))
	}
	widest := 0.0
	for _, v := range yAxis.ticks {
		widest = max(widest, typeset.Extent(number(v), 14))
		label(b, -8, y(v)+5, `text-anchor="end"`, number(v))
	}
	label(b, frameWidth/2, -14, `text-anchor="middle" font-size="17" font-weight="bold"`, typeset.Shorten(c.Title, 64))
	label(b, frameWidth/2, frameHeight+42, `text-anchor="middle"`, c.XLabel)
	label(b, -frameHeight/2, max(14-marginLeft, -22-widest), `text-anchor="middle" transform="rotate(-90)"`, c.YLabel)

	for i, s := range c.Series {
		colour, marker := colours[i%len(colours)], markers[i%len(markers)]
		points := c.points(s)
		fmt.Fprintf(b, `<polyline fill="none" stroke="%s" stroke-width="2" stroke-linejoin="round" points="`, colour)
		for _, p := range peaks(points, 2*int(frameWidth)) {
			fmt.Fprintf(b, "%.1f,%.1f ", x(p.x), y(p.y))
		}
		b.WriteString("\"/>\n")
		if len(points) <= mostMarkers {
			for _, p := range points {
				note := strings.TrimSpace(fmt.Sprintf("%s (%s, %s)", p.note, number(p.x), number(p.y)))
				fmt.Fprintf(b, `<path fill="%s" d="M%.1f %.1f%s"><title>%s</title></path>`+"\n",
					colour, x(p.x), y(p.y), marker, typeset.XML(note))
			}
		}
		for _, p := range c.stopped(s) {
			cross(b, colour, x(p.x), y(p.y))
		}
		if s.Name != "" {
			left, top := frameWidth+16, 10+legendLine*float64(i)
			fmt.Fprintf(b, `<path stroke="%s" stroke-width="2" d="M%g %gh26"/>`, colour, left, top)
			fmt.Fprintf(b, `<path fill="%s" d="M%g %g%s"/>`, colour, left+13, top, marker)
			label(b, left+34, top+5, `text-anchor="start"`, s.Name)
		}
	}
	if c.anyStopped() {
		left, top := frameWidth+16, 10+legendLine*float64(len(c.Series))
		cross(b, "#555", left+13, top)
		label(b, left+34, top+5, `text-anchor="start"`, stoppedLegend)
	}
}

func cross(b *strings.Builder, colour string, x, y float64) {
	fmt.Fprintf(b, `<path stroke="%s" stroke-width="2" d="M%.1f %.1fm-5-5l10 10m0-10l-10 10"><title>%s</title></path>`+"\n", colour, x, y, stoppedLegend)
}

func label(b *strings.Builder, x, y float64, attributes, text string) {
	if text != "" {
		fmt.Fprintf(b, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, typeset.XML(text))
	}
}

// peaks thins the points out to at most n. It keeps the highest of each
// stretch, because the peak is what decides whether a proof fits in memory.
func peaks(points []point, n int) []point {
	if len(points) <= n {
		return points
	}
	kept := make([]point, n)
	for i := range kept {
		stretch := points[i*len(points)/n : (i+1)*len(points)/n]
		kept[i] = slices.MaxFunc(stretch, func(p, q point) int { return cmp.Compare(p.y, q.y) })
	}
	return kept
}
