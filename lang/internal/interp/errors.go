package interp

import (
	"errors"
	"fmt"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

// The errors of [Args.Clause] on which a command may give advice of its own.
var (
	ErrNoLiterals = errors.New("this clause has no literals")
	ErrNotLiteral = errors.New("this BDD is no literal")
)

// Publish turns any error into what the caller gets. It speaks of variables by
// name, and so must come before the command is taken back.
func (in *Interp) Publish(err error) error {
	if err == nil {
		return nil
	}
	if d, ok := errors.AsType[*fileio.Diagnostic](err); ok && d.Line > 0 && in.Budget.Stopped(err) == nil {
		return d
	}
	f, ok := errors.AsType[*show.Fault](err)
	if wrong, isSyntax := errors.AsType[*syntax.Error](err); isSyntax {
		f = &show.Fault{At: wrong.At, Message: wrong.Message, Hint: wrong.Hint}
	} else if !ok {
		f = &show.Fault{Cause: err}
	}
	in.Reword(f)
	return f.Locate(&in.Sources.FileSet)
}

// Reword puts an error of the prover in the user's terms, unless it has a message already.
func (in *Interp) Reword(err error) {
	f, ok := errors.AsType[*show.Fault](err)
	if !ok || f.Message != "" {
		return
	}
	if stopped := in.Budget.Stopped(f.Cause); stopped != nil {
		f.Cause = stopped
		if stopped.ByCommand {
			f.Hint = "`limit off` lifts it"
		}
		return
	}
	if c, ok := errors.AsType[*bddcore.Counterexample](f.Cause); ok {
		f.Message = "this does not follow; a counterexample is " + in.Names.Literals(c.Lits, ShownItems)
		if len(c.Lits) == 0 {
			f.Message = "this does not follow; every assignment is a counterexample"
		}
		return
	}
	if outside, ok := errors.AsType[*bddcore.OutsideError](f.Cause); ok {
		f.Message = fmt.Sprintf("the BDD depends on %s, which is not among the variables to count over", show.Quote(in.Names.Literal(outside.Var.Lit())))
		f.Hint = "list it too, or quantify it with `exists`"
		return
	}
	switch {
	case errors.Is(f.Cause, bddcore.ErrClosed):
		f.Message = "the formula is closed, since proving has begun: use `restart` to open it again"
		f.Hint = "`restart` keeps the formula and the order, and drops the proof and the stack"
	case errors.Is(f.Cause, bddcore.ErrQuantified):
		f.Message, f.Hint = "this command cannot take a formula with a quantifier prefix", "`solve` and `bucket` can"
	case errors.Is(f.Cause, bddcore.ErrNotProved):
		f.Message, f.Hint = NotProved().Message, NotProved().Hint
	}
}

// NotProved is the error of a plain BDD where a proved one is needed.
func NotProved() *show.Fault {
	return show.Errorf(0, "this BDD is plain, not proved: nothing shows that it follows from the formula").
		WithHint("proved are clauses such as `input(1)`, their conjunctions, `exists` of these, and what `prove` gives")
}

// NotBDD is the error of another value where a BDD is needed.
func NotBDD(v value.Value) error {
	hint := ""
	switch {
	case v.IsInt():
		hint = "a number is no BDD: name the variable, as in `x[3]`, or the clause, as in `input(3)`"
	case v.Kind == value.ListKind:
		hint = "`conjoin(L)` and `any(L)` make one BDD of a list"
	}
	return show.Errorf(0, "a BDD is needed here, and this is %s", v.Noun()).WithHint(hint)
}
