package picture

import (
	"fmt"
	"strings"

	"bdds/lang/internal/typeset"
)

// The colours of all formats.
const (
	inkColour  = "1f2933"
	nodeColour = "eaf2fb"
	leafColour = "f3f3f0"
	nameColour = "0b62a4"
	markColour = "ffd98a"
)

// SVG draws g as an SVG image, which is also fit to stand inside an HTML page.
func SVG(g Graph) (string, error) {
	f, err := newFigure(g)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g"`+
		` font-family="Helvetica, Arial, sans-serif" font-size="%g" text-anchor="middle" fill="#%s">`+"\n",
		f.width, f.height, textSize, inkColour)
	b.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	fmt.Fprintf(&b, `<g fill="none" stroke="#%s" stroke-width="1.5">`+"\n", inkColour)
	looks := [...]string{low: `class="low" stroke-dasharray="5 4"`, high: `class="high"`, entry: `stroke="#8a949e"`}
	for _, s := range f.strokes() {
		fmt.Fprintf(&b, `<path %s d="M%.1f %.1f`, looks[s.branch], s.curves[0][0].x, s.curves[0][0].y)
		for _, c := range s.curves {
			fmt.Fprintf(&b, "C%.1f %.1f %.1f %.1f %.1f %.1f", c[1].x, c[1].y, c[2].x, c[2].y, c[3].x, c[3].y)
		}
		b.WriteString("\"/>\n")
	}
	for it := range f.all {
		fill := `fill="#` + nodeColour + `"`
		if it.marked {
			fill = `class="marked" fill="#` + markColour + `"`
		}
		switch at, half := f.centre(it), halfWidth(it); {
		case it.shape == round && half == radius:
			fmt.Fprintf(&b, `<circle cx="%.1f" cy="%.1f" r="%g" %s/>`+"\n", at.x, at.y, radius, fill)
		case it.shape == round:
			fmt.Fprintf(&b, `<ellipse cx="%.1f" cy="%.1f" rx="%g" ry="%g" %s/>`+"\n", at.x, at.y, half, radius, fill)
		case it.shape == square:
			fmt.Fprintf(&b, `<rect x="%.1f" y="%.1f" width="%g" height="%[3]g" fill="#%s"/>`+"\n", at.x-half, at.y-half, 2*half, leafColour)
		}
	}
	b.WriteString("</g>\n")
	for it := range f.all {
		at := f.centre(it)
		if it.text != "" {
			fmt.Fprintf(&b, `<text x="%.1f" y="%.1f">%s</text>`+"\n", at.x, at.y+0.33*textSize, svgText(it.text))
		}
		if it.name != "" {
			fmt.Fprintf(&b, `<text x="%.1f" y="%.1f" font-size="%g" text-anchor="start" fill="#%s">%s</text>`+"\n",
				at.x+halfWidth(it)+nameGap, at.y+0.33*nameSize, nameSize, nameColour, typeset.XML(it.name))
		}
	}
	b.WriteString("</svg>\n")
	return b.String(), nil
}
