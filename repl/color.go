package repl

import (
	"os"
	"strings"

	"github.com/fatih/color"

	"bdds/lang"
	"bdds/repl/internal/cells"
)

// A ColorMode says when a [Console] uses colour.
type ColorMode uint8

// The colour modes.
const (
	ColorAuto ColorMode = iota // on a terminal, unless NO_COLOR is set
	ColorAlways
	ColorNever
)

func (m ColorMode) enabled(terminal bool) bool {
	if m == ColorAuto {
		return terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	}
	return m == ColorAlways
}

// A palette gives the styles their colours. The nil palette has none.
type palette map[lang.Style]*color.Color

// newPalette keeps to the basic colours, which the user's theme makes readable on its background.
func newPalette() palette {
	p := palette{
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

// paint colours text, which can then set no colour of its own.
func (p palette) paint(style lang.Style, text string) string {
	text = cells.Printable(text)
	if c := p[style]; c != nil && text != "" {
		return c.Sprint(text)
	}
	return text
}

func (p palette) line(line lang.Line) string {
	var painted strings.Builder
	for _, span := range line {
		painted.WriteString(p.paint(span.Style, span.Text))
	}
	return painted.String()
}
