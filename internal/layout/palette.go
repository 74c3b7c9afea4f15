package layout

import (
	"strings"

	"github.com/fatih/color"

	"bdds/internal/cells"
	"bdds/lang"
)

// A Palette gives the styles their colours. The nil palette has none.
type Palette map[lang.Style]*color.Color

// NewPalette keeps to the basic colours, which the user's theme makes readable on its background.
func NewPalette() Palette {
	p := Palette{
		lang.StyleFaint:   color.New(color.Faint),
		lang.StyleHeading: color.New(color.Bold),
		lang.StyleGood:    color.New(color.FgGreen),
		lang.StyleBad:     color.New(color.FgRed),
		lang.StyleNote:    color.New(color.FgYellow),
		lang.StyleCommand: color.New(color.FgBlue, color.Bold),
		lang.StyleKeyword: color.New(color.FgMagenta),
		lang.StyleName:    color.New(color.FgCyan),
		lang.StyleNumber:  color.New(color.FgYellow),
		lang.StyleStep:    color.New(color.FgYellow),
		lang.StyleString:  color.New(color.FgGreen),
		lang.StyleComment: color.New(color.Faint),
	}
	for _, c := range p {
		c.EnableColor() // the library would decide from standard output alone
	}
	return p
}

// Paint colours text, which can then set no colour of its own.
func (p Palette) Paint(style lang.Style, text string) string {
	text = cells.Printable(text)
	if c := p[style]; c != nil && text != "" {
		return c.Sprint(text)
	}
	return text
}

// Line colours the spans of a line.
func (p Palette) Line(line lang.Line) string {
	var painted strings.Builder
	for _, span := range line {
		painted.WriteString(p.Paint(span.Style, span.Text))
	}
	return painted.String()
}
