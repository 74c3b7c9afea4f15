package bddcore

import (
	"errors"

	"bdds/bddcore/internal/encode"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/models"
)

// Checkpoint is a state of a Prover that it can return to. Checkpoints form a
// tree, and each holds only its difference from its parent.
type Checkpoint struct {
	bdds    *manager.Checkpoint
	gates   encode.Gates
	latches encode.Latches
	prefix  prefix
	answer  answer
}

// Checkpoint saves the formula, the order, the stack, all BDDs and the proof,
// at the cost of what was made since the last one. Sweep first: what is not
// freed by now stays. The log must be spooled.
func (p *Prover) Checkpoint() *Checkpoint {
	return &Checkpoint{p.bdds.Checkpoint(), p.encoder.Gates, p.encoder.Latches, p.prefix, p.answer}
}

// Restore returns to any checkpoint: an earlier one, one that was undone, or one
// on another branch. The cost is that of the BDDs kept on the way there, and
// does not grow with the proof. BDDs that c does not have give ErrGone.
func (p *Prover) Restore(c *Checkpoint) {
	p.bdds.Restore(c.bdds)
	p.encoder.Gates, p.prefix, p.answer = c.gates, c.prefix, c.answer
	p.encoder.Gates.Rewind()
	p.oracle = models.Oracle{}
	p.encoder.Latches = c.latches
	p.encoder.Latches.Rewind()
	p.prefix.clip()
}

// Restart drops the proof, the stack and what was defined or derived, and
// opens the formula again. Proved BDDs other than its clauses become plain;
// those for which MentionsDefined holds must not be used again.
func (p *Prover) Restart() error {
	if !p.Closed() {
		return nil
	}
	if p.Supposing() {
		return ErrSupposing
	}
	if !p.bdds.Log.Spooled() {
		return errors.New("a proof that is being written out cannot start again")
	}
	p.bdds.Restart()
	p.prefix.places, p.answer, p.oracle = nil, answer{}, models.Oracle{}
	return nil
}

// Reset is Restart that also forgets the formula and the order. No BDD from before may be used
// again, unless Restore returns to its checkpoint.
func (p *Prover) Reset() error {
	if err := p.Restart(); err != nil {
		return err
	}
	p.bdds.Reset()
	p.encoder.Gates, p.prefix, p.answer, p.oracle = encode.Gates{}, prefix{}, answer{}, models.Oracle{}
	p.encoder.Latches = encode.Latches{}
	return nil
}

// Scope returns the present moment.
func (p *Prover) Scope() Scope { return p.bdds.Scope() }

// Crowded tells whether enough was made since the last Sweep to pay for another,
// or a limit on nodes needs one.
func (p *Prover) Crowded() bool { return p.bdds.Crowded() }

// Sweep frees the BDDs made since scope, and since the last checkpoint, but for
// the stack's and those that roots hands to keep. A program that never sweeps
// is correct, and keeps all it made.
//
// A lazy conjunction that was never used is computed first, as it
// might be false. That can fail like any operation.
func (p *Prover) Sweep(scope Scope, roots func(keep func(BDD))) (err error) {
	defer halt.Catch(&err)
	p.bdds.Sweep(scope, roots)
	return nil
}
