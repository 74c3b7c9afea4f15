package jupyter

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"bdds/internal/front"
	"bdds/internal/layout"
	"bdds/lang"
)

// styles are readable on a light theme and on a dark one.
var styles = map[lang.Style]string{
	lang.StyleFaint: "opacity:.65", lang.StyleComment: "opacity:.65", lang.StyleHeading: "font-weight:bold",
	lang.StyleGood: "color:#2e9e44", lang.StyleString: "color:#2e9e44", lang.StyleBad: "color:#e0443e",
	lang.StyleNote: "color:#b8860b", lang.StyleNumber: "color:#b8860b", lang.StyleStep: "color:#b8860b",
	lang.StyleCommand: "color:#3b7dd8", lang.StyleKeyword: "color:#b14fc5", lang.StyleName: "color:#1a9aa0",
}

// display gives the type and the content of the message that shows a result.
func display(page layout.Page, result lang.Result) (kind string, content object) {
	plain := strings.Join(page.Result(result), "\n")
	data := object{"text/plain": plain}
	if line, _, ok := front.VerdictLine(result); ok {
		result = lang.Text{Lines: []lang.Line{{line}}}
	}
	switch result := result.(type) {
	case lang.Image:
		data = object{"text/plain": "(a picture)", "image/svg+xml": result.SVG}
	case lang.Table:
		data["text/html"] = table(result)
	case lang.Status:
		data["text/html"] = pre(statusLines(result, page.Named))
	case lang.Text:
		if !slices.ContainsFunc(slices.Concat(result.Lines...), func(s lang.Span) bool { return s.Style != lang.StylePlain }) {
			return "stream", object{"name": "stdout", "text": plain + "\n"}
		}
		data["text/html"] = pre(result.Lines)
	case lang.Warning:
		return "stream", object{"name": "stderr", "text": plain + "\n"}
	}
	return "display_data", object{"data": data, "metadata": object{}}
}

func statusLines(status lang.Status, named bool) []lang.Line {
	var line lang.Line
	if named {
		line = lang.Line{{Text: fmt.Sprintf("%-28s", status.Command), Style: lang.StyleName}}
	}
	for _, part := range front.StatusLineOf(status).Parts() {
		line = append(append(line, lang.Span{Text: "   "}), part...)
	}
	lines := []lang.Line{line}
	for _, note := range status.Notes {
		lines = append(lines, lang.Line{{Text: "   " + note, Style: lang.StyleNote}})
	}
	return lines
}

// markup is the only place where text goes into HTML.
func markup(line lang.Line) string {
	var b strings.Builder
	for _, span := range line {
		if style, ok := styles[span.Style]; ok {
			fmt.Fprintf(&b, `<span style="%s">%s</span>`, style, html.EscapeString(span.Text))
		} else {
			b.WriteString(html.EscapeString(span.Text))
		}
	}
	return b.String()
}

// pre also keeps MathJax from taking `$7 | $8` for a formula.
func pre(lines []lang.Line) string {
	var marked []string
	for _, line := range lines {
		marked = append(marked, markup(line))
	}
	return `<pre style="margin:0">` + strings.Join(marked, "\n") + "</pre>"
}

func table(t lang.Table) string {
	var b strings.Builder
	row := func(tag string, cells []lang.Line) {
		b.WriteString("<tr>")
		for i, cell := range cells {
			side := "left"
			if i < len(t.Columns) && t.Columns[i].Right {
				side = "right"
			}
			fmt.Fprintf(&b, `<%s style="text-align:%s">%s</%[1]s>`, tag, side, pre([]lang.Line{cell}))
		}
		b.WriteString("</tr>")
	}
	if titles := front.Headings(t, lang.StylePlain); titles != nil {
		row("th", titles)
	}
	for _, cells := range t.Rows {
		row("td", cells)
	}
	return "<table>" + b.String() + "</table>"
}

// failure is the content of an error. Clients show a traceback as a terminal would.
func failure(f front.Failure) object {
	page := layout.Page{Palette: layout.NewPalette()}
	name, lines := "Error", page.Failure(f)
	if f.TakenBack {
		name, lines = "Stopped", append(lines, page.Note(front.TakenBackNote)...)
	}
	return object{"ename": name, "evalue": f.Headline(), "traceback": lines}
}

func plainHelp(topics []lang.Topic) string {
	var parts []string
	for _, t := range topics {
		parts = append(parts, t.Usage+"\n\n"+t.Summary+"\n\nExample:\n"+t.Example)
	}
	return strings.Join(parts, "\n\n")
}
