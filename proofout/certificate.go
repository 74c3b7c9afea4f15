package proofout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"bdds/proofout/internal/pog"
	"bdds/proofout/internal/scpog"
)

// Certificate tells of an SCPOG certificate of a model count.
type Certificate struct {
	Count   *big.Int // the checker's; nil if it was not checked
	Clauses int64    // the formula's included
	MaxLive int
	Weight  *big.Rat // the checker's too, if there were weights
}

// WriteCertificate writes a certificate of f's number of models to w, and with
// check has the checker read it meanwhile.
//
// derive must write to the log a proof of f, whose definitions are those of
// BDD nodes with no negated child. It returns the root of the BDD of all
// clauses and the root's unit clause, or zeros if that BDD is a constant.
func WriteCertificate(ctx context.Context, w io.Writer, f Formula, check bool, derive func(*Log) (root Lit, unit ClauseID, err error)) (Certificate, error) {
	return Weights(nil).WriteCertificate(ctx, w, f, check, derive)
}

// Weights has a weight for both literals of a variable, or for neither, which then weigh 1.
// They are no part of a certificate: the checker weighs the models that it has counted.
type Weights map[Lit]*big.Rat

// WriteCertificate is the function [WriteCertificate] for a weighted count.
func (weights Weights) WriteCertificate(ctx context.Context, w io.Writer, f Formula, check bool, derive func(*Log) (root Lit, unit ClauseID, err error)) (Certificate, error) {
	write := func(w io.Writer) (Certificate, error) {
		sink := &pogSink{pog.NewWriter(w, int64(f.NumVars()), int64(f.Len()))}
		log := NewStream(sink)
		root, unit, err := derive(log)
		if err = cmp.Or(err, log.Close()); err == nil {
			err = sink.Finish(int64(root), int64(unit))
		}
		clauses, maxLive := sink.Size()
		return Certificate{Clauses: clauses, MaxLive: int(maxLive)}, err
	}
	if !check {
		return write(w)
	}
	reader, writer := io.Pipe()
	var checked scpog.Result
	done := make(chan error)
	go func() {
		var err error
		checked, err = scpog.Check(ctx, weights.toCount(&f), reader)
		if refusal, ok := errors.AsType[*scpog.Error](err); ok {
			err = fmt.Errorf("the checker refuses the certificate: %w", refusal)
		}
		reader.CloseWithError(err) // that stops the prover
		done <- err
	}()
	certificate, err := write(io.MultiWriter(w, writer))
	writer.CloseWithError(err)
	err = cmp.Or(err, <-done)
	certificate.Count, certificate.Weight = checked.Count, checked.Weight
	return certificate, err
}

// A pogSink passes the steps on to be translated.
type pogSink struct{ *pog.Writer }

func (s *pogSink) start(*claim) error { return nil }
func (s *pogSink) finish() error      { return nil }

func (s *pogSink) take(b batch) error {
	for r := range b.records() {
		for i := range r.deleted {
			s.Delete(r.id + i)
		}
		if r.deleted == 0 {
			if err := s.Step(r.lits, r.hints); err != nil {
				return err
			}
		}
	}
	return nil
}

// toCount hands a formula to the checker, which knows none of this package's types.
func (weights Weights) toCount(f *Formula) scpog.Formula {
	plain := scpog.Formula{Vars: f.NumVars(), Clauses: f.EachClause}
	if weights != nil {
		plain.Weights = map[int64]*big.Rat{}
	}
	for lit, weight := range weights {
		plain.Weights[int64(lit)] = weight
	}
	return plain
}

// CheckCertificate checks anyone's SCPOG certificate for f, and counts the
// models over all of f's variables. A refusal is a *[Diagnostic].
func CheckCertificate(f Formula, in *Input) (Certificate, error) {
	return Weights(nil).CheckCertificate(f, in)
}

// CheckCertificate is the function [CheckCertificate] for a weighted count.
func (weights Weights) CheckCertificate(f Formula, in *Input) (Certificate, error) {
	result, err := scpog.Check(in.Context(), weights.toCount(&f), in)
	if refusal, ok := errors.AsType[*scpog.Error](err); ok {
		err = &Diagnostic{File: in.Name(), Line: refusal.Line, Message: refusal.Message}
	}
	return Certificate{result.Count, int64(result.Clauses), result.MaxLive, result.Weight}, err
}
