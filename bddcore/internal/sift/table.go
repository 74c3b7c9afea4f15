package sift

import (
	"math/bits"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// A Table holds reduced, ordered BDDs with a count of references to each node,
// so that its size is exact after every swap.
type Table struct {
	nodes   []node
	free    []Ref
	levels  []*level // the root's first
	levelOf map[proofout.Var]*level
	size    int
	work    int

	// Scratch space for swap.
	unique  []Ref // open addressing; False is a free slot
	tangled []Ref
}

type children struct{ high, low Ref }

type node struct {
	children
	level *level // nil in a leaf
	refs  int32
}

// A level has the nodes of one variable, wherever that is in the order.
type level struct {
	variable proofout.Var
	depth    int
	nodes    []Ref
}

// NewTable returns an empty table with the given order, the root first.
func NewTable(order []proofout.Var) *Table {
	t := &Table{nodes: make([]node, 2), levelOf: make(map[proofout.Var]*level, len(order))}
	for depth, v := range order {
		t.levelOf[v] = &level{variable: v, depth: depth}
		t.levels = append(t.levels, t.levelOf[v])
	}
	return t
}

// Add copies one node of a reduced BDD, which must be new to the table and end
// up below a root. Its children are added first.
func (t *Table) Add(v proofout.Var, high, low Ref) Ref {
	return t.newNode(t.levelOf[v], children{high, low})
}

// Root marks a node as the root of a BDD that has to be kept.
func (t *Table) Root(r Ref) { t.nodes[r].refs++ }

// Node returns the present depth and children of a node. A root keeps its function through all swaps.
func (t *Table) Node(r Ref) (depth int, high, low Ref) {
	n := t.nodes[r]
	return n.level.depth, n.high, n.low
}

func (t *Table) newNode(l *level, c children) Ref {
	r := Ref(len(t.nodes))
	if n := len(t.free); n > 0 {
		r, t.free = t.free[n-1], t.free[:n-1]
	} else {
		t.nodes = append(t.nodes, node{})
	}
	t.nodes[r] = node{children: c, level: l}
	t.count(c, +1)
	l.nodes = append(l.nodes, r)
	t.size++
	return r
}

func (t *Table) count(c children, change int32) {
	t.nodes[c.high].refs += change
	t.nodes[c.low].refs += change
}

// swap exchanges the variables x at depth and y below it. Each node keeps its
// function, so nothing above changes: a node of x that depends on y becomes a
// node of y over two nodes of x.
func (t *Table) swap(depth int) {
	x, y := t.levels[depth], t.levels[depth+1]
	t.levels[depth], t.levels[depth+1] = y, x
	x.depth, y.depth = depth+1, depth
	if t.work++; len(y.nodes) == 0 {
		return
	}
	t.work += len(x.nodes)

	t.tangled = t.tangled[:0]
	x.nodes = slices.DeleteFunc(x.nodes, func(r Ref) bool {
		n := t.nodes[r]
		depends := t.nodes[n.high].level == y || t.nodes[n.low].level == y
		if depends {
			t.tangled = append(t.tangled, r)
		}
		return depends
	})
	if len(t.tangled) == 0 {
		return
	}
	t.work += len(x.nodes) + len(y.nodes) + 2*len(t.tangled)
	t.unique = kernel.Cleared(t.unique, 2<<bits.Len(uint(len(x.nodes)+2*len(t.tangled))))
	for _, r := range x.nodes {
		*t.slot(t.nodes[r].children) = r
	}
	for _, r := range t.tangled {
		old := t.nodes[r].children
		high, low := t.cofactors(old.high, y), t.cofactors(old.low, y)
		swapped := children{t.find(x, children{high.high, low.high}), t.find(x, children{high.low, low.low})}
		t.count(swapped, +1)
		t.count(old, -1)
		t.nodes[r].children, t.nodes[r].level = swapped, y
	}
	// Only nodes of y can die: their children have just got parents of x.
	y.nodes = slices.DeleteFunc(y.nodes, func(r Ref) bool {
		dead := t.nodes[r].refs == 0
		if dead {
			t.count(t.nodes[r].children, -1)
			t.free = append(t.free, r)
			t.size--
		}
		return dead
	})
	y.nodes = append(y.nodes, t.tangled...)
}

func (t *Table) cofactors(r Ref, l *level) children {
	if t.nodes[r].level == l {
		return t.nodes[r].children
	}
	return children{r, r}
}

// find returns the node with these children at the level that unique indexes.
func (t *Table) find(l *level, c children) Ref {
	if c.high == c.low {
		return c.high
	}
	r := t.slot(c)
	if *r == False {
		*r = t.newNode(l, c)
	}
	return *r
}

// slot returns where unique has the node with these children, or else is to have it.
func (t *Table) slot(c children) *Ref {
	for i := kernel.Hash(uint32(c.high), uint32(c.low), 0) >> kernel.Shift(len(t.unique)); ; i++ {
		if r := &t.unique[int(i)&(len(t.unique)-1)]; *r == False || t.nodes[*r].children == c {
			return r
		}
	}
}
