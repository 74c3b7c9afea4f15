package proofout

import (
	"cmp"
	"errors"
	"io"

	"bdds/proofout/fileio"
	"bdds/proofout/internal/qchecker"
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
	f.eachClause(t.steps.Assume)
	err := t.steps.Quantify(false, freeVars(f))
	for _, b := range f.Prefix() {
		err = cmp.Or(err, t.steps.Quantify(b.Universal, convert[int64](b.Vars)))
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
	return explainChain(err)
}

func (t *translation) finish() error { return cmp.Or(t.steps.Flush(), t.flush()) }

// eachClause visits the clauses as plain numbers, which hold during the call.
func (f *claim) eachClause(visit func(id int64, lits []int64)) {
	var lits []int64
	for id := range int64(f.Len()) {
		lits = lits[:0]
		for _, lit := range f.Clause(ClauseID(id + 1)) {
			lits = append(lits, int64(lit))
		}
		visit(id+1, lits)
	}
}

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
		f.eachClause(out.Assume)
		return out, out.Flush
	}}
}

// A choice is a sink that is one of two, by whether the formula has a prefix.
type choice struct {
	sink, quantified Sink
}

func (c *choice) start(f *claim) error {
	if f.Quantified() {
		c.sink = c.quantified
	}
	return c.sink.start(f)
}

func (c *choice) take(b batch) error { return c.sink.take(b) }
func (c *choice) finish() error      { return c.sink.finish() }

func (c *Checker) quantifiedSink() Sink {
	return &translation{open: func(f *claim) (qproof.Rules, func() error) {
		rules := checkerFor(f)
		return rules, func() error {
			c.result, c.proved = resultOf(rules, f), rules.Proved()
			return nil
		}
	}}
}

func checkerFor(f *claim) *qchecker.Checker {
	c := qchecker.New(f.NumVars())
	for _, b := range f.Prefix() {
		c.Quantify(b.Universal, convert[int64](b.Vars))
	}
	f.eachClause(c.Assume)
	return c
}

func resultOf(c *qchecker.Checker, f *claim) CheckResult {
	return CheckResult{Refuted: c.Refuted(), Steps: c.Steps, Clauses: c.Steps + int64(f.Len()), MaxLive: c.MaxLive}
}

// explainChain makes a *Failure of a chain that does not hold, and leaves other errors as they are.
func explainChain(err error) error {
	if bad, ok := errors.AsType[*qchecker.BadChain](err); ok {
		return explain(bad.Clauses, bad.Fault, bad.ID, bad.Lits, bad.Hints)
	}
	return err
}

// CheckQPROOF is [CheckProof] for a proof in QPROOF. With no error, the formula
// is false if the result is Refuted, and else true.
func CheckQPROOF(f Formula, in *Input) (CheckResult, error) {
	c := checkerFor(&claim{Formula: f})
	reader := qproof.Reader{Rules: c}
	for in.NextLine() {
		if next := in.Peek(); next == 'c' || next == '\n' {
			continue
		}
		err := explainChain(reader.Line(in))
		if failure, ok := errors.AsType[*Failure](err); ok {
			failure.File, failure.Line = in.Name(), in.Line()
			return CheckResult{}, failure
		} else if err != nil {
			return CheckResult{}, in.Errorf("%v", err)
		}
	}
	if err := in.Err(); err != nil {
		return CheckResult{}, err
	}
	if err := c.Conclude(); err != nil {
		return CheckResult{}, in.ErrorAt(0, err.Error())
	}
	return resultOf(c, &claim{Formula: f}), nil
}

// IsQPROOF reports whether a proof about f is for [CheckQPROOF]: it looks like
// QPROOF, or f has a prefix and it does not look like LRAT.
func IsQPROOF(f Formula, proof *Input) bool {
	return !proof.Binary() && (proof.Resembles() == fileio.RoleQPROOF || f.Quantified() && proof.Resembles() != RoleProof)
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
