// Package manager owns the BDDs: their handles and their collection, the order,
// and the operations that prove a result from proved operands. The kernel
// computes each result, and the justifier then writes its steps.
//
// A node is valid until the next [Manager.MaybeCollect], and a [BDD] until it is
// swept or released. An operation stops by package halt, and leaves the Manager usable.
package manager

import (
	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/order"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
	"bdds/proofout/cnf"
)

type (
	variable = cnf.Var
	literal  = cnf.Lit
)

// A Manager computes with BDDs over a working formula, and writes one proof.
type Manager struct {
	state

	Table *kernel.Table
	Proof *justify.Justifier
	Log   *proofout.Log

	Limits   Limits
	Watch    func() error    // is called every few thousand units of work; may be nil
	Observer func(nodes int) // is told the size of each proved result; may be nil

	memory  memory
	now     *Checkpoint // the checkpoint under construction
	parent  *Manager    // shows this one's nodes among its own
	noProof bool
	clock   uint64 // stamps derivations

	// These are caches of what state holds.
	clauses    []*handle // of the added clauses, once they were asked for
	propagator *cdcl.Propagator
	checker    *redundancy.Checker
	scratch    []justify.Literal
}

// state is what a checkpoint saves by copying. Slices in it are only appended
// to or replaced, and what its pointers lead to does not change.
type state struct {
	Formula working.Formula
	Order   order.Order
	Stack   Stack
	// Refutation is the derivation in which false was first proved, or nil.
	Refutation *derivation.Derivation

	run  *derivation.Run // nil while the formula is open
	lazy []*handle       // conjunctions that may be lazy and unused, oldest first

	block       *block  // the innermost that is open
	keepers     *keeper // of that block
	installedAt int64   // the nodes that had been made when the order's levels were new
}

// New returns a Manager with an empty formula. Its tables start with tableSize
// nodes, and at least so many are made between two collections.
func New(log *proofout.Log, tableSize int) *Manager {
	m := &Manager{Table: kernel.New(tableSize), Log: log, now: &Checkpoint{active: true}}
	m.memory.minBatch = tableSize
	m.Table.Poll, m.Table.Reserve = m.Poll, m.CheckMemory
	m.Proof = justify.New(m.Table, log)
	m.Proof.Fold = !log.Spooled()
	m.Proof.Admit = m.CheckLastStep
	return m
}

// Watch is told a child's nodes, and its recursive calls so far. An error stops the child.
type Watch = func(nodes int, calls int64) error

// child has a table of its own and m's limits on space. Its nodes show in m's figures.
func (m *Manager) child(log *proofout.Log, watch Watch) *Manager {
	c := New(log, m.memory.minBatch)
	c.parent, c.Limits = m, Limits{Nodes: m.Limits.Nodes, Memory: m.Limits.Memory}
	c.Watch = func() error {
		nodes, peak, _ := c.Nodes()
		m.Charge(nodes, peak)
		return watch(nodes, c.Table.Work())
	}
	return c
}

// Fork returns a child that goes on from m's formula and order, and justifies nothing.
func (m *Manager) Fork(watch Watch) *Manager {
	fork := m.child(proofout.NewStream(), watch)
	fork.Formula, fork.run, fork.noProof = m.Formula.Snapshot(), m.run, true
	fork.clock, fork.Proof.LastVar, fork.Proof.Fold = m.clock, m.Proof.LastVar, m.Proof.Fold
	fork.Install(m.Order.List())
	return fork
}

// Again returns a child with m's stated formula and order, at the beginning of a proof of its own.
func (m *Manager) Again(log *proofout.Log, watch Watch) *Manager {
	c := m.child(log, watch)
	c.Formula.Stated = m.Formula.Snapshot().Stated
	c.Install(m.StatedOrder())
	c.Close()
	return c
}

// Follow takes over the order of a fork, so that its derivations can be used here.
func (m *Manager) Follow(fork *Manager) {
	m.Reorder(fork.Order.List(), nil)
	m.clock = max(m.clock, fork.clock)
}

// Closed tells whether the proof has begun.
func (m *Manager) Closed() bool { return m.run != nil }

// Close ends the stated formula and begins the proof, if that is still to do.
func (m *Manager) Close() {
	if m.Closed() {
		return
	}
	f := m.Formula.Snapshot().Stated
	m.run = &derivation.Run{Stated: f.Len()}
	m.Log.Start(f)
	m.Proof.LastVar = literal(f.NumVars())
	for id := range cnf.ClauseID(f.Len()) {
		if len(f.Clause(id+1)) == 0 {
			m.ProvedNode(Input(id + 1))
			m.noteRefutation(m.Record(derivation.And, Input(id+1)))
			return
		}
	}
}

// Restart drops the proof, the stack and all that was added to the stated formula.
func (m *Manager) Restart() {
	kept, stated := m.StatedOrder(), m.Formula.Snapshot().Stated
	m.state = state{Formula: working.Formula{Stated: stated}, Order: m.Order}
	if len(kept) < m.Order.Len() {
		m.Install(kept)
	}
	m.propagator, m.checker = nil, nil
	m.Proof.Forget()
	m.Log.Start(stated)
}

// Reset forgets a formula that is open, and the order.
func (m *Manager) Reset() {
	m.state = state{Order: m.Order}
	m.Install(nil)
}

// Steps counts the clauses that the proof has added.
func (m *Manager) Steps() int { return int(m.Log.Last()) - m.run.Stated }

// SkipsProof tells whether operations go unjustified: in a fork, and after the empty clause.
func (m *Manager) SkipsProof() bool { return m.noProof || m.Proof.Refuted }

// Observe shows a proved result to the Observer.
func (m *Manager) Observe(result kernel.Node) {
	if m.Observer != nil {
		m.Observer(len(m.Table.Reach(result)))
	}
}

// Record starts the derivation of an operation on proved operands.
func (m *Manager) Record(op derivation.Op, operands ...BDD) *derivation.Derivation {
	m.clock++
	d := &derivation.Derivation{Op: op}
	*derivation.NotesOf(d) = derivation.Notes{Run: m.run, Serial: m.clock, LastCopy: m.Formula.LastCopy()}
	inputs := 0
	for _, b := range operands {
		if b.kind == input {
			inputs++
		}
	}
	d.Clauses = make([]cnf.ClauseID, 0, inputs)
	for _, b := range operands {
		switch b.kind {
		case input:
			d.Clauses = append(d.Clauses, cnf.ClauseID(b.n))
		case computed:
			d.Parts = append(d.Parts, b.h.origin)
		}
	}
	return d
}

// noteRefutation is called with each proved result, and keeps the one that ends the proof.
func (m *Manager) noteRefutation(origin *derivation.Derivation) {
	if (m.Log.Refuted() || m.Supposing() && m.Proof.Refuted) && m.Refutation == nil {
		m.Refutation = origin
	}
}
