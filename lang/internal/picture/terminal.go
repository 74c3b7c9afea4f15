package picture

import (
	"slices"
	"strings"

	"bdds/lang/internal/typeset"
)

// widestRow is far past any screen. The work of wiring a row grows with the cube of its items.
const widestRow = 300

// Terminal draws g with box-drawing characters. The variables stand in the
// left margin, and a node shows its name, or its variable if it has none.
func Terminal(g Graph) ([]string, error) {
	l, err := arrange(g, func(it *item) {
		cells := typeset.Columns(face(it))
		it.left, it.right = float64(cells/2+1), float64((cells+1)/2+1)
		if it.shape == lane {
			it.left, it.right = 1, 1
		} else if it.shape != caption {
			it.left++
		}
	})
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(l.rows, func(row []*item) bool { return len(row) > widestRow }) {
		return nil, ErrTooBig
	}
	if width := l.alignLeft(); width*float64(len(l.rows)) > 40*mostItems {
		return nil, ErrTooBig
	}
	indent := 0
	for _, variable := range l.variables {
		indent = max(indent, typeset.Columns(variable))
	}
	var lines []string
	put := func(variable, line string) {
		lines = append(lines, strings.TrimRight("  "+typeset.Pad(typeset.Printable(variable), indent)+"  "+line, " "))
	}
	for i, row := range l.rows {
		if len(row) == 0 {
			continue
		}
		put(l.variables[i], drawRow(row))
		if i+1 < len(l.rows) {
			for _, line := range drawChannel(l.rows[i+1]) {
				put("", line)
			}
		}
	}
	return lines, nil
}

// face is the text that stands for an item.
func face(it *item) string {
	switch {
	case it.shape == lane:
		return string(upright[it.down[0].branch])
	case it.shape == square:
		return "[" + it.text + "]"
	case it.shape == caption:
		return it.text
	case it.name != "":
		return "(" + it.name + ")"
	}
	return "(" + typeset.Printable(it.text) + ")"
}

func drawRow(row []*item) string {
	var b strings.Builder
	column := 0
	for _, it := range row {
		text := face(it)
		cells := typeset.Columns(text)
		start := int(it.x) - cells/2
		b.WriteString(strings.Repeat(" ", start-column) + text)
		column = start + cells
	}
	return b.String()
}
