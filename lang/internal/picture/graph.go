// Package picture draws BDDs in the textbook's style: a row for each variable,
// round nodes, square leaves, solid high edges and dashed low ones.
//
// Drawing has three stages: layers.go puts everything in rows, order.go orders each
// row for few crossings, and place.go gives out coordinates. An edge that passes
// a row gets a place of its own in it, so no edge runs through a node.
// The same graph always gives the same bytes.
package picture

import "errors"

// A Ref names a leaf, or the node with that index in Graph.Nodes.
type Ref int

// The two leaves.
const (
	False Ref = -1
	True  Ref = -2
)

// A Graph is one or more BDDs that share their nodes.
type Graph struct {
	Variables []string // those that some node tests, the top one first
	Nodes     []Node
	Roots     []Root
}

// A Node tests the variable Graph.Variables[Level]. Its children lie deeper.
type Node struct {
	Level     int
	Low, High Ref
	Name      string // of its extension variable; empty if it has none
}

// A Root is where a BDD begins. The label may be empty.
type Root struct {
	Label string
	Ref   Ref
}

// ErrTooBig says that a graph has too many nodes and passing edges to be laid out.
var ErrTooBig = errors.New("too big to lay out")
