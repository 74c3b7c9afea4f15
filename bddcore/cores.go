package bddcore

import (
	"errors"

	"bdds/bddcore/internal/cores"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/manager"
)

// ErrNotRefuted is the error of asking for the core of a refutation that there is not.
var ErrNotRefuted = errors.New("the formula is not refuted")

// Core lists, rising, the formula's clauses that the refutation rests on. The log must be spooled.
func (p *Prover) Core() (core []ClauseID, err error) {
	defer halt.Catch(&err)
	if p.bdds.Settle(); !p.bdds.Proof.Refuted {
		return nil, ErrNotRefuted
	}
	return p.coreOf(p.bdds.Log.Last()), nil
}

// CoreOf is Core for a proved BDD. One that came after the refutation rests on that.
func (p *Prover) CoreOf(b BDD) (core []ClauseID, err error) {
	defer halt.Catch(&err)
	p.bdds.CheckProved([]BDD{b})
	if id, stated := b.ClauseID(); stated && !p.HasMoved() {
		return []ClauseID{id}, nil
	}
	if manager.RefOf(b) != 0 && p.bdds.ID(b) <= p.bdds.Log.Last() {
		return p.coreOf(p.bdds.ID(b)), nil
	}
	if truth, _, err := p.AsConstant(b); truth || err != nil {
		return nil, err
	}
	step, err := p.UnitStep(b)
	if err != nil {
		return nil, err
	} else if step == 0 {
		return p.Core()
	}
	return p.coreOf(step), nil
}

func (p *Prover) coreOf(step ClauseID) []ClauseID {
	if p.Quantified() {
		halt.On(ErrQuantified)
	}
	return cores.Of(p.bdds.Log, step, p.bdds.Formula.Stated.Len(), p.bdds.Meter())
}

// MinimalCore cuts Core down by search, until each clause is needed. It writes no step.
func (p *Prover) MinimalCore() (core []ClauseID, err error) {
	defer halt.Catch(&err)
	if core, err = p.Core(); err != nil {
		return nil, err
	} else if p.Verdict() != Unsatisfiable {
		return nil, ErrNotRefuted
	}
	return cores.Minimal(&p.bdds.Formula.Stated, p.bdds.Order.Len(), core, p.bdds.Meter()), nil
}
