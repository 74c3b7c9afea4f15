package lang

import (
	"maps"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// The history is a tree of records, one for each top-level statement. The path
// from the root to the head is the commands that stand. Since any snapshot can
// be restored from any other, undo, redo, back and the taking back of a failed
// command all just move the head.
type history struct {
	position
	current *record // of the statement that is running

	keepsRecords   bool
	keepsSnapshots bool
	charting       bool // samples are wanted even if they force what is put off
	stepwise       bool // the statement moves through the history from inside, so each command in it gets a record
	changed        bool // since the head's snapshot

	serial   int       // of the last top-level statement
	redoable []*record // the redo list as the running statement found it

	afterCommand func() error // if set, runs after each command at the prompt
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
	after   *snapshot // nil unless snapshots are kept
	changes bool      // undo stops at it; the others, such as `print`, go with the change before them
	within  *record   // for a command inside a statement, that statement
	loose   []use     // names that its functions mention, and that were not bound when it was typed
	found   *found    // the steps of a strategy, which `write script` spells out
	setting

	status  Status
	output  []Result    // the beginning of what it showed
	result  bddcore.BDD // the BDD of its status line, if it changes something; good while the record stands
	samples []sample    // of the proving commands inside it, in loops and functions

	pictures []picture.Graph // that it drew
	largest  picture.Graph   // of its results that are small enough for a report
}

// A sample is the size of the top and of the proof after a command.
type sample struct {
	span         syntax.Span
	nodes, steps int
}

// A snapshot is a state to return to.
type snapshot struct {
	prover *bddcore.Checkpoint
	names  names
	steps  int
	closed bool
}

func (s *Session) snapshot() *snapshot {
	s.epoch++
	s.changed = false
	return &snapshot{s.prover.Checkpoint(), names{s.globals.Clone(), s.declarations}, s.prover.Stats().Steps, s.prover.Closed()}
}

func (s *Session) restore(to *snapshot) {
	s.epoch++
	s.changed, s.result = false, value.Value{}
	s.prover.Restore(to.prover)
	// What lies past the end of the slice may belong to another branch.
	s.names = names{to.names.globals.Clone(), slices.Clip(to.names.declarations)}
}

// differs reports whether the state has changed since the head's record. Even an
// expression changes it, if it conjoins clauses.
func (s *Session) differs() bool {
	if s.changed {
		return true
	}
	steps, closed := int(s.head.status.Steps), s.head.status.Proving
	if after := s.head.after; after != nil {
		steps, closed = after.steps, after.closed
	}
	return steps != s.prover.Stats().Steps || closed != s.prover.Closed()
}

// conclude enters the statement that has just run into the history.
func (s *Session) conclude(before position) {
	if !s.keepsRecords {
		s.changed = false
		return
	}
	r, differs := s.current, s.differs()
	r.after, r.changes = s.head.after, differs || s.head.within == r
	if differs && s.keepsSnapshots {
		r.after = s.snapshot()
	}
	s.changed = false
	switch {
	case r.changes:
		s.head, s.redo = r, nil
	case s.head == before.head:
		s.head = r
	}
	s.redo = slices.DeleteFunc(slices.Clone(s.redo), func(undone *record) bool { return undone.within == r })
}

// execStepwise runs a statement in a block, and gives it a record if it changes anything.
func (s *Session) execStepwise(stmt syntax.Stmt) error {
	if err := s.exec(stmt); err != nil {
		return err
	}
	if err := s.sweep(); err != nil || !s.differs() {
		return at(stmt.Extent().Start, err)
	}
	s.head, s.redo = &record{parent: s.head, span: stmt.Extent(), after: s.snapshot(), changes: true, within: s.current}, nil
	return nil
}

// records lists the top-level statements that stand, oldest first.
func (s *Session) records() []*record {
	var path []*record
	for r := s.head; r.parent != nil; r = r.parent {
		if r.within == nil {
			path = append(path, r)
		}
	}
	slices.Reverse(path)
	return path
}

func (s *Session) markNames() []string { return slices.Sorted(maps.Keys(s.marks)) }
