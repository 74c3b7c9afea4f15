package layout

import (
	"slices"
	"strings"

	"bdds/internal/cells"
	"bdds/internal/front"
	"bdds/lang"
)

// fold breaks a long line at spaces, under a hanging indent. A line with no
// style is a user's text or a row of a picture, and stays as it is.
func (p Page) fold(line lang.Line) []string {
	text, width := line.String(), p.Width
	hang := text[:len(text)-len(strings.TrimLeft(text, " "))] + margin
	unstyled := !slices.ContainsFunc(line, func(span lang.Span) bool { return span.Style != lang.StylePlain })
	if unstyled || width-len(hang) < minColumnWidth || cells.Width(text) <= width {
		return []string{p.Palette.Line(line)}
	}
	var lines []string
	for i, piece := range wrap(line, width-len(hang)) {
		if i > 0 {
			piece = append(lang.Line{{Text: hang}}, piece...)
		}
		lines = append(lines, strings.TrimRight(p.Palette.Line(piece), " "))
	}
	return lines
}

const (
	columnGap      = "  "
	minColumnWidth = 12 // a column of text is not wrapped to less
)

func (p Page) table(t lang.Table) []string {
	rows := t.Rows
	if titles := front.Headings(t, lang.StyleHeading); titles != nil {
		rows = append([][]lang.Line{titles}, rows...)
	}
	widths := make([]int, len(t.Columns))
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths, t.Columns = append(widths, 0), append(t.Columns[:i:i], lang.Column{})
			}
			widths[i] = max(widths[i], cells.Width(cell.String()))
		}
	}
	if !shrink(widths, t.Columns, p.Width) {
		return p.records(t)
	}
	var lines []string
	for _, row := range rows {
		lines = append(lines, p.row(row, t.Columns, widths)...)
	}
	return lines
}

// shrink narrows the widest columns of text until the table fits, and reports whether it does.
func shrink(widths []int, columns []lang.Column, room int) bool {
	total := 0
	for _, width := range widths {
		total += len(columnGap) + width
	}
	for room > 0 && total > room {
		widest := -1
		for i, width := range widths {
			if !columns[i].Right && width > minColumnWidth && (widest < 0 || width > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			return false
		}
		widths[widest]--
		total--
	}
	return true
}

// row lays out one row, on as many lines as its cells need.
func (p Page) row(row []lang.Line, columns []lang.Column, widths []int) []string {
	wrapped := make([][]lang.Line, len(row))
	height := 1
	for i, cell := range row {
		wrapped[i] = wrap(cell, widths[i])
		height = max(height, len(wrapped[i]))
	}
	lines := make([]string, height)
	for n := range lines {
		for i, cell := range wrapped {
			text := ""
			if n < len(cell) {
				text = p.Palette.Line(cell[n])
			}
			if columns[i].Right {
				lines[n] += columnGap + cells.Pad(text, widths[i]) + text
			} else {
				lines[n] += columnGap + text + cells.Pad(text, widths[i])
			}
		}
		lines[n] = strings.TrimRight(lines[n], " ")
	}
	return lines
}

// records shows a table that is too wide even when shrunk: each row runs on, its cells named by their headings.
func (p Page) records(t lang.Table) []string {
	var lines []string
	for _, row := range t.Rows {
		var parts []string
		for i, cell := range row {
			part := p.Palette.Line(cell)
			if part == "" {
				continue
			}
			if title := t.Columns[i].Title; title != "" {
				part = p.Palette.Paint(lang.StyleFaint, title+": ") + part
			}
			parts = append(parts, part)
		}
		lines = append(lines, cells.Fill(parts, columnGap, margin, p.Width)...)
	}
	return lines
}

// wrap breaks a line as [cells.Wrap] does, and keeps its styles.
func wrap(line lang.Line, width int) []lang.Line {
	text := line.String()
	if cells.Width(text) <= width {
		return []lang.Line{line}
	}
	var lines []lang.Line
	end := 0
	for _, piece := range cells.Wrap(text, width) {
		start := end + strings.Index(text[end:], piece) // past the spaces at the break
		end = start + len(piece)
		lines = append(lines, cut(line, start, end))
	}
	return lines
}

// cut returns the spans of line between two byte offsets.
func cut(line lang.Line, start, end int) (part lang.Line) {
	for _, span := range line {
		if from, to := max(start, 0), min(end, len(span.Text)); from < to {
			part = append(part, lang.Span{Text: span.Text[from:to], Style: span.Style})
		}
		start, end = start-len(span.Text), end-len(span.Text)
	}
	return part
}
