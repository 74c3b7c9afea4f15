package show

import (
	"errors"
	"fmt"

	"bdds/lang/internal/syntax"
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
	ByCommand   bool   // the limit was set by the `limit` command, not by the caller
}

func (e *Stopped) Error() string { return e.Reason }

// A Fault is an error on its way up to the caller, who gets it as an [*Error].
type Fault struct {
	At       syntax.Pos // 0 until some level knows the place
	CalledAt syntax.Pos // the outermost call, if it happened in a function
	Message  string     // if empty, Cause gives the text
	Hint     string
	Detail   []Result
	Cause    error
}

func (f *Fault) Error() string {
	if f.Message == "" {
		return f.Cause.Error()
	}
	return f.Message
}

func (f *Fault) Unwrap() error { return f.Cause }

// Errorf makes the error of a user's mistake. With pos 0 it takes the place of
// the argument, or else of the statement, that is being evaluated.
func Errorf(pos syntax.Pos, format string, args ...any) *Fault {
	return &Fault{At: pos, Message: fmt.Sprintf(format, args...)}
}

// WithHint sets the cure that is shown under the message.
func (f *Fault) WithHint(hint string) *Fault {
	f.Hint = hint
	return f
}

// At gives an error a place, unless it has one.
func At(pos syntax.Pos, err error) error {
	if err == nil {
		return nil
	}
	f, ok := errors.AsType[*Fault](err)
	if !ok {
		return &Fault{At: pos, Cause: err}
	}
	if f.At == 0 {
		f.At = pos
	}
	return f
}

// Locate turns a fault's place into a file, a line and a column, if it has one.
func (f *Fault) Locate(sources *syntax.FileSet) error {
	if f.At == 0 && f.Message == "" {
		return f.Cause
	} else if f.At == 0 {
		return f
	}
	place, detail := sources.Place(f.At), f.Detail
	if f.CalledAt != 0 {
		if caller := sources.Place(f.CalledAt); caller.Line != place.Line || caller.File != place.File {
			detail = append(detail, Styled(Faint, fmt.Sprintf("in the call at %s:%d:%d", caller.File, caller.Line, caller.Col)))
		}
	}
	return &Error{place.File, place.Line, place.Col, f.Error(), place.Source, place.Caret, f.Hint, detail, f.Cause}
}

// IsStop reports whether err is a [*Stopped].
func IsStop(err error) bool {
	_, stopped := errors.AsType[*Stopped](err)
	return stopped
}
