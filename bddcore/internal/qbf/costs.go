package qbf

import (
	"bdds/bddcore/internal/kernel"
)

// A cost guesses how dear it is to eliminate a variable next.
type cost func(t *trial, x kernel.Level) int

// nodesInBucket is the size of the terms on x together.
func nodesInBucket(t *trial, x kernel.Level) int { return t.weight[x] }

// widening counts the variables that the other terms on x add to the widest.
func widening(t *trial, x kernel.Level) int {
	union, widest := 0, 0
	t.stamp++
	for _, term := range t.termsOn(x) {
		levels := t.shapes[term].levels
		widest = max(widest, len(levels))
		for _, level := range levels {
			if t.seen[level] != t.stamp {
				t.seen[level] = t.stamp
				union++
			}
		}
		t.spend(len(levels) / 2)
	}
	return union - widest
}

// rootFirst is the classic choice, which goes down the BDD order.
func rootFirst(_ *trial, x kernel.Level) int { return int(x) }
