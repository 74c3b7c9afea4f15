package interp

import (
	"fmt"
	"math/big"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/proofout"
	"bdds/proofout/cnf"
)

// A Side is the answer to a question that leaves the formula open, such as its optimum. The answer
// rests on the refutation of another formula. It is the session's verdict, and those two are its
// outputs, until the formula changes or is closed. It does not change after Conclude.
type Side struct {
	Verdict   show.Verdict
	Objective *big.Int  // the value of Model, if there was an objective
	Model     []cnf.Lit // of the session's formula; may be nil

	Run [][]cnf.Lit // of a machine, frame by frame, to a violation

	Prover *bddcore.Prover      // has the other formula; nil if the answer needs none
	Name   func(cnf.Var) string // of a variable of that formula, or ""; may be nil

	log                *proofout.Log
	variables, clauses int // of the session's formula, which a function such as `gate` can extend
}

// Aside has work fill an empty prover and refute it, under the session's limits. The result is for Conclude.
func (in *Interp) Aside(work func(*bddcore.Prover) error) (*Side, error) {
	side := &Side{log: proofout.NewStream()}
	if in.proofWanted || in.mode.Has(Spooled) {
		side.log = proofout.NewSpool()
	}
	in.sideLogs = append(in.sideLogs, side.log)
	side.Prover = bddcore.New(bddcore.Options{Log: side.log, Watch: in.Budget.Poll})
	side.Prover.SetShortForm(true)
	in.Budget.prover = side.Prover
	in.Budget.Apply()
	defer func() { in.Budget.prover = in.Prover }()
	err := work(side.Prover)
	if err == nil {
		err = side.Prover.Settle()
	}
	if stopped := in.Budget.Stopped(err); stopped != nil { // which limit it is depends on the prover
		err = stopped
	}
	return side, err
}

// Conclude makes an answer the session's. One that needs a refutation must come from Aside, and have it.
func (in *Interp) Conclude(side *Side) error {
	if side.Verdict.Refutes() && (side.Prover == nil || side.Prover.Verdict() != bddcore.Unsatisfiable) {
		return fmt.Errorf("the answer %s could not be proved: this is a bug in bdds", side.Verdict)
	}
	stats := in.Prover.Stats()
	side.variables, side.clauses = stats.Variables, stats.Clauses
	in.side, in.Changed = side, true
	in.Prover.SetSolution(side.Model)
	if !in.mode.Has(Spooled) { // there is no way back to an earlier answer
		in.closeSides(side.log)
	}
	return nil
}

// Side returns the answer that is in force, or nil.
func (in *Interp) Side() *Side {
	if in.side == nil || in.Prover.Closed() {
		return nil
	}
	if stats := in.Prover.Stats(); stats.Variables != in.side.variables || stats.Clauses != in.side.clauses {
		return nil
	}
	return in.side
}

// Subject returns the prover whose formula and proof are the session's outputs, its log, and its variables' names.
func (in *Interp) Subject() (*bddcore.Prover, *proofout.Log, func(cnf.Var) string) {
	if side := in.Side(); side != nil && side.Prover != nil {
		return side.Prover, side.log, side.Name
	}
	return in.Prover, in.Log, in.Names.Variable
}

// Replay sends the subject's whole proof to the sinks. It must be spooled, and have begun.
func (in *Interp) Replay(sinks ...proofout.Sink) (whole bool, err error) {
	if _, log, _ := in.Subject(); log != in.Log {
		return in.ProofIsWhole(), log.Replay(in.Context(), sinks...)
	}
	err = in.WithWholeProof(func() error {
		whole = in.ProofIsWhole()
		return in.Log.Replay(in.Context(), sinks...)
	})
	return whole, err
}

// CloseSides frees the proofs of all answers.
func (in *Interp) CloseSides() { in.closeSides(nil) }

func (in *Interp) closeSides(except *proofout.Log) {
	for _, log := range in.sideLogs {
		if log != except {
			_ = log.Close() // nothing of this proof is kept
		}
	}
	if in.sideLogs = nil; except != nil {
		in.sideLogs = append(in.sideLogs, except)
	}
}
