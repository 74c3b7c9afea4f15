// Package picture draws BDDs in the textbook's style: a row for each variable,
// round nodes, square leaves, solid high edges and dashed low ones.
//
// Drawing has three stages: layers.go puts everything in rows, order.go orders each
// row for few crossings, and place.go gives out coordinates. An edge that passes
// a row gets a place of its own in it, so no edge runs through a node. The leaf 0
// is always left of 1, and the labels of the roots stand in the order given.
// The same graph always gives the same bytes.
package picture

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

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
	Bare      bool // leave out the edges to 0, and the nodes' names
}

// Shape spells out the BDD of a root. It is the same for one function in one order, whatever else g holds.
func (g Graph) Shape(root int) string {
	var b strings.Builder
	numbers := map[Ref]int{False: 0, True: 1}
	var visit func(Ref) int
	visit = func(ref Ref) int {
		if _, seen := numbers[ref]; !seen {
			n := g.Nodes[ref]
			fmt.Fprintln(&b, g.Variables[n.Level], visit(n.Low), visit(n.High))
			numbers[ref] = len(numbers)
		}
		return numbers[ref]
	}
	fmt.Fprint(&b, visit(g.Roots[root].Ref))
	return b.String()
}

// A child is the end of an edge that is drawn.
type child struct {
	ref    Ref
	branch branch
}

func (g Graph) children(n Node) []child {
	return slices.DeleteFunc([]child{{n.Low, low}, {n.High, high}}, func(c child) bool { return g.Bare && c.ref == False })
}

func (g Graph) name(n Node) string {
	if g.Bare {
		return ""
	}
	return n.Name
}

// A Node tests the variable Graph.Variables[Level]. Its children lie deeper.
type Node struct {
	Level     int
	Low, High Ref
	Name      string // of its extension variable; empty if it has none
	Marked    bool   // SVG makes it stand out
}

// A Root is where a BDD begins. The label may be empty.
type Root struct {
	Label string
	Ref   Ref
}

// ErrTooBig says that a graph has too many nodes and passing edges to be laid out.
var ErrTooBig = errors.New("too big to lay out")
