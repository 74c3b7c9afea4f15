package bddcore

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// memory decides when to collect. Nodes live while a handle reaches them, and
// handles until their owner sweeps or releases them. Both kinds of collection
// wait for as many allocations as the last one had survivors, so their cost
// follows what was made since. Nothing here depends on the clock or on Go's
// collector, or the deletions in a proof would differ from run to run.
type memory struct {
	handles  []*handle // those made since the last checkpoint, oldest first
	edits    []edit    // what happened to older ones
	serial   uint64    // of the youngest handle
	minBatch int       // the fewest allocations worth a collection

	lastLen    int   // the table's length after the last operation
	collectAt  int   // the number of young nodes and handles at which to collect
	sweepAt    int64 // the number of allocations at which to ask for a sweep
	liveFrozen int   // the frozen nodes that the last sweep reached, if there is a limit
	counted    bool  // liveFrozen comes from a sweep under a limit, since the last checkpoint
	ticks      uint

	inFork  int // the nodes of the fork that is running
	peak    int
	dropped int64
}

func (p *Prover) youngNodes() int { return p.table.Len() - int(p.table.Frozen()) }

// maybeCollect is called between operations, when every live node is reached from a handle.
func (p *Prover) maybeCollect() {
	m := &p.memory
	m.peak, m.inFork = max(m.peak, p.table.Len()-m.lastLen), 0
	overLimit := func() bool { return p.limits.Nodes > 0 && m.liveFrozen+p.youngNodes() > p.limits.Nodes }
	if p.youngNodes()+len(m.handles) >= m.collectAt || overLimit() {
		p.collect()
	}
	m.lastLen = p.table.Len()
	if overLimit() {
		exceeded(Nodes, int64(p.limits.Nodes))
	}
	// Operations that are too small to poll by themselves must still be interruptible.
	if m.ticks++; m.ticks%64 == 0 {
		p.poll()
	}
}

func (p *Prover) collect() {
	m := &p.memory
	before := p.tableNodes()
	m.handles = slices.DeleteFunc(m.handles, func(h *handle) bool { return h.owner == nil })
	p.proof.Collect(func(visit func(*kernel.Node)) {
		for _, h := range m.handles {
			visit(&h.node)
		}
		for _, e := range m.edits {
			visit(&e.h.node)
		}
	})
	m.noteCollection(before, p.tableNodes())
	m.lastLen = p.table.Len()
	kept := p.youngNodes() + len(m.handles)
	m.collectAt = kept + max(p.minGrowth(), kept+len(m.edits))
}

// minGrowth is the fewest allocations between two collections. It starts small, so
// that a small run too learns how many of its nodes live.
func (p *Prover) minGrowth() int {
	if p.log.Spooled() {
		return p.memory.minBatch // allocations include what was undone, which must not affect the proof
	}
	return int(min(int64(p.memory.minBatch), 16+p.allocations()/64))
}

// noteCollection records that the table has shrunk.
func (m *memory) noteCollection(before, after int) {
	m.peak = max(m.peak, after)
	m.dropped += int64(before - after)
}

// Scope is a moment in the life of a Prover. The zero value is its beginning.
type Scope struct{ serial uint64 }

// Scope returns the present moment.
func (p *Prover) Scope() Scope { return Scope{p.memory.serial} }

// release frees a BDD that was made after scope, and leaves an older one alone.
// Strategies call it for each result of theirs that they have used up.
func (scope Scope) release(bs ...BDD) {
	for _, b := range bs {
		if b.kind == computed && b.h.serial > scope.serial {
			b.h.owner, b.h.parts = nil, nil
		}
	}
}

// allocations counts the nodes and handles ever made.
func (p *Prover) allocations() int64 {
	return p.memory.dropped + int64(p.table.Len()) + int64(p.memory.serial)
}

