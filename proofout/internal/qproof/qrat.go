package qproof

import (
	"io"
	"slices"
)

// QRATWriter is the [Rules] that write QRAT. It keeps the live clauses, since
// QRAT names a clause by its literals. A definition's clauses must have its
// variable first, which QRAT takes for the pivot.
type QRATWriter struct {
	text
	clauses       store
	vars, spacers int64
	lits          []int64
}

// NewQRATWriter returns a writer, which must be flushed. The proof's new
// variables, those after vars, move up to leave room for so many spacers.
func NewQRATWriter(w io.Writer, vars, spacers int) *QRATWriter {
	return &QRATWriter{text: newText(w), vars: int64(vars), spacers: int64(spacers)}
}

// Assume adds a clause of the formula.
func (w *QRATWriter) Assume(id int64, lits []int64) { w.clauses.add(id, lits, nil, false) }

func (w *QRATWriter) line(mark string, lits []int64) error {
	line := append(w.out.AvailableBuffer(), mark...)
	for _, l := range lits {
		if l > w.vars {
			l += w.spacers
		} else if l < -w.vars {
			l -= w.spacers
		}
		line = appendNumber(line, l)
	}
	return w.end(line, nil)
}

// QRAT has no levels: a checker works them out from the clauses.
func (w *QRATWriter) Place(int64, []int64) error  { return nil }
func (w *QRATWriter) Extend(int64, []int64) error { return nil }

func (w *QRATWriter) Add(id int64, lits []int64) error {
	w.Assume(id, lits)
	return w.line("", lits)
}

func (w *QRATWriter) AddBlocked(id int64, lits, _ []int64) error { return w.Add(id, lits) }
func (w *QRATWriter) AddImplied(id int64, lits, _ []int64) error { return w.Add(id, lits) }

// Reduce also deletes the old clause, as `u` does.
func (w *QRATWriter) Reduce(id, lit, old int64) error {
	c, _ := w.clauses.find(old)
	w.lits = append(append(w.lits[:0], lit), c.lits...)
	rest := slices.DeleteFunc(w.lits[1:], func(l int64) bool { return l == lit })
	w.clauses.remove(old)
	w.Assume(id, rest)
	err := w.line("u ", w.lits[:1+len(rest)])
	if err == nil && len(rest) == 0 {
		err = w.line("", nil)
	}
	return err
}

func (w *QRATWriter) Delete(ids []int64) error {
	for _, id := range ids {
		if c, live := w.clauses.find(id); live {
			if err := w.line("d ", c.lits); err != nil {
				return err
			}
			w.clauses.remove(id)
		}
	}
	return nil
}

func (w *QRATWriter) DeleteImplied(id int64, _ []int64) error { return w.Delete([]int64{id}) }
func (w *QRATWriter) Eliminate(_ int64, ids, _ []int64) error { return w.Delete(ids) }
