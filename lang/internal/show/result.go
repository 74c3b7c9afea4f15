// Package show holds what commands hand to the caller, which is results and
// errors, and the wording that they share. It knows no terminal.
package show

import (
	"fmt"
	"math/big"
	"strings"
	"time"

	"bdds/proofout/formats"
)

// A Result is something that a command has to show: a [Text], a [Table], a
// [Status], a [Verdict] or a [Warning]. The caller decides how it looks.
type Result interface{ result() }

func (Text) result()              {}
func (Table) result()             {}
func (Status) result()            {}
func (Verdict) result()           {}
func (QuantifiedVerdict) result() {}
func (Warning) result()           {}
func (Image) result()             {}

// A Style says what a piece of text is, so that the caller can colour it.
type Style uint8

// The styles of results and of source text.
const (
	Plain   Style = iota
	Faint         // of less interest
	Heading       // a title
	Good          // a success, the best of several, a high edge
	Bad           // a failure, a conflict
	Note          // advice
	Command       // a command's name
	Keyword       // a reserved word
	Name          // a variable, a node, a built-in function
	Number
	String
	Comment
	Step // each number in it is that of a clause
)

// A Span is a piece of text in one style, with no line break.
type Span struct {
	Text  string
	Style Style
}

// A Line is a line of text, or a cell of a table.
type Line []Span

// String returns the line without its styles.
func (l Line) String() string {
	var b strings.Builder
	for _, span := range l {
		b.WriteString(span.Text)
	}
	return b.String()
}

// Text is lines. One that has no style must be shown as it is; others may be folded to fit.
type Text struct {
	Lines []Line
}

// An Improvement is the `o` line of a better model, for a problem from the command line. It is no comment.
type Improvement struct{ Text }

// An Image is a picture.
type Image struct {
	SVG string
}

// A Table is rows of cells under headings.
type Table struct {
	Columns []Column // if no column has a title, there is no row of headings
	Rows    [][]Line
}

// A Column is the heading and the alignment of a column of a [Table].
type Column struct {
	Title string
	Right bool // figures: align to the right
}

// Status holds the figures of a status line, which follows every command at
// the prompt, and in a script under [lang.Options.Verbose].
type Status struct {
	Command     string // its source text, cut to one line
	Depth       int    // entries on the stack
	Nodes, Vars int    // of the result: the command's own BDD, else the top, else 0
	Added       int64  // steps that the command added to the proof; negative if it took some back
	Steps       int64  // steps in all
	Live        int    // live clauses, the formula's included
	Used        int    // clauses of the formula that have gone into the stack
	Clauses     int    // of the formula
	Variables   int    // of the formula
	Proving     bool   // the formula is closed
	Elapsed     time.Duration
	Notes       []string // advice: growth that looks exponential, variables that could go
}

// A Verdict is the answer to whether the formula is satisfiable, or to another question about it.
// As a [Result] it is the prompt's announcement, made as soon as a command has settled it.
type Verdict uint8

// The verdicts.
const (
	NoVerdict Verdict = iota // there are no clauses
	Unknown
	Satisfiable
	Unsatisfiable
	Optimum // a model is the best there is
	Safe    // a machine cannot reach a violation
	Unsafe
)

// Refutes reports whether the verdict rests on a refutation.
func (v Verdict) Refutes() bool { return v == Unsatisfiable || v == Optimum || v == Safe }

// Decided reports whether the verdict is an answer.
func (v Verdict) Decided() bool { return v != NoVerdict && v != Unknown }

// String returns the word of the verdict's `s` line.
func (v Verdict) String() string {
	return [...]string{"", "UNKNOWN", "SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "SAFE", "UNSAFE"}[v]
}

// A QuantifiedVerdict takes the place of a Verdict, as a [Result], if the formula
// has a prefix. Satisfiable then means true, and Unsatisfiable false.
type QuantifiedVerdict struct {
	Verdict            Verdict
	Variables, Clauses int
}

// String returns the rest of the `s` line, as QDIMACS has it.
func (v QuantifiedVerdict) String() string {
	value := [...]int{NoVerdict: -1, Unknown: -1, Satisfiable: 1, Unsatisfiable: 0}[v.Verdict]
	return fmt.Sprintf("cnf %d %d %d", value, v.Variables, v.Clauses)
}

// A Warning belongs on standard error. Its text begins with its place, as in
// `file:line: warning:`.
type Warning struct {
	Text string
}

// Progress is a glimpse of a command that is still running.
type Progress struct {
	Command  string // source text of the statement being run, cut to one line
	Position string // of the loops around it, such as "j = 7 (7/51)"; may be empty
	Nodes    int    // living nodes
	Steps    int64  // steps in all
	Added    int64  // steps since the call of Eval, RunScript or Solve
	Elapsed  time.Duration
	SoFar    Summary // the figures, with no verdict but a best model so far, for a caller that cannot wait for Finish
}

// A Summary is how a session ended.
type Summary struct {
	Verdict      Verdict
	Models       [][]int32      // if satisfiable: each gives a DIMACS literal for every variable
	Count        *big.Int       // of the models, after Session.Count
	Objective    *big.Int       // the model's value, if there was an objective
	Projected    bool           // the count is of their projections
	Weighted     bool           // weights were given
	Weight       *big.Rat       // then that of all the models
	Format       formats.Format // of the problem's file
	Verified     bool           // Options.Check was set, and the checker accepted the proof
	Notes        []string       // for `c` lines, such as that no proof was saved
	Variables    int
	Clauses      int
	ProofClauses int64 // the formula's included
	MaxLive      int
	PeakNodes    int
	Elapsed      time.Duration

	Quantified bool    // the formula has a prefix, so there is a proof for either verdict, and no model
	Move       []int32 // then, if the player of the outermost block wins, a literal for each of its variables
}

// Announcement returns the result that shows the verdict.
func (s Summary) Announcement() Result {
	if s.Quantified && s.Verdict != NoVerdict {
		return QuantifiedVerdict{s.Verdict, s.Variables, s.Clauses}
	}
	return s.Verdict
}
