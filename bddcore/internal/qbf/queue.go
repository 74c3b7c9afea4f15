package qbf

import (
	"container/heap"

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

// A queue is a heap of a block's variables, the cheapest first, and of those the deepest.
type queue struct {
	entries []entry
	index   []int // by level: its place in entries plus 1, or 0
	touched []kernel.Level
}

type entry struct {
	level   kernel.Level
	cost    int
	touched bool // the cost is out of date
}

func (q *queue) reset(block []kernel.Level, levels int) {
	if q.index == nil {
		q.index = make([]int, levels)
	}
	for _, level := range block {
		heap.Push(q, level)
		q.touch(level)
	}
}

// touch notes that the terms on a level have changed.
func (q *queue) touch(level kernel.Level) {
	if q.index != nil && q.index[level] > 0 && !q.entries[q.index[level]-1].touched {
		q.entries[q.index[level]-1].touched, q.touched = true, append(q.touched, level)
	}
}

func (q *queue) update(cost func(kernel.Level) int) {
	for _, level := range q.touched {
		i := q.index[level] - 1
		q.entries[i] = entry{level: level, cost: cost(level)}
		heap.Fix(q, i)
	}
	q.touched = q.touched[:0]
}

func (q *queue) Len() int { return len(q.entries) }

func (q *queue) Less(i, j int) bool {
	a, b := q.entries[i], q.entries[j]
	return a.cost < b.cost || a.cost == b.cost && a.level > b.level
}

func (q *queue) Swap(i, j int) {
	q.entries[i], q.entries[j] = q.entries[j], q.entries[i]
	q.index[q.entries[i].level], q.index[q.entries[j].level] = i+1, j+1
}

func (q *queue) Push(level any) {
	q.entries = append(q.entries, entry{level: level.(kernel.Level)})
	q.index[level.(kernel.Level)] = len(q.entries)
}

func (q *queue) Pop() any {
	level := q.entries[len(q.entries)-1].level
	q.entries, q.index[level] = q.entries[:len(q.entries)-1], 0
	return level
}
