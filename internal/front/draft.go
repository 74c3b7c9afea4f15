package front

import (
	"context"
	"strings"

	"bdds/lang"
)

// A Draft answers an editor's questions about a whole script, which is checked and never run.
// Unlike [Typing] it needs no session: the names are those that the script binds.
type Draft struct{ *lang.Draft }

// NewDraft checks the text of the script in the file path, which need not exist.
func NewDraft(ctx context.Context, path, text string) (Draft, error) {
	d, err := lang.NewDraft(ctx, path, text)
	return Draft{d}, err
}

// A Diagnostic is a mistake to mark in a draft.
type Diagnostic struct {
	Start, End int    // in the draft's Text; equal where something is missing at the end of a line
	Line       int    // of Start, from 1
	Message    string // that of an included file begins with its place there
	Hint       string // may be empty
}

// Diagnostics lists the mistakes, in order.
func (d Draft) Diagnostics() []Diagnostic {
	var all []Diagnostic
	for _, m := range d.Mistakes() {
		f := FailureOf(m.Err)
		if m.Included {
			f.Message = f.Headline()
		}
		all = append(all, Diagnostic{m.Start, m.End, 1 + strings.Count(d.Text()[:m.Start], "\n"), f.Message, f.Hint})
	}
	return all
}

// Highlight cuts the text into styled spans, which may hold line ends.
func (d Draft) Highlight() lang.Line { return highlight(d.Text(), d.Tokens()) }

// Help finds the topics on the command, function or keyword at an offset.
func (d Draft) Help(offset int) []lang.Topic { return topicsAt(d.Text(), d.Tokens(), offset) }

// Markdown writes topics of the manual for an editor or a notebook.
func Markdown(topics []lang.Topic) string {
	var parts []string
	for _, t := range topics {
		parts = append(parts, "```\n"+t.Usage+"\n```\n\n"+t.Summary)
	}
	if len(topics) == 1 { // several would fill the screen
		parts = append(parts, "```bdds\n"+topics[0].Example+"\n```")
	}
	return strings.Join(parts, "\n\n")
}
