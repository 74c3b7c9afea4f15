package cdcl

import (
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// Both orders of decisions put first the variables of recent conflicts. See
// Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes", SAT 2015.

// A queue is the order of the focused mode, VMTF: a conflict moves its variables
// to the front. Variable 0 stands for the end of the list.
type queue struct {
	links  []link // by variable
	front  int32
	cursor int32 // all variables before it have values
	clock  uint64
	byAge  []uint64
}

type link struct {
	newer, older int32
	stamp        uint64 // when it was last moved
}

func (q *queue) grow(vars int) {
	first := max(len(q.links), 1)
	q.links = slice.Grown(q.links, vars+1)
	for v := first; v <= vars; v++ {
		q.pushFront(int32(v))
	}
	q.cursor = q.front
}

func (q *queue) pushFront(v int32) {
	q.clock++
	q.links[v] = link{older: q.front, stamp: q.clock}
	q.links[q.front].newer, q.front = v, v
}

// bump moves assigned variables to the front, and keeps their order among themselves.
func (q *queue) bump(lits []lit) {
	const varBits = 31
	if q.clock >= 1<<(63-varBits) {
		q.restamp()
	}
	q.byAge = q.byAge[:0]
	for _, l := range lits {
		q.byAge = append(q.byAge, q.links[l>>1].stamp<<varBits|uint64(l>>1))
	}
	slices.Sort(q.byAge)
	for _, key := range q.byAge {
		if v := int32(key & (1<<varBits - 1)); v != q.front {
			at := q.links[v]
			q.links[at.newer].older, q.links[at.older].newer = at.older, at.newer
			q.pushFront(v)
		}
	}
}

// restamp makes the stamps small again.
func (q *queue) restamp() {
	q.clock = uint64(len(q.links))
	for v, stamp := q.front, q.clock; v != 0; v, stamp = q.links[v].older, stamp-1 {
		q.links[v].stamp = stamp
	}
}

// release is told of a variable that loses its value.
func (q *queue) release(v int) {
	if q.links[v].stamp > q.links[q.cursor].stamp {
		q.cursor = int32(v)
	}
}

// first returns the first variable without a value, or 0.
func (q *queue) first(t *trail) int {
	for q.cursor != 0 && t.assigned(working.Positive(int(q.cursor))) {
		q.cursor = q.links[q.cursor].older
	}
	return int(q.cursor)
}

// A heap is the order of the stable mode, EVSIDS: a conflict adds to the scores
// of its variables, and each conflict adds more than the last.
type heap struct {
	scores []float64 // by variable
	places []int32   // by variable: its index in vars, or 0
	vars   []int32   // from index 1
	step   float64
}

const scoreDecay = 0.95

func (h *heap) grow(vars int) {
	h.scores, h.places, h.vars = slice.Grown(h.scores, vars+1), slice.Grown(h.places, vars+1), slice.Grown(h.vars, 1)
}

func (h *heap) bump(lits []lit) {
	for _, l := range lits {
		if h.scores[l>>1] += h.step; h.places[l>>1] != 0 {
			h.up(int32(l>>1), h.places[l>>1])
		}
	}
	if h.step /= scoreDecay; h.step > 1e150 {
		for v := range h.scores {
			h.scores[v] /= h.step
		}
		h.step = 1
	}
}

func (h *heap) release(v int) {
	if h.places[v] == 0 {
		h.vars = append(h.vars, 0)
		h.up(int32(v), int32(len(h.vars)-1))
	}
}

func (h *heap) first(t *trail) int {
	for len(h.vars) > 1 {
		top, last := h.vars[1], h.vars[len(h.vars)-1]
		if !t.assigned(working.Positive(int(top))) {
			return int(top)
		}
		if h.places[top], h.vars = 0, h.vars[:len(h.vars)-1]; last != top {
			h.down(last, 1)
		}
	}
	return 0
}

func (h *heap) put(v, i int32) { h.vars[i], h.places[v] = v, i }

func (h *heap) up(v, i int32) {
	for ; i > 1 && h.scores[h.vars[i/2]] < h.scores[v]; i /= 2 {
		h.put(h.vars[i/2], i)
	}
	h.put(v, i)
}

func (h *heap) down(v, i int32) {
	for child := 2 * i; int(child) < len(h.vars); i, child = child, 2*child {
		if int(child+1) < len(h.vars) && h.scores[h.vars[child+1]] > h.scores[h.vars[child]] {
			child++
		}
		if h.scores[h.vars[child]] <= h.scores[v] {
			break
		}
		h.put(h.vars[child], i)
	}
	h.put(v, i)
}
