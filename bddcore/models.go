package bddcore

import (
	"math/big"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/models"
)

// Models returns n different models if the verdict is Satisfiable, or all if there
// are fewer. Each gives every variable of the formula in turn, and was evaluated on every clause.
func (p *Prover) Models(n int) ([][]Lit, error) { return p.ProjectedModels(n, nil) }

// ProjectedModels is Models for models that differ on the shown variables. nil shows all.
func (p *Prover) ProjectedModels(n int, shown []Var) (models [][]Lit, err error) {
	if p.answer.source == nil || n < 1 {
		return nil, nil
	}
	if n == 1 {
		return [][]Lit{slices.Clone(p.answer.model)}, nil
	}
	defer halt.Catch(&err)
	for _, v := range shown {
		if p.bdds.CheckVar(v); p.bdds.Formula.IsDefined(v) {
			return nil, ErrGone
		}
	}
	return p.answer.source.Several(p.bdds, n, shown), nil
}

// Satisfiable tells by search whether the formula has a model with these literals, and keeps what
// it learns for the next call. It writes no step, sets no verdict, and leaves the formula open.
func (p *Prover) Satisfiable(assumed ...Lit) (found bool, err error) {
	defer halt.Catch(&err)
	if p.Quantified() {
		return false, ErrQuantified
	}
	for _, lit := range assumed {
		p.bdds.CheckVar(lit.Var())
	}
	var model []Lit
	if p.Verdict() != Unsatisfiable {
		model = p.oracle.Ask(p.bdds, assumed)
	}
	p.SetSolution(model)
	return model != nil, nil
}

// Solution returns the latest model that a strategy or Satisfiable has found. It is
// nil if the latest call of Satisfiable found none, or if the formula has changed since.
func (p *Prover) Solution() []Lit {
	if f := &p.bdds.Formula.Stated; f.Len() != p.answer.clauses || f.NumVars() != len(p.answer.solution) {
		return nil
	}
	return slices.Clone(p.answer.solution)
}

// SetSolution keeps a model that was found elsewhere, or nil, for Solution. No verdict rests on it.
func (p *Prover) SetSolution(model []Lit) {
	p.answer.solution, p.answer.clauses = model, p.bdds.Formula.Stated.Len()
}

// Count returns the number of b's models over the formula's variables. A defined variable follows its definition.
func (p *Prover) Count(b BDD, maxBits int) (count *big.Int, err error) {
	defer halt.Catch(&err)
	return models.Count(p.bdds, models.FollowDefinitions(p.bdds, p.bdds.Look(b), nil), p.bdds.Formula.Stated.NumVars(), maxBits), nil
}

// CountOver returns the number of b's models over vars, which must hold its support.
// A defined variable that is not among them follows its definition.
func (p *Prover) CountOver(b BDD, vars []Var, maxBits int) (count *big.Int, err error) {
	defer halt.Catch(&err)
	u, distinct := models.Over(p.bdds, b, vars)
	return models.Count(p.bdds, u, distinct, maxBits), nil
}

// Minterms returns a conjunction of literals for each model that CountOver counts. They
// come in counting order: the first of vars is the highest digit, and false comes first.
func (p *Prover) Minterms(b BDD, vars []Var) (minterms []BDD, err error) {
	defer halt.Catch(&err)
	return models.Minterms(p.bdds, b, vars), nil
}
