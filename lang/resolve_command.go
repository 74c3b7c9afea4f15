package lang

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"bdds/lang/internal/syntax"
)

const (
	maxIncludeDepth = 100
	maxIncludes     = 100_000 // in all, since a few files that each include the next twice make many
)

// rows returns the rows whose names begin with word.
func (t *table) rows(word string) []int32 { return t.byWord[word] }

// forms quotes all forms of the commands that begin with word.
func (t *table) forms(word string) string {
	var usages []string
	for _, row := range slices.Sorted(slices.Values(t.rows(word))) {
		usages = append(usages, t.commands[row].usage)
	}
	return forms(strings.Join(usages, "\n"))
}

func forms(usage string) string { return "`" + strings.ReplaceAll(usage, "\n", "`, `") + "`" }

func isWord(e syntax.Expr, word string) bool {
	name, ok := e.(*syntax.Name)
	return ok && name.Text == word
}

// pickRow finds the row of a command, and takes the further words of its name off its arguments.
func (r *resolver) pickRow(c *syntax.Command) (*command, error) {
	t := r.s.table
	var seconds []string
	for _, index := range t.rows(c.Name) {
		row := &t.commands[index]
		var words []string
		if row.name != c.Name {
			words = strings.Fields(row.name)[1:]
			seconds = append(seconds, words[0])
		}
		if len(words) > len(c.Args) || !slices.EqualFunc(c.Args[:len(words)], words, isWord) {
			continue
		}
		if len(words) == 0 && len(seconds) > 0 && (len(c.Args) > row.max || r.strayWord(c, seconds)) {
			break
		}
		c.Row, c.Args = index, c.Args[len(words):]
		return row, nil
	}
	at, hint := c.Start, "its forms are "+t.forms(c.Name)
	if len(c.Args) > 0 {
		at = c.Args[0].Pos()
		if name, ok := c.Args[0].(*syntax.Name); ok && didYouMean(name.Text, seconds) != "" {
			hint = didYouMean(name.Text, seconds)
		}
	}
	return nil, mistake(at, "`%s` has no such form", c.Name).hinted(hint)
}

// strayWord reports whether a command's first argument is no name of the user, and so
// is more likely a second word of the command that went wrong, as in `order randm`.
func (r *resolver) strayWord(c *syntax.Command, seconds []string) bool {
	if len(c.Args) == 0 || r.frame.level > 0 {
		return false
	}
	name, ok := c.Args[0].(*syntax.Name)
	return ok && r.locals[name.Text] == nil && !r.isBound(name.Text) &&
		(slices.Contains(seconds, name.Text) || didYouMean(name.Text, seconds) != "")
}

// checkShape compares what follows a command's name with what its row takes.
func checkShape(row *command, c *syntax.Command) error {
	count := len(c.Args)
	if from := slices.IndexFunc(c.Args[min(1, count):], func(e syntax.Expr) bool { return isWord(e, "from") }) + 1; from > 0 && row.is(takesFrom) {
		if from == count-1 {
			return mistake(c.Args[from].Pos(), "something is missing after `from`")
		}
		c.Args, c.From, count = slices.Delete(c.Args, from, from+1), int32(from), from
	}
	name, _, _ := strings.Cut(row.name, "M")
	usage := "the form is " + forms(row.usage)
	switch {
	case c.Value != nil && !row.is(takesValue):
		return mistake(c.Value.Pos(), "`%s` takes no `=`", name).hinted("`==` compares, and `<->` is the equivalence of BDDs")
	case c.Value == nil && row.is(takesValue):
		return mistake(c.End, "`%s` needs `=` and a value", name).hinted(usage)
	case count < row.min && row.name == "clause":
		return emptyClause(c.Start)
	case count < row.min:
		return mistake(c.Start, "`%s` needs %s", name, plural(row.min, "argument")).hinted(usage)
	case count > row.max:
		if minus, ok := c.Args[row.max].(*syntax.Unary); ok && minus.Op == syntax.Minus && row.max > 0 {
			usage = "a `-` with a space before it and none after it starts a new argument"
		}
		return mistake(c.Args[row.max].Pos(), "too many arguments for `%s`", name).hinted(usage)
	case len(c.Blocks) == 1 && row.is(takesBlocks):
		return mistake(c.End, "`%s` needs a second block here", name).hinted("`try` takes one")
	case len(c.Blocks) == 0 && row.is(takesBlock|takesBlocks):
		return mistake(c.End, "`%s` needs a block in `{ }` here", name).hinted(usage)
	case len(c.Blocks) > 0 && !row.is(takesBlock|takesBlocks), len(c.Blocks) > 1 && row.is(takesBlock):
		return mistake(c.Blocks[len(c.Blocks)-1].Start, "this block is one too many for `%s`", name).hinted(usage)
	}
	return nil
}

