package cdcl

import (
	"slices"

	"bdds/bddcore/internal/queue"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// Both orders of decisions put first the variables of recent conflicts. See
// Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes", SAT 2015.

// A recency is the order of the focused mode, VMTF: a conflict moves its variables
// to the front. Variable 0 stands for the end of the list.
type recency struct {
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

func (q *recency) grow(vars int) {
	first := max(len(q.links), 1)
	q.links = slice.Grown(q.links, vars+1)
	for v := first; v <= vars; v++ {
		q.pushFront(int32(v))
	}
	q.cursor = q.front
}

func (q *recency) pushFront(v int32) {
	q.clock++
	q.links[v] = link{older: q.front, stamp: q.clock}
	q.links[q.front].newer, q.front = v, v
}

// bump moves assigned variables to the front, and keeps their order among themselves.
func (q *recency) bump(lits []lit) {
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
func (q *recency) restamp() {
	q.clock = uint64(len(q.links))
	for v, stamp := q.front, q.clock; v != 0; v, stamp = q.links[v].older, stamp-1 {
		q.links[v].stamp = stamp
	}
}

// release is told of a variable that loses its value.
func (q *recency) release(v int) {
	if q.links[v].stamp > q.links[q.cursor].stamp {
		q.cursor = int32(v)
	}
}

// first returns the first variable without a value, or 0.
func (q *recency) first(t *trail) int {
	for q.cursor != 0 && t.assigned(working.Positive(int(q.cursor))) {
		q.cursor = q.links[q.cursor].older
	}
	return int(q.cursor)
}

// A heap is the order of the stable mode, EVSIDS: a conflict adds to the scores
// of its variables, and each conflict adds more than the last.
type heap struct {
	scores  []float64 // by variable
	waiting queue.Min[float64]
	step    float64
}

const scoreDecay = 0.95

func (h *heap) bump(lits []lit) {
	for _, l := range lits {
		h.set(l.Var(), h.scores[l>>1]+h.step)
	}
	if h.step /= scoreDecay; h.step > 1e150 {
		for v, score := range h.scores {
			h.set(v, score/h.step)
		}
		h.step = 1
	}
}

func (h *heap) set(v int, score float64) {
	if h.scores[v] = score; h.waiting.Has(int32(v)) {
		h.waiting.Set(int32(v), -score)
	}
}

func (h *heap) release(v int) {
	if !h.waiting.Has(int32(v)) {
		h.waiting.Set(int32(v), -h.scores[v])
	}
}

func (h *heap) first(t *trail) int {
	for ; h.waiting.Len() > 0; h.waiting.Pop() {
		if v, _ := h.waiting.First(); !t.assigned(working.Positive(int(v))) {
			return int(v)
		}
	}
	return 0
}
