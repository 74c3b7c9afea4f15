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

// `by` is no reserved word. It is that of `for part in L by K` only after a `for`, in a `for` statement or
// inside brackets, and only while it is no name of the user's. Anywhere else it stays a name, which
// a command may take for a word of its own, as `bucket by` does.
const (
	by     = "by"
	loopBy = "for by" // the spelling that the grammar sees
)

func isBy(t Token) bool { return t.Kind == NameToken && t.Text == by }

// loopBys lists the places in a phrase of each `by` that stands where it would belong to a loop.
func loopBys(tokens []Token) (places []int) {
	if !slices.ContainsFunc(tokens, isBy) {
		return nil
	}
	looping := []bool{false} // for each open bracket, whether a `for` has come in it
	naming := false          // between `for` and `in`
	for i, t := range tokens {
		top := len(looping) - 1
		switch {
		case t.is("("), t.is("["):
			looping = append(looping, false)
		case (t.is(")") || t.is("]")) && top > 0:
			looping = looping[:top]
		case t.is("for"):
			looping[top], naming = top > 0 || i == 0, true
		case t.is("in"):
			naming = false
		case isBy(t) && naming:
			return nil // the phrase itself makes it a name
		case isBy(t) && looping[top] && endsOperand(tokens[i-1]):
			places = append(places, i)
		}
	}
	return places
}

// markBys makes a keyword of each `by` that belongs to a loop.
func (p *Parser) markBys(tokens []Token) {
	places := loopBys(tokens)
	// A block may run after a statement that comes later in the file.
	if places == nil || p.hooks.Binds(by) || slices.Contains(p.hiding, by) || p.depth > 0 && p.bindsByLater() {
		return
	}
	for _, i := range places {
		tokens[i].Kind, tokens[i].Text = KeywordToken, loopBy
	}
}

// bindsByLater reports whether the rest of the file assigns, defines or declares the name `by`.
func (p *Parser) bindsByLater() bool {
	for ahead := (phraser{scanner: p.scanner, words: textCommands{}}); !p.soughtBy; {
		phrase, end := ahead.nextPhrase()
		if len(phrase) > 1 && (isBy(phrase[0]) || isBy(phrase[1]) && (phrase[0].is("def") || declares(phrase[0].Text)) ||
			phrase[0].Text == "var" && loopBys(phrase) == nil && slices.ContainsFunc(phrase, isBy)) {
			p.lastBy = end.End
		}
		p.soughtBy = end.Kind == EndToken
	}
	return p.lastBy > p.at
}

// declares reports whether a command binds the names that follow it.
func declares(command string) bool {
	return command == "var" || command == "group" || command == "define" || command == "param"
}
