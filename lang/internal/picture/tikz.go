package picture

import (
	"fmt"
	"strings"

	"bdds/lang/internal/typeset"
)

const tikzOptions = `x=%.4fpt, y=-%.4[1]fpt, line width=0.7pt,
    every node/.style={inner sep=0pt, scale=%.3f},
    high/.style={}, low/.style={dash pattern=on 3pt off 2.4pt}, entry/.style={gray},
    test/.style={fill=bddsnode}, leaf/.style={fill=bddsleaf},
    node name/.style={anchor=west, font=\scriptsize, text=bddsname}`

const tikzHead = `  \definecolor{bddsnode}{HTML}{%s}
  \definecolor{bddsleaf}{HTML}{%s}
  \definecolor{bddsname}{HTML}{%s}
  \useasboundingbox (0,0) rectangle (%g,%g);
`

// TikZ draws g for LaTeX.
func TikZ(g Graph) (string, error) {
	f, err := newFigure(g)
	if err != nil {
		return "", err
	}
	// A pixel is as many points as make the text 10 points high, unless TeX's lengths would overflow.
	const usualPixel, longestSide = 10 / textSize, 14000.0
	shrink := min(1, longestSide/max(f.width, f.height))
	var b strings.Builder
	fmt.Fprintf(&b, tikzHead, strings.ToUpper(nodeColour), strings.ToUpper(leafColour), strings.ToUpper(nameColour), f.width*shrink, f.height*shrink)
	at := func(p point) string { return fmt.Sprintf("(%.1f,%.1f)", p.x*shrink, p.y*shrink) }
	looks := [...]string{low: "low", high: "high", entry: "entry"}
	for _, s := range f.strokes() {
		fmt.Fprintf(&b, `  \draw[%s] %s`, looks[s.branch], at(s.curves[0][0]))
		for _, c := range s.curves {
			fmt.Fprintf(&b, "\n    .. controls %s and %s .. %s", at(c[1]), at(c[2]), at(c[3]))
		}
		b.WriteString(";\n")
	}
	for it := range f.all {
		centre, half := f.centre(it), halfWidth(it)
		switch it.shape {
		case round:
			fmt.Fprintf(&b, "  \\draw[test] %s ellipse (%.1f and %.1f);\n", at(centre), half*shrink, radius*shrink)
		case square:
			fmt.Fprintf(&b, "  \\draw[leaf] %s rectangle %s;\n", at(point{centre.x - half, centre.y - half}), at(point{centre.x + half, centre.y + half}))
		}
		if it.text != "" {
			fmt.Fprintf(&b, "  \\node at %s {%s};\n", at(centre), texText(it.text))
		}
		if it.name != "" {
			fmt.Fprintf(&b, "  \\node[node name] at %s {%s};\n", at(point{centre.x + half + nameGap, centre.y}), typeset.TeX(it.name))
		}
	}
	options := fmt.Sprintf(tikzOptions, usualPixel, shrink)
	return typeset.TikZ(f.width*shrink*usualPixel, f.height*shrink*usualPixel, options, b.String()), nil
}
