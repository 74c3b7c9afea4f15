// Package report writes a session as one HTML page, which prints as a handout. The page has
// no script and loads nothing, and html/template keeps every text that is not a picture as text.
package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"

	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	styleSheet template.CSS
)

// An Image is SVG from package picture or plot, which have quoted the texts in it.
type Image = template.HTML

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

// Write writes the page. An error from poll, which it calls now and then, stops it.
func Write(w io.Writer, page Page, poll func() error) error {
	blocks, err := arrange(page.Commands, poll)
	if err != nil {
		return err
	}
	shown := map[cnf.ClauseID]bool{}
	for _, entry := range page.Proof.Entries {
		shown[entry.ID] = true
	}
	t, err := template.New("page").Funcs(template.FuncMap{
		"blocks":  func() []*block { return blocks },
		"pieces":  pieces,
		"laidOut": laidOut,
		"style":   func() template.CSS { return styleSheet },
		"count":   show.Commas[int64],
		"plain":   func(hint cnf.ClauseID) cnf.ClauseID { return max(hint, -hint) },
		"shown":   func(hint cnf.ClauseID) bool { return shown[max(hint, -hint)] },
	}).Parse(pageTemplate)
	if err != nil {
		panic(fmt.Sprintf("report: %v", err))
	}
	return t.Execute(w, page)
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
