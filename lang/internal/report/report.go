// Package report writes a session as one HTML page, which prints as a handout. The page has
// no script and loads nothing, and [writer.put] keeps every text that is not a picture as text.
package report

import "bdds/lang/internal/replay"

// An Image is SVG from package picture or plot, which have quoted the texts in it.
type Image = markup

// A Page is all that a report shows.
type Page struct {
	Title       string
	Verdict     string // may be empty
	Figures     []Figure
	Commands    []Command
	Growth      Image
	PrintGrowth bool
	Proof       Proof
}

// A Figure is a number for the head of the page.
type Figure struct {
	Name  string
	Value int64
}

// A Proof is the part of a proof that a page shows.
type Proof struct {
	Statement string // says which part that is
	Entries   []Entry
	Long      bool // it would fill many pages that nobody asked for, so it is not printed
}

// An Entry is a line of the proof.
type Entry struct {
	replay.Replay
	Skipped int64 // clauses before it that the page leaves out
	Cited   bool  // it is there only as the end of a link, and has no replay
}
