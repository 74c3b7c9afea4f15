package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// ErrClosed is the error for a change to the formula after proving has begun.
var ErrClosed = errors.New("the formula is closed, as proving has begun")

// Formula returns a snapshot of the formula.
func (p *Prover) Formula() cnf.Formula {
	f := p.bdds.Formula.Snapshot().Stated
	if !p.Closed() {
		f.SetPrefix(p.prefix.complete(f.NumVars(), &p.encoder.Gates))
	}
	return f
}

// NumVars counts the variables, the defined ones included.
func (p *Prover) NumVars() int { return p.bdds.Formula.NumVars() }

// AddVars declares n variables at the bottom of the order, and returns the first.
func (p *Prover) AddVars(n int) (first Var, err error) {
	if p.Closed() {
		return 0, ErrClosed
	}
	defer halt.Catch(&err)
	before := p.NumVars()
	p.bdds.AddLevels(before + n)
	p.bdds.Formula.Stated.AddVars(n)
	return Var(before + 1), nil
}

// AddClause adds a clause over declared variables.
func (p *Prover) AddClause(lits []Lit) (id ClauseID, err error) {
	if p.Closed() {
		return 0, ErrClosed
	}
	for _, lit := range lits {
		if lit == 0 || int(lit.Var()) > p.NumVars() {
			return 0, ErrGone
		}
		p.bdds.CheckVar(lit.Var())
	}
	return p.bdds.Formula.Stated.Add(lits), nil
}

// AddFormula adds f's clauses over new variables, and returns the first of those.
// Its blocks go inside those that are there.
func (p *Prover) AddFormula(f cnf.Formula) (first Var, err error) {
	defer halt.Catch(&err)
	if !p.Closed() && p.NumVars() == 0 && p.bdds.Formula.Stated.Len() == 0 {
		var highest Var
		for id := range ClauseID(f.Len()) {
			for _, lit := range f.Clause(id + 1) {
				highest = max(highest, lit.Var())
			}
		}
		// A few that are in no clause come along: they give more models than anybody can ask for.
		p.bdds.AddLevels(min(f.NumVars(), int(highest)+64))
		f.Clip()
		p.bdds.Formula.Stated, p.prefix.blocks = f, f.Prefix()
		return 1, nil
	}
	if first, err = p.AddVars(f.NumVars()); err != nil {
		return 0, err
	}
	p.bdds.Formula.Stated.Append(&f, first-1)
	for _, block := range f.Prefix() {
		block.Vars = slice.Map(block.Vars, func(v Var) Var { return v + first - 1 })
		p.prefix.blocks = append(slices.Clip(p.prefix.blocks), block)
	}
	return first, nil
}

// Require adds an irredundant set of at most maxClauses prime clauses that
// says b, and returns their number. The clauses and their order depend on the
// function alone. Scripts refer to them by number, so they must never change.
func (p *Prover) Require(b BDD, maxClauses int) (added int, err error) {
	if p.Closed() {
		return 0, ErrClosed
	}
	defer halt.Catch(&err)
	return p.encoder.Require(p.bdds.Look(b), maxClauses), nil
}

// Gate returns a literal that the formula makes equal to b, for which it adds variables at the bottom
// of the order, and at most maxClauses clauses. A constant or a literal is returned as it is, and a
// function or its negation is encoded only once. The formula keeps its number of models.
func (p *Prover) Gate(b BDD, maxClauses int) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.encoder.Gate(p.bdds.Look(b), maxClauses, func() Var {
		v, err := p.AddVars(1)
		halt.On(err)
		return v
	}), nil
}

// Closed tells whether proving has begun.
func (p *Prover) Closed() bool { return p.bdds.Closed() }

// Close ends the formula and begins the proof, whose steps are numbered after
// the clauses. Every operation that proves something does this by itself.
func (p *Prover) Close() (err error) {
	defer halt.Catch(&err)
	p.close()
	return nil
}

func (p *Prover) close() {
	if p.Closed() {
		return
	}
	f := &p.bdds.Formula.Stated
	if f.SetPrefix(p.prefix.complete(f.NumVars(), &p.encoder.Gates)); p.Quantified() {
		p.prefix.places = placesOf(f.Prefix(), f.NumVars())
	}
	p.bdds.Close()
}
