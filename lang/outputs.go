package lang

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/proofout"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

// outputs are the files and the check that Options ask for.
type outputs struct {
	proof, cnf *fileio.Output
	core       *fileio.Output
	checker    *proofout.Checker
	counted    counted
	evidence   []*evidence
	comments   string // for the top of cnf
	closed     bool   // the log is
}

func (o *outputs) open(opts Options, files *fileio.Files) (err error) {
	if opts.Check {
		o.checker = proofout.NewChecker()
	}
	if opts.Proof != "" {
		if o.proof, err = files.Create(opts.Proof); err != nil {
			return err
		}
	}
	if opts.Core != "" {
		if o.core, err = files.Create(opts.Core); err != nil {
			return err
		}
	}
	if opts.WriteCNF != "" {
		o.cnf, err = files.Create(opts.WriteCNF)
	}
	return err
}

// warnOfNames looks at the names of the outputs before the work.
func warnOfNames(in *interp.Interp, opts Options, proofEndings ...string) {
	in.WarnOfName(opts.Proof, proofEndings...)
	in.WarnOfName(opts.WriteCNF, ".cnf")
	in.WarnOfName(opts.Core, ".cnf")
}

func (o *outputs) sinks() []proofout.Sink {
	var sinks []proofout.Sink
	if o.proof != nil {
		sinks = append(sinks, proofout.NewWriter(o.proof, proofout.FormatOf(o.proof.Name())))
	}
	if o.checker != nil {
		sinks = append(sinks, o.checker)
	}
	return sinks
}

// Finish completes the proof, its check and the output files, and gives the
// verdict. Call it also after a failed or stopped run, with a fresh context: a
// refutation is saved even then. With an error the figures hold, but there is no verdict.
func (s *Session) Finish(ctx context.Context) (Summary, error) {
	s.start(0)
	s.in.Budget.Enter(ctx)
	s.in.Budget.Lift()
	summary := s.in.Summary()
	summary.Verdict = s.in.Verdict()
	if summary.Verdict == NoVerdict && show.IsStop(s.failure) {
		summary.Verdict = Unknown
	}
	if advice := usedUp(s.in); advice != "" && s.failure == nil && !s.in.AtPrompt && !s.in.Solving {
		summary.Notes = append(summary.Notes, advice)
	}
	err := cmp.Or(s.saveCore(&summary), s.finishProof(ctx, &summary))
	if s.in.Prover.Quantified() {
		summary.Move = s.in.PlainModel(s.in.Prover.Move())
	} else if side := s.in.Side(); side != nil {
		if summary.Objective = side.Objective; side.Model != nil {
			summary.Models = [][]int32{s.in.PlainModel(side.Model)}
		}
	} else if err == nil && summary.Verdict == Satisfiable {
		summary.Models, err = s.findModels()
		if summary.Quantified && s.models == 1 && len(summary.Models) == 1 { // with no prefix, the winning move is a model
			summary.Move, summary.Models = summary.Models[0], nil
		}
	}
	s.outputs.counted.summarize(&summary)
	proved := s.in.ProofIsWhole() || summary.Count != nil
	// A formula that a failure has cut short must not replace a whole one.
	if cnf := s.outputs.cnf; err == nil && cnf != nil && (s.failure == nil || proved || s.in.Prover.Closed()) {
		err = s.writeCNF(cnf)
	}
	if proof := s.outputs.proof; err == nil && proof != nil && proved {
		err = proof.Commit()
		if note := builtin.ProofNote(s.in, proof.Name(), s.outputs.cnf != nil, "--write-cnf"); note != "" {
			summary.Notes = append(summary.Notes, note)
		}
	}
	if proof := s.outputs.proof; proof != nil && (err != nil || !proved) {
		summary.Notes = append(summary.Notes, notSaved("proof", proof))
	}
	for _, e := range s.outputs.evidence {
		err = e.save(&summary, err)
	}
	if err != nil {
		summary.Verdict, summary.Verified, summary.Models, summary.Count, summary.Move, summary.Objective, summary.Weight = NoVerdict, false, nil, nil, nil, nil, nil
	}
	if note := s.in.GuessNote(); note != "" && summary.Verdict.Decided() {
		summary.Notes = append(summary.Notes, note)
	}
	summary.Elapsed = time.Since(s.began)
	return summary, s.in.Publish(err)
}

func (s *Session) saveCore(summary *Summary) error {
	switch out := s.outputs.core; {
	case out == nil:
		return nil
	case !summary.Verdict.Refutes() || s.in.Prover.Quantified():
		summary.Notes = append(summary.Notes, "no core was saved in "+out.Name()+": only a refutation with no prefix has one")
		return nil
	default:
		if err := builtin.WriteCore(s.in, out); err != nil {
			return err
		}
		return out.Commit()
	}
}

func notSaved(what string, out *fileio.Output) string {
	note := fmt.Sprintf("no %s was saved in %s", what, out.Name())
	if out.Replaces() {
		note += ": the earlier file is left as it was"
	}
	return note
}

func (s *Session) finishProof(ctx context.Context, summary *Summary) error {
	whole := s.in.ProofIsWhole()
	subject, log, _ := s.in.Subject()
	if log != s.in.Log { // a streamed log has the same sinks, and must be done with them first
		if err := s.in.Log.Close(); err != nil {
			return err
		}
	}
	// An unfinished proof is checked too, unless the time is up.
	if log.Spooled() && subject.Closed() && (whole || s.opts.Check && s.failure == nil) {
		sinks := s.outputs.sinks()
		if !whole {
			sinks = []proofout.Sink{s.outputs.checker}
		}
		if err := log.Replay(ctx, sinks...); err != nil {
			return err
		}
	}
	s.outputs.closed = true
	if err := s.in.Log.Close(); err != nil {
		return err
	}
	if whole && s.opts.Check {
		if summary.Verified = s.outputs.checker.Result().Refuted; summary.Verdict == Satisfiable {
			summary.Verified = s.outputs.checker.Proved()
		}
		if !summary.Verified {
			return errors.New("the checker did not find that the proof shows the verdict")
		}
	}
	return nil
}

func (s *Session) findModels() ([][]int32, error) {
	found, err := s.in.Prover.ProjectedModels(s.models, s.shown)
	models := make([][]int32, len(found))
	for i, model := range found {
		models[i] = s.in.PlainModel(model)
	}
	return models, err
}

// writeCNF saves the formula that the proof refers to.
func (s *Session) writeCNF(out *fileio.Output) error {
	_, _, names := s.in.Subject()
	if s.in.Solving { // the variables have none but their numbers
		names = nil
	}
	if _, err := io.WriteString(out, s.outputs.comments); err != nil {
		return err
	}
	if err := formats.WriteDIMACS(out, builtin.FormulaFor(s.in, s.opts.Proof), names); err != nil {
		return err
	}
	return out.Commit()
}

// Close removes temporary files and unfinished outputs. It may follow Finish.
func (s *Session) Close() {
	if s.in.Log != nil && !s.outputs.closed {
		s.outputs.closed = true
		_ = s.in.Log.Close() // nothing of this proof is kept
	}
	s.in.CloseSides()
	for _, e := range s.outputs.evidence {
		e.out.Discard()
	}
	for _, output := range []*fileio.Output{s.outputs.proof, s.outputs.cnf, s.outputs.core} {
		if output != nil {
			output.Discard()
		}
	}
}
