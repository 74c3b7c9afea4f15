package lang

import "fmt"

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
