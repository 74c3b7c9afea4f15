// Package lang is the bdds language: it parses scripts, checks them before they
// run, and interprets them on a prover. It knows no terminal: whatever a command
// has to show goes to the caller as a [Result].
//
// A [Session] is used by one goroutine. A prompt command either succeeds or
// leaves formula, order, names, stack and proof as they were.
package lang

import (
	"time"

	"bdds/proofout"
)

// Options set up a [Session]. The zero value writes no file and shows nothing.
type Options struct {
	Params   map[string]string // values for `param`, as given to -D
	Proof    string            // file for the proof; its name chooses the format
	Check    bool              // check the proof with the built-in checker
	WriteCNF string            // file for the formula
	Limits   Limits
	Files    *proofout.Files // keeps outputs off inputs; set it if the caller opens files too

	// Interactive must be set if Eval will be called: the proof is then spooled,
	// so that commands can be taken back.
	Interactive bool
	Verbose     bool // a script reports a Status after each command

	Output   func(Result)   // gets what commands show, as they run
	Progress func(Progress) // called about ten times a second during long work, on the session's goroutine
	Width    func() int     // columns that pictures and bars may take; 80 if nil
}

// Limits bound a call of RunScript or Solve, or one command of Eval. Zero is no limit.
type Limits struct {
	Time    time.Duration
	Nodes   int64 // living nodes
	Steps   int64
	Clauses int64 // the formula's clauses and the steps together
	Memory  int64 // bytes of the whole program, asked before a table of the prover grows
}

// Input is what was typed at the prompt: one or more whole statements.
type Input struct {
	File string // for messages, such as "<stdin>"
	Line int    // number of its first line
	Text string
}

// A Problem is a formula in a file and a way to solve it.
type Problem struct {
	CNF         string // "-" is standard input
	Mode        string // one of Modes; "" is "auto"
	Schedule    string // a classic schedule, run first
	Order       string // a classic order file
	Seed        *int64 // asks for a random order
	Models      int    // up to so many different models; at least one is looked for
	WriteScript string // file for the steps that were found
}

// Modes lists the values of [Problem.Mode].
func Modes() []string { return []string{"auto", "linear", "bucket", "gauss", "scan"} }

// A Summary is how a session ended.
type Summary struct {
	Verdict      Verdict
	Models       [][]int32 // if satisfiable: each gives a DIMACS literal for every variable
	Verified     bool      // Options.Check was set, and the checker accepted the refutation
	Notes        []string  // for `c` lines, such as that no proof was saved
	Variables    int
	Clauses      int
	ProofClauses int64 // the formula's included
	MaxLive      int
	PeakNodes    int
	Elapsed      time.Duration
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
