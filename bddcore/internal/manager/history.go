package manager

import (
	"slices"

	"bdds/bddcore/internal/justify"
	"bdds/proofout"
)

// Checkpoint is a state of a Manager that it can return to. Checkpoints form a
// tree, and each holds only its difference from its parent. The nodes that a
// checkpoint needs are frozen in the table, so the proof never deletes them.
type Checkpoint struct {
	parent *Checkpoint
	active bool // it is the present state or an ancestor of it

	state state
	proof justify.State
	mark  proofout.Mark
	span  *justify.Span
	edits []edit
}

// edit holds the content that a handle does not have at present: the old one
// while its checkpoint is active, the new one while that is undone.
type edit struct {
	h     *handle
	other content
}

// edit returns h's content for writing.
func (m *Manager) edit(h *handle) *content {
	m.keep(h)
	return m.journaled(h)
}

// journaled is edit for a change that the end of a block need not take back.
func (m *Manager) journaled(h *handle) *content {
	if h.owner != m.now && h.edited != m.now {
		m.memory.edits = append(m.memory.edits, edit{h, h.content})
		h.edited = m.now
	}
	return &h.content
}

// swap undoes or redoes edits. Each handle has one at most, so their order is free.
func swap(edits []edit) {
	for i := range edits {
		e := &edits[i]
		e.h.content, e.other = e.other, e.h.content
	}
}

// Checkpoint saves the formula, the order, the stack, all BDDs and the proof,
// at the cost of what was made since the last one. Sweep first: what is not
// freed by now stays. The log must be spooled.
func (m *Manager) Checkpoint() *Checkpoint {
	m.collect()
	mem := &m.memory
	mem.liveFrozen += m.youngNodes()
	c := m.now
	c.state, c.proof, c.mark = m.state, m.Proof.State, m.Log.Mark()
	c.span, c.edits = m.Proof.Freeze(), mem.edits
	m.begin(c)
	return c
}

// begin opens the next checkpoint.
func (m *Manager) begin(parent *Checkpoint) {
	m.now = &Checkpoint{parent: parent, active: true}
	m.propagator, m.checker = nil, nil // the hints that they find depend on what they have seen
	mem := &m.memory
	mem.handles, mem.edits = nil, nil
	mem.lastLen, mem.collectAt, mem.sweepAt = m.Table.Len(), mem.minBatch, m.allocations()+int64(mem.minBatch)
	mem.counted = false
}

// Restore returns to any checkpoint: an earlier one, one that was undone, or one
// on another branch. The cost is that of the BDDs kept on the way there, and
// does not grow with the proof. BDDs that c does not have give ErrGone.
func (m *Manager) Restore(c *Checkpoint) {
	before := m.tableNodes()
	swap(m.memory.edits)
	m.Proof.Discard()
	m.now.active = false

	var redo []*Checkpoint
	fork := c
	for ; !fork.active; fork = fork.parent {
		redo = append(redo, fork)
	}
	for at := m.now.parent; at != fork; at = at.parent {
		swap(at.edits)
		m.Proof.Undo(at.span)
		at.active = false
	}
	for _, at := range slices.Backward(redo) {
		m.Proof.Redo(at.span)
		swap(at.edits)
		at.active = true
	}
	m.memory.noteCollection(before, m.tableNodes())
	m.memory.liveFrozen = 0

	m.state, m.Proof.State = c.state, c.proof
	m.clip()
	m.Log.Restore(c.mark)
	m.begin(c)
}

// clip has the next append to each slice copy it, as another branch may own what lies past its end.
func (m *Manager) clip() {
	m.Formula.Clip()
	m.Order.Clip()
	m.lazy, m.Proof.Numbers = slices.Clip(m.lazy), slices.Clip(m.Proof.Numbers)
}
