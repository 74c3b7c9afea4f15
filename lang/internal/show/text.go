package show

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/mitchellh/go-wordwrap"

	"bdds/lang/internal/spell"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/typeset"
)

// Styled is one line in one style.
func Styled(style Style, text string) Text { return Text{[]Line{{{text, style}}}} }

// Cell is a line with no style.
func Cell(text string) Line { return Line{{Text: text}} }

// PlainLines is lines with no style.
func PlainLines(lines []string) Text {
	var text Text
	for _, line := range lines {
		text.Lines = append(text.Lines, Cell(line))
	}
	return text
}

// Commas writes n with commas between the thousands.
func Commas[N ~int | ~int32 | ~int64](n N) string { return humanize.Comma(int64(n)) }

// Plural writes "1 node" or "1,200 nodes".
func Plural[N ~int | ~int32 | ~int64](n N, noun string) string {
	return english.Plural(int(n), noun, "")
}

// Added is Plural with a sign, also for 0.
func Added(n int, noun string) string {
	if n < 0 {
		return "-" + Plural(-n, noun)
	}
	return "+" + Plural(n, noun)
}

// Duration writes a time in milliseconds or in seconds.
func Duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// Enumerate joins the first of n words, and counts the others.
func Enumerate(n, most int, separator string, word func(i int) string) string {
	var b strings.Builder
	for i := range min(n, most) {
		if i > 0 {
			b.WriteString(separator)
		}
		b.WriteString(word(i))
	}
	if n > most {
		fmt.Fprintf(&b, "%s... %s more", separator, Commas(n-most))
	}
	return b.String()
}

// Quote marks a piece of the user's text in a message.
func Quote(text string) string { return "`" + syntax.Shorten(strings.ToValidUTF8(text, "?"), 60) + "`" }

// DidYouMean is a hint at the candidate that is nearest to a misspelled word, or "".
func DidYouMean(word string, candidates []string) string {
	if nearest := spell.Nearest(word, candidates); nearest != "" {
		return fmt.Sprintf("did you mean `%s`?", nearest)
	}
	return ""
}

// Forms quotes each line of a row's usage.
func Forms(usage string) string { return "`" + strings.ReplaceAll(usage, "\n", "`, `") + "`" }

// Transcribe gives what a command showed as plain text.
func Transcribe(results []Result) string {
	var lines []string
	for _, result := range results {
		switch result := result.(type) {
		case Text:
			for _, line := range result.Lines {
				lines = append(lines, line.String())
			}
		case Table:
			lines = append(lines, tabulate(result)...)
		case Verdict:
			lines = append(lines, "s "+result.String())
		case Warning:
			lines = append(lines, result.Text)
		}
	}
	return strings.Join(lines, "\n")
}

func tabulate(table Table) []string {
	rows, titles := table.Rows, make([]Line, len(table.Columns))
	for i, column := range table.Columns {
		titles[i] = Cell(column.Title)
	}
	if slices.ContainsFunc(table.Columns, func(c Column) bool { return c.Title != "" }) {
		rows = slices.Concat([][]Line{titles}, rows)
	}
	widths := make([]int, len(table.Columns))
	for _, row := range rows {
		for i, entry := range row {
			widths[i] = max(widths[i], typeset.Columns(entry.String()))
		}
	}
	lines := make([]string, len(rows))
	for k, row := range rows {
		for i, entry := range row {
			pad := typeset.Pad
			if table.Columns[i].Right {
				pad = typeset.PadLeft
			}
			lines[k] += pad(entry.String(), widths[i]) + "  "
		}
		lines[k] = strings.TrimRight(lines[k], " ")
	}
	return lines
}

// Wrap breaks text at spaces into lines of at most width characters, and no more than are pleasant to read.
func Wrap(text string, width int) []string {
	const widest = 88
	return strings.Split(wordwrap.WrapString(strings.Join(strings.Fields(text), " "), uint(max(1, min(width, widest)))), "\n")
}

// Paragraph wraps prose. It sets off `code`, and does not break it.
func Paragraph(prose string, style Style, width int) Text {
	const hardSpace = "\x00"
	pieces := strings.Split(prose, "`")
	for i := 1; i < len(pieces); i += 2 {
		pieces[i] = strings.Join(strings.Fields(pieces[i]), hardSpace)
	}
	var text Text
	for _, filled := range Wrap(strings.Join(pieces, "`"), width) {
		var line Line
		for i, piece := range strings.Split(filled, "`") {
			if i%2 == 1 {
				line = append(line, Span{"`" + strings.ReplaceAll(piece, hardSpace, " ") + "`", Command})
			} else {
				line = append(line, Span{piece, style})
			}
		}
		text.Lines = append(text.Lines, line)
	}
	return text
}
