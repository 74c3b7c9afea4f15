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
	last    int32
	clauses []keptClause // by rising id
	lits    []int32
	dead    int // among clauses
}

type keptClause struct {
	id    int32
	size  int32 // -1 once deleted
	start int   // in lits
}

func (w *dratWriter) start(f *Formula) error {
	for i := range f.Len() {
		w.keep(convert[int32](f.Clause(ClauseID(i + 1))))
	}
	w.open()
	return nil
}

func (w *dratWriter) keep(lits []int32) {
	w.last++
	w.clauses = append(w.clauses, keptClause{w.last, int32(len(lits)), len(w.lits)})
	w.lits = append(w.lits, lits...)
}

func (w *dratWriter) take(b batch) error {
	for len(b) > 0 && w.err == nil {
		if b[0] == deletion {
			if err := w.delete(b[1], b[2]); err != nil {
				return err
			}
			b = b[headerWords:]
			continue
		}
		_, lits, _, rest := b.step()
		w.keep(lits)
		w.line('a', lits)
		b = rest
	}
	return w.err
}

func (w *dratWriter) line(kind byte, lits []int32) {
	if w.binary || kind == 'd' {
		w.letter(kind)
	}
	w.numbers(lits)
	w.endLine()
}

func (w *dratWriter) delete(first, n int32) error {
	at, _ := slices.BinarySearchFunc(w.clauses, first, func(c keptClause, id int32) int { return cmp.Compare(c.id, id) })
	for i := range n {
		if at == len(w.clauses) || w.clauses[at].id != first+i || w.clauses[at].size < 0 {
			return fmt.Errorf("the proof deletes clause %d, which is not live", first+i)
		}
		c := &w.clauses[at]
		w.line('d', w.lits[c.start:c.start+int(c.size)])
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
			lits = append(lits, w.lits[c.start:c.start+int(c.size)]...)
		}
	}
	w.clauses, w.lits, w.dead = clauses, lits, 0
}

func (w *dratWriter) finish() error { return w.close() }
