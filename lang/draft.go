package lang

import (
	"context"
	"path/filepath"
	"strings"

	"bdds/lang/internal/resolve"
	"bdds/lang/internal/syntax"
)

// Vet makes the checks that RunScript makes before it runs a script, and
// returns what they find. Unlike RunScript, it goes on after the first mistake.
func Vet(ctx context.Context, path string) []error {
	s := idleSession(ctx)
	file, err := s.in.Sources.Find(ctx, path)
	if err != nil {
		return []error{err}
	}
	var errs []error
	for _, m := range s.resolver.Review(ctx, file, path, nil).Mistakes {
		errs = append(errs, s.in.Publish(m.Err))
	}
	return errs
}

// idleSession returns a session that will run nothing, and so needs no Close.
func idleSession(ctx context.Context) *Session {
	s, _ := NewSession(Options{}) // only an output could fail
	s.in.Budget.Enter(ctx)
	return s
}

// A Draft is a script in an editor: it is checked and never run, and it may be unfinished or
// wrong. Offsets count the bytes of its Text. It reads what the script includes, and writes no file.
type Draft struct {
	session *Session
	file    *syntax.File
	review  *resolve.Review
}

// A Mistake is an error in a [Draft], and the word to mark.
type Mistake struct {
	Start, End int
	Included   bool // it lies in another file, whose name is that word
	Err        error
}

// A Definition is the place where a name gets its meaning.
type Definition struct {
	File       string
	Text       string // all of the file
	Start, End int
}

// NewDraft checks the text of the script that is, or will be, in the file path. It fails only if the text is too long.
func NewDraft(ctx context.Context, path, text string) (*Draft, error) {
	s := idleSession(ctx)
	s.in.Sources.Untouched = true
	file, err := s.in.Sources.Add(path, filepath.Dir(path), text, 1)
	if err != nil {
		return nil, err
	}
	return &Draft{s, file, s.resolver.Review(ctx, file, path, nil)}, nil
}

// Text returns the script, with "\n" for every line end.
func (d *Draft) Text() string { return d.file.Text }

// Mistakes lists what the checks before running have found, in order. Of very many it lists the first.
func (d *Draft) Mistakes() []Mistake {
	var mistakes []Mistake
	for _, m := range d.review.Mistakes {
		start, end := d.wordAt(m.At)
		mistakes = append(mistakes, Mistake{start, end, m.Included, d.session.in.Publish(m.Err)})
	}
	return mistakes
}

// wordAt returns the offsets of the token at a place, in its own file. At the end of a line it is empty.
func (d *Draft) wordAt(at syntax.Pos) (start, end int) {
	sources := d.session.in.Sources
	base := sources.File(at).Span().Start
	return int(at - base), int(at-base) + len(strings.TrimRight(sources.Text(sources.Token(at)), "\n"))
}

// Format returns the script in the one layout. It changes only spaces, and fails if the script cannot be parsed.
func (d *Draft) Format() (string, error) {
	if d.review.Unparsed != nil {
		return "", d.session.in.Publish(d.review.Unparsed)
	}
	return d.review.Layout.Format(d.file.Text), nil
}

// Tokens is [Session.Tokens] with the names that the script binds.
func (d *Draft) Tokens() []Token {
	bound := map[string]bool{}
	for _, b := range d.review.Bindings {
		bound[b.Text] = true
	}
	return d.session.tokens(d.file.Text, func(name string) bool { return bound[name] })
}

// visible gives the binding of each name that has one at an offset.
func (d *Draft) visible(offset int) map[string]resolve.Binding {
	at := d.file.Span().Start + syntax.Pos(offset)
	bindings := map[string]resolve.Binding{}
	for _, b := range d.review.Bindings {
		outer, hides := bindings[b.Text]
		if (b.Scope.End == 0 || b.Scope.Start <= at && at <= b.Scope.End) && (!hides || b.Scope.Start > outer.Scope.Start) {
			bindings[b.Text] = b
		}
	}
	return bindings
}

// Complete is [Session.Complete] for the word that ends at an offset.
func (d *Draft) Complete(offset int) (start int, candidates []string) {
	var names []string
	for name, b := range d.visible(offset) {
		if b.Function {
			name += "("
		}
		names = append(names, name)
	}
	return d.session.complete(d.file.Text[:offset], d.file.Dir, names)
}

// Definition finds where the user's name at an offset is first bound.
func (d *Draft) Definition(offset int) (Definition, bool) {
	text := d.file.Text
	word := text[len(strings.TrimRightFunc(text[:offset], syntax.InName)) : len(text)-len(strings.TrimLeftFunc(text[offset:], syntax.InName))]
	b, ok := d.visible(offset)[word]
	if !ok {
		return Definition{}, false
	}
	file := d.session.in.Sources.File(b.At)
	start, end := d.wordAt(b.At)
	return Definition{file.Name, file.Text, start, end}, true
}
