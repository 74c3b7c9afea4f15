package manager

import (
	"errors"
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/order"
	"bdds/bddcore/internal/slice"
)

// Levels checks variables, and returns their levels.
func (m *Manager) Levels(vars []variable) []kernel.Level {
	return slice.Map(vars, func(v variable) kernel.Level {
		m.CheckVar(v)
		return m.Order.Level(v)
	})
}

// AddLevels gives levels to the first n variables, if the limit on memory allows.
func (m *Manager) AddLevels(n int) {
	if more := n - m.Order.Len(); n > m.Order.Room() {
		const levelBytes = 25 // in the three slices, with their room to grow
		m.CheckMemory(min(n, math.MaxInt/levelBytes) * levelBytes)
		m.Order.Grow(more)
		m.Proof.Numbers = slices.Grow(m.Proof.Numbers, more)
	}
	m.ensureLevels(n)
}

func (m *Manager) ensureLevels(n int) {
	for m.Order.Len() < n {
		m.appendVar(literal(m.Order.Len() + 1))
	}
}

// appendVar puts a new variable, with its number in the proof, at the bottom.
func (m *Manager) appendVar(number literal) {
	m.Order.Append()
	m.Proof.Numbers = append(m.Proof.Numbers, number)
}

// StatedOrder is the order without the defined variables.
func (m *Manager) StatedOrder() []variable {
	return slices.DeleteFunc(m.Order.List(), m.Formula.IsDefined)
}

// Reorder puts these variables at the root. The stack and the BDDs in living
// are rebuilt now, and stay proved. Any other BDD is rebuilt when it is next used.
func (m *Manager) Reorder(root []variable, living []BDD) {
	vars := m.CompleteOrder(root)
	if m.Order.Is(vars) {
		return
	}
	if !m.Order.HasRoomForAnother() {
		halt.On(errors.New("the order has been changed too often"))
	}
	// A lazy conjunction may be small in the old order only.
	living = append(m.Stack.List(), living...)
	m.SettleFor(living)
	var handles []*handle
	for _, b := range living {
		if m.Check(b); b.kind == computed && b.h.parts == nil {
			handles = append(handles, b.h)
		}
	}
	m.Install(vars)
	m.rebuild(slices.DeleteFunc(handles, func(h *handle) bool { return !m.stale(h) }))
}

// CompleteOrder checks a list of variables, and appends the others in their present order.
func (m *Manager) CompleteOrder(root []variable) []variable {
	for _, v := range root {
		m.CheckVar(v)
	}
	return m.Order.Complete(root)
}

// Install makes a list of all variables the order. Existing BDDs become stale.
func (m *Manager) Install(vars []variable) {
	if m.tableNodes() == 0 {
		m.Order, m.Proof.Numbers = order.Order{}, nil
	}
	m.Order.Install(vars)
	m.installedAt = m.nodesMade()
	for _, v := range vars {
		m.Proof.Numbers = append(m.Proof.Numbers, m.Formula.Numbered(v.Lit()))
	}
}

// stale tells whether h's nodes are those of an earlier order.
func (m *Manager) stale(h *handle) bool { return h.hasNode && m.Order.Stale(m.Table.Level(h.node)) }

// rebuild brings stale handles into the present order: each old node becomes
// ITE(x, w1, w0) of what its children became.
func (m *Manager) rebuild(handles []*handle) {
	k := m.Table
	var all, proved []kernel.Node
	for _, h := range handles {
		all = append(all, h.node)
		if !m.SkipsProof() && m.Proved(BDD{h: h, kind: computed}) {
			proved = append(proved, h.node)
		}
	}
	rebuilt := map[kernel.Node]kernel.Node{kernel.False: kernel.False, kernel.True: kernel.True}
	levelNow := func(u kernel.Node) kernel.Level { return m.Order.Level(m.Order.Var(k.Level(u))) }
	for _, u := range k.BottomUp(all...) {
		high, low := k.Children(u)
		rebuilt[u] = k.Ite(k.Literal(levelNow(u), true), rebuilt[high], rebuilt[low])
	}
	if len(proved) > 0 {
		var pairs []justify.Rebuilt
		for _, u := range k.BottomUp(proved...) {
			pairs = append(pairs, justify.Rebuilt{Old: u, New: rebuilt[u], Level: levelNow(u)})
		}
		m.Proof.Reorder(pairs, proved)
	}
	for i, h := range handles {
		m.edit(h).node = rebuilt[all[i]]
	}
	m.MaybeCollect()
}
