package repl

import (
	"strings"
	"unicode"

	"bdds/lang"
)

// syntax answers the editor's questions about the text, with the session's help.
type syntax struct {
	session *lang.Session
	palette palette
}

func (s syntax) Paint(text string) string {
	var line lang.Line
	at := 0
	if s.palette != nil {
		for _, token := range s.session.Tokens(text) {
			line = append(line, lang.Span{Text: text[at:token.Start]}, lang.Span{Text: text[token.Start:token.End], Style: token.Style})
			at = token.End
		}
	}
	return s.palette.line(append(line, lang.Span{Text: text[at:]}))
}

func (syntax) Incomplete(text string) bool { return lang.Incomplete(text) }

// Continues knows the two cases in which a script goes on after a line that
// could end a statement: `else`, and a further block of `compare`. Neither can
// begin one, so joining them is never wrong.
func (syntax) Continues(text, following string) bool {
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
func (s syntax) Depth(text string) int {
	depth := brackets(text)
	if strings.ContainsAny(text, `#"“”„`) {
		for _, token := range s.session.Tokens(text) {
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

func (s syntax) Complete(text string) (word string, choices []string) {
	start, choices := s.session.Complete(text)
	return text[start:], choices
}
