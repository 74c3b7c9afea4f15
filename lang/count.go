package lang

import (
	"context"
	"io"
	"math/big"

	"bdds/bddcore"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/show"
	"bdds/proofout"
)

// Count reads a formula and counts its models, in place of RunScript. Of the
// problem it takes CNF and Order. Options.Proof names an SCPOG certificate, and
// under Options.Check the checker must come to the same count. Finish gives the result.
func (s *Session) Count(ctx context.Context, problem Problem) error {
	s.in.Start(0, nil) // the certificate has a log of its own
	s.history.start()
	warnOfNames(s.in, s.opts, ".scpog")
	s.in.Budget.Enter(ctx)
	s.in.Solving = true
	s.failure = s.in.Publish(s.countProblem(problem))
	return s.failure
}

// counted is what Count leaves for Finish.
type counted struct {
	models      *big.Int // nil until the certificate, if one is wanted, is whole
	weight      *big.Rat
	note        string
	certificate proofout.Certificate
}

func (s *Session) countProblem(problem Problem) error {
	in, certify := s.in, s.opts.Proof != "" || s.opts.Check
	w := io.Discard
	if s.outputs.proof != nil {
		w = s.outputs.proof
	}
	instance, err := builtin.ReadInstance(in, problem.CNF)
	if err != nil {
		return err
	}
	asked, err := instance.Count(in.Context(), certify)
	if err != nil {
		return err
	}
	instance.Formula, instance.Objective, in.Asked.Weighted = asked.Formula, nil, asked.Weights != nil
	if err := s.state(instance); err != nil {
		return err
	}
	shown := asked.Shown
	for _, warning := range instance.CountWarnings {
		in.WarnOfGuess(warning, true)
	}
	if in.Asked.Projected = shown != nil; shown != nil {
		in.Say("projected on " + show.Plural(len(shown), "variable"))
	}
	in.Budget.BeginCommand()
	if problem.Order != "" {
		if err := builtin.ReadOrder(in, problem.Order); err != nil {
			return err
		}
	}
	count, err := in.Prover.CountModels(bddcore.CountOptions{Shown: shown, Weights: asked.Weights, Certify: certify, Note: in.Say})
	if err != nil {
		return err
	}
	in.Say("counted by " + count.Finding)
	if certify {
		if s.outputs.counted.certificate, err = builtin.Certify(in, w, count, asked.Weights, s.opts.Check); err != nil {
			return err
		}
	}
	s.outputs.counted.models, s.outputs.counted.note = instance.Scale(count.Count)
	s.outputs.counted.weight = instance.ScaleWeight(count.Weight)
	return nil
}

func (c counted) summarize(summary *Summary) {
	if c.certificate.Clauses > 0 {
		summary.ProofClauses, summary.MaxLive = c.certificate.Clauses, c.certificate.MaxLive
	}
	if c.models == nil {
		return
	}
	if c.note != "" {
		summary.Notes = append(summary.Notes, c.note)
	}
	summary.Count, summary.Weight, summary.Verified = c.models, c.weight, c.certificate.Count != nil
	if summary.Verdict = Satisfiable; c.models.Sign() == 0 {
		summary.Verdict = Unsatisfiable
	}
}
