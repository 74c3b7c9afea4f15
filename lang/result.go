package lang

import "bdds/lang/internal/show"

// What commands show, and how they fail. The types are documented in full in lang/internal/show.
type (
	// A Result is something that a command has to show: a [Text], a [Table], a
	// [Status], a [Verdict], a [QuantifiedVerdict], a [Warning] or an [Image]. The caller decides how it looks.
	Result = show.Result
	// Text is Lines. One that has no style must be shown as it is; others may be folded to fit.
	Text = show.Text
	// A Line is the Spans of a line of text, or of a cell of a table.
	Line = show.Line
	// A Span is a piece of Text in one Style.
	Span = show.Span
	// A Style says what a piece of text is, so that the caller can colour it.
	Style = show.Style
	// A Table is Rows of cells under Columns.
	Table = show.Table
	// A Column is the Title and the alignment of a column.
	Column = show.Column
	// Status holds the figures of a status line, which follows every command at
	// the prompt, and in a script under [Options.Verbose].
	Status = show.Status
	// A Verdict is the answer to whether the formula is satisfiable.
	Verdict = show.Verdict
	// A QuantifiedVerdict is a Verdict with the numbers of Variables and Clauses, for a formula with a prefix.
	QuantifiedVerdict = show.QuantifiedVerdict
	// A Warning is a Text that belongs on standard error.
	Warning = show.Warning
	// An Improvement is the Text of an `o` line, which only [Session.Solve] shows.
	Improvement = show.Improvement
	// An Image is a picture as SVG. Only [Options.Images] and [Look] bring any.
	Image = show.Image
	// Progress describes a command that is still running.
	Progress = show.Progress
	// A Summary is how a session ended: the Verdict, the Models and the figures of the proof.
	Summary = show.Summary
	// An Error is a mistake in a script or at the prompt, with its File, Line and Col, a Message and a Hint.
	// Mistakes in data files come as other errors, whose text begins with `file:line:`.
	Error = show.Error
	// Stopped is the error of work that met a limit or whose context ended. Look for it with errors.As.
	Stopped = show.Stopped
)

// The styles of results and of source text.
const (
	StylePlain   = show.Plain
	StyleFaint   = show.Faint
	StyleHeading = show.Heading
	StyleGood    = show.Good
	StyleBad     = show.Bad
	StyleNote    = show.Note
	StyleCommand = show.Command
	StyleKeyword = show.Keyword
	StyleName    = show.Name
	StyleNumber  = show.Number
	StyleString  = show.String
	StyleComment = show.Comment
	StyleStep    = show.Step // each number in it is that of a clause
)

// The verdicts.
const (
	NoVerdict     = show.NoVerdict // there are no clauses
	Unknown       = show.Unknown
	Satisfiable   = show.Satisfiable
	Unsatisfiable = show.Unsatisfiable
	Optimum       = show.Optimum // of `minimize` and `maximize`
	Safe          = show.Safe    // of `verify`
	Unsafe        = show.Unsafe
)
