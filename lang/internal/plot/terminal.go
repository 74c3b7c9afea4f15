package plot

import (
	"fmt"
	"math"
	"strings"

	"bdds/lang/internal/show"
	"bdds/lang/internal/typeset"
)

// Partial blocks, by eighths.
var (
	rising   = []rune(" ▁▂▃▄▅▆▇█")
	widening = []rune(" ▏▎▍▌▋▊▉█")
)

// eighths scales v against top to a bar of the given cells. What is not zero stays visible.
func eighths(v, top float64, cells int) int {
	if v <= 0 {
		return 0
	}
	return max(1, int(math.Round(v/top*float64(8*cells))))
}

// Columns draws the first series of c as upright bars from zero, within the given width.
func Columns(c Chart, width int) []string {
	const rows, margin, widestBar = 6, 11, 4
	all := c.points(c.Series[0])
	if len(all) == 0 {
		return nil
	}
	room := max(8, width-margin-3)
	points := peaks(all, room)
	top := peaks(points, 1)[0].y
	cells := min(widestBar, room/len(points))
	lines := []string{c.Title + ", by " + c.XLabel}
	for row := rows - 1; row >= 0; row-- {
		line := typeset.Pad("", margin) + " │"
		if row == rows-1 {
			line = typeset.PadLeft(number(top), margin) + " ┤"
		}
		for _, p := range points {
			block := rising[min(8, max(0, eighths(p.y, top, rows)-8*row))]
			line += typeset.Pad(strings.Repeat(string(block), max(1, cells-1)), cells)
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	length := cells * len(points)
	scale := number(all[0].x)
	if len(all) > 1 {
		scale += " " + typeset.PadLeft(number(all[len(all)-1].x), length-len(scale)-min(2, cells))
	}
	return append(lines,
		typeset.PadLeft("0", margin)+" └"+strings.Repeat("─", length),
		typeset.Pad("", margin+2)+scale)
}

// A Level is a variable, and the number of a BDD's nodes that test it.
type Level struct {
	Variable string
	Nodes    int
}

// Profile draws a bar for each level, within the given width. Where there are more
// levels than lines, a bar stands for several and shows the widest of them.
func Profile(levels []Level, width, lines int) []string {
	const longestBar = 48
	each := max(1, (len(levels)+lines-1)/lines)
	var bars []Level
	names, top := 0, 0
	for i := 0; i < len(levels); i += each {
		stretch := levels[i:min(i+each, len(levels))]
		bar := Level{Variable: typeset.Shorten(stretch[0].Variable, width/3)}
		if len(stretch) > 1 {
			bar.Variable += " .. " + typeset.Shorten(stretch[len(stretch)-1].Variable, width/4)
		}
		for _, level := range stretch {
			bar.Nodes = max(bar.Nodes, level.Nodes)
		}
		bars = append(bars, bar)
		names, top = max(names, typeset.Columns(bar.Variable)), max(top, bar.Nodes)
	}
	digits := len(show.Commas(top))
	cells := max(1, min(longestBar, 2*top, width-names-digits-6))
	var out []string
	for _, bar := range bars {
		n := eighths(float64(bar.Nodes), float64(top), cells)
		line := fmt.Sprintf("  %s  %*s %s%c", typeset.Pad(bar.Variable, names), digits, show.Commas(bar.Nodes),
			strings.Repeat("█", n/8), widening[n%8])
		out = append(out, strings.TrimRight(line, " "))
	}
	if each > 1 {
		out = append(out, fmt.Sprintf("  (each bar is the widest of %s levels)", show.Commas(each)))
	}
	return out
}
