package play

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"bdds/internal/front"
	"bdds/lang"
)

var classes = map[lang.Style]string{
	lang.StyleFaint: "faint", lang.StyleHeading: "heading", lang.StyleGood: "good", lang.StyleBad: "bad",
	lang.StyleNote: "note", lang.StyleCommand: "command", lang.StyleKeyword: "keyword", lang.StyleName: "name",
	lang.StyleNumber: "number", lang.StyleString: "string", lang.StyleComment: "comment",
}

func element(tag, class string, children ...Node) Node {
	return Node{Tag: tag, Class: class, Children: children}
}

func styled(style lang.Style, text string) Node { return Node{Class: classes[style], Text: text} }

func button(class, text string, click Request) Node {
	return Node{Tag: "button", Class: class, Text: text, Click: &click}
}

func stepLink(text string, step int64) Node {
	return button("step link", text, Request{Do: Look, Step: step})
}

// lineLink leads to a line of the editor.
func lineLink(line int) Node {
	return Node{Tag: "button", Class: "link", Text: fmt.Sprint("line ", line), Line: line}
}

// lastStep is the highest step that a link in the element leads to.
func (n Node) lastStep() (step int64) {
	if n.Click != nil {
		step = n.Click.Step
	}
	for _, child := range n.Children {
		step = max(step, child.lastStep())
	}
	return step
}

func renderAll(results []lang.Result) Node {
	all := element("div", "")
	for _, result := range results {
		all.Children = append(all.Children, render(result))
	}
	return all
}

func render(result lang.Result) Node {
	if line, _, ok := front.VerdictLine(result); ok {
		return Node{Tag: "div", Class: "verdict", Text: line.Text}
	}
	switch result := result.(type) {
	case lang.Text:
		text := element("div", "text")
		for _, line := range result.Lines {
			text.Children = append(text.Children, renderLine("div", line))
		}
		return text
	case lang.Table:
		return renderTable(result)
	case lang.Image:
		return Node{Tag: "figure", SVG: result.SVG}
	case lang.Status:
		return renderStatus(result)
	case lang.Warning:
		return element("div", "", styled(lang.StyleNote, result.Text))
	}
	return Node{}
}

var (
	number  = regexp.MustCompile(`-?\d+`)
	negated = regexp.MustCompile(`-\S{1,30}`)
	code    = regexp.MustCompile("`[^`]+`")
)

// marked is text in which each match of a pattern becomes an element of its own.
func marked(style lang.Style, text string, pattern *regexp.Regexp, mark func(match string) Node) Node {
	node, at := styled(style, ""), 0
	for _, match := range pattern.FindAllStringIndex(text, -1) {
		node.Children = append(node.Children, Node{Text: text[at:match[0]]}, mark(text[match[0]:match[1]]))
		at = match[1]
	}
	if at == 0 {
		return styled(style, text)
	}
	node.Children = append(node.Children, Node{Text: text[at:]})
	return node
}

// prose is a text of the program's own, in which backquotes set off code.
func prose(style lang.Style, text string) Node {
	return marked(style, text, code, func(match string) Node { return Node{Tag: "code", Text: strings.Trim(match, "`")} })
}

func renderSpan(span lang.Span) Node {
	const longest = 10_000 // bytes; a browser stalls on a line of megabytes
	if len(span.Text) > longest {
		span.Text = strings.ToValidUTF8(span.Text[:longest], "") + "…"
	}
	switch span.Style {
	case lang.StyleStep:
		return marked(lang.StyleFaint, span.Text, number, func(match string) Node {
			step, _ := strconv.ParseInt(match, 10, 64) // a clause's number fits
			return stepLink(match, max(step, -step))
		})
	case lang.StyleCommand, lang.StyleFaint, lang.StyleNote:
		if code.MatchString(span.Text) {
			return prose(span.Style, span.Text)
		}
	}
	return marked(span.Style, span.Text, negated, whole)
}

// whole keeps a browser from breaking a line between a literal and its sign.
func whole(literal string) Node { return Node{Class: "whole", Text: literal} }

// keepSigns does that for painted source, in which the sign may end one element and the name be the next.
func keepSigns(source Node) Node {
	kept, parts := Node{Text: source.Text}, source.Children
	for i := 0; i < len(parts); i++ {
		text, signed := strings.CutSuffix(parts[i].Text, "-")
		if signed = signed && parts[i].Class == "" && i+1 < len(parts) && len(parts[i+1].Text) <= 30; !signed {
			text = parts[i].Text
		}
		kept.Children = append(kept.Children, element("", parts[i].Class, marked(lang.StylePlain, text, negated, whole)))
		if signed {
			i++
			kept.Children = append(kept.Children, element("", "whole", Node{Text: "-"}, parts[i]))
		}
	}
	return kept
}

func renderLine(tag string, line lang.Line) Node {
	node := element(tag, "")
	for _, span := range line {
		node.Children = append(node.Children, renderSpan(span))
	}
	return node
}

func renderTable(t lang.Table) Node {
	table := element("table", "")
	add := func(tag string, cells []lang.Line) {
		row := element("tr", "")
		for i, cell := range cells {
			node := renderLine(tag, cell)
			if i < len(t.Columns) && t.Columns[i].Right {
				node.Class = "right"
			}
			if i < len(t.Columns) && cell.String() != "" {
				node.Column = t.Columns[i].Title
			}
			row.Children = append(row.Children, node)
		}
		table.Children = append(table.Children, row)
	}
	if titles := front.Headings(t, lang.StylePlain); titles != nil {
		add("th", titles)
	}
	for _, row := range t.Rows {
		add("td", row)
	}
	return element("div", "table", table)
}

// renderStatus makes the steps that were added a link to the last of them.
func renderStatus(s lang.Status) Node {
	status := element("div", "status")
	for _, part := range front.StatusLineOf(s).Parts() {
		node := element("", "")
		for _, span := range part {
			word := Node{Text: span.Text}
			if span.Style == lang.StyleHeading {
				word.Class = "figure"
			}
			node.Children = append(node.Children, word)
		}
		status.Children = append(status.Children, node)
	}
	if added := &status.Children[1].Children[0]; s.Added > 0 {
		*added = stepLink(added.Text, int64(s.Clauses)+s.Steps)
	}
	for _, note := range s.Notes {
		status.Children = append(status.Children, element("div", "", prose(lang.StyleNote, note)))
	}
	return status
}

// errorNode shows an error with its place and its cure. A place in the script is a link to that line.
func errorNode(err error) Node {
	node := element("div", "error")
	add := func(class string, children ...Node) {
		node.Children = append(node.Children, element("div", class, children...))
	}
	failure := front.FailureOf(err)
	switch failure.File {
	case promptName:
		add("bad", Node{Text: failure.Message})
	case scriptName:
		add("bad", lineLink(failure.Line), Node{Text: ": " + failure.Message})
	default:
		add("bad", Node{Text: failure.Headline()})
	}
	if source := []rune(failure.Source); len(source) > 0 {
		source = append(source, ' ')
		at := min(max(failure.Caret, 0), len(source)-1)
		add("", Node{Text: string(source[:at])}, Node{Tag: "mark", Text: string(source[at])}, Node{Text: string(source[at+1:])})
	}
	if failure.Hint != "" {
		add("", prose(lang.StyleNote, failure.Hint))
	}
	if failure.Detail != nil {
		add("", renderAll(failure.Detail))
	}
	if failure.TakenBack {
		add("note", Node{Text: front.TakenBackNote})
	}
	return node
}
