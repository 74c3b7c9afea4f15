// Package checking gives the checkers a formula and a proof, from a file or step
// by step, and explains the first step that does not hold. It knows no prover.
package checking

import (
	"context"
	"errors"
	"io"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/internal/checker"
	"bdds/proofout/internal/lrat"
)

// Result tells how far a proof was found to hold.
type Result struct {
	Refuted bool  // the empty clause was derived
	Steps   int64 // clauses added
	Clauses int64 // the same, and the formula's
	MaxLive int
}

// A Refutation is an LRAT proof as far as it has been checked.
type Refutation struct {
	Result
	clauses *checker.Checker
}

// NewRefutation begins a refutation of f.
func NewRefutation(f cnf.Formula) *Refutation {
	c := &Refutation{Result{Clauses: int64(f.Len()), MaxLive: f.Len()}, checker.New()}
	c.clauses.Expect(f.Len())
	f.EachClause(c.clauses.Assume)
	return c
}

// Delete deletes a clause, and reports whether it was live.
func (c *Refutation) Delete(id int64) bool { return c.clauses.Delete(id) }

// Add checks a step, and adds its clause.
func (c *Refutation) Add(id int64, lits, hints []int64) *Failure {
	if fault := c.clauses.Add(id, lits, hints); fault != nil {
		return explain(c.clauses, fault, id, lits, hints)
	}
	c.Steps++
	c.Clauses++
	c.MaxLive = max(c.MaxLive, c.clauses.Live())
	if len(lits) == 0 {
		c.Refuted = true
	}
	return nil
}

// batchesAhead bounds how far the parser runs ahead of the checker.
const batchesAhead = 32

// LRAT checks a refutation in a file.
func LRAT(f cnf.Formula, in *fileio.Input) (Result, error) {
	c := NewRefutation(f)
	c.Refuted = f.HasEmptyClause() // for which provers write no step
	full, free := make(chan parsed, batchesAhead), make(chan lrat.Batch, batchesAhead)
	defer close(free)
	for range batchesAhead {
		free <- nil
	}
	go parse(lrat.NewReader(in, in.Binary()), free, full)
	for {
		var next parsed
		select {
		case next = <-full:
		case <-in.Context().Done(): // the parser may be waiting on a pipe
			return c.Result, context.Cause(in.Context())
		}
		if failure := c.takeParsed(next.batch); failure != nil {
			failure.File, failure.looksLike = in.Name(), in.Mismatch()
			return c.Result, failure
		}
		if next.err != nil {
			return c.Result, c.verdict(in, next.err)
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

func (c *Refutation) takeParsed(b lrat.Batch) *Failure {
	for len(b) > 0 {
		line, id, lits, hints, rest := b.Cut()
		if id == 0 {
			for _, deleted := range lits {
				c.clauses.Delete(deleted)
			}
		} else if failure := c.Add(id, lits, hints); failure != nil {
			failure.Line = int(line)
			return failure
		}
		b = rest
	}
	return nil
}

// verdict judges a proof whose reading has ended with err.
func (c *Refutation) verdict(in *fileio.Input, err error) error {
	if syntax, ok := errors.AsType[*lrat.SyntaxError](err); ok {
		return in.ErrorAt(int(syntax.Line), syntax.Message)
	}
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case c.Refuted:
		return nil
	case c.Steps == 0:
		return in.ErrorAt(0, "the proof has no steps, and so no empty clause")
	}
	return in.ErrorAt(0, "every step holds, but the proof ends without the empty clause")
}
