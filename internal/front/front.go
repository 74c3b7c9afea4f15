// Package front is the one layer between [lang.Session] and its front ends: the
// prompt, the playground, `--json`, the Jupyter kernel and the language server.
//
// It answers what they all ask: whether an input is complete, how to colour and
// finish it, what is wrong with it, and in which words to show a status line or
// a failure. The answers are data. It knows no terminal, page or protocol.
package front

import (
	"errors"
	"fmt"
	"slices"

	"bdds/lang"
)

// A Failure is any error of a session, taken apart.
type Failure struct {
	lang.Error       // one with no place has only its Message, and Line is 0
	TakenBack   bool // a limit or an interrupt stopped the command
	Interrupted bool
}

// TakenBackNote follows a failure that is TakenBack, wherever the session goes on.
const TakenBackNote = "the command was taken back"

// FailureOf takes err apart.
func FailureOf(err error) Failure {
	f := Failure{Error: lang.Error{Message: err.Error()}}
	if placed, ok := errors.AsType[*lang.Error](err); ok {
		f.Error = *placed
	}
	if stopped, ok := errors.AsType[*lang.Stopped](err); ok {
		f.TakenBack, f.Interrupted = true, stopped.Interrupted
	}
	return f
}

// Headline is the message after its place, if it has one.
func (f Failure) Headline() string {
	if f.Line == 0 {
		return f.Message
	}
	return f.Error.Error()
}

// Headings returns the first row of a table, or nil if no column has a title.
func Headings(t lang.Table, style lang.Style) []lang.Line {
	if !slices.ContainsFunc(t.Columns, func(c lang.Column) bool { return c.Title != "" }) {
		return nil
	}
	titles := make([]lang.Line, len(t.Columns))
	for i, column := range t.Columns {
		titles[i] = lang.Line{{Text: column.Title, Style: style}}
	}
	return titles
}

// VerdictLine returns the `s` line of a result that announces a verdict.
func VerdictLine(result lang.Result) (line lang.Span, verdict lang.Verdict, ok bool) {
	switch result := result.(type) {
	case lang.Verdict:
		verdict = result
	case lang.QuantifiedVerdict:
		verdict = result.Verdict
	default:
		return line, verdict, false
	}
	line = lang.Span{Text: fmt.Sprint("s ", result), Style: lang.StyleGood}
	if verdict == lang.Unknown {
		line.Style = lang.StyleNote
	}
	return line, verdict, true
}
