package lang

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"bdds/lang/internal/syntax"
)

// A setting is what a top-level statement needs, besides the state that it began
// in, to do the same again in a script that `write script` has saved.
type setting struct {
	serial  int       // statements are written in the order in which they ran
	markers []*record // the statements that set the marks it goes back to
	mark    string    // the last mark that it set
	backTo  string    // if it is only a return to a mark inside another statement, that mark
	moves   bool      // commands inside it move through the history
	counts  bool      // it relies on the numbers of steps
	redoes  bool      // it redoes what was undone before it began, which no script can
}

// onlyMarks reports whether a plain `mark` stands for the statement in a script.
func (r *record) onlyMarks() bool { return r.mark != "" && !r.moves }

// reached returns the state in which the statement leaves a script.
func (r *record) reached() *snapshot {
	if r.onlyMarks() {
		return r.parent.after
	}
	return r.after
}

// producer returns the last statement up to r that led to another state, or nil if there is none.
func producer(r *record) *record {
	for ; r.parent != nil; r = r.parent {
		if r.within == nil && (r.changes || r.after != r.parent.after) {
			return r
		}
	}
	return nil
}

// neededFor lists the statements that lead to head, oldest first. Those that
// were taken back are among them if a loop or a function returns to their marks.
func neededFor(head *record) []*record {
	var needed []*record
	seen := map[*record]bool{nil: true}
	for work := []*record{producer(head)}; len(work) > 0; {
		r := work[len(work)-1]
		if work = work[:len(work)-1]; !seen[r] {
			seen[r], needed = true, append(needed, r)
			work = append(append(work, r.markers...), producer(r.parent))
		}
	}
	slices.SortStableFunc(needed, func(a, b *record) int { return cmp.Compare(a.serial, b.serial) })
	return needed
}

// statements writes the records one after the other. Where one began in another
// state than the one before it left, the script goes back to a mark of its own.
func (t transcriber) statements(records []*record) {
	if len(records) == 0 {
		return
	}
	// A state is known by its snapshot. With no snapshots all are nil, and the history has no branches.
	forks, last := map[*snapshot]string{}, -1
	for i, r := range records {
		if start := r.parent.after; i > 0 && r.backTo == "" && start != records[i-1].reached() && forks[start] == "" {
			forks[start] = t.s.freeMark("fork" + strconv.Itoa(len(forks)+1))
		}
		if r.moves || r.counts {
			last = i
		}
	}
	state, marked := records[0].parent.after, map[*snapshot]bool{}
	for i, r := range records {
		if forks[state] != "" && !marked[state] {
			marked[state] = true
			fmt.Fprintln(t.w, "mark", forks[state])
		}
		if r.backTo == "" && r.parent.after != state {
			fmt.Fprintln(t.w, "back", forks[r.parent.after])
		}
		state = r.reached()
		switch {
		case r.backTo != "":
			fmt.Fprintln(t.w, "back", markWord(r.backTo))
		case r.onlyMarks():
			fmt.Fprintln(t.w, "mark", markWord(r.mark))
		// Spelled out, a strategy is many commands for a later `undo`, and has other steps.
		case r.found != nil && i > last && t.s.spellFound(t.w, r.found):
		default:
			t.copy(r.span)
			fmt.Fprintln(t.w)
		}
	}
}

// markWord spells the name of a mark, which may be any string.
func markWord(name string) string {
	if syntax.IsName(name) {
		return name
	}
	return syntax.Quote(name)
}

// freeMark returns a name that begins with stem, and that no mark has.
func (s *Session) freeMark(stem string) string {
	name := stem
	for k := 2; s.marks[name] != nil; k++ {
		name = stem + "_" + strconv.Itoa(k)
	}
	return name
}
