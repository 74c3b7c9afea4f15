package checker

import "iter"

// shortSize is the most literals that lie in a clause's own record. Nearly all
// clauses of a BDD proof fit.
const shortSize = 4

// A clause is a record of 32 bytes with no pointers.
type clause struct {
	id   int64  // 0 in a free record
	next uint32 // the next record in its bucket or in the free list
	size uint32
	lits [shortSize]lit // filled up with padding; in a long clause, lits[0] is its index in long
}

// Records lie in pages, so that growing copies nothing.
const pageSize = 1 << 10

// clauses is a hash table of the live clauses by id. Record 0 ends every list.
type clauses struct {
	buckets buckets
	pages   []*[pageSize]clause
	records uint32 // ever used
	free    uint32
	live    int

	long     [][]lit
	longFree []lit
}

func newClauses() clauses {
	return clauses{buckets: newBuckets(pageSize), pages: []*[pageSize]clause{{}}, records: 1}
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
	if t.free == 0 {
		t.grow()
	}
	i, bucket := t.free, t.buckets.of(id)
	c := t.record(i)
	t.free = c.next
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

// grow adds a free record, and keeps at least half of the buckets empty.
func (t *clauses) grow() {
	if t.records%pageSize == 0 {
		t.pages = append(t.pages, new([pageSize]clause))
	}
	if 2*t.live >= len(t.buckets.heads) {
		t.buckets = newBuckets(2 * len(t.buckets.heads))
		for i := uint32(1); i < t.records; i++ { // with none free, all are live
			c := t.record(i)
			bucket := t.buckets.of(c.id)
			c.next, *bucket = *bucket, i
		}
	}
	t.free = t.records
	if t.records++; t.records == 0 {
		panic("checker: over four billion live clauses")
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
			c.id, c.next, t.free = 0, t.free, i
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

func (t *clauses) all() iter.Seq[*clause] {
	return func(yield func(*clause) bool) {
		for i := uint32(1); i < t.records; i++ {
			if c := t.record(i); c.id != 0 && !yield(c) {
				return
			}
		}
	}
}
