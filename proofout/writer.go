package proofout

import "io"

// Format is a file format for proofs.
type Format int

// The formats, whose files end in .lrat, .lratb, .drat, .dratb, .qproof and .qrat.
const (
	TextLRAT Format = iota
	BinaryLRAT
	TextDRAT
	BinaryDRAT
	QPROOF
	QRAT
)

// FormatOf chooses the format by a file's [Extension]. Any unknown name gets TextLRAT.
func FormatOf(name string) Format {
	switch Extension(name) {
	case ".lratb":
		return BinaryLRAT
	case ".drat":
		return TextDRAT
	case ".dratb":
		return BinaryDRAT
	case ".qproof":
		return QPROOF
	case ".qrat":
		return QRAT
	}
	return TextLRAT
}

// NewWriter returns a sink that writes the proof to w in large blocks, from a
// goroutine of its own. It does not close w. LRAT and DRAT cannot hold the
// proof of a quantified formula, so that is written in QPROOF instead.
func NewWriter(w io.Writer, format Format) Sink {
	p := printer{dest: w, binary: format == BinaryLRAT || format == BinaryDRAT}
	switch format {
	case QPROOF:
		return newQPROOFWriter(w)
	case QRAT:
		return newQRATWriter(w)
	case TextDRAT, BinaryDRAT:
		return &choice{&dratWriter{printer: p}, newQPROOFWriter(w)}
	}
	return &choice{&lratWriter{printer: p}, newQPROOFWriter(w)}
}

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
