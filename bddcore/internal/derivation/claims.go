package derivation

import (
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/proofout/cnf"
)

// What a derivation claims is a linear constraint, or the copy of a BDD.

// Relation is the kind of a Constraint.
type Relation uint8

// The relations.
const (
	Equal   Relation = iota // the sum is Bound, modulo Modulus unless that is 0
	AtLeast                 // the sum is at least Bound
)

// Term is a coefficient times a variable that counts as 0 or 1.
type Term struct {
	Coefficient int64
	Var         cnf.Var
}

// Constraint is a linear equation or inequality.
type Constraint struct {
	Relation Relation
	Modulus  int64
	Bound    int64
	Terms    []Term
}

// Row returns c in the form that package linear computes with.
func Row(c *Constraint) linear.Row {
	r := linear.Row{Terms: make([]linear.Term, len(c.Terms)), Const: c.Bound, Modulus: c.Modulus, AtLeast: c.Relation == AtLeast}
	for i, t := range c.Terms {
		r.Terms[i] = linear.Term{Var: t.Var, Coef: t.Coefficient}
	}
	return r.Normalize()
}

// ConstraintOf undoes Row.
func ConstraintOf(r linear.Row) *Constraint {
	c := &Constraint{Modulus: r.Modulus, Bound: r.Const, Terms: make([]Term, len(r.Terms))}
	if r.AtLeast {
		c.Relation = AtLeast
	}
	for i, t := range r.Terms {
		c.Terms[i] = Term{t.Coef, t.Var}
	}
	return c
}

// Graph is a copy of some BDDs' nodes. Nodes[0] and Nodes[1] are the leaves
// 0 and 1. The others follow from the deepest level up, so children come first.
type Graph struct {
	Nodes []GraphNode
	Roots []int
}

// GraphNode is a node of a Graph.
type GraphNode struct {
	Var       cnf.Var // 0 for a leaf
	High, Low int
	Number    cnf.Var      // its extension variable in the proof, or 0 if it has none of its own
	Unit      cnf.ClauseID // the step that proves it, or 0
}

// Build makes a graph's first root in a table, whatever the order is there.
func Build(g *Graph, table *kernel.Table, level func(cnf.Var) kernel.Level) kernel.Node {
	nodes := []kernel.Node{kernel.False, kernel.True}
	for _, n := range g.Nodes[2:] {
		nodes = append(nodes, table.Ite(table.Literal(level(n.Var), true), nodes[n.High], nodes[n.Low]))
	}
	return nodes[g.Roots[0]]
}
