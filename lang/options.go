// Package lang is the bdds language: it parses scripts, checks them before they
// run, and interprets them on a prover. It knows no terminal: whatever a command
// has to show goes to the caller as a [Result].
//
// Make a [Session], call [Session.RunScript], [Session.Solve] or [Session.Eval], and
// then [Session.Finish] for the verdict. A session is used by one goroutine. A prompt command either succeeds or
// leaves formula, order, names, stack and proof as they were.
package lang

import (
	"math/big"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/proofout/fileio"
)

// Options set up a [Session]. The zero value writes no file and shows nothing.
type Options struct {
	Params   map[string]string // values for `param`, as given to -D
	Proof    string            // file for the proof; its name chooses the format
	Check    bool              // check the proof with the built-in checker
	WriteCNF string            // file for the formula
	Core     string            // file for the clauses that a refutation rests on
	Limits   Limits
	Files    *fileio.Files // keeps outputs off inputs; set it if the caller opens files too

	// Interactive must be set if Eval will be called: commands can then be
	// taken back, and the proof has the paper's form.
	Interactive bool
	Verbose     bool // a script reports a Status after each command
	Images      bool // `draw` and `plot` show an Image, and no picture made of characters

	Output   func(Result)   // gets what commands show, as they run
	Progress func(Progress) // called about ten times a second during long work, on the session's goroutine
	Width    func() int     // columns that pictures and bars may take; 80 if nil

	// TakenBack is told when the proof goes back: a number above kept may from then on be another clause's.
	TakenBack func(kept int64)
}

// Limits bound the Time, Nodes, Steps, Clauses and Memory of a call of RunScript
// or Solve, or of one command of Eval. Zero is no limit.
type Limits = interp.Limits

// Input is what was typed at the prompt: one or more whole statements.
type Input struct {
	File string // for messages, such as "<stdin>"
	Line int    // number of its first line
	Text string
}

// A Problem is a formula in a file and a way to solve it.
type Problem struct {
	CNF         string   // "-" is standard input
	Mode        string   // one of Modes; "" is "auto"
	Schedule    string   // a classic schedule, run first
	Order       string   // a classic order file
	Seed        *int64   // asks for a random order
	Models      int      // up to so many different models; at least one is looked for
	WriteScript string   // file for the steps that were found
	Bound       *big.Int // if set, the constraint "better than this" takes the objective's place
	NoSimplify  bool     // no strategy simplifies the formula
	NoSymmetry  bool     // none looks for symmetries
}

// Modes lists the values of [Problem.Mode].
func Modes() []string {
	return append([]string{"auto"}, slices.DeleteFunc(bddcore.Strategies(), func(name string) bool { return name == "solve" })...)
}

// A Token is a piece of source text to colour.
type Token struct {
	Start, End int // byte offsets
	Style      Style
}

// A Topic is an entry of the manual: a command, a function or a piece of syntax.
type Topic struct {
	Name    string
	Section string
	Usage   string // its forms, one a line
	Summary string
	Example string // a whole script
}
