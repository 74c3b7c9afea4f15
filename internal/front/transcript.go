package front

import (
	"slices"

	"bdds/lang"
)

// What a transcript shows of one input at most, since a page cannot hold a million lines.
const (
	firstLines  = 2000
	lastResults = 10
	lastLines   = 20 // of each of those
)

// A Transcript passes on the results of one input as they come. Of very many it passes the beginning and the end.
type Transcript struct {
	Show   func(lang.Result)
	Gap    func(note string) // stands for what is left out
	Script bool              // nobody has typed the statements one by one, so a status line that says nothing new is dropped

	figures [5]int64 // of the last status line
	lines   int
	last    []lang.Result // those that wait for the end
	skipped int           // lines
}

// Add takes the next result.
func (t *Transcript) Add(result lang.Result) {
	if s, ok := result.(lang.Status); ok && t.Script {
		before := t.figures
		if t.figures = [...]int64{int64(s.Depth), int64(s.Nodes), int64(s.Variables), int64(s.Clauses), s.Steps}; t.figures == before {
			return // in a script, such a line would only bury the others
		}
	}
	if t.lines < firstLines {
		result, lines, skipped := clip(result, firstLines-t.lines)
		t.lines, t.skipped = t.lines+lines, skipped
		t.Show(result)
		return
	}
	if t.last = append(t.last, result); len(t.last) > lastResults {
		_, _, skipped := clip(t.last[0], 0)
		t.last, t.skipped = slices.Delete(t.last, 0, 1), t.skipped+skipped
	}
}

// Close passes on the end.
func (t *Transcript) Close() {
	admit := func() {
		if t.skipped > 0 {
			t.Gap("… " + Counted(t.skipped, "line") + " left out")
		}
	}
	admit()
	for _, result := range t.last {
		result, _, t.skipped = clip(result, lastLines)
		t.Show(result)
		admit()
	}
}

// clip cuts a result to its first lines, and counts those that it keeps and those that it does not.
func clip(result lang.Result, most int) (clipped lang.Result, kept, skipped int) {
	lines := 1
	switch r := result.(type) {
	case lang.Text:
		lines, result = len(r.Lines), lang.Text{Lines: r.Lines[:min(most, len(r.Lines))]}
	case lang.Table:
		lines, result = len(r.Rows), lang.Table{Columns: r.Columns, Rows: r.Rows[:min(most, len(r.Rows))]}
	case lang.Image:
		return result, min(most, firstLines/50), 1 - min(most, 1) // a picture costs the page as much as many lines
	}
	return result, min(most, lines), max(0, lines-most)
}