func (r *resolver) command(c *syntax.Command) error {
	row, err := r.pickRow(c)
	if err != nil {
		return err
	}
	if err := checkShape(row, c); err != nil {
		return err
	}
	r.traits |= row.traits
	if row.is(moves) && r.blocks > 0 {
		r.unit.movesInner = true
		r.s.functionsMove = r.s.functionsMove || r.frame.level > 0
	}
	if err := r.arguments(row, c); err != nil {
		return err
	}
	for _, block := range c.Blocks {
		if err := r.block(block); err != nil {
			return err
		}
	}
	if c.Name == "write" || c.Name == "report" {
		return r.checkOutput(c)
	}
	switch row.name {
	case "include":
		return r.include(c)
	case "load":
		r.bound[loadedFamily] = true
	case "schedule":
		r.openEnd = true
		if name, ok := c.Args[0].(*syntax.String); ok {
			r.schedules = append(r.schedules, r.s.nearScript(name.At, name.Value))
		}
	case "param":
		name, ok := c.Args[0].(*syntax.Name)
		if !ok {
			return mistake(c.Args[0].Pos(), "a parameter has a plain name, with no indices")
		}
		r.params = append(r.params, name.Text)
	}
	return nil
}

func (r *resolver) arguments(row *command, c *syntax.Command) error {
	r.stating = row.is(states)
	defer func() { r.stating = false }()
	if err := r.expr(c.Value); err != nil {
		return err
	}
	for _, arg := range c.Args {
		var err error
		switch name, plain := arg.(*syntax.Name); {
		case row.is(declares | assigns):
			r.stating = false
			err = r.target(arg, row.is(declares))
		case plain && (row.is(takesWords) || row.name == "r" && r.openEnd):
			r.link(name)
		default:
			err = r.expr(arg)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// nearScript finds a file that the script with the place at reads.
func (s *Session) nearScript(at syntax.Pos, path string) string {
	if filepath.IsAbs(path) || path == "-" {
		return path
	}
	return filepath.Join(s.sources.File(at).Dir, path)
}

// include reads, parses and resolves a file, and makes it the block of the command.
func (r *resolver) include(c *syntax.Command) error {
	name, ok := c.Args[0].(*syntax.String)
	if !ok {
		return mistake(c.Args[0].Pos(), "`include` needs the file's name in quotes, since it is read before the script runs")
	}
	path := r.s.nearScript(name.At, name.Value)
	if first := slices.Index(r.including, realPath(path)); first >= 0 {
		var cycle []string
		for _, file := range r.including[first:] {
			cycle = append(cycle, filepath.Base(file))
		}
		return mistake(name.At, "the includes form a cycle: %s -> %s", syntax.Shorten(strings.Join(cycle, " -> "), 200), cycle[0])
	}
	if r.s.includes++; len(r.including) > maxIncludeDepth || r.s.includes > maxIncludes {
		return mistake(name.At, "includes may be nested at most %d deep, and be at most %d in all", maxIncludeDepth, maxIncludes)
	}
	file, err := r.s.readScript(r.ctx, path)
	if err != nil {
		return at(name.At, fmt.Errorf("cannot include: %w", err))
	}
	r.including = append(r.including, realPath(path))
	defer func() { r.including = r.including[:len(r.including)-1] }()
	block := syntax.Block{Span: file.Span()}
	err = r.each(file, func(stmt syntax.Stmt) error {
		block.Stmts = append(block.Stmts, stmt)
		return cmp.Or(r.block(syntax.Block{Stmts: []syntax.Stmt{stmt}}), r.s.tick())
	})
	c.Blocks = []syntax.Block{block}
	r.s.edits[c.Start] = edit{end: c.End, inline: block.Span}
	return err
}

// each parses a file and calls visit with each top-level statement.
func (r *resolver) each(file *syntax.File, visit func(syntax.Stmt) error) error {
	for parser := syntax.NewParser(file, r); ; {
		stmt, err := parser.Next()
		if stmt == nil || err != nil {
			return err
		}
		if err := visit(stmt); err != nil {
			return err
		}
	}
}

// realPath names a file in one way, however it was reached.
func realPath(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	return path
}
