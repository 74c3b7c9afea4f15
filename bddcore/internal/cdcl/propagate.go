package cdcl

import (
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// Unit propagation with two watched literals (Moskewicz et al., DAC 2001). A
// clause is looked at only when one of its first two literals becomes false,
// and not even then if the blocking literal that its watch carries is true.

// A watch of a binary clause has the other literal as its blocker, so the
// clause itself is never read.
type watch struct {
	blocker lit
	clause  ref // with the bit binary, if it is
}

const binary ref = 1 << 31

// watches lists, by literal, the clauses that watch it.
type watches struct {
	lists [][]watch
	// ticks counts the lists and clauses read. It follows the running time, and stands in for it.
	ticks int64
}

func (w *watches) reserve(v int) { w.lists = slice.Grown(w.lists, 2*v+2) }

// add watches a clause of two literals or more.
func (w *watches) add(c ref, lits []lit) {
	if len(lits) == 2 {
		c |= binary
	}
	w.lists[lits[0]] = append(w.lists[lits[0]], watch{lits[1], c})
	w.lists[lits[1]] = append(w.lists[lits[1]], watch{lits[0], c})
}

func (w *watches) clear() {
	for l := range w.lists {
		w.lists[l] = w.lists[l][:0]
	}
}

// allot makes the lists afresh out of one block, each with some room to grow.
func (w *watches) allot(clauses *arena) {
	room, total := make([]int32, len(w.lists)), 0
	for c := range clauses.Without(garbage) {
		if lits := clauses.Lits(c); len(lits) > 1 {
			room[lits[0]]++
			room[lits[1]]++
			total += 2
		}
	}
	block := make([]watch, total+total/2)
	for l, n := range room {
		n += n / 2
		w.lists[l], block = block[:0:n], block[n:]
	}
}

// rebuild watches all clauses afresh. Binary ones come first, as they make the best reasons.
func (w *watches) rebuild(clauses *arena) {
	w.clear()
	for c := range clauses.Without(garbage) {
		if clauses.Size(c) == 2 {
			w.add(c, clauses.Lits(c))
		}
	}
	for c := range clauses.Without(garbage) {
		if clauses.Size(c) > 2 {
			w.add(c, clauses.Lits(c))
		}
	}
}

// propagate extends the trail by all that follows from it. It returns a clause
// that the trail makes false, or none.
func (w *watches) propagate(clauses *arena, t *trail) ref {
	for t.head < len(t.lits) {
		t.head++
		if conflict := w.visit(t.lits[t.head-1].Not(), clauses.Words, t); conflict != none {
			return conflict
		}
	}
	return none
}

// visit looks at the clauses that watch a literal which has become false. Most
// of a search's time is spent here.
func (w *watches) visit(falsified lit, words []lit, t *trail) (conflict ref) {
	list, values := w.lists[falsified], t.values
	w.ticks += int64(1 + len(list)/8)
	kept := 0
	for i, at := range list {
		list[kept] = at
		if kept++; values[at.blocker] > 0 {
			continue
		}
		c, other := at.clause&^binary, at.blocker
		if at.clause&binary == 0 {
			w.ticks++
			clause := words[c:]
			other = clause[working.HeaderWords+1] ^ clause[working.HeaderWords] ^ falsified
			if values[other] > 0 {
				list[kept-1].blocker = other
				continue
			}
			lits := clause[working.HeaderWords : working.HeaderWords+clause[working.SizeWord]]
			if k := notFalse(lits, int(clause[working.ResumeWord]), values); k > 0 {
				next := lits[k]
				if clause[working.ResumeWord] = lit(k); values[next] > 0 {
					list[kept-1].blocker = next
					continue
				}
				lits[0], lits[1], lits[k] = other, next, falsified
				w.lists[next] = append(w.lists[next], watch{other, c})
				kept--
				continue
			}
		}
		if values[other] < 0 {
			conflict = c
			kept += copy(list[kept:], list[i+1:])
			break
		}
		t.assign(other, c)
	}
	w.lists[falsified] = list[:kept]
	return conflict
}

// notFalse returns the place of an unwatched literal that is not false, or 0.
// Going round from where it ended last keeps long clauses linear (Gent, JAIR 2013).
func notFalse(lits []lit, from int, values []int8) int {
	for k := from; k < len(lits); k++ {
		if values[lits[k]] >= 0 {
			return k
		}
	}
	for k := 2; k < from; k++ {
		if values[lits[k]] >= 0 {
			return k
		}
	}
	return 0
}
