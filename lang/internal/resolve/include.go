package resolve

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

const (
	maxIncludeDepth = 100
	maxIncludes     = 100_000 // in all, since a few files that each include the next twice make many
)

func (r *pass) Param(name string, byDefault syntax.Expr) {
	r.params = append(r.params, name)
	if setting, ok := r.settings[name]; ok {
		r.strings[name] = setting
	} else if given, ok := r.sources.Params[name]; ok && r.knownString(byDefault) != nil {
		r.strings[name] = &given
	} else {
		r.strings[name] = r.knownString(byDefault)
	}
}

// knownString returns the string that e is before the script runs, or nil: one in quotes,
// a parameter that has one, or a name that an earlier input at the prompt has given one.
func (r *pass) knownString(e syntax.Expr) *string {
	switch e := e.(type) {
	case *syntax.String:
		return &e.Value
	case *syntax.Name:
		if v := r.names.Global(e.Text); v.Kind == value.StringKind && !r.bound[e.Text] {
			return new(v.Text())
		}
		return r.strings[e.Text]
	}
	return nil
}

func (r *pass) Include(c *syntax.Command) (name string, block syntax.Block, err error) {
	at, known := c.Args[0].Pos(), r.knownString(c.Args[0])
	if known == nil {
		return "", block, show.Errorf(at, "`include` needs the file's name in quotes or in a `param`, since it is read before the script runs")
	}
	outer, firstParam := r.settings, len(r.params)
	defer func() { r.settings = outer }()
	r.settings = maps.Clone(outer)
	for i, s := range c.Settings {
		if slices.ContainsFunc(c.Settings[:i], func(t syntax.Setting) bool { return t.Name.Text == s.Name.Text }) {
			return "", block, show.Errorf(s.Name.At, "%s is set twice", show.Quote(s.Name.Text))
		}
		if err := r.expr(s.Value); err != nil {
			return "", block, err
		}
		if r.settings[s.Name.Text] = r.knownString(s.Value); r.settings[s.Name.Text] != nil {
			r.sources.Given(*r.settings[s.Name.Text], c.Start)
		}
	}
	if block, err = r.include(at, r.sources.NearScript(at, *known)); err != nil {
		return "", block, err
	}
	for _, s := range c.Settings {
		if params := r.params[firstParam:]; !slices.Contains(params, s.Name.Text) {
			return "", block, show.At(s.Name.At, unknownParam(*known, s.Name.Text, params))
		}
	}
	return *known, block, nil
}

func (r *pass) include(pos syntax.Pos, path string) (block syntax.Block, err error) {
	if first := slices.Index(r.including, source.RealPath(path)); first >= 0 {
		var cycle []string
		for _, file := range r.including[first:] {
			cycle = append(cycle, filepath.Base(file))
		}
		return block, show.Errorf(pos, "the includes form a cycle: %s -> %s", syntax.Shorten(strings.Join(cycle, " -> "), 200), cycle[0])
	}
	if r.includes++; len(r.including) > maxIncludeDepth || r.includes > maxIncludes {
		return block, show.Errorf(pos, "includes may be nested at most %d deep, and be at most %d in all", maxIncludeDepth, maxIncludes)
	}
	file, err := r.sources.Find(r.ctx, path)
	if err != nil {
		return block, show.At(pos, fmt.Errorf("cannot include: %w", err))
	}
	if r.review != nil {
		r.review.includedAt[file] = pos
	}
	r.including = append(r.including, source.RealPath(path))
	defer func() { r.including = r.including[:len(r.including)-1] }()
	block.Span = file.Span()
	err = r.each(file, func(stmt syntax.Stmt) error {
		block.Stmts = append(block.Stmts, stmt)
		return cmp.Or(r.block(syntax.Block{Stmts: []syntax.Stmt{stmt}}), r.tick())
	})
	return block, err
}
