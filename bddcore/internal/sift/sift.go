// Package sift finds a better variable order for given BDDs by Rudell's
// sifting: each variable in turn is moved through the order by swaps of
// neighbouring levels, and left where the BDDs were smallest.
//
// It works on a copy in a table of its own, which is changed in place and has
// nothing to do with the proof. The order comes out, and the BDDs can be read back.
package sift

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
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
	maxGrowth, quickGrowth = 2, 1.2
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
		t.pass(1, maxGrowth, budget, spend)
	}
	return t.order(), t.size
}

// SiftPairs is one quick pass of Sift, in which each variable at an even depth keeps the next below it.
func (t *Table) SiftPairs(spend halt.Meter) []proofout.Var {
	t.pass(2, quickGrowth, workPerNode*t.size, spend)
	return t.order()
}

func (t *Table) order() []proofout.Var {
	return slice.Map(t.levels, func(l *level) proofout.Var { return l.variable })
}

// pass sifts each block of so many neighbouring variables, the fullest first.
func (t *Table) pass(width int, growth float64, budget int, spend halt.Meter) {
	fullest := slices.DeleteFunc(slices.Clone(t.levels), func(l *level) bool { return l.depth%width != 0 })
	slices.SortStableFunc(fullest, func(a, b *level) int { return len(b.nodes) - len(a.nodes) })
	for _, l := range fullest {
		if t.work > budget {
			break
		}
		t.siftOne(l, width, growth, spend)
	}
}

// siftOne moves the block that begins with l to the nearer end, to the other, and to its best place.
func (t *Table) siftOne(l *level, width int, growth float64, spend halt.Meter) {
	start, near, far := l.depth, 0, len(t.levels)-width
	if start > far/2 {
		near, far = far, near
	}
	best, bestSize := start, t.size
	moveTo := func(goal int, mayGiveUp bool) {
		for l.depth != goal && (!mayGiveUp || float64(t.size) <= growth*float64(bestSize)) {
			before, upper := t.work, l.depth
			if l.depth > goal {
				upper -= width
			}
			for i := range width * width {
				t.swap(upper + width - 1 - i/width + i%width)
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
