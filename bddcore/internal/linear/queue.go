package linear

import "math"

// A queue is a binary heap that gives out the item with the least priority,
// and among those the least item. Priorities are not updated: users push an
// item again and skip its stale entries.
type queue []uint64

func (q *queue) push(priority int, item int32) {
	h := append(*q, uint64(min(priority, math.MaxInt32))<<32|uint64(item))
	for i := len(h) - 1; i > 0 && h[i] < h[(i-1)/2]; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*q = h
}

func (q *queue) pop() (priority int, item int32) {
	h := *q
	least := h[0]
	h[0], h = h[len(h)-1], h[:len(h)-1]
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1] < h[child] {
			child++
		}
		if h[i] <= h[child] {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*q = h
	return int(least >> 32), int32(uint32(least))
}
