// Package kernel is a plain BDD package: it knows levels, and nothing of
// variables or proofs.
//
// Nodes lie in one slice in the order in which they were made, so a
// child is always older than its parents. The rest relies on that: a
// collection is two linear passes, and undoing is truncating the slice.
//
// A Node stays valid until the next Collect. An operation may be abandoned
// wherever it calls Poll or Reserve: the table is consistent at those points.
package kernel

import (
	"math"
	"math/bits"
)

// Node is a BDD, named by the place of its root in the table.
type Node uint32

// The two leaves.
const (
	False Node = iota
	True
	firstInner
)

// Level is a place in the order. The root has the smallest.
type Level uint32

// LeafLevel lies below every variable.
const LeafLevel Level = math.MaxUint32

// MaxNodes leaves the upper part of the 32 bits to the cache's keys.
const MaxNodes = 1 << 30

const (
	nodeBytes    = 16
	pollInterval = 1024
)

type node struct {
	level     Level
	high, low Node
	next      Node // the next older node with the same hash
}

// Table holds the nodes of all BDDs.
type Table struct {
	// Poll is called every thousand or so recursive calls, and Reserve before
	// a table grows by that many bytes. Either may panic to stop the operation.
	Poll    func()
	Reserve func(bytes int)

	nodes  []node
	heads  []Node // the unique table; each chain runs from young to old
	shift  uint8
	frozen Node // nodes before this one are never moved or collected

	cache cache
	work  int64 // recursive calls that missed the cache
	joins int64 // the calls that the running AndExists spent on disjunctions

	choice  int32   // counts the operations that take a set of levels
	chosen  []int32 // by level: the latest of them whose set held it
	deepest Level   // the deepest level in the latest set

	minSize int
	scratch walker
}

// New returns an empty table whose parts start with about size entries.
func New(size int) *Table {
	t := &Table{Poll: func() {}, Reserve: func(int) {}, frozen: firstInner, minSize: powerOfTwo(size)}
	t.nodes = []node{{level: LeafLevel}, {level: LeafLevel, high: True, low: True}}
	t.rehash(t.minSize)
	t.cache.reset(t.minSize)
	return t
}

// Len counts the nodes in the table, with the leaves and the garbage.
func (t *Table) Len() int { return len(t.nodes) }

// Work counts the recursive calls so far: a clock that is the same in every run.
func (t *Table) Work() int64 { return t.work }

// Level returns the level of u's root.
func (t *Table) Level(u Node) Level { return t.nodes[u].level }

// Children returns u's high and low child.
func (t *Table) Children(u Node) (high, low Node) {
	n := &t.nodes[u]
	return n.high, n.low
}

// Cofactors returns u with the variable of a level at or above its root set to 1 and to 0.
func (t *Table) Cofactors(u Node, level Level) (high, low Node) {
	if n := &t.nodes[u]; n.level == level {
		return n.high, n.low
	}
	return u, u
}

// Make is the paper's GetNode. Both children must lie below level.
func (t *Table) Make(level Level, high, low Node) Node {
	if high == low {
		return high
	}
	u := Node(len(t.nodes))
	head := &t.heads[t.slot(level, high, low)]
	if v := t.search(*head, level, high, low); v != False {
		return v
	}
	if len(t.nodes) >= len(t.heads) {
		t.grow()
		head = &t.heads[t.slot(level, high, low)]
	}
	t.nodes = append(t.nodes, node{level, high, low, *head})
	*head = u
	return u
}

// Find returns the node with this level and these children, or False if the table has none.
func (t *Table) Find(level Level, high, low Node) Node {
	return t.search(t.heads[t.slot(level, high, low)], level, high, low)
}

// search walks a hash chain from u on. A node is younger than its children, so it can stop at their age.
func (t *Table) search(u Node, level Level, high, low Node) Node {
	for u > max(high, low) {
		n := &t.nodes[u]
		if n.high == high && n.low == low && n.level == level {
			return u
		}
		u = n.next
	}
	return False
}

// Literal returns the BDD of a level's variable or of its negation.
func (t *Table) Literal(level Level, positive bool) Node {
	if positive {
		return t.Make(level, True, False)
	}
	return t.Make(level, False, True)
}

func (t *Table) slot(level Level, high, low Node) uint64 {
	return Hash(uint32(high), uint32(low), uint32(level)) >> (t.shift & 63)
}

func (t *Table) grow() {
	size := 2 * len(t.heads)
	if size > cap(t.nodes) {
		t.Reserve(size * (nodeBytes + 4))
		t.nodes = append(make([]node, 0, size), t.nodes...)
	}
	t.rehash(size)
}

func (t *Table) rehash(size int) {
	t.heads = Cleared(t.heads, size)
	t.shift = Shift(size)
	t.link(firstInner)
}

// link enters the nodes from first on in the unique table.
func (t *Table) link(first Node) {
	for u := first; int(u) < len(t.nodes); u++ {
		n := &t.nodes[u]
		head := &t.heads[t.slot(n.level, n.high, n.low)]
		n.next, *head = *head, u
	}
}

// unlink takes them out again. Going from young to old, each is the head of its chain.
func (t *Table) unlink(first Node) {
	for u := Node(len(t.nodes)) - 1; u >= first; u-- {
		n := &t.nodes[u]
		t.heads[t.slot(n.level, n.high, n.low)] = n.next
	}
}

// Cleared returns size zeros, in the room of s if they fit.
func Cleared[T any](s []T, size int) []T {
	if size > cap(s) {
		return make([]T, size)
	}
	s = s[:size]
	clear(s)
	return s
}

// powerOfTwo rounds up, to at least 2.
func powerOfTwo(n int) int { return 1 << bits.Len(uint(max(n, 2)-1)) }
