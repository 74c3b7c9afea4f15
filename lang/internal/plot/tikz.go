package plot

import (
	"fmt"
	"strings"

	"bdds/lang/internal/typeset"
)

// pixel is in points. A chart then fits the text of a one-column page.
const pixel = 0.49

// tikzMarkers needs no library of TikZ: the marks that it has built in are these two, and the cross.
var tikzMarkers = []string{"mark=*", "mark=+, mark size=3pt", "mark=*, mark options={fill=white}"}

// TikZ draws the charts one below the other, for LaTeX. The legend stands in the frame's upper left corner, which growth leaves empty.
func TikZ(charts ...Chart) string {
	const marginRight = 24
	var b strings.Builder
	for i, colour := range colours {
		fmt.Fprintf(&b, "  \\definecolor{bdds%d}{HTML}{%s}\n", i, strings.ToUpper(colour[1:]))
	}
	width, height := marginLeft+frameWidth+marginRight, chartHeight*float64(len(charts))
	fmt.Fprintf(&b, "  \\useasboundingbox (0,0) rectangle (%g,%g);\n", width, -height)
	for i, c := range charts {
		fmt.Fprintf(&b, "  \\begin{scope}[shift={(%g,%g)}]\n", marginLeft, -chartHeight*float64(i)-marginTop-frameHeight)
		c.drawTikZ(&b)
		b.WriteString("  \\end{scope}\n")
	}
	options := fmt.Sprintf(`x=%gpt, y=%[1]gpt, font=\scriptsize, mark size=1.5pt`, pixel)
	return typeset.TikZ(width*pixel, height*pixel, options, b.String())
}

func (c Chart) drawTikZ(b *strings.Builder) {
	const stopped = "only marks, mark=x, mark size=3pt"
	xAxis, yAxis := c.axes()
	x := func(v float64) float64 { return xAxis.share(v) * frameWidth }
	y := func(v float64) float64 { return yAxis.share(v) * frameHeight }
	node := func(options string, x, y float64, text string) {
		fmt.Fprintf(b, "    \\node[%s] at (%.1f,%.1f) {%s};\n", options, x, y, text)
	}
	plot := func(colour, options string, points []point) {
		if len(points) == 0 {
			return
		}
		fmt.Fprintf(b, "    \\draw[%s, thick] plot[%s] coordinates {", colour, options)
		for _, p := range points {
			fmt.Fprintf(b, "(%.1f,%.1f) ", x(p.x), y(p.y))
		}
		b.WriteString("};\n")
	}
	for _, v := range xAxis.ticks {
		fmt.Fprintf(b, "    \\draw[black!12] (%.1f,0) -- +(0,%g);\n", x(v), frameHeight)
		node("below", x(v), 0, typeset.TeX(number(v)))
	}
	widest := 0.0
	for _, v := range yAxis.ticks {
		fmt.Fprintf(b, "    \\draw[black!12] (0,%.1f) -- +(%g,0);\n", y(v), frameWidth)
		node("left", 0, y(v), typeset.TeX(number(v)))
		widest = max(widest, typeset.Extent(number(v), 14))
	}
	fmt.Fprintf(b, "    \\draw (0,0) rectangle (%g,%g);\n", frameWidth, frameHeight)
	node(`above, font=\footnotesize\bfseries`, frameWidth/2, frameHeight, typeset.TeX(typeset.Shorten(c.Title, 56)))
	node("below", frameWidth/2, -22, typeset.TeX(c.XLabel))
	node("rotate=90", max(10-marginLeft, -26-widest), frameHeight/2, typeset.TeX(c.YLabel))

	top := frameHeight
	legend := func(colour, options, text string) {
		top -= 0.8 * legendLine
		fmt.Fprintf(b, "    \\draw[%s, thick] plot[%s, mark indices=2] coordinates {(8,%.1f) (21,%.1[3]f) (34,%.1[3]f)};\n", colour, options, top)
		node("right", 34, top, text)
	}
	for i, s := range c.Series {
		colour, marker := fmt.Sprint("bdds", i%len(colours)), tikzMarkers[i%len(tikzMarkers)]
		points := c.points(s)
		if len(points) > mostMarkers {
			marker = "no marks"
		}
		plot(colour, marker, peaks(points, int(frameWidth)))
		plot(colour, stopped, c.stopped(s))
		if s.Name != "" {
			legend(colour, marker, texName(s.Name))
		}
	}
	if c.anyStopped() {
		legend("black!70", stopped, stoppedLegend)
	}
}

// texName sets the fit that ends the name of a series, such as `~ n^2.00`, as a formula would be.
func texName(name string) string {
	at := strings.LastIndex(name, "~ ")
	base, exponent, ok := strings.Cut(name[max(at, 0):], "^")
	if at < 0 || !ok {
		return typeset.TeX(name)
	}
	return typeset.TeX(name[:at]) + `$\sim$` + typeset.TeX(base[1:]) + `\textsuperscript{` + typeset.TeX(exponent) + "}"
}
