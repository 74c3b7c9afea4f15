package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/encode"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/safety"
)

// An open formula is also a machine. Its latches are the variables that have an update, its inputs
// are the others, gates aside, and the clauses that define no gate hold in every frame.

type (
	// Circuit is a machine as an and-inverter graph, numbered as in AIGER.
	Circuit = aig.Circuit
	// Wire is a literal of a Circuit: twice a variable, plus one if it is negated.
	Wire = aig.Lit
	// Latch is the Next and the Reset value of one bit of a Circuit's state.
	Latch = aig.Latch
	// Frame has the values of a Circuit's inputs and latches at one moment, by variable.
	Frame = aig.Frame
	// Safety is what Verify came to: a Run to a bad state, or a Witness circuit.
	Safety = safety.Result
	// LatchError is the error of a Var that cannot be a latch in this way.
	LatchError = encode.LatchError
)

// onMachine runs f if the formula is open and has no prefix.
func (p *Prover) onMachine(f func()) error {
	if p.Closed() {
		return ErrClosed
	} else if p.Quantified() {
		return ErrQuantified
	}
	return halt.Try(f)
}

// Update makes a variable a latch, with this value in the next frame.
func (p *Prover) Update(latch Var, next BDD) error {
	return p.onMachine(func() {
		p.bdds.CheckVar(latch)
		halt.On(p.encoder.Update(latch, p.bdds.Look(next)))
	})
}

// Initially gives a latch its first value. Any other starts either way.
func (p *Prover) Initially(lit Lit) error {
	return p.onMachine(func() {
		p.bdds.CheckVar(lit.Var())
		halt.On(p.encoder.Initially(lit))
	})
}

// Expect makes those states of the machine bad in which one of these is false, and no others.
func (p *Prover) Expect(property ...BDD) error {
	return p.onMachine(func() { p.encoder.Expect(p.bdds.LookAll(property...)) })
}

// A Machine is the formula as a Circuit.
type Machine struct {
	Circuit *Circuit
	Vars    []Var // by input and latch, from 1: the formula's variable
	Order   []int // the inputs and latches in the Prover's order; nil leaves the choice to Verify
}

// Machine returns the machine as it is now.
func (p *Prover) Machine() (m Machine, err error) {
	if p.Quantified() {
		return m, ErrQuantified
	}
	m.Circuit, m.Vars, err = p.encoder.Circuit()
	for v := 1; v < len(m.Vars); v++ {
		m.Order = append(m.Order, v)
	}
	slices.SortFunc(m.Order, func(v, w int) int { return p.Level(m.Vars[v]) - p.Level(m.Vars[w]) })
	return m, err
}

// Reachable returns the states that the machine can reach, as a plain BDD over the latches.
func (p *Prover) Reachable() (states BDD, err error) {
	m, err := p.Machine()
	if err != nil {
		return False, err
	}
	defer halt.Catch(&err)
	return p.bdds.Plain(safety.Reachable(p.bdds, m.Circuit, m.Order, m.Vars)), nil
}

// Verify decides whether a machine can reach a bad state, by a race of BDD reachability and IC3. The Prover
// must be empty. If the machine is safe, it then has the formula "this invariant misses the start, can be left,
// or allows a violation", whose first variables are the circuit's, and its refutation. With an error only the Depth is known.
func (p *Prover) Verify(m Machine) (Safety, error) {
	if p.NumVars() > 0 || p.Stats().Clauses > 0 || p.Closed() {
		return Safety{}, errors.New("a machine needs a prover of its own")
	}
	return safety.Verify(p.bdds, m.Circuit, m.Order, safety.All)
}
