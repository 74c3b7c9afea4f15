package proofout

import (
	"cmp"
	"io"

	"bdds/proofout/cnf"
	"bdds/proofout/internal/checking"
	"bdds/proofout/internal/qproof"
)

// The proof of a quantified formula has two kinds of step that LRAT lacks.
// Their tags are the only ones that mean something to this package.
const (
	// TagReduce is universal reduction: the clause is its one hint less a
	// universal literal. The hint must not be used again. Of a block's
	// variables, the later ones count as inside the earlier ones.
	TagReduce Tag = 255 - iota
	// TagAssert is a clause that a proof of truth adds with no hints.
	TagAssert
)

// A translation is the sink that turns a log's steps into those of QPROOF.
type translation struct {
	open  func(*claim) (out qproof.Rules, flush func() error)
	flush func() error
	steps *qproof.Translator
}

func (t *translation) start(f *claim) error {
	var out qproof.Rules
	out, t.flush = t.open(f)
	t.steps = qproof.NewTranslator(out, f.NumVars(), f.truth)
	f.EachClause(t.steps.Assume)
	err := t.steps.Quantify(false, freeVars(f))
	for _, b := range f.Prefix() {
		err = cmp.Or(err, t.steps.Quantify(b.Universal, b.Numbers()))
	}
	return err
}

func (t *translation) take(b batch) (err error) {
	for r := range b.records() {
		switch {
		case r.deleted > 0:
			err = t.steps.Delete(r.id, r.deleted)
		case r.tag == TagReduce && len(r.hints) == 1:
			err = t.steps.Reduce(r.id, r.lits, r.hints[0])
		case r.tag == TagAssert:
			err = t.steps.Assert(r.id, r.lits)
		default:
			err = t.steps.Step(r.id, r.lits, r.hints)
		}
		if err != nil {
			break
		}
	}
	return checking.ExplainChain(err)
}

func (t *translation) finish() error { return cmp.Or(t.steps.Flush(), t.flush()) }

func newQPROOFWriter(w io.Writer) Sink {
	return &translation{open: func(*claim) (qproof.Rules, func() error) {
		out := qproof.NewWriter(w)
		return out, out.Flush
	}}
}

func newQRATWriter(w io.Writer) Sink {
	return &translation{open: func(f *claim) (qproof.Rules, func() error) {
		spacers := 0
		if !f.truth {
			split := f.SplitUniversals()
			spacers = split.NumVars() - f.NumVars()
		}
		out := qproof.NewQRATWriter(w, f.NumVars(), spacers)
		f.EachClause(func(id int64, lits []int64) {
			if !f.truth || !cnf.IsTautology(lits) { // see Format.Subject
				out.Assume(id, lits)
			}
		})
		return out, out.Flush
	}}
}

// freeVars lists the variables that are in no block.
func freeVars(f *claim) (free []int64) {
	bound := make([]bool, f.NumVars()+1)
	for _, b := range f.Prefix() {
		for _, v := range b.Vars {
			bound[v] = true
		}
	}
	for v := 1; v <= f.NumVars(); v++ {
		if !bound[v] {
			free = append(free, int64(v))
		}
	}
	return free
}
