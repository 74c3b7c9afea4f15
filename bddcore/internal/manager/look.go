package manager

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/slice"
)

// Looking at a BDD does not change the proof. A lazy conjunction gets a preview,
// which is its result from the kernel alone, and stays lazy.

// View returns a BDD with b's function whose root can be read. It may collect.
func (m *Manager) View(b BDD) BDD {
	m.Check(b)
	switch {
	case b.kind != computed:
	case m.SkipsProof() || !m.Proved(b):
		m.Force(b)
	case m.lacksPreview(b):
		scope := m.Scope()
		result := m.evaluate(b, nil, nil)
		c := m.edit(b.h)
		c.node, c.hasNode = result.h.node, true
		Release(scope, result)
		// The short form waits even for false: a run of conjunctions that is cut short has another proof.
		if c.node == kernel.False && !m.Proof.Fold {
			m.Force(b)
		}
	case m.stale(b.h):
		b = m.Wrap(b.h.node, nil)
		m.rebuild([]*handle{b.h})
	}
	return b
}

func (m *Manager) lacksPreview(b BDD) bool { return b.isLazy() && (!b.h.hasNode || m.stale(b.h)) }

// Look returns b's root, for reading only.
func (m *Manager) Look(b BDD) kernel.Node { return m.Node(m.View(b)) }

// LookAll is Look for several BDDs, whose roots are all valid at once.
func (m *Manager) LookAll(bs ...BDD) []kernel.Node {
	return slice.Map(slice.Map(bs, m.View), m.Node)
}

// Support lists the variables of some BDDs, from the root down.
func (m *Manager) Support(bs ...BDD) []variable {
	return m.Order.Vars(m.Table.Support(m.LookAll(bs...)...))
}

// Root returns the first of b's variables in the order, or 0 if there is none.
func (m *Manager) Root(b BDD) variable {
	if level := m.operand(m.View(b)).root; level != kernel.LeafLevel {
		return m.Order.Var(level)
	}
	return 0
}

// Graph copies the nodes below some roots.
func (m *Manager) Graph(roots ...kernel.Node) *derivation.Graph {
	k := m.Table
	nodes := k.Reach(roots...)
	slices.SortStableFunc(nodes, func(u, v kernel.Node) int { return cmp.Compare(k.Level(v), k.Level(u)) })
	g := &derivation.Graph{Nodes: append(make([]derivation.GraphNode, 0, len(nodes)+2), derivation.GraphNode{}, derivation.GraphNode{High: 1, Low: 1})}
	place := map[kernel.Node]int{kernel.False: 0, kernel.True: 1}
	for _, u := range nodes {
		high, low := k.Children(u)
		place[u] = len(g.Nodes)
		g.Nodes = append(g.Nodes, derivation.GraphNode{
			Var: m.Order.Var(k.Level(u)), High: place[high], Low: place[low],
			Number: variable(max(m.Proof.Number(u), 0)), Unit: m.Proof.UnitClause(u),
		})
	}
	for _, u := range roots {
		g.Roots = append(g.Roots, place[u])
	}
	return g
}

// FromGraph builds a graph's first root in the present order.
func (m *Manager) FromGraph(g *derivation.Graph) kernel.Node {
	return derivation.Build(g, m.Table, m.Order.Level)
}
