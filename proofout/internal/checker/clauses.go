package checker

import (
	"iter"
	"math/bits"
)

// shortSize is the most literals that lie in a clause's own record. Nearly all
// clauses of a BDD proof fit.
const shortSize = 4

// A clause is a record of 32 bytes with no pointers.
type clause struct {
	id   int64  // 0 in a free record
	next uint32 // the next record in its bucket
	size uint32
	lits [shortSize]lit // filled up with padding; in a long clause, lits[0] is its index in long
}

// Records lie in pages, so that growing copies nothing.
const pageSize = 1 << 10

// clauses is a hash table of the live clauses by id. Record 0 ends every list.
type clauses struct {
	buckets buckets
	pages   [][]clause
	live    int

	// Free records are taken in the order of their addresses, round and round,
	// so that clauses made together lie together however others were deleted.
	free   []uint64 // a bit for each record
	cursor int      // in free

	long     [][]lit
	longFree []lit
}

func newClauses() clauses {
	var t clauses
	t.grow()
	t.free[0] &^= 1
	return t
}

func (t *clauses) record(i uint32) *clause { return &t.pages[i/pageSize][i%pageSize] }

// find returns the live clause with the id, or nil.
func (t *clauses) find(id int64) *clause {
	for i := *t.buckets.of(id); i != 0; {
		c := &t.pages[i/pageSize][i%pageSize]
		if c.id == id {
			return c
		}
		i = c.next
	}
	return nil
}

func (t *clauses) literals(c *clause) []lit {
	if c.size > shortSize {
		return t.long[c.lits[0]]
	}
	return c.lits[:c.size]
}

func (t *clauses) add(id int64, lits []lit) {
	for t.free[t.cursor] == 0 {
		t.advance()
	}
	free := &t.free[t.cursor]
	i := uint32(64*t.cursor + bits.TrailingZeros64(*free))
	*free &= *free - 1
	c, bucket := t.record(i), t.buckets.of(id)
	*c = clause{id: id, next: *bucket, size: uint32(len(lits))}
	*bucket = i
	t.live++
	if len(lits) > shortSize {
		c.lits[0] = t.addLong(lits)
		return
	}
	for k, l := range lits {
		c.lits[k] = l
	}
}

// advance moves the cursor on. It starts another round only if that will find
// an eighth of the records free.
func (t *clauses) advance() {
	if t.cursor++; t.cursor < len(t.free) {
		return
	}
	if t.live < len(t.pages)*pageSize/8*7 {
		t.cursor = 0
	} else {
		t.grow()
	}
}

// grow adds a page, and keeps at least two buckets for each record.
func (t *clauses) grow() {
	if len(t.pages) == 1<<32/pageSize {
		panic("checker: over four billion live clauses")
	}
	t.pages = append(t.pages, make([]clause, pageSize))
	for range pageSize / 64 {
		t.free = append(t.free, ^uint64(0))
	}
	if need := 2 * len(t.pages) * pageSize; len(t.buckets.heads) < need {
		t.buckets = newBuckets(1 << bits.Len(uint(need-1)))
		for i, c := range t.all() {
			bucket := t.buckets.of(c.id)
			c.next, *bucket = *bucket, i
		}
	}
}

// unlink frees the clause with the id, and returns its record, whose literals
// can be read until the next add. It returns nil if there is no such clause.
func (t *clauses) unlink(id int64) *clause {
	for link := t.buckets.of(id); *link != 0; {
		i := *link
		c := t.record(i)
		if c.id == id {
			*link = c.next
			c.id = 0
			t.free[i/64] |= 1 << (i % 64)
			t.live--
			return c
		}
		link = &c.next
	}
	return nil
}

func (t *clauses) addLong(lits []lit) lit {
	if len(t.longFree) == 0 {
		t.longFree = append(t.longFree, lit(len(t.long)))
		t.long = append(t.long, nil)
	}
	i := t.longFree[len(t.longFree)-1]
	t.longFree = t.longFree[:len(t.longFree)-1]
	t.long[i] = append(t.long[i][:0], lits...)
	return i
}

// freeLong keeps a small array for the next long clause.
func (t *clauses) freeLong(c *clause) {
	if cap(t.long[c.lits[0]]) > 32 {
		t.long[c.lits[0]] = nil
	}
	t.longFree = append(t.longFree, c.lits[0])
}

// all yields the live clauses with the numbers of their records.
func (t *clauses) all() iter.Seq2[uint32, *clause] {
	return func(yield func(uint32, *clause) bool) {
		for p, page := range t.pages {
			for i := range page {
				if c := &page[i]; c.id != 0 && !yield(uint32(p*pageSize+i), c) {
					return
				}
			}
		}
	}
}
