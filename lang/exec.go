package lang

import (
	"errors"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// These travel like errors from a statement to the loop or the call that they end.
var (
	errBreak    = errors.New("break")
	errContinue = errors.New("continue")
	errReturn   = errors.New("return")
	errQuit     = errors.New("quit")
)

func isJump(err error) bool {
	return errors.Is(err, errBreak) || errors.Is(err, errContinue) || errors.Is(err, errReturn) || errors.Is(err, errQuit)
}

// A loop is a `for` that is under way.
type loop struct {
	name  string
	list  *value.List
	round int
}

func (s *Session) execBlock(block syntax.Block) error {
	for _, stmt := range block.Stmts {
		if err := s.execInner(stmt); err != nil {
			return err
		}
	}
	return at(block.Start, s.tick())
}

// execInner runs a statement in a block.
func (s *Session) execInner(stmt syntax.Stmt) error {
	if s.stepwise {
		return s.execStepwise(stmt)
	}
	return s.exec(stmt)
}

func (s *Session) exec(stmt syntax.Stmt) error {
	s.running = stmt
	if s.prover.Crowded() {
		if err := s.prover.Sweep(s.scope, s.roots); err != nil {
			return at(stmt.Extent().Start, err)
		}
	}
	switch stmt := stmt.(type) {
	case *syntax.Command:
		return s.execCommand(stmt)
	case *syntax.If:
		return s.execIf(stmt)
	case *syntax.Assign:
		v, err := s.eval(stmt.Value)
		if err != nil {
			return err
		}
		t, err := s.evalTarget(stmt.Target)
		if err != nil {
			return err
		}
		s.result = v
		return s.assign(t, v)
	case *syntax.For:
		return s.execFor(stmt)
	case *syntax.While:
		return s.execWhile(stmt)
	case *syntax.Show:
		return s.execShow(stmt)
	case *syntax.Def:
		return s.assign(target{name: stmt.Name}, value.OfFunction(&function{stmt, s.frame}))
	case *syntax.Branch:
		if stmt.Break {
			return errBreak
		}
		return errContinue
	case *syntax.Return:
		var v value.Value
		if stmt.X != nil {
			var err error
			if v, err = s.eval(stmt.X); err != nil {
				return err
			}
		}
		s.returned = v
		return errReturn
	}
	panic("lang: a statement of unknown kind")
}

// roots calls keep with every BDD that a name or a loop still holds.
func (s *Session) roots(keep func(bddcore.BDD)) {
	s.globals.Handles(keep)
	s.result.Handles(keep)
	for f := s.frame; f != nil; f = f.caller {
		for _, v := range f.slots {
			v.Handles(keep)
		}
	}
	for _, l := range s.loops {
		l.list.Value().Handles(keep)
	}
}

func (s *Session) execCommand(c *syntax.Command) error {
	row := &s.table.commands[c.Row]
	if row.is(extends) && s.prover.Closed() {
		return at(c.Start, bddcore.ErrClosed)
	}
	if row.is(closes) {
		if err := s.prover.Close(); err != nil {
			return at(c.Start, err)
		}
	}
	if row.is(unlimited) {
		if err := s.prover.Settle(); err != nil {
			return at(c.Start, err)
		}
		s.lift()
		defer s.applyLimits()
	}
	s.changed = s.changed || row.is(changes)
	err := row.run(s, call{arguments{s, c.Args}, c})
	if err == nil && row.is(closes) {
		s.result = value.Value{}
		err = s.afterProving(row, c)
	}
	return at(c.Start, err)
}

func (s *Session) execIf(stmt *syntax.If) error {
	for i, cond := range stmt.Conds {
		holds, err := s.evalCondition(cond, "if")
		if err != nil {
			return err
		}
		if holds {
			return s.execBlock(stmt.Blocks[i])
		}
	}
	if len(stmt.Blocks) > len(stmt.Conds) {
		return s.execBlock(stmt.Blocks[len(stmt.Conds)])
	}
	return nil
}

// round runs the body of a loop once, and reports whether the loop goes on.
func (s *Session) round(body syntax.Block) (bool, error) {
	switch err := s.execBlock(body); {
	case err == nil:
		return true, nil
	case errors.Is(err, errContinue):
		err = at(body.Start, s.tick())
		return err == nil, err
	case errors.Is(err, errBreak):
		return false, nil
	default:
		return false, err
	}
}

func (s *Session) execFor(stmt *syntax.For) error {
	list, err := s.evalSequence(stmt.X)
	if err != nil {
		return err
	}
	depth := len(s.loops)
	s.loops = append(s.loops, loop{name: stmt.Var.Text, list: list})
	for i, goOn := 0, true; goOn && i < list.Len(); i++ {
		s.loops[depth].round = i
		s.store(stmt.Var, list.At(i))
		goOn, err = s.round(stmt.Body)
	}
	s.store(stmt.Var, value.Value{})
	s.loops = s.loops[:depth]
	return err
}

func (s *Session) execWhile(stmt *syntax.While) error {
	s.whiles++
	defer func() { s.whiles-- }()
	for {
		goOn, err := s.evalCondition(stmt.Cond, "while")
		if goOn && err == nil {
			goOn, err = s.round(stmt.Body)
		}
		if !goOn || err != nil {
			return err
		}
	}
}

// execShow evaluates an expression that stands alone; the prompt shows its value.
func (s *Session) execShow(stmt *syntax.Show) (err error) {
	var v value.Value
	if c, ok := stmt.X.(*syntax.Call); ok {
		v, err = s.evalCall(c)
	} else {
		v, err = s.eval(stmt.X)
	}
	if err != nil || v.Kind == value.Unset {
		return err
	}
	s.result = v
	shown := s.atPrompt && syntax.Stmt(stmt) == s.unit.stmt
	if name, alone := stmt.X.(*syntax.Name); alone && v.Kind == value.FunctionKind && !shown {
		return mistake(name.At, "%s is your function, and naming it does nothing", quote(name.Text)).hinted("call it as `" + name.Text + "(...)`")
	}
	if shown {
		text, err := s.formatUpTo(v, shownItems)
		if err != nil {
			return at(stmt.Start, err)
		}
		s.say(text)
	}
	return nil
}
