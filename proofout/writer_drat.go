package proofout

import (
	"cmp"
	"fmt"
	"slices"
)

// A dratWriter writes `LITERALS 0` and `d LITERALS 0`. Since DRAT deletes by
// literals, it keeps the live clauses.
type dratWriter struct {
	printer
	clauses []keptClause // by rising id
	lits    []int64
	dead    int // among clauses
}

type keptClause struct {
	id    int64
	size  int // -1 once deleted
	start int // in lits
}

func (w *dratWriter) start(f *claim) error {
	f.EachClause(w.keep)
	w.open()
	return nil
}

func (w *dratWriter) keep(id int64, lits []int64) {
	w.clauses = append(w.clauses, keptClause{id, len(lits), len(w.lits)})
	w.lits = append(w.lits, lits...)
}

func (w *dratWriter) take(b batch) error {
	for r := range b.records() {
		if r.deleted == 0 {
			w.keep(r.id, r.lits)
			w.line('a', r.lits)
		} else if err := w.delete(r.id, r.deleted); err != nil {
			return err
		}
	}
	return w.err
}

func (w *dratWriter) line(kind byte, lits []int64) {
	if w.binary || kind == 'd' {
		w.letter(kind)
	}
	w.numbers(lits)
	w.endLine()
}

func (w *dratWriter) delete(first, n int64) error {
	at, _ := slices.BinarySearchFunc(w.clauses, first, func(c keptClause, id int64) int { return cmp.Compare(c.id, id) })
	for i := range n {
		if at == len(w.clauses) || w.clauses[at].id != first+i || w.clauses[at].size < 0 {
			return fmt.Errorf("the proof deletes clause %d, which is not live", first+i)
		}
		c := &w.clauses[at]
		w.line('d', w.lits[c.start:c.start+c.size])
		c.size = -1
		at++
	}
	if w.dead += int(n); w.dead > len(w.clauses)/2 {
		w.compact()
	}
	return nil
}

// compact forgets the deleted clauses, so that memory follows the live ones.
func (w *dratWriter) compact() {
	clauses, lits := w.clauses[:0], w.lits[:0]
	for _, c := range w.clauses {
		if c.size >= 0 {
			clauses = append(clauses, keptClause{c.id, c.size, len(lits)})
			lits = append(lits, w.lits[c.start:c.start+c.size]...)
		}
	}
	w.clauses, w.lits, w.dead = clauses, lits, 0
}

func (w *dratWriter) finish() error { return w.close() }
