package checking

import (
	"errors"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/internal/qchecker"
	"bdds/proofout/internal/qproof"
)

// A Quantified is a proof in QPROOF as far as it has been checked.
type Quantified struct {
	*qchecker.Checker
	inputs int64
}

// NewQuantified begins a proof that f is true or false.
func NewQuantified(f cnf.Formula) Quantified {
	c := qchecker.New(f.NumVars())
	for _, b := range f.Prefix() {
		c.Quantify(b.Universal, b.Numbers())
	}
	f.EachClause(c.Assume)
	return Quantified{c, int64(f.Len())}
}

// Result gives the figures so far.
func (c Quantified) Result() Result {
	return Result{c.Refuted(), c.Steps, c.Steps + c.inputs, c.MaxLive}
}

// ExplainChain makes a *Failure of a chain that does not hold, and leaves other errors as they are.
func ExplainChain(err error) error {
	if bad, ok := errors.AsType[*qchecker.BadChain](err); ok {
		return explain(bad.Clauses, bad.Fault, bad.ID, bad.Lits, bad.Hints)
	}
	return err
}

// QPROOF checks a proof in a file.
func QPROOF(f cnf.Formula, in *fileio.Input) (Result, error) {
	c := NewQuantified(f)
	reader := qproof.Reader{Rules: c}
	for in.NextLine() {
		if next := in.Peek(); next == 'c' || next == '\n' {
			continue
		}
		err := ExplainChain(reader.Line(in))
		if failure, ok := errors.AsType[*Failure](err); ok {
			failure.File, failure.Line = in.Name(), in.Line()
			return Result{}, failure
		} else if err != nil {
			return Result{}, in.Errorf("%v", err)
		}
	}
	if err := in.Err(); err != nil {
		return Result{}, err
	}
	if err := c.Conclude(); err != nil {
		return Result{}, in.ErrorAt(0, err.Error())
	}
	return c.Result(), nil
}
