package lang

import (
	"errors"
	"fmt"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/proofout"
)

// An Error is a mistake in a script or at the prompt, with its place. Mistakes
// in data files come as other errors, whose text begins with `file:line:`.
type Error struct {
	File      string
	Line, Col int // from 1; Col counts characters
	Message   string
	Source    string   // the offending line, or the part of it around Col if it is long
	Caret     int      // characters of Source before the place
	Hint      string   // the cure, or a "did you mean"; may be empty
	Detail    []Result // more to show, such as where propagation stopped
	cause     error
}

// Error returns `file:line:col: message`, without the source line and the hint.
func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Col, e.Message)
}

// Unwrap returns what lies behind the error, such as a [*Stopped].
func (e *Error) Unwrap() error { return e.cause }

// Stopped is the error of work that met a limit or whose context ended.
// Look for it with errors.As: it may be wrapped in an [*Error] for its place.
type Stopped struct {
	Reason      string // names the limit
	Interrupted bool   // the context was cancelled
	ByCommand   bool   // the limit was set by the `limit` command, not by [Limits]
}

func (e *Stopped) Error() string { return e.Reason }

// A fault is an error on its way up to the caller, who gets it as an [*Error].
type fault struct {
	at       syntax.Pos // 0 until some level knows the place
	calledAt syntax.Pos // the outermost call, if it happened in a function
	message  string     // if empty, cause speaks
	hint     string
	detail   []Result
	cause    error
}

func (f *fault) Error() string {
	if f.message == "" {
		return f.cause.Error()
	}
	return f.message
}

func (f *fault) Unwrap() error { return f.cause }

// mistake makes the error of a user's mistake. With pos 0 it takes the place of
// the argument, or else of the statement, that is being evaluated.
func mistake(pos syntax.Pos, format string, args ...any) *fault {
	return &fault{at: pos, message: fmt.Sprintf(format, args...)}
}

func (f *fault) hinted(hint string) *fault {
	f.hint = hint
	return f
}

// at gives an error a place, unless it has one.
func at(pos syntax.Pos, err error) error {
	if err == nil || isJump(err) {
		return err
	}
	f, ok := errors.AsType[*fault](err)
	if !ok {
		return &fault{at: pos, cause: err}
	}
	if f.at == 0 {
		f.at = pos
	}
	return f
}

// publish turns any error into what the caller gets. It speaks of variables by
// name, and so must come before the command is taken back.
func (s *Session) publish(err error) error {
	if err == nil {
		return nil
	}
	if d, ok := errors.AsType[*proofout.Diagnostic](err); ok && d.Line > 0 && s.asStopped(err) == nil {
		return d
	}
	f, ok := errors.AsType[*fault](err)
	if wrong, isSyntax := errors.AsType[*syntax.Error](err); isSyntax {
		f = &fault{at: wrong.At, message: wrong.Message, hint: wrong.Hint}
	} else if !ok {
		f = &fault{cause: err}
	}
	if f.message == "" {
		s.reword(f)
	}
	if f.at == 0 {
		if f.message == "" {
			return f.cause
		}
		return f
	}
	place := s.sources.Place(f.at)
	if f.calledAt != 0 {
		if caller := s.sources.Place(f.calledAt); caller.Line != place.Line || caller.File != place.File {
			f.detail = append(f.detail, styled(StyleFaint, fmt.Sprintf("in the call at %s:%d:%d", caller.File, caller.Line, caller.Col)))
		}
	}
	return &Error{place.File, place.Line, place.Col, f.Error(), place.Source, place.Caret, f.hint, f.detail, f.cause}
}

// reword puts an error of the prover in the user's terms.
func (s *Session) reword(f *fault) {
	if stopped := s.asStopped(f.cause); stopped != nil {
		f.cause = stopped
		if stopped.ByCommand {
			f.hint = "`limit off` lifts it"
		}
		return
	}
	if c, ok := errors.AsType[*bddcore.Counterexample](f.cause); ok {
		f.message = "this does not follow; a counterexample is " + s.literalNames(c.Lits, shownItems)
		if len(c.Lits) == 0 {
			f.message = "this does not follow; every assignment is a counterexample"
		}
		return
	}
	if outside, ok := errors.AsType[*bddcore.OutsideError](f.cause); ok {
		f.message = fmt.Sprintf("the BDD depends on %s, which is not among the variables to count over", quote(s.variableName(outside.Var)))
		f.hint = "list it too, or quantify it with `exists`"
		return
	}
	switch {
	case errors.Is(f.cause, bddcore.ErrClosed):
		f.message = "the formula is closed, since proving has begun: use `restart` to open it again"
		f.hint = "`restart` keeps the formula and the order, and drops the proof and the stack"
	case errors.Is(f.cause, bddcore.ErrNotProved):
		f.message, f.hint = notProved().message, notProved().hint
	}
}

func notProved() *fault {
	return mistake(0, "this BDD is plain, not proved: nothing shows that it follows from the formula").
		hinted("proved are clauses such as `input(1)`, their conjunctions, `exists` of these, and what `prove` gives")
}

// quote marks a piece of the user's text in a message.
func quote(text string) string { return "`" + syntax.Shorten(strings.ToValidUTF8(text, "?"), 60) + "`" }
