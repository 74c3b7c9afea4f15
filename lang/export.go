package lang

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"

	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/resolve"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

// An exporter writes the statements in force as a script.
type exporter struct {
	history  *history
	resolver *resolve.Resolver
}

func (e *exporter) command() interp.Command {
	return interp.Command{Name: "write script", Usage: "write script \"f.bdds\"", Min: 1, Max: 1, Needs: interp.Records, Writes: []string{".bdds"}, Check: interp.CheckOutput, Run: e.writeScript,
		Summary: "Saves the commands that were not taken back, as a script that runs from where it is saved and ends with the same BDDs. The steps that `gauss`, `scan`, `gates` and `solve` found are written out.",
		Example: builtin.SmallFormula + "linear\nundo\nbucket\nwrite script \"small.bdds\""}
}

// numberedHeader begins a script that relies on the numbers of steps. It lists no step, and brings the paper's form.
const numberedHeader = "steps []   # in the paper's form, steps get the numbers that they had when this was saved"

// olderHeader ends the line that had that job in scripts of format 1.
const olderHeader = "   # with a history, steps get the numbers that they had when this was saved\n"

func (e *exporter) writeScript(in *interp.Interp, c interp.Call) error {
	h := e.history
	if h.differs() && !in.TopLevel() || h.head.within != nil {
		in.Warn(c.Start, "the script ends before the statement that this command stands in")
	}
	records := neededFor(h.head)
	for _, r := range records {
		if r.redoes {
			in.Warn(c.Start, fmt.Sprintf("the script will not run: %s redoes a command that it does not hold", show.Quote(in.Sources.Headline(r.span))))
		}
	}
	_, err := c.WriteFile(func(w io.Writer, path string) error {
		for _, name := range e.neverBound(records) {
			fmt.Fprintf(w, "if false { %s = 0 }   # a function below mentions this name, which has no value\n", name)
		}
		if i := slices.IndexFunc(records, func(r *record) bool { return r.notes.UsesStepNumbers }); i >= 0 && in.Mode().Has(interp.PaperForm) {
			fmt.Fprintln(w, numberedHeader)
		} else if i >= 0 {
			in.Warn(c.Start, fmt.Sprintf("%s relies on the numbers of steps, which may differ when the script runs", show.Quote(in.Sources.Headline(records[i].span))))
		}
		e.statements(w, filepath.Dir(path), records)
		return nil
	})
	return err
}

// neverBound lists the names that the prompt let a function mention, and that the checks of a script would refuse.
func (e *exporter) neverBound(records []*record) []string {
	var names []string
	for _, r := range records {
		for _, use := range r.unresolved {
			if name := e.resolver.Unbound(use); name != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// A rerun is what a top-level statement needs, besides the state that it began
// in, to do the same again in a saved script.
type rerun struct {
	serial     int           // statements are written in the order in which they ran
	markers    []*record     // the statements that set the marks it goes back to
	mark       string        // the last mark that it set
	backTo     string        // if it is only a return to a mark inside another statement, that mark
	moves      bool          // commands inside it move through the history
	redoes     bool          // it redoes what was undone before it began, which no script can
	unresolved []resolve.Use // names that its functions mention, and that were not bound when it was typed

	limitsBefore, limitsAfter Limits // those of `limit`, which is itself no change and so is not written
}

// onlyMarks reports whether a plain `mark` stands for the statement in a script.
func (r *record) onlyMarks() bool { return r.mark != "" && !r.moves }

// reached returns the state in which the statement leaves a script.
func (r *record) reached() *interp.Snapshot {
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
func (e *exporter) statements(w io.Writer, dir string, records []*record) {
	if len(records) == 0 {
		return
	}
	// A state is known by its snapshot. With no snapshots all are nil, and the history has no branches.
	forks, last, lastNumbered := map[*interp.Snapshot]string{}, -1, -1
	for i, r := range records {
		if start := r.parent.after; i > 0 && r.backTo == "" && start != records[i-1].reached() && forks[start] == "" {
			forks[start] = e.history.freeMark("fork" + strconv.Itoa(len(forks)+1))
		}
		if r.moves || r.notes.UsesStepNumbers {
			last = i
		}
		if r.notes.UsesStepNumbers {
			lastNumbered = i
		}
	}
	state, marked := records[0].parent.after, map[*interp.Snapshot]bool{}
	var limits Limits
	defer func() { changeLimits(w, limits, 0) }()
	for i, r := range records {
		if forks[state] != "" && !marked[state] {
			marked[state] = true
			fmt.Fprintln(w, "mark", forks[state])
		}
		if r.backTo == "" && r.parent.after != state {
			fmt.Fprintln(w, "back", forks[r.parent.after])
		}
		state = r.reached()
		// Near a limit on nodes the prover collects sooner, and so may define a node again: the limit is part of the steps' numbers.
		var nodes int64
		if i <= lastNumbered {
			nodes = r.limitsBefore.Nodes
		}
		if limits = changeLimits(w, limits, nodes); r.limitsAfter != r.limitsBefore {
			limits = r.limitsAfter
		}
		switch {
		case r.backTo != "":
			fmt.Fprintln(w, "back", markWord(r.backTo))
		case r.onlyMarks():
			fmt.Fprintln(w, "mark", markWord(r.mark))
		// Written out, a strategy is many commands for a later `undo`, and has other steps.
		case r.notes.Expand != nil && i > last && r.notes.Expand(w):
		default:
			fmt.Fprintln(w, e.history.in.Sources.Copy(r.span, dir))
		}
	}
}

// changeLimits writes the commands that leave only a limit on nodes, or none if that is 0.
func changeLimits(w io.Writer, from Limits, nodes int64) Limits {
	to := Limits{Nodes: nodes}
	if from != to && from != (Limits{}) {
		fmt.Fprintln(w, "limit off")
	}
	if from != to && nodes > 0 {
		fmt.Fprintln(w, "limit nodes", nodes)
	}
	return to
}

// markWord writes the name of a mark, which may be any string.
func markWord(name string) string {
	if syntax.IsName(name) {
		return name
	}
	return syntax.Quote(name)
}
