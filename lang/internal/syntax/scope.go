package syntax

import (
	"slices"
	"strings"
)

// A scope is the vocabulary inside a top-level statement, of whose names the hooks hear only when it is whole.
type scope struct {
	hooks   Hooks
	hiding  []string        // the names bound so far that hide a command, or `by`
	inBody  bool            // of a function, which may call one that is defined after it
	defined map[string]bool // the functions of the file, from its first `def` on
}

func (s *scope) IsCommand(word string) bool {
	return s.hooks.IsCommand(word) && !slices.Contains(s.hiding, word) && (!s.inBody || !s.defined[word])
}

func (s *scope) bind(names ...*Name) {
	for _, name := range names {
		if name != nil && (name.Text == by || s.hooks.Yields(name.Text)) {
			s.hiding = append(s.hiding, name.Text)
		}
	}
}

// enterBody begins a function's body, at which ahead stands.
func (s *scope) enterBody(ahead scanner) {
	if s.inBody = true; s.defined != nil {
		return
	}
	s.defined = map[string]bool{}
	for line := range strings.Lines(ahead.text[ahead.at:]) {
		last := strings.LastIndex(line, "def")
		for ahead = (scanner{text: line}); ahead.at <= last; {
			if !ahead.next().is("def") {
				continue
			}
			if name := ahead.next(); ahead.peek().is("(") {
				s.defined[name.Text] = true
			}
		}
	}
}
