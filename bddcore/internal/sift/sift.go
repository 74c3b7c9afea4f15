// Package sift finds a better variable order for given BDDs by Rudell's
// sifting: each variable in turn is moved through the order by swaps of
// neighbouring levels, and left where the BDDs were smallest.
//
// It works on a copy in a table of its own, which is changed in place and has
// nothing to do with the proof. Only the order comes out.
package sift

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/proofout"
)

// A Ref names a node of a Table, or a leaf.
type Ref int32

// The leaves.
const (
	False Ref = iota
	True
)

const (
	// A variable turns back once the BDDs are this many times their best size.
	maxGrowth = 2
	// No variable is begun after this many nodes were visited, and workPerNode
	// for each node there was at first: sifting is quadratic in the variables.
	baseWork, workPerNode = 20_000_000, 1000
)

// Sift returns the table's variables in the best order that it finds, the root
// first, and the number of nodes in that order, which is never more than before.
// It tells spend of the nodes that it visits.
func (t *Table) Sift(spend halt.Meter) (order []proofout.Var, nodes int) {
	budget := baseWork + workPerNode*t.size
	for before := t.size + 1; t.size < before; {
		before = t.size
		fullest := slices.Clone(t.levels)
		slices.SortStableFunc(fullest, func(a, b *level) int { return len(b.nodes) - len(a.nodes) })
		for _, l := range fullest {
			if t.work > budget {
				break
			}
			t.siftOne(l, spend)
		}
	}
	for _, l := range t.levels {
		order = append(order, l.variable)
	}
	return order, t.size
}

// siftOne moves a variable to the nearer end, to the other, and to its best place.
func (t *Table) siftOne(l *level, spend halt.Meter) {
	start, near, far := l.depth, 0, len(t.levels)-1
	if start > far/2 {
		near, far = far, near
	}
	best, bestSize := start, t.size
	moveTo := func(goal int, mayGiveUp bool) {
		for l.depth != goal && (!mayGiveUp || t.size <= maxGrowth*bestSize) {
			before := t.work
			if l.depth < goal {
				t.swap(l.depth)
			} else {
				t.swap(l.depth - 1)
			}
			if t.size < bestSize {
				best, bestSize = l.depth, t.size
			}
			spend(t.work - before)
		}
	}
	moveTo(near, true)
	moveTo(start, false)
	moveTo(far, true)
	moveTo(best, false)
}
