package report

import (
	"bufio"
	"cmp"
	_ "embed"
	"fmt"
	"html"
	"io"
	"strings"

	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

//go:embed page.css
var styleSheet markup

// markup is HTML, as against text. A constant converts to it, and a string variable does not.
type markup string

// A writer makes the page. It does without html/template, whose calls by reflection
// make the linker keep every exported method: a tenth of the playground's download.
type writer struct {
	out   *bufio.Writer
	shown map[cnf.ClauseID]bool // the clauses that a link can lead to
}

// put is Fprintf, but quotes all that is neither markup nor a number. No text may stand in a tag.
func (w writer) put(format markup, args ...any) {
	for i, arg := range args {
		switch arg.(type) {
		case markup, int, cnf.ClauseID:
		default:
			args[i] = html.EscapeString(strings.ReplaceAll(fmt.Sprint(arg), "\x00", "\uFFFD"))
		}
	}
	fmt.Fprintf(w.out, string(format), args...) // Flush reports an error
}

func when(condition bool, m markup) markup {
	if condition {
		return m
	}
	return ""
}

const onScreen markup = ` class="on-screen"`

// Write writes the page. An error from poll, which it calls now and then, stops it.
func Write(out io.Writer, page Page, poll func() error) error {
	blocks, err := arrange(page.Commands, poll)
	if err != nil {
		return err
	}
	w := writer{bufio.NewWriter(out), map[cnf.ClauseID]bool{}}
	for _, entry := range page.Proof.Entries {
		w.shown[entry.ID] = true
	}
	w.head(page)
	w.put("<div id=\"commands\">\n%s", when(len(blocks) == 0, "<p>No command has been run.</p>\n"))
	for _, b := range blocks {
		w.block(b)
	}
	w.put("</div>\n")
	if page.Growth != "" {
		w.put("<div%s><h2 id=\"growth\">Growth</h2>\n<figure class=\"growth\">%s</figure></div>\n", when(!page.PrintGrowth, onScreen), page.Growth)
	}
	w.proof(page.Proof)
	w.put("</main>\n</body>\n</html>\n")
	return w.out.Flush()
}

func (w writer) head(page Page) {
	w.put(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s</title>
<style>%s</style>
</head>
<body>
<nav><b>bdds</b><a href="#commands">Commands</a>%s<a href="#proof">Proof</a></nav>
<main>
<h1>`, page.Title, styleSheet, when(page.Growth != "", `<a href="#growth">Growth</a>`))
	w.prose(page.Title)
	w.put("</h1>\n<dl>")
	if page.Verdict != "" {
		w.put(`<div><dt>verdict</dt><dd class="verdict">%s</dd></div>`, page.Verdict)
	}
	for _, figure := range page.Figures {
		w.put("<div><dt>%s</dt><dd>%s</dd></div>", figure.Name, show.Commas(figure.Value))
	}
	w.put("</dl>\n")
}

// prose writes a paragraph, in which pairs of backquotes mark code.
func (w writer) prose(paragraph string) {
	texts := strings.Split(paragraph, "`")
	for i, text := range texts {
		switch {
		case i%2 == 0:
			w.put("%s", text)
		case i == len(texts)-1:
			w.put("`%s", text)
		default:
			w.put("<code>%s</code>", text)
		}
	}
}

func (w writer) block(b *block) {
	if b.Skipped > 0 {
		w.put(`<p class="gap">%d more left out</p>`, b.Skipped)
	}
	for _, paragraph := range b.Prose {
		w.put(`<p class="prose%s">`, when(laidOut(paragraph), " laid-out"))
		w.prose(paragraph)
		w.put("</p>\n")
	}
	typed := len(b.Lines) > 0 || b.Output != ""
	if !typed && len(b.Pictures) == 0 {
		return
	}
	w.put("<section>%s%s", when(typed, `<div class="typed">`), when(len(b.Lines) > 0, `<div class="listing">`))
	for _, line := range b.Lines {
		w.listed(line)
	}
	w.put(when(len(b.Lines) > 0, "</div>"))
	if b.Output != "" {
		w.put(`<pre class="output">%s</pre>`, b.Output)
	}
	w.put(when(typed, "</div>"))
	for _, picture := range b.Pictures {
		w.put("<figure>%s</figure>", picture)
	}
	w.put("</section>\n")
}

func (w writer) listed(line Line) {
	w.put(`<div><pre class="source">%s</pre>`, line.Source)
	if line.Status != "" {
		w.put(`<p class="status">%s`, line.Status)
		if line.Last != 0 && line.First == line.Last {
			w.put(" &middot; step %s", w.link(line.Last))
		} else if line.Last != 0 {
			w.put(" &middot; steps %s to %s", w.link(line.First), w.link(line.Last))
		}
		w.put("</p>")
	}
	w.put("</div>")
}

// link is a hint, which leads to its clause if the page has that.
func (w writer) link(hint cnf.ClauseID) markup {
	if id := max(hint, -hint); w.shown[id] {
		return markup(fmt.Sprintf(`<a href="#c%d">%d</a>`, id, hint))
	}
	return markup(fmt.Sprint(hint))
}

func (w writer) proof(proof Proof) {
	w.put("<h2 id=\"proof\">Proof</h2>\n<p id=\"part\"%s>%s</p>\n", when(proof.Long, onScreen), proof.Statement)
	w.put(when(proof.Long, `<p class="on-paper">The proof is too long to print. To print a part, give its range: <code>report "f.html" FIRST..LAST</code>.</p>`))
	if len(proof.Entries) == 0 {
		return
	}
	w.put(`<div%s>
<p><span class="on-screen">Click a step to replay it, or a hint to go to its clause.</span> N12 is a node and its extension variable.
HD, LD, HU and LU are its defining clauses: along the high or the low edge, down or up.</p>
<div class="proof">
<div class="line head"><span class="id">#</span><span>clause</span><span>what it is</span><span>hints</span></div>
`, when(proof.Long, onScreen))
	for _, entry := range proof.Entries {
		w.entry(entry)
	}
	w.put("</div></div>\n")
}

func (w writer) entry(e Entry) {
	const line = `<span class="id">%[1]d</span><span class="clause">%s</span><span class="label">%s</span>`
	if e.Skipped > 0 {
		w.put(`<p class="gap">%s left out</p>`, show.Commas(e.Skipped))
	}
	if e.Cited {
		w.put(`<div class="line cited" id="c%d">`+line+"</div>\n", e.ID, e.Clause, e.Label)
		return
	}
	w.put(`<details id="c%d"><summary class="line">`+line+`<span class="hints">`, e.ID, e.Clause, e.Label)
	for _, hint := range e.Hints {
		w.put("%s ", w.link(hint))
	}
	w.put(`</span></summary><div class="replay"><p>%s</p>`, e.About)
	if len(e.Rows) > 0 {
		w.table(e)
	}
	if e.Conclusion != "" {
		w.put("<p>%s</p>", e.Conclusion)
	}
	w.put("</div></details>\n")
}

// table is a replay as the paper sets it, with a column for each hint.
func (w writer) table(e Entry) {
	gives := "Units"
	if e.Blocked {
		gives = "Resolvent"
	}
	w.put(`<div class="table"><div class="legend"><b></b><i></i><span>Clause</span><u>%s</u></div>`, gives)
	for i, row := range e.Rows {
		w.put("<div><b>%s</b><i>", cmp.Or(row.Role, row.Label))
		if i > 0 && row.Role != "" {
			w.put("%s %s", w.link(row.ID), row.Label)
		} else if i > 0 {
			w.put("%s", w.link(row.ID))
		}
		w.put("</i><span>%s", when(len(row.Literals) == 0, "false"))
		for k, literal := range row.Literals {
			w.put("%s%s%s%s", when(k > 0, " | "), when(literal.False, "<em>"), literal.Text, when(literal.False, "</em>"))
		}
		w.put("</span><u%s>%s</u></div>", when(row.Conflict, ` class="conflict"`), row.Gives)
	}
	w.put("</div>")
}
