package resolve

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
)

// mostMistakes bounds what a review reports, and so its work on a text that is no script.
const mostMistakes = 30

// mostCandidates bounds the names that a review compares with unknown ones, after the first.
const mostCandidates = 20_000

// A Review is what the checks find in a script if they go on after each mistake.
type Review struct {
	Mistakes []Mistake // in the order of the script
	Unparsed error     // the first of them that the parser found in the script itself
	Bindings []Binding
	Layout   *syntax.Layout // of the script itself, and not of what it includes

	file       *syntax.File
	includedAt map[*syntax.File]syntax.Pos
	excused    map[string]bool // names that a wrong line may have meant to bind
}

// A Mistake is an error, and its place in the script: that of the `include`, if it lies in another file.
type Mistake struct {
	Err      error
	At       syntax.Pos
	Included bool
}

// A Binding is the place where a name is first given a meaning.
type Binding struct {
	*syntax.Name
	Scope    syntax.Span // the zero value for a global name
	Function bool
}

// Review checks a whole script as Script does, and calls visit, if it is set, with each top-level statement.
func (r *Resolver) Review(ctx context.Context, file *syntax.File, path string, visit func(syntax.Stmt)) *Review {
	v := &Review{Layout: syntax.NewLayout(file), file: file, includedAt: map[*syntax.File]syntax.Pos{}, excused: map[string]bool{}}
	p := r.newPass(ctx, false)
	p.review, p.including = v, []string{source.RealPath(path)}
	err := p.each(file, func(stmt syntax.Stmt) error {
		_, err := p.topLevel(stmt)
		if visit != nil {
			visit(stmt)
		}
		return cmp.Or(err, r.tick())
	})
	if err == nil {
		_ = p.check(p.deferred) // it has reported all
	} else {
		_ = p.unparsed(file, err) // it is the last in any case
	}
	slices.SortStableFunc(v.Mistakes, func(a, b Mistake) int { return cmp.Compare(a.At, b.At) })
	return v
}

// report returns a mistake, which ends the pass. A review notes it instead, and goes on.
func (r *pass) report(err error) error {
	v := r.review
	if v == nil || err == nil {
		return err
	} else if len(v.Mistakes) == mostMistakes {
		return nil
	}
	m := Mistake{Err: err, At: v.file.Span().Start}
	if wrong, ok := errors.AsType[*syntax.Error](err); ok {
		m.At = wrong.At
	} else if f, ok := errors.AsType[*show.Fault](err); ok && f.At != 0 {
		m.At = f.At
	}
	for _, name := range r.sources.NamesNear(m.At) {
		v.excused[name] = true
	}
	for r.sources.File(m.At) != v.file {
		m.At, m.Included = v.includedAt[r.sources.File(m.At)], true
	}
	v.Mistakes = append(v.Mistakes, m)
	return nil
}

// unparsed reports a mistake of the parser's.
func (r *pass) unparsed(file *syntax.File, err error) error {
	if file == r.review.file && r.review.Unparsed == nil {
		r.review.Unparsed = err
	}
	if len(r.review.Mistakes) == mostMistakes {
		return err
	}
	return r.report(err)
}

// excuses reports whether a review has no use for the news that a name is unknown.
func (r *pass) excuses(name string) bool {
	return r.review != nil && (r.review.excused[name] || len(r.review.Mistakes) == mostMistakes)
}

// noteBinding lets an editor find a name. A local one ends with scope.
func (r *pass) noteBinding(name *syntax.Name, scope syntax.Span) {
	if r.review != nil && name.Text != "" {
		r.review.Bindings = append(r.review.Bindings, Binding{name, scope, r.functions[name.Text]})
	}
}
