package checker

import "iter"

// shortSize is the most literals that lie in a clause's own record. Nearly all
// clauses of a BDD proof fit.
const shortSize = 4

// A clause is a record of 32 bytes with no pointers.
type clause struct {
	id   int64 // 0 in a free record
	size uint32
	long uint32         // if size is over shortSize, where in long its literals are
	lits [shortSize]lit // else the literals, filled up with padding
}

// clauses holds the live clauses by id. Ids mostly rise, and most clauses are
// used and deleted while they are young. So a clause lies in a ring, at the
// place that its id gives, and is found with one load. The few that are still
// live when their place is wanted again move to a map. The formula's clauses
// would all end there, so they have an array of their own.
type clauses struct {
	formula []clause // by id, from 1
	ring    []clause // a power of two of them
	old     map[int64]*clause
	live    int
	inRing  int

	long     [][]lit
	longFree []uint32
}

func newClauses() clauses { return clauses{ring: make([]clause, 1<<10), old: map[int64]*clause{}} }

func (t *clauses) place(id int64) *clause { return &t.ring[id&int64(len(t.ring)-1)] }

// find returns the live clause with the id, or nil.
func (t *clauses) find(id int64) *clause {
	if c := t.place(id); c.id == id && id != 0 {
		return c
	}
	if uint64(id-1) < uint64(len(t.formula)) && t.formula[id-1].id == id {
		return &t.formula[id-1]
	}
	return t.old[id]
}

func (t *clauses) literals(c *clause) []lit {
	if c.size > shortSize {
		return t.long[c.long]
	}
	return c.lits[:c.size]
}

// add returns a record for a new id, with the literals still to be filled in.
func (t *clauses) add(id int64) *clause {
	t.live++
	if n := len(t.formula); id == int64(n+1) && n < cap(t.formula) {
		t.formula = append(t.formula, clause{id: id})
		return &t.formula[n]
	}
	c := t.place(id)
	if c.id != 0 {
		c = t.makeRoom(id)
	}
	c.id = id
	t.inRing++
	return c
}

// makeRoom frees the place of an id, and doubles a ring that is filling up.
func (t *clauses) makeRoom(id int64) *clause {
	if 2*(t.inRing+len(t.old)) > len(t.ring) {
		smaller := t.ring
		t.ring = make([]clause, 2*len(smaller))
		for _, c := range smaller {
			if c.id != 0 {
				*t.place(c.id) = c
			}
		}
	}
	c := t.place(id)
	if c.id != 0 {
		t.old[c.id] = new(*c)
		t.inRing--
	}
	return c
}

// remove frees the record of a live clause.
func (t *clauses) remove(c *clause) {
	if c == t.place(c.id) {
		t.inRing--
	} else {
		delete(t.old, c.id)
	}
	c.id = 0
	t.live--
}

func (t *clauses) addLong(lits []lit) uint32 {
	if len(t.longFree) == 0 {
		t.longFree = append(t.longFree, uint32(len(t.long)))
		t.long = append(t.long, nil)
	}
	i := t.longFree[len(t.longFree)-1]
	t.longFree = t.longFree[:len(t.longFree)-1]
	t.long[i] = append(t.long[i][:0], lits...)
	return i
}

// freeLong keeps a small array for the next long clause.
func (t *clauses) freeLong(i uint32) {
	if cap(t.long[i]) > 32 {
		t.long[i] = nil
	}
	t.longFree = append(t.longFree, i)
}

// all yields the live clauses, in no fixed order.
func (t *clauses) all() iter.Seq[*clause] {
	return func(yield func(*clause) bool) {
		for _, records := range [][]clause{t.formula, t.ring} {
			for i := range records {
				if c := &records[i]; c.id != 0 && !yield(c) {
					return
				}
			}
		}
		for _, c := range t.old {
			if !yield(c) {
				return
			}
		}
	}
}
