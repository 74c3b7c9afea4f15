package bddcore

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// Size counts the nodes of these BDDs, the two leaves aside, and each shared node once.
func (p *Prover) Size(bs ...BDD) (size int, err error) {
	defer halt.Catch(&err)
	return len(p.table.Reach(p.lookAll(bs...)...)), nil
}

// Equal tells whether a and b are the same function.
func (p *Prover) Equal(a, b BDD) (equal bool, err error) {
	defer halt.Catch(&err)
	n := p.lookAll(a, b)
	return n[0] == n[1], nil
}

// AsConstant tells whether b is a constant function, and which.
func (p *Prover) AsConstant(b BDD) (value, ok bool, err error) {
	defer halt.Catch(&err)
	u := p.look(b)
	return u == kernel.True, u <= kernel.True, nil
}

// AsLiteral returns the literal that b's function is, or 0.
func (p *Prover) AsLiteral(b BDD) (lit Lit, err error) {
	defer halt.Catch(&err)
	u := p.look(b)
	if high, low := p.table.Children(u); u > kernel.True && max(high, low) == kernel.True {
		return signed(p.order.vars[p.table.Level(u)], high == kernel.True), nil
	}
	return 0, nil
}

// Support lists the variables that b depends on, from the root down.
func (p *Prover) Support(b BDD) (vars []Var, err error) {
	defer halt.Catch(&err)
	return p.support(b), nil
}

func (p *Prover) support(b BDD) []Var { return p.varsAt(p.table.Support(p.look(b))) }

// Model returns a value for each variable of b's support, from the root down,
// under which b is true. ok is false if there is none.
func (p *Prover) Model(b BDD) (lits []Lit, ok bool, err error) {
	defer halt.Catch(&err)
	u := p.look(b)
	if u == kernel.False {
		return nil, false, nil
	}
	for _, level := range p.table.Support(u) {
		high, low := p.table.Cofactors(u, level)
		if u = low; low == kernel.False {
			u = high
		}
		lits = append(lits, signed(p.order.vars[level], low == kernel.False))
	}
	return lits, true, nil
}

// Width is the number of a BDD's nodes for one variable.
type Width struct {
	Var   Var
	Nodes int
}

// Profile counts b's nodes level by level, from the root down.
func (p *Prover) Profile(b BDD) (widths []Width, err error) {
	defer halt.Catch(&err)
	u := p.look(b)
	levels := p.table.Support(u)
	for _, v := range p.varsAt(levels) {
		widths = append(widths, Width{Var: v})
	}
	for _, v := range p.table.Reach(u) {
		i, _ := slices.BinarySearch(levels, p.table.Level(v))
		widths[i].Nodes++
	}
	return widths, nil
}

// Graph is a copy of some BDDs' nodes. Nodes[0] and Nodes[1] are the leaves
// 0 and 1. The others follow from the deepest level up, so children come first.
type Graph struct {
	Nodes []GraphNode
	Roots []int
}

// GraphNode is a node of a Graph.
type GraphNode struct {
	Var       Var // 0 for a leaf
	High, Low int
	Number    Var      // its extension variable in the proof, or 0 if it has none of its own
	Unit      ClauseID // the step that proves it, or 0
}

// Graph copies the nodes of these BDDs.
func (p *Prover) Graph(bs ...BDD) (g *Graph, err error) {
	defer halt.Catch(&err)
	return p.graph(p.lookAll(bs...)...), nil
}

func (p *Prover) graph(roots ...kernel.Node) *Graph {
	k := p.table
	nodes := k.Reach(roots...)
	slices.SortStableFunc(nodes, func(u, v kernel.Node) int { return cmp.Compare(k.Level(v), k.Level(u)) })
	g := &Graph{Nodes: append(make([]GraphNode, 0, len(nodes)+2), GraphNode{}, GraphNode{High: 1, Low: 1})}
	place := map[kernel.Node]int{kernel.False: 0, kernel.True: 1}
	for _, u := range nodes {
		high, low := k.Children(u)
		place[u] = len(g.Nodes)
		g.Nodes = append(g.Nodes, GraphNode{
			Var: p.order.vars[k.Level(u)], High: place[high], Low: place[low],
			Number: Var(max(p.proof.Number(u), 0)), Unit: p.proof.UnitClause(u),
		})
	}
	for _, u := range roots {
		g.Roots = append(g.Roots, place[u])
	}
	return g
}

// fromGraph builds a graph's first root in the present order.
func (p *Prover) fromGraph(g *Graph) kernel.Node { return g.build(p.table, p.order.level) }

func (g *Graph) build(table *kernel.Table, level func(Var) kernel.Level) kernel.Node {
	nodes := []kernel.Node{kernel.False, kernel.True}
	for _, n := range g.Nodes[2:] {
		nodes = append(nodes, table.Ite(table.Literal(level(n.Var), true), nodes[n.High], nodes[n.Low]))
	}
	return nodes[g.Roots[0]]
}

// MentionsDefined tells whether b depends on a defined variable.
func (p *Prover) MentionsDefined(b BDD) (mentions bool, err error) {
	defer halt.Catch(&err)
	if len(p.defined) == 0 {
		return false, nil
	}
	if lits, ok := p.clauseLits(b); ok {
		return slices.ContainsFunc(lits, func(lit Lit) bool { return p.isDefined(lit.Var()) }), nil
	}
	return slices.ContainsFunc(p.support(b), p.isDefined), nil
}
