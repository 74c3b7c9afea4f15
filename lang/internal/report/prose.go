package report

import (
	"regexp"
	"strings"
)

// Comments returns the whole-line comments of a piece of a script as
// paragraphs, with their line breaks. The piece must begin with a whole line.
func Comments(source string) (paragraphs []string) {
	open := false
	for line := range strings.Lines(source) {
		text, isComment := strings.CutPrefix(strings.TrimSpace(line), "#")
		text = strings.TrimPrefix(strings.TrimLeft(text, "#"), " ")
		// An empty comment, a rule of dashes and the system's #! line say nothing to a reader.
		switch {
		case !isComment || strings.Trim(text, "-=*_ ") == "" || strings.HasPrefix(line, "#!"):
			open = false
		case open:
			paragraphs[len(paragraphs)-1] += "\n" + text
		default:
			paragraphs, open = append(paragraphs, text), true
		}
	}
	return paragraphs
}

var (
	goesOn      = regexp.MustCompile(`^[^\n]*[^.?!\n]\n\p{Ll}`)
	sentenceEnd = regexp.MustCompile(`[.?!](\s|$)`)
)

// CutTitle takes a title off a paragraph: its first line or, if that breaks off in mid-sentence, its first sentence.
func CutTitle(paragraph string) (title, rest string) {
	title, rest, _ = strings.Cut(paragraph, "\n")
	if end := sentenceEnd.FindStringIndex(paragraph + "."); goesOn.MatchString(paragraph) {
		title, rest = paragraph[:min(end[0]+1, len(paragraph))], paragraph[min(end[1], len(paragraph)):]
	}
	return strings.TrimSuffix(strings.Join(strings.Fields(title), " "), "."), rest
}

// laidOut tells whether a paragraph has indented lines or a list, so that its line breaks mean something.
func laidOut(paragraph string) bool { return layout.MatchString(paragraph) }

var layout = regexp.MustCompile(`(?m)^([ \t]|[-*] |\d+[.)] )`)
