package proofout

// An lratWriter writes `ID LITERALS 0 HINTS 0` and `ID d IDS 0`.
type lratWriter struct {
	printer
	last     int64 // the last id used
	deleting bool  // a deletion line is open
}

func (w *lratWriter) start(f *claim) error {
	w.last = int64(f.Len())
	w.open()
	return nil
}

func (w *lratWriter) take(b batch) error {
	for r := range b.records() {
		if r.deleted > 0 {
			w.delete(r.id, r.deleted)
			continue
		}
		w.endDeletion()
		if w.last = r.id; !w.binary && w.fits(2+len(r.lits)+len(r.hints)) {
			w.at = w.digits.putStep(w.block, w.at, r)
			continue
		}
		if w.binary {
			w.letter('a')
		}
		w.numbers([]int64{r.id})
		w.numbers(r.lits)
		w.mark(0, '0', ' ')
		w.numbers(r.hints)
		w.endLine()
	}
	return w.err
}

func (w *lratWriter) delete(first, n int64) {
	if !w.deleting {
		w.deleting = true
		if !w.binary {
			w.numbers([]int64{w.last})
		}
		w.letter('d')
	}
	var ids [64]int64
	for n > 0 {
		run := ids[:min(n, int64(len(ids)))]
		for i := range run {
			run[i] = first + int64(i)
		}
		w.numbers(run)
		first, n = first+int64(len(run)), n-int64(len(run))
	}
}

func (w *lratWriter) endDeletion() {
	if w.deleting {
		w.deleting = false
		w.endLine()
	}
}

func (w *lratWriter) finish() error {
	w.endDeletion()
	return w.close()
}
