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
	width int  // the items that a round takes
	parts bool // its one name stands for the list of them
	round int
}

func (l loop) rounds() int { return l.list.Len() / l.width }

// evalLoop evaluates the list of a `for`, whose names take as many items in each round as they are, or as `by` says.
func (in *Interp) evalLoop(head syntax.Tail) (l loop, err error) {
	l = loop{vars: head.Vars, width: len(head.Vars), parts: head.By != nil}
	if l.list, err = in.evalSequence(head.X, "for"); err != nil {
		return l, err
	}
	if l.parts {
		width, err := in.evalInt(head.By, "the size of a part")
		if err != nil {
			return l, err
		} else if width < 1 || width > value.MaxList {
			return l, show.Errorf(head.By.Pos(), "a part has from 1 to %s items, not %d", show.Commas(value.MaxList), width)
		}
		l.width = int(width)
	}
	if over := l.list.Len() % l.width; over != 0 {
		taker := "`by` takes"
		if !l.parts {
			taker = show.Plural(l.width, "name") + " take"
		}
		err = show.Errorf(head.X.Pos(), "%s the items %d at a time, and this list of %s leaves %d over", taker, l.width, show.Commas(l.list.Len()), over)
	}
	return l, err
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
	first := l.round * l.width
	if l.parts {
		n.store(l.vars[0], value.Collect(l.width, func(i int) value.Value { return l.list.At(first + i) }).Value())
		return
	}
	for i, name := range l.vars {
		n.store(name, l.list.At(first+i))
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
	l, err := in.evalLoop(stmt.Tail)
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
