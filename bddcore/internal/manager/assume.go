package manager

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// StackError is the error of a map that moves a variable which an entry of the stack mentions.
type StackError struct{ Var cnf.Var }

func (*StackError) Error() string { return "the map moves a variable of the stack" }

// ByHand is what Assume takes for a step that is no strategy's.
const ByHand cnf.ClauseID = -1

// Assume adds a clause without loss of generality, or halts with a *redundancy.BrokenError.
// A strategy passes the last step from before it began: the clauses up to
// there stay in the proof, for Revert, and satisfied clauses are not carried over.
func (m *Manager) Assume(step redundancy.Step, strategyBegan cnf.ClauseID) BDD {
	moved := step.Moves()
	if strategyBegan == ByHand {
		m.Settle()
		named := slices.Concat(slice.Map(step.Clause, literal.Var), moved)
		for _, pair := range step.Map {
			if to := pair.To.Var(); to.Lit() != redundancy.True {
				named = append(named, to)
			}
		}
		m.BringBack(named)
	}
	for _, b := range m.Stack.List() {
		if b.isLazy() {
			m.Force(b)
		}
		if v := m.mentioned(b, func(v variable) bool { _, found := slices.BinarySearch(moved, v); return found }); v != 0 {
			halt.On(&StackError{v})
		}
	}
	if !m.Order.HasRoomForAnother() {
		halt.On(errors.New("variables have been moved too often"))
	}
	m.checker = cmp.Or(m.checker, new(redundancy.Checker))
	plan := m.checker.Check(&m.Formula, m.Order.Len(), step, strategyBegan != ByHand, m.Meter())
	id, keep := m.Log.Last()+1, strategyBegan
	if m.block != nil {
		keep = max(keep, m.block.last)
	}
	if !m.SkipsProof() {
		lastCopy := m.Formula.LastCopy()
		if id = m.checker.Write(&m.Formula, m.Proof, plan, keep, m.Meter()); m.Formula.LastCopy() != lastCopy {
			m.renumber(m.Order.List())
		}
	}
	if len(plan.Lapsing) > 0 {
		m.Formula.Lapse(plan.Lapsing)
		m.propagator = nil
	}
	b := m.Clause(m.Formula.Add(working.Assumed, step.Clause, id))
	m.noteRefutation(b.h.origin)
	return b
}

// Allows tells whether some steps hold, one after the other. It adds nothing.
func (m *Manager) Allows(steps []redundancy.Step) bool {
	var checker redundancy.Checker
	f := m.Formula.Snapshot()
	err := func() (err error) {
		defer halt.Catch(&err)
		for _, step := range steps {
			checker.Check(&f, m.Order.Len(), step, false, m.Meter())
			f.Add(working.Assumed, step.Clause, 0)
		}
		return nil
	}()
	if _, broken := errors.AsType[*redundancy.BrokenError](err); !broken {
		halt.On(err)
	}
	return err == nil
}

// BringBack has the clauses that simplifying removed with these variables at work again.
func (m *Manager) BringBack(vars []variable) {
	if m.Formula.BringBack(vars) {
		m.checker = nil
	}
}

// renumber gives the levels of an order the variables' present numbers. To the nodes
// that there are a copy is another variable, so it takes a new range of levels.
func (m *Manager) renumber(vars []variable) {
	if m.installedAt != m.nodesMade() || !m.Order.Is(vars) {
		m.Install(vars)
		return
	}
	m.Proof.Numbers = slices.Clone(m.Proof.Numbers)
	for _, v := range vars {
		m.Proof.Numbers[m.Order.Level(v)] = m.Formula.Numbered(v.Lit())
	}
}

func (m *Manager) nodesMade() int64 { return m.memory.dropped + int64(m.Table.Len()) }

// Revert takes back what a strategy has simplified or assumed since a snapshot, and reports whether there was any.
func (m *Manager) Revert(before *working.Formula) bool {
	if m.Formula.NarrowedSince(before) {
		m.retract(before, m.Order.List())
		return true
	}
	reverted := m.Formula.Revert(before)
	if reverted {
		m.checker = nil
	}
	return reverted
}

// retract returns to an earlier working formula, in this order.
func (m *Manager) retract(before *working.Formula, vars []variable) {
	moved, last := m.Formula.LastCopy() != before.LastCopy(), m.Log.Last()
	if m.SkipsProof() {
		last = math.MaxInt64 // no step will need the ids that were made up
	}
	m.Formula.Retract(before, last)
	if m.propagator, m.checker = nil, nil; moved || !m.Order.Is(vars) {
		m.renumber(vars)
	}
}

// stillHolds tells whether a computed BDD was proved in a run that is open, and of variables that have not moved since.
func (m *Manager) stillHolds(h *handle) bool {
	if c := h.added; c != nil {
		return c.Ref < m.Formula.End() && m.Formula.Added(c.Ref) == c && !m.Formula.HasLapsed(c.Ref)
	}
	notes := derivation.NotesOf(h.origin)
	if h.lapsed || !m.run.Within(notes.Run) {
		return false
	}
	if notes.LastCopy == m.Formula.LastCopy() || h.owner == nil || !h.owner.active {
		return true
	}
	if h.parts != nil {
		return !slices.ContainsFunc(h.parts, func(part BDD) bool {
			return !m.Proved(part) || RefOf(part) != 0 && m.movedSince(part, notes.LastCopy)
		})
	}
	return !m.movedSince(BDD{h: h, kind: computed}, notes.LastCopy)
}

func (m *Manager) movedSince(b BDD, lastCopy variable) bool {
	return m.mentioned(b, func(v variable) bool { return m.Formula.MovedSince(v, lastCopy) }) != 0
}

// mentioned returns a variable of b that passes a test, or 0. b must not be lazy, and may be stale.
func (m *Manager) mentioned(b BDD, test func(variable) bool) variable {
	var vars []variable
	switch lits, isClause := m.Lits(b); {
	case isClause:
		vars = slice.Map(lits, literal.Var)
	case b.kind == computed:
		vars = m.Order.Vars(m.Table.Support(b.h.node))
	}
	if i := slices.IndexFunc(vars, test); i >= 0 {
		return vars[i]
	}
	return 0
}
