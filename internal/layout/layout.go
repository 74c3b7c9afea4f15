// Package layout turns results and failures into lines of fixed-width text, with
// or without colour: for the terminal, for `--json` and for a notebook.
//
// What a user wrote can set no colour, and cannot steer a terminal.
package layout

import (
	"strings"

	"bdds/internal/cells"
	"bdds/internal/front"
	"bdds/lang"
)

// A Page is where text goes. The zero value has no colours, and lines of any length.
type Page struct {
	Palette Palette
	Width   int  // in columns, if positive
	Named   bool // a status line names its command, which nobody has just typed
}

// margin sets what the program says apart from what was typed.
const margin = "  "

// Result lays out any result but an image.
func (p Page) Result(result lang.Result) []string {
	if line, verdict, ok := front.VerdictLine(result); ok && verdict != lang.NoVerdict {
		return []string{p.Palette.Paint(line.Style, line.Text)}
	}
	var lines []string
	switch result := result.(type) {
	case lang.Text:
		for _, line := range result.Lines {
			lines = append(lines, p.fold(line)...)
		}
	case lang.Improvement:
		lines = []string{result.Lines[0].String()}
	case lang.Table:
		lines = p.table(result)
	case lang.Status:
		lines = p.status(result)
	case lang.Warning:
		lines = []string{p.Palette.Paint(lang.StyleNote, result.Text)}
	}
	return lines
}

// commandColumns is the room for the command on the status lines of a script.
const commandColumns = 28

func (p Page) status(status lang.Status) []string {
	var parts []string
	if p.Named {
		command := cells.Clip(status.Command, commandColumns)
		parts = append(parts, p.Palette.Paint(lang.StyleName, command)+cells.Pad(command, commandColumns))
	}
	for _, part := range front.StatusLineOf(status).Parts() {
		parts = append(parts, p.Palette.Line(part))
	}
	parts[0] = margin + parts[0]
	lines := cells.Fill(parts, "   ", margin+margin, p.Width)
	for _, note := range status.Notes {
		lines = append(lines, p.Note(note)...)
	}
	return lines
}

// Failure lays out an error, with its source line and its hint where it has them.
func (p Page) Failure(f front.Failure) []string {
	first, rest, more := strings.Cut(f.Headline(), "\n")
	lines := []string{p.Palette.Paint(lang.StyleBad, first)}
	if more {
		lines = append(lines, cells.Printable(rest))
	}
	if f.Source != "" {
		source, offset := excerpt(f.Source, f.Caret, p.Width-len(margin))
		lines = append(lines, margin+source, margin+strings.Repeat(" ", offset)+p.Palette.Paint(lang.StyleBad, "^"))
	}
	for hint := range strings.Lines(f.Hint) {
		lines = append(lines, p.Note(strings.TrimSuffix(hint, "\n"))...)
	}
	for _, detail := range f.Detail {
		lines = append(lines, p.Result(detail)...)
	}
	return lines
}

// Note lays out advice, wrapped to the width.
func (p Page) Note(text string) []string {
	lines := []string{text}
	if width := p.Width - len(margin); width > 0 {
		lines = cells.Wrap(text, width)
	}
	for i, line := range lines {
		lines[i] = margin + p.Palette.Paint(lang.StyleNote, line)
	}
	return lines
}

// excerpt fits a source line to the width, if that is positive, and returns the
// column of character number caret in it.
func excerpt(source string, caret, width int) (line string, column int) {
	runes := []rune(strings.ReplaceAll(cells.Printable(source), "\t", " "))
	caret = min(max(caret, 0), len(runes))
	before, after := runes[:caret], string(runes[caret:])
	if width > 1 && cells.Width(string(runes)) >= width {
		for len(before) > 1 && cells.Width(string(before)) > width/2 {
			before = before[1:]
			before[0] = '…'
		}
		after = cells.Clip(after, width-1-cells.Width(string(before)))
	}
	return string(before) + after, cells.Width(string(before))
}
