package editor

import (
	"fmt"
	"unicode/utf8"

	"bdds/internal/cells"
	"bdds/internal/front"
)

// menu lists the ways to complete a word. Tab steps through them.
type menu struct {
	start   int // where the word begins in the buffer
	choices []string
	chosen  int // -1 until the first step
}

// complete types what all completions share, and lists them if there are several.
func (e *Editor) complete() {
	word, choices := e.language.Complete(e.before())
	if len(choices) == 0 {
		return
	}
	start := e.cursor - utf8.RuneCountInString(word)
	if shared := front.SharedPrefix(choices); len(shared) > len(word) {
		e.replace(start, shared)
	}
	if len(choices) > 1 {
		e.menu = &menu{start: start, choices: choices, chosen: -1}
	}
}

func (e *Editor) cycle(step int) {
	m := e.menu
	if m == nil {
		return
	}
	if m.chosen += step; m.chosen < 0 {
		m.chosen = len(m.choices) - 1
	}
	m.chosen %= len(m.choices)
	e.replace(m.start, m.choices[m.chosen])
}

// rows lays out the page of choices that holds the chosen one, on at most half the screen.
func (m *menu) rows(columns, height int) []string {
	widest := 0
	for _, choice := range m.choices {
		widest = max(widest, cells.Width(choice))
	}
	perRow := max(1, (columns-1)/(widest+2))
	perPage := perRow * max(1, height/2-1)
	first := max(0, m.chosen) / perPage * perPage
	page := m.choices[first:min(len(m.choices), first+perPage)]

	rows := make([]string, (len(page)+perRow-1)/perRow)
	for i, choice := range page {
		mark := "  "
		if first+i == m.chosen {
			mark = " ›"
		}
		rows[i/perRow] += mark + cells.Printable(choice) + cells.Pad(choice, widest)
	}
	if left := len(m.choices) - first - len(page); left > 0 {
		rows = append(rows, fmt.Sprintf("  and %d more", left))
	}
	return rows
}
