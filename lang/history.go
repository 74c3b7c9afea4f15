package lang

import (
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/resolve"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

// The history is a tree of records, one for each top-level statement. The path
// from the root to the head is the statements in force. Since any snapshot can
// be restored from any other, undo, redo, back and the taking back of a failed
// command all just move the head.
type history struct {
	in *interp.Interp
	position
	current *record // of the statement that is running; nil between statements

	serial   int       // of the last top-level statement
	redoable []*record // the redo list as the running statement found it

	inLesson  func() bool
	takenBack func(kept int64) // may be nil
}

// A position is the part of the history that a failed command must leave as it was.
type position struct {
	head  *record
	redo  []*record            // never appended to in place
	marks map[string]*bookmark // never changed in place
}

// A bookmark is a state that `mark` has named.
type bookmark struct {
	at *record
	by *record // the top-level statement that set it
}

// A record is what is known of one statement that has run.
type record struct {
	parent  *record
	span    syntax.Span
	after   *interp.Snapshot // nil unless snapshots are kept
	steps   int              // of the proof after it
	closed  bool             // the formula was, after it
	changes bool             // undo stops at it; the others, such as `print`, go with the change before them
	within  *record          // for a command inside a statement, that statement
	needs   interp.Mode
	notes   interp.Notes
	rerun

	kept     int64 // the first so many clauses of the state before it are those of the state after it
	byLesson bool  // a lesson ran it, and not the student

	status    Status
	result    bddcore.BDD // the BDD of its status line, if it changes something; good while the record is in force
	hasResult bool
	samples   []sample      // of the proving commands inside it, in loops and functions
	largest   picture.Graph // of its results that are small enough for a report
}

// A sample is the size of the top and of the proof after a command.
type sample struct {
	span         syntax.Span
	nodes, steps int
}

func (h *history) start() {
	h.head = &record{}
	if h.in.Mode().Has(interp.Snapshots) {
		h.head.after = h.in.Snapshot()
	}
}

// begin opens the record of a top-level statement. If that moves through the
// history from inside, the result gives each command in it a record of its own.
func (h *history) begin(stmt resolve.Statement, movesInside bool) (afterInner func(syntax.Stmt) error) {
	h.serial, h.redoable = h.serial+1, h.redo
	h.current = &record{span: stmt.Extent(), parent: h.head, needs: stmt.Needs, kept: h.lastClause(),
		rerun: rerun{serial: h.serial, moves: movesInside, unresolved: stmt.Unresolved, limitsBefore: h.in.Budget.Command}}
	if movesInside {
		return h.commitInner
	}
	return nil
}

// differs reports whether the state has changed since the head's record. Even an
// expression changes it, if it conjoins clauses.
func (h *history) differs() bool {
	return h.in.Changed || h.head.steps != h.in.Prover.Stats().Steps || h.head.closed != h.in.Prover.Closed()
}

// settle ends a command. In the paper's form, and under a limit that the command must answer
// for, it justifies the lazy conjunctions. It frees what nobody holds, which a snapshot would keep.
func (h *history) settle() error {
	in := h.in
	if in.Mode().Has(interp.PaperForm) || in.Budget.Limited() {
		if err := in.Prover.Settle(); err != nil {
			return err
		}
	}
	if (in.Mode().Has(interp.Snapshots) || in.Budget.Limited()) && (h.differs() || in.Prover.Crowded()) {
		return in.Sweep()
	}
	return nil
}

// stamp gives a record the present state.
func (h *history) stamp(r *record) {
	r.after, r.steps, r.closed = h.head.after, h.in.Prover.Stats().Steps, h.in.Prover.Closed()
	if h.differs() && h.in.Mode().Has(interp.Snapshots) {
		r.after = h.in.Snapshot()
	}
	h.in.Changed = false
}

// commit enters the statement that has just run, and that began at the record start.
func (h *history) commit(start *record) {
	r := h.current
	r.changes, r.notes = h.differs() || h.head.within == r, h.in.Notes
	r.limitsAfter = h.in.Budget.Command
	h.stamp(r)
	switch {
	case !h.in.Mode().Has(interp.Records):
		h.head, r.parent = r, nil
	case r.changes:
		h.head, h.redo = r, nil
	case h.head == start:
		h.head = r
	}
	h.redo = slices.DeleteFunc(slices.Clone(h.redo), func(undone *record) bool { return undone.within == r })
}

// commitInner gives a statement in a block a record, if it has changed anything.
func (h *history) commitInner(stmt syntax.Stmt) error {
	if err := h.settle(); err != nil || !h.differs() {
		return show.At(stmt.Extent().Start, err)
	}
	r := &record{parent: h.head, span: stmt.Extent(), changes: true, within: h.current}
	h.stamp(r)
	h.head, h.redo = r, nil
	return nil
}

// A savepoint is a moment that a failed command, a trial or the tutor's test returns to.
type savepoint struct {
	position
	state   *interp.Snapshot
	changed bool
	limits  Limits
}

// save takes a snapshot of the present state, which between statements is the head's.
func (h *history) save(state *interp.Snapshot) savepoint {
	return savepoint{h.position, state, h.in.Changed, h.in.Budget.Command}
}

func (h *history) restore(to savepoint) {
	h.in.Restore(to.state)
	h.rewound()
	h.position, h.in.Changed, h.in.Budget.Command = to.position, to.changed, to.limits
	h.in.Budget.BeginCommand()
}

func (h *history) lastClause() int64 {
	if h.takenBack == nil {
		return 0 // nobody asks
	}
	stats := h.in.Prover.Stats()
	return int64(stats.Clauses) + int64(stats.Steps)
}

// rewound notes that the proof has been cut back to its present end.
func (h *history) rewound() { h.keepOnly(h.lastClause()) }

func (h *history) keepOnly(kept int64) {
	if h.current != nil {
		h.current.kept = min(h.current.kept, kept)
	}
	if h.takenBack != nil {
		h.takenBack(kept)
	}
}

// sharedClauses counts the first clauses that the present state has in common with that of r.
func (h *history) sharedClauses(r *record) int64 {
	since := map[*record]int64{} // for each record in force, the clauses that have stayed since
	for above, kept := h.head, h.current.kept; above != nil; above = above.parent {
		since[above], kept = kept, min(kept, above.kept)
	}
	for kept := h.current.kept; ; r = r.parent {
		if stayed, inForce := since[r]; inForce {
			return min(kept, stayed)
		}
		kept = min(kept, r.kept)
	}
}

// records lists the top-level statements in force, oldest first.
func (h *history) records() []*record {
	var path []*record
	for r := h.head; r.parent != nil; r = r.parent {
		if r.within == nil {
			path = append(path, r)
		}
	}
	slices.Reverse(path)
	return path
}

// lastResult returns the BDD of the last change. Only a snapshot keeps that alive.
func (h *history) lastResult() (bddcore.BDD, bool) {
	r := h.head
	for r.parent != nil && !r.changes {
		r = r.parent
	}
	return r.result, r.hasResult && r.after != nil
}
