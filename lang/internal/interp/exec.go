package interp

import (
	"errors"
	"fmt"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

// These travel like errors from a statement to the loop, the call or the session that they end.
var (
	errBreak    = errors.New("break")
	errContinue = errors.New("continue")
	errReturn   = errors.New("return")
	ErrQuit     = errors.New("quit")
)

// IsJump reports whether err is no failure, but `break`, `continue`, `return` or `quit`.
func IsJump(err error) bool {
	return errors.Is(err, errBreak) || errors.Is(err, errContinue) || errors.Is(err, errReturn) || errors.Is(err, ErrQuit)
}

// ExecBlock runs the statements of a block.
func (in *Interp) ExecBlock(block syntax.Block) error {
	for _, stmt := range block.Stmts {
		err := in.exec(stmt)
		if err == nil && in.afterInner != nil {
			err = in.afterInner(stmt)
		}
		if err != nil {
			return err
		}
	}
	return show.At(block.Start, in.Budget.Tick())
}

func (in *Interp) exec(stmt syntax.Stmt) error {
	in.running = stmt
	if in.Prover.Crowded() {
		if err := in.Sweep(); err != nil {
			return show.At(stmt.Extent().Start, err)
		}
	}
	switch stmt := stmt.(type) {
	case *syntax.Command:
		return in.execCommand(stmt)
	case *syntax.If:
		return in.execIf(stmt)
	case *syntax.Assign:
		v, err := in.Eval(stmt.Value)
		if err != nil {
			return err
		}
		t, err := in.evalTarget(stmt.Target)
		if err != nil {
			return err
		}
		in.result = v
		return in.Assign(t, v)
	case *syntax.For:
		return in.execFor(stmt)
	case *syntax.While:
		return in.execWhile(stmt)
	case *syntax.Show:
		return in.execShow(stmt)
	case *syntax.Def:
		return in.Assign(Target{Name: stmt.Name}, value.OfFunction(&function{stmt, in.Names.frame}))
	case *syntax.Branch:
		if stmt.Break {
			return errBreak
		}
		return errContinue
	case *syntax.Return:
		var v value.Value
		if stmt.X != nil {
			var err error
			if v, err = in.Eval(stmt.X); err != nil {
				return err
			}
		}
		in.returned = v
		return errReturn
	}
	panic("lang: a statement of unknown kind")
}

func (in *Interp) execCommand(c *syntax.Command) error {
	row := &in.table.Commands[c.Row]
	if row.Needs == Moves && in.Prover.Supposing() {
		return show.Errorf(c.Start, "`%s` cannot stand inside `suppose`, which is one step of the history", row.Name).WithHint("`try` can")
	}
	switch row.Effect {
	case Inspects:
		in.Budget.Lift()
		defer in.Budget.Apply()
	case Changes:
		in.Changed = true
	case Extends:
		if in.Prover.Closed() {
			return show.At(c.Start, bddcore.ErrClosed)
		}
		in.Changed = true
	case Proves:
		if err := in.Prover.Close(); err != nil {
			return show.At(c.Start, err)
		}
		in.Changed = true
	}
	err := row.Run(in, Call{Args{in, c.Args}, c})
	if err == nil && row.Effect == Extends {
		in.side = nil
	}
	if err == nil && row.Effect == Proves {
		if in.result = (value.Value{}); syntax.Stmt(c) != in.top {
			err = in.hooks.AfterProving(c)
		}
	}
	return show.At(c.Start, err)
}

// ExecWhole runs a block whose statements get no records of their own in the history.
func (in *Interp) ExecWhole(block syntax.Block) error {
	defer func(afterInner func(syntax.Stmt) error) { in.afterInner = afterInner }(in.afterInner)
	in.afterInner = nil
	return in.ExecBlock(block)
}

// ExecGroup runs a block, and returns the clauses that were defined or derived in it.
func (in *Interp) ExecGroup(block syntax.Block) (added []cnf.ClauseID, err error) {
	in.groups = append(in.groups, &added)
	err = in.ExecBlock(block)
	in.groups = in.groups[:len(in.groups)-1]
	return added, err
}

// Collect adds a defined or derived clause to the groups that are open.
func (in *Interp) Collect(id cnf.ClauseID) {
	for _, ids := range in.groups {
		*ids = append(*ids, id)
	}
}

func (in *Interp) execIf(stmt *syntax.If) error {
	for i, cond := range stmt.Conds {
		holds, err := in.evalCondition(cond, "if")
		if err != nil {
			return err
		}
		if holds {
			return in.ExecBlock(stmt.Blocks[i])
		}
	}
	if len(stmt.Blocks) > len(stmt.Conds) {
		return in.ExecBlock(stmt.Blocks[len(stmt.Conds)])
	}
	return nil
}

// execShow evaluates an expression that stands alone; the prompt shows its value.
func (in *Interp) execShow(stmt *syntax.Show) (err error) {
	var v value.Value
	if c, ok := stmt.X.(*syntax.Call); ok {
		v, err = in.evalCall(c)
	} else {
		v, err = in.Eval(stmt.X)
	}
	if err != nil || v.Kind == value.Unset {
		return err
	}
	in.result = v
	shown := in.AtPrompt && syntax.Stmt(stmt) == in.top
	if name, alone := stmt.X.(*syntax.Name); alone && v.Kind == value.FunctionKind && !shown {
		return show.Errorf(name.At, "%s is your function, and naming it does nothing", show.Quote(name.Text)).WithHint("call it as `" + name.Text + "(...)`")
	}
	if shown {
		text, err := in.display(v)
		if err != nil {
			return show.At(stmt.Start, err)
		}
		in.Say(text)
	}
	return nil
}

// evalTarget evaluates the indices of `NAME` or `NAME[i,j]`.
func (in *Interp) evalTarget(e syntax.Expr) (Target, error) {
	t := Target{Name: syntax.TargetName(e)}
	if index, ok := e.(*syntax.Index); ok {
		for _, arg := range index.Args {
			i, err := in.evalInt(arg, "an index")
			if err != nil {
				return t, err
			}
			t.Key = append(t.Key, i)
		}
	}
	return t, nil
}

// Assign binds a name, or a member of its family.
func (in *Interp) Assign(t Target, v value.Value) error {
	if IsDeclared(in.Names.Own(t.Name)) {
		return show.Errorf(t.Name.At, "%s is a declared variable, and cannot be assigned to", show.Quote(t.Name.Text)).
			WithHint("choose another name; `require` states what a variable is equivalent to")
	}
	in.Changed = in.Changed || t.Name.Local == nil
	if t.Key == nil {
		in.Names.store(t.Name, v)
		return nil
	}
	if outer := in.Names.Lookup(t.Name); in.Names.Own(t.Name).Kind == value.Unset && !IsDeclared(outer) && (outer.Kind == value.FamilyKind || outer.Kind == value.ListKind) {
		in.WarnOnce(t.Name.At, fmt.Sprintf("this changes the function's own %s, and leaves the one outside as it was; if that is meant, begin with `%s = %[2]s`", show.Quote(t.Name.Text), t.Name.Text))
	}
	family, err := in.Names.writableFamily(t.Name, len(t.Key), false)
	if err != nil {
		return err
	}
	if family.Set(t.Key, v); family.Len() > value.MaxList {
		return show.At(t.Name.At, value.ErrLongList)
	}
	return nil
}
