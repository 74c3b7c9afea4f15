package proofout

import "io"

// Format is a file format for proofs.
type Format int

// The formats, whose files end in .lrat, .lratb, .drat and .dratb.
const (
	TextLRAT Format = iota
	BinaryLRAT
	TextDRAT
	BinaryDRAT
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
	}
	return TextLRAT
}

// NewWriter returns a sink that writes the proof to w in large blocks, from a
// goroutine of its own. It does not close w.
func NewWriter(w io.Writer, format Format) Sink {
	p := printer{dest: w, binary: format == BinaryLRAT || format == BinaryDRAT}
	if format == TextDRAT || format == BinaryDRAT {
		return &dratWriter{printer: p}
	}
	return &lratWriter{printer: p}
}

// An lratWriter writes `ID LITERALS 0 HINTS 0` and `ID d IDS 0`.
type lratWriter struct {
	printer
	last     int32 // the last id used
	deleting bool  // a deletion line is open
}

func (w *lratWriter) start(f *Formula) error {
	w.last = int32(f.Len())
	w.open()
	return nil
}

func (w *lratWriter) take(b batch) error {
	for len(b) > 0 && w.err == nil {
		if b[0] == deletion {
			w.delete(b[1], b[2])
			b = b[headerWords:]
			continue
		}
		w.endDeletion()
		if w.binary {
			w.letter('a')
		}
		line, rest := b.line()
		w.numbers(line)
		w.endLine()
		w.last, b = line[0], rest
	}
	return w.err
}

func (w *lratWriter) delete(first, n int32) {
	if !w.deleting {
		w.deleting = true
		if !w.binary {
			w.numbers([]int32{w.last})
		}
		w.letter('d')
	}
	var ids [64]int32
	for n > 0 {
		run := ids[:min(int(n), len(ids))]
		for i := range run {
			run[i] = first + int32(i)
		}
		w.numbers(run)
		first, n = first+int32(len(run)), n-int32(len(run))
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
