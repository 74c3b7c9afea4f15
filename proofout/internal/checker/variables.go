package checker

import "math/bits"

// A lit is twice its variable's slot, plus one if it is negative. Slots are
// handed out densely and used again, whatever the variables' numbers.
type lit uint32

// padding fills up short clauses. It has slot 0 to itself, and is always false.
const padding lit = 0

func (l lit) not() lit { return l ^ 1 }

type litState struct {
	falseAt uint32 // the stamp under which it was last made false
	uses    uint32 // the live clauses that hold it
}

type slot struct {
	number int64
	next   uint32 // the next slot in its bucket or in the free list
}

// variables is a hash table from variables' numbers to their slots.
type variables struct {
	buckets buckets
	slots   []slot
	state   []litState // by lit
	free    uint32
	spare   int // the length of the free list
}

func newVariables() variables {
	v := variables{slots: make([]slot, 1), state: make([]litState, 2)}
	v.sweep(1 << 10)
	return v
}

// translate fills lits with the DIMACS literals, and gives new variables slots.
func (v *variables) translate(lits []lit, dimacs []int64) {
	if v.spare < len(dimacs) {
		v.sweep(len(dimacs))
	}
	slots := v.slots
	for k, literal := range dimacs {
		sign := literal >> 63
		number := (literal ^ sign) - sign
		bucket := v.buckets.of(number)
		i := *bucket
		for i != 0 && slots[i].number != number {
			i = slots[i].next
		}
		if i == 0 {
			i = v.free
			v.free = slots[i].next
			v.spare--
			slots[i], *bucket = slot{number, *bucket}, i
		}
		lits[k] = lit(2*i) | lit(sign&1)
	}
}

func (v *variables) number(l lit) int64 {
	if l&1 == 1 {
		return -v.slots[l/2].number
	}
	return v.slots[l/2].number
}

// sweep frees the slots of the variables that no live clause holds. It leaves
// a third of all slots free, and at least need, so that sweeps are rare.
func (v *variables) sweep(need int) {
	used := func(i int) bool { return v.state[2*i].uses != 0 || v.state[2*i+1].uses != 0 }
	live := 0
	for i := 1; i < len(v.slots); i++ {
		if used(i) {
			live++
		}
	}
	size := len(v.slots)
	for size-1-live < max(need, size/3) {
		size *= 2
	}
	if size > len(v.slots) {
		v.slots, v.state, v.buckets = resized(v.slots, size), resized(v.state, 2*size), newBuckets(2*size)
	}
	clear(v.buckets.heads)
	v.free, v.spare = 0, size-1-live
	for i := size - 1; i > 0; i-- {
		list := &v.free
		if used(i) {
			list = v.buckets.of(v.slots[i].number)
		}
		v.slots[i].next, *list = *list, uint32(i)
	}
}

func resized[T any](old []T, n int) []T {
	grown := make([]T, n)
	copy(grown, old)
	return grown
}

func (v *variables) unassign() {
	for l := range v.state {
		v.state[l].falseAt = 0
	}
}

// buckets are the list heads of a hash table whose keys mostly come in rising
// order, as extension variables do.
type buckets struct {
	heads []uint32 // a power of two of them
	shift uint8
}

func newBuckets(n int) buckets {
	return buckets{make([]uint32, n), uint8(bits.TrailingZeros(uint(n)))}
}

// of keeps neighbouring keys in neighbouring buckets, where they share cache
// lines and do not collide. Each lap round the table starts at another place,
// so that keys with a large common stride spread too.
func (b *buckets) of(key int64) *uint32 {
	return &b.heads[(key+(key>>(b.shift&63)*0x1e3779b97f4a7c15)>>32)&int64(len(b.heads)-1)]
}
