package proofout

import (
	"io"
	"slices"
)

// Format is a file format for proofs.
type Format int

// The formats.
const (
	TextLRAT Format = iota
	BinaryLRAT
	TextDRAT
	BinaryDRAT
	QPROOF
	QRAT
)

// proofFormats is all that is known of each format.
var proofFormats = [...]struct {
	ending     string
	quantified bool // it can hold the proof of a quantified formula
	writer     func(io.Writer) Sink
}{
	TextLRAT:   {".lrat", false, func(w io.Writer) Sink { return &lratWriter{printer: printer{dest: w}} }},
	BinaryLRAT: {".lratb", false, func(w io.Writer) Sink { return &lratWriter{printer: printer{dest: w, binary: true}} }},
	TextDRAT:   {".drat", false, func(w io.Writer) Sink { return &dratWriter{printer: printer{dest: w}} }},
	BinaryDRAT: {".dratb", false, func(w io.Writer) Sink { return &dratWriter{printer: printer{dest: w, binary: true}} }},
	QPROOF:     {".qproof", true, newQPROOFWriter},
	QRAT:       {".qrat", true, newQRATWriter},
}

// Endings lists the file endings that choose a format, in the order of the formats.
func Endings() (endings []string) {
	for _, format := range proofFormats {
		endings = append(endings, format.ending)
	}
	return endings
}

// FormatOf chooses the format by a file's [Extension]. Any unknown name gets TextLRAT.
func FormatOf(name string) Format { return Format(max(slices.Index(Endings(), Extension(name)), 0)) }

// Quantified reports whether the format can hold the proof of a quantified formula.
func (f Format) Quantified() bool { return proofFormats[f].quantified }

// Subject returns the formula that a proof in this format refers to, given whether it shows that
// stated is true. If that is another formula, the second result says how it differs.
func (f Format) Subject(stated Formula, truth bool) (subject Formula, difference string) {
	switch {
	case f != QRAT || !stated.Quantified():
		return stated, ""
	case truth: // qrat-trim cannot see that a tautology may be deleted
		subject, difference = stated.WithoutTautologies(), "without its tautologies"
	default:
		subject, difference = stated.SplitUniversals(), "with a new variable between any two universal ones"
	}
	if subject.Len() == stated.Len() && subject.NumVars() == stated.NumVars() {
		return stated, ""
	}
	return subject, difference
}

// NewWriter returns a sink that writes the proof to w in large blocks, from a
// goroutine of its own. It does not close w. LRAT and DRAT cannot hold the
// proof of a quantified formula, so that is written in QPROOF instead.
func NewWriter(w io.Writer, format Format) Sink {
	sink := proofFormats[format].writer(w)
	if format.Quantified() {
		return sink
	}
	return &choice{sink, newQPROOFWriter(w)}
}
