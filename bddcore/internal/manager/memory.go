package manager

import (
	"cmp"
	"slices"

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

	inChild int // the nodes of the child that is running
	peak    int
	dropped int64
}

func (m *Manager) youngNodes() int { return m.Table.Len() - int(m.Table.Frozen()) }

// tableNodes counts the inner nodes.
func (m *Manager) tableNodes() int { return m.Table.Len() - 2 }

// Nodes returns the number in the table or in a child's, the most that a
// collection had to keep or one step made, and the number made so far.
func (m *Manager) Nodes() (now, peak int, total int64) {
	now = max(m.tableNodes(), m.memory.inChild)
	return now, m.memory.peak, m.memory.dropped + int64(now)
}

// Charge counts the nodes of a table that works for m. With 0 that work has ended.
func (m *Manager) Charge(nodes, peak int) {
	for ; m != nil; m = m.parent {
		m.memory.inChild, m.memory.peak = nodes, max(m.memory.peak, peak)
	}
}

// MaybeCollect is called between operations, when every live node is reached from a handle.
func (m *Manager) MaybeCollect() {
	mem := &m.memory
	mem.peak, mem.inChild = max(mem.peak, m.Table.Len()-mem.lastLen), 0
	overLimit := func() bool { return m.Limits.Nodes > 0 && mem.liveFrozen+m.youngNodes() > m.Limits.Nodes }
	if m.youngNodes()+len(mem.handles) >= mem.collectAt || overLimit() {
		m.collect()
	}
	mem.lastLen = m.Table.Len()
	if overLimit() {
		exceeded(Nodes, int64(m.Limits.Nodes))
	}
	// Operations that are too small to poll by themselves must still be interruptible.
	if mem.ticks++; mem.ticks%64 == 0 {
		m.Poll()
	}
}

func (m *Manager) collect() {
	mem := &m.memory
	before := m.tableNodes()
	mem.handles = slices.DeleteFunc(mem.handles, func(h *handle) bool { return h.owner == nil })
	m.Proof.Collect(func(visit func(*kernel.Node)) {
		for _, h := range mem.handles {
			visit(&h.node)
		}
		for _, e := range mem.edits {
			visit(&e.h.node)
		}
	})
	mem.noteCollection(before, m.tableNodes())
	mem.lastLen = m.Table.Len()
	kept := m.youngNodes() + len(mem.handles)
	mem.collectAt = kept + max(m.minGrowth(), kept+len(mem.edits))
}

// minGrowth is the fewest allocations between two collections. It starts small, so
// that a small run too learns how many of its nodes live.
func (m *Manager) minGrowth() int {
	if m.Log.Spooled() {
		return m.memory.minBatch // allocations include what was undone, which must not affect the proof
	}
	return int(min(int64(m.memory.minBatch), 16+m.allocations()/64))
}

// noteCollection records that the table has shrunk.
func (m *memory) noteCollection(before, after int) {
	m.peak = max(m.peak, after)
	m.dropped += int64(before - after)
}

// Scope is a moment in the life of a Manager. The zero value is its beginning.
type Scope struct{ serial uint64 }

// Scope returns the present moment.
func (m *Manager) Scope() Scope { return Scope{m.memory.serial} }

// Release frees a BDD that was made after scope, and leaves an older one alone.
// Strategies call it for each result of theirs that they have used up.
func Release(scope Scope, bs ...BDD) {
	for _, b := range bs {
		if b.kind == computed && b.h.serial > scope.serial {
			b.h.owner, b.h.parts = nil, nil
		}
	}
}

// allocations counts the nodes and handles ever made.
func (m *Manager) allocations() int64 {
	return m.nodesMade() + int64(m.memory.serial)
}

// Crowded tells whether enough was made since the last Sweep to pay for another,
// or a limit on nodes needs one: only a sweep can tell which frozen nodes live.
func (m *Manager) Crowded() bool {
	return m.allocations() >= m.memory.sweepAt || m.Limits.Nodes > 0 && !m.memory.counted
}

// Sweep frees the BDDs made since scope, and since the last checkpoint, but for
// the stack's and those that roots hands to keep. A lazy conjunction that
// was never used is computed first, as it might be false.
func (m *Manager) Sweep(scope Scope, roots func(keep func(BDD))) {
	mem := &m.memory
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
	m.outerRoots(keep)
	// Entries from before the checkpoint hold nothing that could be freed.
	for e := m.Stack.top; e != nil && (e.owner == m.now || m.Limits.Nodes > 0); e = e.below {
		keep(e.bdd)
		keep(e.nodes)
	}
	for _, h := range mem.handles {
		if h.serial <= scope.serial {
			keep(BDD{h: h, kind: computed})
		}
	}
	// First come the operands that a look would start from.
	for i := 0; i < len(marked); i++ {
		if h := marked[i]; !h.hasNode && (h.owner == m.now || m.Limits.Nodes > 0) {
			for _, part := range h.parts {
				keep(part)
			}
		}
	}
	// The others are needed for the proof alone, and lose their previews.
	for i, visible := 0, len(marked); i < len(marked); i++ {
		if h := marked[i]; h.owner == m.now && h.parts != nil {
			for _, part := range h.parts {
				keep(part)
			}
			if i >= visible {
				h.node, h.hasNode = kernel.False, false
			}
		}
	}
	made := m.Scope()
	m.abandonUnmarked()
	m.dropHandles(scope, func(h *handle) bool { return h.marked || h.serial > made.serial })
	m.collect()

	wait := max(m.minGrowth(), m.youngNodes()+visited)
	if mem.liveFrozen, mem.counted = 0, m.Limits.Nodes > 0; mem.counted {
		mem.liveFrozen = m.frozenNodes(marked)
		// Until the next sweep, BDDs that nobody holds count as live.
		wait = min(wait, max(m.Limits.Nodes-mem.liveFrozen-m.youngNodes(), m.Limits.Nodes/16)/4)
	}
	mem.sweepAt = m.allocations() + int64(wait)
}

// abandonUnmarked takes the lazy conjunctions that Sweep will free off the list.
func (m *Manager) abandonUnmarked() {
	first := len(m.lazy)
	for first > 0 && m.lazy[first-1].owner == m.now {
		first--
	}
	var kept []*handle
	for _, h := range m.lazy[first:] {
		if !h.marked {
			m.abandon(h)
		} else if h.isUnused() {
			kept = append(kept, h)
		}
	}
	m.lazy = append(m.lazy[:first], kept...)
}

// dropHandles frees the handles made since scope, but for those to keep.
func (m *Manager) dropHandles(scope Scope, keep func(*handle) bool) {
	handles := m.memory.handles
	first, _ := slices.BinarySearchFunc(handles, scope.serial+1, func(h *handle, serial uint64) int {
		return cmp.Compare(h.serial, serial)
	})
	for _, h := range handles[first:] {
		if !keep(h) {
			h.owner, h.parts = nil, nil
		}
	}
}

func (m *Manager) frozenNodes(handles []*handle) (count int) {
	roots := make([]kernel.Node, len(handles))
	for i, h := range handles {
		roots[i] = h.node
	}
	for _, u := range m.Table.Reach(roots...) {
		if u < m.Table.Frozen() {
			count++
		}
	}
	return count
}
