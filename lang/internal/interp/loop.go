package interp

import (
	"errors"

	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// A loop is a `for` that is under way.
type loop struct {
	vars  []*syntax.Name
	list  *value.List
	round int
}

func (l loop) rounds() int { return l.list.Len() / len(l.vars) }

// evalLoop evaluates the list of a `for`, whose names take as many items in each round as they are.
func (in *Interp) evalLoop(vars []*syntax.Name, e syntax.Expr) (loop, error) {
	list, err := in.evalSequence(e, "for")
	if err == nil && list.Len()%len(vars) != 0 {
		err = show.Errorf(e.Pos(), "%d names take the items %[1]d at a time, and this list of %s leaves %d over",
			len(vars), show.Commas(list.Len()), list.Len()%len(vars))
	}
	return loop{vars: vars, list: list}, err
}

// evalSequence evaluates the list after `for` or `in`. A range is never built there, so it may be of any length.
func (in *Interp) evalSequence(e syntax.Expr, word string) (*value.List, error) {
	if c, ok := e.(*syntax.Chain); ok && len(c.Links) == 1 && c.Links[0].Op == syntax.Range {
		return in.evalRange(c, 1<<62)
	}
	v, err := in.Eval(e)
	if err != nil {
		return nil, err
	}
	if v.Kind == value.ListKind {
		return v.List(), nil
	}
	hint := "a list of one item is `[x]`"
	if v.IsInt() {
		hint = "a range is `1..n`"
	}
	return nil, show.Errorf(e.Pos(), "`%s` needs a list, and this is %s", word, v.Noun()).WithHint(hint)
}

// enterRound gives a loop's names the items of its round.
func (n *Names) enterRound(l loop) {
	for i, name := range l.vars {
		n.store(name, l.list.At(l.round*len(l.vars)+i))
	}
}

func (n *Names) leaveLoop(l loop) {
	for _, name := range l.vars {
		n.store(name, value.Value{})
	}
}

// round runs the body of a loop once, and reports whether the loop goes on.
func (in *Interp) round(body syntax.Block) (bool, error) {
	switch err := in.ExecBlock(body); {
	case err == nil:
		return true, nil
	case errors.Is(err, errContinue):
		err = show.At(body.Start, in.Budget.Tick())
		return err == nil, err
	case errors.Is(err, errBreak):
		return false, nil
	default:
		return false, err
	}
}

func (in *Interp) execFor(stmt *syntax.For) error {
	l, err := in.evalLoop(stmt.Vars, stmt.X)
	if err != nil {
		return err
	}
	depth := len(in.loops)
	for goOn, rounds := true, l.rounds(); goOn && l.round < rounds; l.round++ {
		in.loops = append(in.loops[:depth], l)
		in.Names.enterRound(l)
		goOn, err = in.round(stmt.Body)
	}
	in.Names.leaveLoop(l)
	in.loops = in.loops[:depth]
	return err
}

func (in *Interp) execWhile(stmt *syntax.While) error {
	in.whiles++
	defer func() { in.whiles-- }()
	for {
		goOn, err := in.evalCondition(stmt.Cond, "while")
		if goOn && err == nil {
			goOn, err = in.round(stmt.Body)
		}
		if !goOn || err != nil {
			return err
		}
	}
}
