package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/symmetry"
	"bdds/bddcore/internal/working"
)

// These look for symmetries of the working formula, and return steps for Assume.

// Breaking has the Steps that take the Fixed literals as true, sort some Rows, and take so many Pure literals as true.
// If it is Refuted, the last step is the empty clause.
type Breaking = symmetry.Breaking

// ErrNoSymmetry is the error of a clause for which none was found.
var ErrNoSymmetry = errors.New("no symmetry was found that allows this clause")

// FindBreaking plans all that symmetries allow, under a budget of some seconds. It moves no variable of the stack.
func (p *Prover) FindBreaking() (plan Breaking, err error) {
	defer halt.Catch(&err)
	p.distinct(nil)
	stack, clauses := p.left(working.Working)
	e := engine.New(p.bdds)
	return strategy.Break(e, e.Items(stack, clauses), func(float64) {}, p.bdds.Meter()), nil
}

// FindSorting plans the clauses l1 ∨ ¬l2, l2 ∨ ¬l3 and so on. With ErrNoSymmetry it returns those that it could.
func (p *Prover) FindSorting(row []Lit) (steps []Assumption, err error) {
	defer halt.Catch(&err)
	if lits, _ := p.distinct(row); len(lits) < len(row) {
		return nil, errors.New("a variable comes twice among the literals to sort")
	}
	m := p.bdds
	m.BringBack(slice.Map(row, Lit.Var))
	if steps = symmetry.Sort(m.Formula.Problem(m.Formula.Clauses(working.Working), m.Order.Len()), row, m.Meter()); len(steps) < len(row)-1 {
		return steps, ErrNoSymmetry
	}
	return steps, nil
}

// FindSteps plans steps whose last has this clause, which subsumes the others.
func (p *Prover) FindSteps(clause []Lit) (steps []Assumption, err error) {
	defer halt.Catch(&err)
	clause, ok := p.distinct(clause)
	if !ok {
		return nil, ErrTautology
	}
	m, f := p.bdds, &p.bdds.Formula
	m.BringBack(slice.Map(clause, Lit.Var))
	all := f.Clauses(working.Working)
	// What was assumed before hides symmetries that may still serve.
	unassumed := slices.DeleteFunc(slices.Clone(all), func(ref working.Ref) bool { return f.Added(ref) != nil && f.Added(ref).Kind == working.Assumed })
	for _, refs := range slices.CompactFunc([][]working.Ref{all, unassumed}, slices.Equal) {
		if steps = symmetry.Justify(f.Problem(refs, m.Order.Len()), f.Problem(all, m.Order.Len()), clause, m.Allows, m.Meter()); steps != nil {
			return steps, nil
		}
	}
	return nil, ErrNoSymmetry
}
