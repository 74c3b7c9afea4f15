package value

import "slices"

// A run holds items of a list, and grows at its end. If they all have one kind and
// fit in Value.N, it keeps only the numbers, or only their first and their step.
type run struct {
	kind        Kind // of every item; Unset if they are in items
	n           int
	first, step int64
	numbers     []int64
	items       []Value
	handles     bool
	extended    bool // a copy has taken over the spare capacity of the slices
}

func (r *run) at(i int) Value {
	switch {
	case r.kind == Unset:
		return r.items[i]
	case r.numbers != nil:
		return Value{Kind: r.kind, N: r.numbers[i]}
	}
	return Value{Kind: r.kind, N: r.first + int64(i)*r.step}
}

// has looks for a number in a run that keeps only numbers.
func (r *run) has(n int64) bool {
	switch {
	case r.numbers != nil:
		return slices.Contains(r.numbers, n)
	case r.step == 1:
		return uint64(n-r.first) < uint64(r.n)
	}
	for i := range r.n {
		if r.at(i).N == n {
			return true
		}
	}
	return false
}

func light(v Value) bool { return v.ref == nil && !v.Compared }

func (r *run) add(v Value) {
	switch {
	case r.n == 0 && light(v):
		r.kind, r.first, r.numbers = v.Kind, v.N, nil
	case r.kind != v.Kind || !light(v):
		if r.kind != Unset {
			items := make([]Value, r.n)
			for i := range items {
				items[i] = r.at(i)
			}
			r.items, r.kind, r.numbers = items, Unset, nil
		}
		r.items = push(r.items, v)
		r.handles = r.handles || v.Kind == HandleKind
	case r.numbers != nil:
		r.numbers = push(r.numbers, v.N)
	case r.n == 1:
		r.step = v.N - r.first // may wrap around, and at wraps back
	case v.N != r.first+int64(r.n)*r.step:
		numbers := make([]int64, r.n, max(2*r.n, 8))
		for i := range numbers {
			numbers[i] = r.at(i).N
		}
		r.numbers = append(numbers, v.N)
	}
	r.n++
}

// push appends v. It moves a long slice in pieces, since one large copy
// holds up the collector, and with it the watch on the memory limit.
func push[T int64 | Value](s []T, v T) []T {
	const piece = 1 << 16
	if len(s) == cap(s) && len(s) > piece {
		moved := make([]T, 0, len(s)+len(s)/4)
		for part := range slices.Chunk(s, piece) {
			moved = append(moved, part...)
		}
		s = moved
	}
	return append(s, v)
}

// takeOver returns a copy that may grow. Only the first such copy grows in place.
func (r *run) takeOver() run {
	taken := *r
	if r.extended {
		taken.numbers, taken.items = slices.Clip(r.numbers), slices.Clip(r.items)
	}
	taken.extended, r.extended = false, true
	return taken
}
