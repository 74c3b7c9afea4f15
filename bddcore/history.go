package bddcore

import (
	"slices"

	"bdds/bddcore/internal/justify"
	"bdds/proofout"
)

// Checkpoint is a state of a Prover that it can return to. Checkpoints form a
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
func (p *Prover) edit(h *handle) *content {
	if h.owner != p.now && h.edited != p.now {
		p.memory.edits = append(p.memory.edits, edit{h, h.content})
		h.edited = p.now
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
func (p *Prover) Checkpoint() *Checkpoint {
	p.collect()
	m := &p.memory
	m.liveFrozen += p.youngNodes()
	c := p.now
	c.state, c.proof, c.mark = p.state, p.proof.State, p.log.Mark()
	c.span, c.edits = p.proof.Freeze(), m.edits
	p.begin(c)
	return c
}

// begin opens the next checkpoint.
func (p *Prover) begin(parent *Checkpoint) {
	p.now = &Checkpoint{parent: parent, active: true}
	p.unitCache = nil // the hints that it finds depend on what it has seen
	m := &p.memory
	m.handles, m.edits = nil, nil
	m.lastLen, m.collectAt, m.sweepAt = p.table.Len(), m.minBatch, p.allocations()+int64(m.minBatch)
	m.counted = false
}

// Restore returns to any checkpoint: an earlier one, one that was undone, or one
// on another branch. The cost is that of the BDDs kept on the way there, and
// does not grow with the proof. BDDs that c does not have give ErrGone.
func (p *Prover) Restore(c *Checkpoint) {
	before := p.tableNodes()
	swap(p.memory.edits)
	p.proof.Discard()
	p.now.active = false

	var redo []*Checkpoint
	fork := c
	for ; !fork.active; fork = fork.parent {
		redo = append(redo, fork)
	}
	for at := p.now.parent; at != fork; at = at.parent {
		swap(at.edits)
		p.proof.Undo(at.span)
		at.active = false
	}
	for _, at := range slices.Backward(redo) {
		p.proof.Redo(at.span)
		swap(at.edits)
		at.active = true
	}
	p.memory.noteCollection(before, p.tableNodes())
	p.memory.liveFrozen = 0

	if p.run == nil || p.run != c.state.run {
		p.occurs = nil
	}
	p.state, p.proof.State = c.state, c.proof
	p.gateByKey = nil
	p.clip()
	p.log.Restore(c.mark)
	p.begin(c)
}

// clip has the next append to each slice copy it, as another branch may own what lies past its end.
func (p *Prover) clip() {
	p.formula.Clip()
	p.fresh = slices.Clip(p.fresh)
	p.gates = slices.Clip(p.gates)
	p.order.vars, p.order.levels = slices.Clip(p.order.vars), slices.Clip(p.order.levels)
	p.lazy, p.addedClauses, p.defined = slices.Clip(p.lazy), slices.Clip(p.addedClauses), slices.Clip(p.defined)
	p.proof.Numbers = slices.Clip(p.proof.Numbers)
}
