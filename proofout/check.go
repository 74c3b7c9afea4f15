package proofout

import (
	"context"
	"errors"
	"fmt"
	"io"

	"bdds/proofout/internal/checker"
	"bdds/proofout/internal/lrat"
)

// CheckResult tells how far a proof was found to hold.
type CheckResult struct {
	Refuted bool  // the empty clause was derived
	Steps   int64 // clauses added
	Clauses int64 // the same, and the formula's
	MaxLive int
}

// Checker is a [Sink] that checks the proof as it comes. A step that does not
// hold is a *[Failure] from the log. A proof that is unfinished is no failure:
// see [CheckResult].
type Checker struct {
	choice
	result CheckResult
	proved bool
}

// NewChecker returns a checker for one proof.
func NewChecker() *Checker {
	c := new(Checker)
	c.choice = choice{&lratChecker{result: &c.result}, c.quantifiedSink()}
	return c
}

// Result may be called once the log is closed, or its replay has returned.
func (c *Checker) Result() CheckResult { return c.result }

// Proved reports whether a quantified formula was shown to be true. It may be called when Result may.
func (c *Checker) Proved() bool { return c.proved }

type lratChecker struct {
	clauses *checker.Checker
	result  *CheckResult
}

func (c *lratChecker) start(f *claim) error {
	c.clauses = checker.New()
	c.clauses.Expect(f.Len())
	f.eachClause(c.clauses.Assume)
	*c.result = CheckResult{Clauses: int64(f.Len()), MaxLive: f.Len()}
	return nil
}

func (c *lratChecker) take(b batch) error {
	for r := range b.records() {
		if r.deleted == 0 {
			if failure := c.add(r.id, r.lits, r.hints); failure != nil {
				return failure
			}
		}
		for id := r.id; id < r.id+r.deleted; id++ {
			if !c.clauses.Delete(id) { // harmless, but stricter checkers refuse it
				return fmt.Errorf("after step %d the proof deletes clause %d, which is not live", c.result.Clauses, id)
			}
		}
	}
	return nil
}

func (c *lratChecker) add(id int64, lits, hints []int64) *Failure {
	if fault := c.clauses.Add(id, lits, hints); fault != nil {
		return explain(c.clauses, fault, id, lits, hints)
	}
	c.result.Steps++
	c.result.Clauses++
	c.result.MaxLive = max(c.result.MaxLive, c.clauses.Live())
	if len(lits) == 0 {
		c.result.Refuted = true
	}
	return nil
}

func (c *lratChecker) finish() error {
	c.clauses = nil
	return nil
}

// CheckProof checks anyone's LRAT refutation of f, in text or binary, from an
// input opened with [RoleProof]. It returns no error only if the proof holds
// and it, or f itself, has the empty clause. A step that does not hold is a *[Failure], and the
// end of the input's context gives its cause; all else is a *[Diagnostic].
// Afterwards the input is good only for closing.
func CheckProof(f Formula, in *Input) (CheckResult, error) {
	c := &lratChecker{result: new(CheckResult)}
	if err := c.start(&claim{Formula: f}); err != nil {
		return CheckResult{}, err
	}
	c.result.Refuted = f.HasEmptyClause() // for which provers write no step
	full, free := make(chan parsed, batchesInFlight), make(chan lrat.Batch, batchesInFlight)
	defer close(free)
	for range batchesInFlight / 2 {
		free <- nil
	}
	go parse(lrat.NewReader(in, in.Binary()), free, full)
	for {
		var next parsed
		select {
		case next = <-full:
		case <-in.Context().Done(): // the parser may be waiting on a pipe
			return *c.result, context.Cause(in.Context())
		}
		if failure := c.takeParsed(next.batch); failure != nil {
			failure.File, failure.looksLike = in.Name(), in.Mismatch()
			return *c.result, failure
		}
		if next.err != nil {
			return *c.result, c.verdict(in, next.err)
		}
		free <- next.batch
	}
}

type parsed struct {
	batch lrat.Batch
	err   error
}

// parse fills free batches until the proof ends or no more come.
func parse(r *lrat.Reader, free <-chan lrat.Batch, full chan<- parsed) {
	for b := range free {
		b, err := r.Read(b)
		if full <- (parsed{b, err}); err != nil {
			return
		}
	}
}

func (c *lratChecker) takeParsed(b lrat.Batch) *Failure {
	for len(b) > 0 {
		line, id, lits, hints, rest := b.Cut()
		if id == 0 {
			for _, deleted := range lits {
				c.clauses.Delete(deleted)
			}
		} else if failure := c.add(id, lits, hints); failure != nil {
			failure.Line = int(line)
			return failure
		}
		b = rest
	}
	return nil
}

// verdict judges a proof whose reading has ended with err.
func (c *lratChecker) verdict(in *Input, err error) error {
	if syntax, ok := errors.AsType[*lrat.SyntaxError](err); ok {
		return in.ErrorAt(int(syntax.Line), syntax.Message)
	}
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case c.result.Refuted:
		return nil
	case c.result.Steps == 0:
		return in.ErrorAt(0, "the proof has no steps, and so no empty clause")
	}
	return in.ErrorAt(0, "every step holds, but the proof ends without the empty clause")
}
