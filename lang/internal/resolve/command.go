package resolve

import (
	"context"
	"slices"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
)

func isWord(e syntax.Expr, word string) bool {
	name, ok := e.(*syntax.Name)
	return ok && name.Text == word
}

// pickRow finds the row of a command, and takes the further words of its name off its arguments.
func (r *pass) pickRow(c *syntax.Command) (*interp.Command, error) {
	t := r.table
	fits := func(e syntax.Expr, word string) bool { return word == interp.Placeholder || isWord(e, word) }
	for _, index := range t.Rows(c.Name) {
		row := &t.Commands[index]
		var words []string
		if row.Name != c.Name {
			words = strings.Fields(row.Name)[1:]
		}
		if len(words) > len(c.Args) || !slices.EqualFunc(c.Args[:len(words)], words, fits) {
			continue
		}
		if len(words) == 0 && len(t.Rows(c.Name)) > 1 && (len(c.Args) > row.Max || r.strayWord(c)) {
			break
		}
		args := c.Args[len(words):]
		if i := slices.Index(words, interp.Placeholder); i >= 0 {
			args = slices.Concat(c.Args[i:i+1], args)
		}
		c.Row, c.Args = index, args
		return row, nil
	}
	at, hint := c.Start, "its forms are "+t.Forms(c.Name)
	if len(c.Args) > 0 {
		at = c.Args[0].Pos()
		if name, ok := c.Args[0].(*syntax.Name); ok && show.DidYouMean(name.Text, t.NextWords(c.Name)) != "" {
			hint = show.DidYouMean(name.Text, t.NextWords(c.Name))
		}
	}
	return nil, show.Errorf(at, "`%s` has no such form", c.Name).WithHint(hint)
}

// strayWord reports whether a command's first argument is no name of the user, and so
// is more likely a second word of the command that went wrong, as in `order randm`.
func (r *pass) strayWord(c *syntax.Command) bool {
	if len(c.Args) == 0 || r.frame.level > 0 {
		return false
	}
	name, ok := c.Args[0].(*syntax.Name)
	seconds := r.table.NextWords(c.Name)
	return ok && r.locals[name.Text] == nil && !r.isBound(name.Text) &&
		(slices.Contains(seconds, name.Text) || show.DidYouMean(name.Text, seconds) != "")
}

// checkShape compares what follows a command's name with what its row takes.
func checkShape(row *interp.Command, c *syntax.Command) error {
	count, parting := len(c.Args), "from"
	if row.Syntax.HasAny(interp.TakesBy) {
		parting = "by"
	}
	if from := slices.IndexFunc(c.Args[min(1, count):], func(e syntax.Expr) bool { return isWord(e, parting) }) + 1; from > 0 && row.Syntax.HasAny(interp.TakesFrom|interp.TakesBy) {
		if from == count-1 {
			return show.Errorf(c.Args[from].Pos(), "something is missing after `%s`", parting)
		}
		c.Args, c.From, count = slices.Delete(c.Args, from, from+1), int32(from), from
	}
	name := strings.TrimSuffix(row.Name, "M") // `=M` is written `=`
	usage := "the form is " + show.Forms(row.Usage)
	switch {
	case c.Value != nil && !row.Syntax.HasAny(interp.TakesValue):
		return show.Errorf(c.Value.Pos(), "`%s` takes no `=`", name).WithHint("`==` compares, and `<->` is the equivalence of BDDs")
	case c.Value == nil && row.Syntax.HasAny(interp.TakesValue):
		return show.Errorf(c.End, "`%s` needs `=` and a value", name).WithHint(usage)
	case count < row.Min:
		return show.Errorf(c.Start, "`%s` needs %s", name, show.Plural(row.Min, "argument")).WithHint(usage)
	case count > row.Max:
		if minus, ok := c.Args[row.Max].(*syntax.Unary); ok && minus.Op == syntax.Minus && row.Max > 0 {
			usage = "a `-` with a space before it and none after it starts a new argument"
		}
		return show.Errorf(c.Args[row.Max].Pos(), "too many arguments for `%s`", name).WithHint(usage)
	case len(c.Blocks) == 1 && row.Syntax.HasAny(interp.TakesBlocks):
		return show.Errorf(c.End, "`%s` needs a second block here", name).WithHint("`try` takes one")
	case len(c.Blocks) == 0 && row.Syntax.HasAny(interp.TakesBlock|interp.TakesBlocks):
		return show.Errorf(c.End, "`%s` needs a block in `{ }` here", name).WithHint(usage)
	case len(c.Blocks) > 0 && !row.Syntax.HasAny(interp.TakesBlock|interp.TakesBlocks), len(c.Blocks) > 1 && row.Syntax.HasAny(interp.TakesBlock):
		return show.Errorf(c.Blocks[len(c.Blocks)-1].Start, "this block is one too many for `%s`", name).WithHint(usage)
	}
	return nil
}

func noOperator(name *syntax.Name) error {
	return show.Errorf(name.At, "%s is no operator", show.Quote(name.Text)).WithHint(syntax.WordOperator(name.Text))
}

func (r *pass) command(c *syntax.Command) error {
	row, err := r.pickRow(c)
	if err != nil {
		return err
	}
	if err := checkShape(row, c); err != nil {
		for _, arg := range c.Args {
			if name, ok := arg.(*syntax.Name); ok && r.locals[name.Text] == nil && !r.isBound(name.Text) && syntax.WordOperator(name.Text) != "" {
				return noOperator(name)
			}
		}
		return err
	}
	r.current.Needs |= row.Needs
	if row.Needs == interp.Moves && r.blocks > 0 {
		r.current.movesInner = true
		r.functionsMove = r.functionsMove || r.frame.level > 0
	}
	if err := r.arguments(row, c); err != nil {
		return err
	}
	for _, block := range c.Blocks {
		if err := r.block(block); err != nil {
			return err
		}
	}
	if row.Check != nil {
		return row.Check(r, c)
	}
	return nil
}

func (r *pass) arguments(row *interp.Command, c *syntax.Command) error {
	r.stating = row.Syntax.HasAny(interp.States)
	defer func() { r.stating = false }()
	if err := r.expr(c.Value); err != nil {
		return err
	}
	for _, arg := range c.Args {
		var err error
		switch name, plain := arg.(*syntax.Name); {
		case row.Syntax.HasAny(interp.Declares | interp.Assigns):
			r.stating = false
			err = r.target(arg, row.Syntax.HasAny(interp.Declares))
		case plain && (row.Syntax.HasAny(interp.TakesWords) || row.Syntax.HasAny(interp.TakesStored) && r.openEnd):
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

// Sources, Certain, Bind, MayBind, Param and Include make a pass an [interp.Checker].

func (r *pass) Sources() *source.Set { return r.sources }

func (r *pass) Certain() bool { return !r.prompt && r.blocks == 0 && !r.sources.Untouched }

func (r *pass) Bind(name string) { r.bound[name] = true }

func (r *pass) MayBind(list func(context.Context) []string) {
	r.openEnd, r.unread = true, append(r.unread, list)
}

// each parses a file and calls visit with each top-level statement.
func (r *pass) each(file *syntax.File, visit func(syntax.Stmt) error) error {
	parser := syntax.NewParser(file, r)
	if r.review != nil {
		parser.Report = func(err error) error { return r.unparsed(file, err) }
		if file == r.review.file {
			parser.Layout = r.review.Layout
		}
	}
	for {
		stmt, err := parser.Next()
		if stmt == nil || err != nil {
			return err
		}
		if err := visit(stmt); err != nil {
			return err
		}
	}
}