// Crowded tells whether enough was made since the last Sweep to pay for another,
// or a limit on nodes needs one: only a sweep can tell which frozen nodes live.
func (p *Prover) Crowded() bool {
	return p.allocations() >= p.memory.sweepAt || p.limits.Nodes > 0 && !p.memory.counted
}

// Sweep frees the BDDs made since scope, and since the last checkpoint, but for
// the stack's and those that roots hands to keep. A program that never sweeps
// is correct, and keeps all it made.
//
// A lazy conjunction that was never used is computed first, as it
// might be false. That can fail like any operation.
func (p *Prover) Sweep(scope Scope, roots func(keep func(BDD))) (err error) {
	defer halt.Catch(&err)
	m := &p.memory
	var marked []*handle
	defer func() {
		for _, h := range marked {
			h.marked = false
		}
	}()
	visited := 0
	keep := func(b BDD) {
		if visited++; b.kind == computed && !b.h.marked && b.h.owner != nil && b.h.owner.active {
			b.h.marked = true
			marked = append(marked, b.h)
		}
	}
	roots(keep)
	// Entries from before the checkpoint hold nothing that could be freed.
	for e := p.stack; e != nil && (e.owner == p.now || p.limits.Nodes > 0); e = e.below {
		keep(e.bdd)
		keep(e.nodes)
	}
	for _, h := range m.handles {
		if h.serial <= scope.serial {
			keep(BDD{h: h, kind: computed})
		}
	}
	// First come the operands that a look would start from.
	for i := 0; i < len(marked); i++ {
		if h := marked[i]; !h.hasNode && (h.owner == p.now || p.limits.Nodes > 0) {
			for _, part := range h.parts {
				keep(part)
			}
		}
	}
	// The others are needed for the proof alone, and lose their previews.
	for i, visible := 0, len(marked); i < len(marked); i++ {
		if h := marked[i]; h.owner == p.now && h.parts != nil {
			for _, part := range h.parts {
				keep(part)
			}
			if i >= visible {
				h.node, h.hasNode = kernel.False, false
			}
		}
	}
	made := p.Scope()
	p.abandonUnmarked()
	p.dropHandles(scope, func(h *handle) bool { return h.marked || h.serial > made.serial })
	p.collect()

	wait := max(p.minGrowth(), p.youngNodes()+visited)
	if m.liveFrozen, m.counted = 0, p.limits.Nodes > 0; m.counted {
		m.liveFrozen = p.frozenNodes(marked)
		// Until the next sweep, BDDs that nobody holds count as live.
		wait = min(wait, max(p.limits.Nodes-m.liveFrozen-p.youngNodes(), p.limits.Nodes/16)/4)
	}
	m.sweepAt = p.allocations() + int64(wait)
	return nil
}

// abandonUnmarked takes the lazy conjunctions that Sweep will free off the list.
func (p *Prover) abandonUnmarked() {
	first := len(p.lazy)
	for first > 0 && p.lazy[first-1].owner == p.now {
		first--
	}
	var kept []*handle
	for _, h := range p.lazy[first:] {
		if !h.marked {
			p.abandon(h)
		} else if h.isUnused() {
			kept = append(kept, h)
		}
	}
	p.lazy = append(p.lazy[:first], kept...)
}

// dropHandles frees the handles made since scope, but for those to keep.
func (p *Prover) dropHandles(scope Scope, keep func(*handle) bool) {
	handles := p.memory.handles
	first, _ := slices.BinarySearchFunc(handles, scope.serial+1, func(h *handle, serial uint64) int {
		return cmp.Compare(h.serial, serial)
	})
	for _, h := range handles[first:] {
		if !keep(h) {
			h.owner, h.parts = nil, nil
		}
	}
}

func (p *Prover) frozenNodes(handles []*handle) (count int) {
	roots := make([]kernel.Node, len(handles))
	for i, h := range handles {
		roots[i] = h.node
	}
	for _, u := range p.table.Reach(roots...) {
		if u < p.table.Frozen() {
			count++
		}
	}
	return count
}
