package front

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"bdds/lang"
)

// Typing answers an editor's questions about text that may be unfinished or wrong.
// The session supplies the names, and must not be running a command.
type Typing struct {
	Session *lang.Session
}

// Highlight cuts text into styled spans. Unlike those of a result, they may hold line ends.
func (t Typing) Highlight(text string) lang.Line { return highlight(text, t.Session.Tokens(text)) }

func highlight(text string, tokens []lang.Token) lang.Line {
	var line lang.Line
	at := 0
	for _, token := range tokens {
		line = append(line, lang.Span{Text: text[at:token.Start]}, lang.Span{Text: text[token.Start:token.End], Style: token.Style})
		at = token.End
	}
	return append(line, lang.Span{Text: text[at:]})
}

// Incomplete reports whether text needs a further line.
func (Typing) Incomplete(text string) bool { return lang.Incomplete(text) }

// Continues knows the two cases in which a script goes on after a line that
// could end a statement: `else`, and a further block of `compare`. Neither can
// begin one, so joining them is never wrong.
func (Typing) Continues(text, following string) bool {
	if !mayContinue(text) {
		return false
	}
	for line := range strings.Lines(following) {
		if line = strings.TrimSpace(line); isBlank(line) {
			continue
		}
		rest, isElse := strings.CutPrefix(line, "else")
		return line[0] == '{' || isElse && strings.IndexFunc(rest, isNamePart) != 0
	}
	return false
}

func mayContinue(text string) bool {
	return strings.Contains(text, "}") && (strings.Contains(text, "if") || strings.Contains(text, "compare"))
}

func isBlank(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || line[0] == '#'
}

func isNamePart(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// Depth returns the opening brackets less the closing ones, outside strings and comments.
func (t Typing) Depth(text string) int {
	depth := brackets(text)
	if strings.ContainsAny(text, `#"“”„`) {
		for _, token := range t.Session.Tokens(text) {
			if token.Style == lang.StyleString || token.Style == lang.StyleComment {
				depth -= brackets(text[token.Start:token.End])
			}
		}
	}
	return depth
}

func brackets(text string) int {
	depth := 0
	for _, r := range text {
		switch r {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
	}
	return depth
}

// Complete returns the end of text that is being typed, and what it could become.
func (t Typing) Complete(text string) (word string, choices []string) {
	start, choices := t.Session.Complete(text)
	return text[start:], choices
}

// Help finds the topics on the command, function or keyword at an offset of text.
func (t Typing) Help(text string, offset int) []lang.Topic {
	return topicsAt(text, t.Session.Tokens(text), offset)
}

func topicsAt(text string, tokens []lang.Token, offset int) []lang.Topic {
	at := slices.IndexFunc(tokens, func(t lang.Token) bool { return offset <= t.End })
	if at < 0 || offset < tokens[at].Start {
		return nil
	}
	switch word := text[tokens[at].Start:tokens[at].End]; tokens[at].Style {
	case lang.StyleCommand:
		first, last := at, at
		joined := func(i int) bool { // token i and the next are words of one command
			return tokens[i].Style == tokens[i+1].Style && strings.Trim(text[tokens[i].End:tokens[i+1].Start], " \t") == ""
		}
		for first > 0 && joined(first-1) {
			first--
		}
		for last+1 < len(tokens) && joined(last) {
			last++
		}
		return lang.TopicsOn(strings.Join(strings.Fields(text[tokens[first].Start:tokens[last].End]), " "))
	case lang.StyleKeyword:
		return lang.TopicsOn(word)
	case lang.StyleName:
		if words := lang.Words(); slices.Contains(words.Functions, word) || slices.Contains(words.Values, word) {
			return lang.TopicsOn(word)
		}
	}
	return nil
}

// SharedPrefix returns what all the choices begin with, in whole characters. There must be one.
func SharedPrefix(choices []string) string {
	shared := slices.Min(choices)
	for last := slices.Max(choices); !strings.HasPrefix(last, shared); {
		_, size := utf8.DecodeLastRuneInString(shared)
		shared = shared[:len(shared)-size]
	}
	return shared
}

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
