// Package cells measures and cuts text by the columns that it takes on a
// terminal. Colour sequences take none, and are never cut in two.
package cells

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
	"github.com/mitchellh/go-wordwrap"
)

// Reset is the sequence that ends every colour.
const Reset = "\x1b[0m"

// widths ignores the locale, where an East Asian one would make box-drawing characters double.
var widths runewidth.Condition

// Cell is one character, or one colour sequence.
type Cell struct {
	Text  string
	Width int
}

// IsColor reports whether c is a colour sequence.
func (c Cell) IsColor() bool { return len(c.Text) > 1 && c.Text[0] == '\x1b' }

// Of yields the cells of s in order.
func Of(s string) iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		for s != "" {
			r, size := utf8.DecodeRuneInString(s)
			if strings.HasPrefix(s, "\x1b[") {
				size = max(size, strings.IndexByte(s, 'm')+1)
			}
			if !yield(Cell{s[:size], widths.RuneWidth(r)}) {
				return
			}
			s = s[size:]
		}
	}
}

// Width returns the number of columns that s takes.
func Width(s string) int {
	total := 0
	for c := range Of(s) {
		total += c.Width
	}
	return total
}

// Clip shortens s to at most n columns, the last being an ellipsis.
func Clip(s string, n int) string {
	if Width(s) <= n {
		return s
	}
	var kept strings.Builder
	end := "…"
	for c := range Of(s) {
		if n -= c.Width; n < 1 {
			break
		}
		if c.IsColor() {
			end = "…" + Reset
		}
		kept.WriteString(c.Text)
	}
	return kept.String() + end
}

// Pad returns the spaces that fill s up to n columns.
func Pad(s string, n int) string {
	return strings.Repeat(" ", max(0, n-Width(s)))
}

// Fill lays parts out on lines of at most n columns, with gap between two on a
// line, and indent before each line but the first. No part is cut, and n = 0
// sets no bound.
func Fill(parts []string, gap, indent string, n int) []string {
	var lines []string
	var line strings.Builder
	used := 0
	for i, part := range parts {
		size := Width(part)
		switch {
		case i == 0:
		case n > 0 && used+len(gap)+size > n:
			lines = append(lines, line.String())
			line.Reset()
			line.WriteString(indent)
			used = len(indent)
		default:
			line.WriteString(gap)
			used += len(gap)
		}
		line.WriteString(part)
		used += size
	}
	return append(lines, line.String())
}

// Printable replaces the control characters in s, but for tabs and line ends,
// so that what a file holds cannot control the terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' && r != '\n' {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// Wrap breaks s, which holds no colour, into lines of at most n columns: at
// spaces, and inside a word only if that is wider than a line.
func Wrap(s string, n int) []string {
	return strings.Split(widths.Wrap(wordwrap.WrapString(s, uint(n)), n), "\n")
}
