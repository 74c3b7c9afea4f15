// Package queue has the one priority queue: a binary heap of small numbers whose priorities can change.
package queue

import (
	"cmp"

	"bdds/bddcore/internal/slice"
)

// A Min gives out the item with the least priority, and among those the least item. The zero value is empty.
type Min[P cmp.Ordered] struct {
	entries []entry[P]
	places  []int32 // by item: its index in entries plus 1, or 0
}

type entry[P cmp.Ordered] struct {
	priority P
	item     int32
}

func (e entry[P]) before(f entry[P]) bool {
	return e.priority < f.priority || e.priority == f.priority && e.item < f.item
}

// Len counts the items.
func (q *Min[P]) Len() int { return len(q.entries) }

// Has tells whether an item is waiting.
func (q *Min[P]) Has(item int32) bool { return int(item) < len(q.places) && q.places[item] != 0 }

// Set adds an item, or changes its priority.
func (q *Min[P]) Set(item int32, priority P) {
	e := entry[P]{priority, item}
	if !q.Has(item) {
		q.places, q.entries = slice.Grown(q.places, int(item)+1), append(q.entries, e)
		q.up(e, len(q.entries)-1)
	} else if i := int(q.places[item] - 1); e.before(q.entries[i]) {
		q.up(e, i)
	} else {
		q.down(e, i)
	}
}

// First returns the next item and its priority.
func (q *Min[P]) First() (int32, P) { return q.entries[0].item, q.entries[0].priority }

// Pop is First, and takes the item out.
func (q *Min[P]) Pop() (int32, P) {
	first, last := q.entries[0], q.entries[len(q.entries)-1]
	if q.places[first.item], q.entries = 0, q.entries[:len(q.entries)-1]; len(q.entries) > 0 {
		q.down(last, 0)
	}
	return first.item, first.priority
}

func (q *Min[P]) put(e entry[P], i int) { q.entries[i], q.places[e.item] = e, int32(i+1) }

func (q *Min[P]) up(e entry[P], i int) {
	for ; i > 0 && e.before(q.entries[(i-1)/2]); i = (i - 1) / 2 {
		q.put(q.entries[(i-1)/2], i)
	}
	q.put(e, i)
}

func (q *Min[P]) down(e entry[P], i int) {
	for child := 2*i + 1; child < len(q.entries); i, child = child, 2*child+1 {
		if child+1 < len(q.entries) && q.entries[child+1].before(q.entries[child]) {
			child++
		}
		if !q.entries[child].before(e) {
			break
		}
		q.put(q.entries[child], i)
	}
	q.put(e, i)
}
