package bddcore

import (
	"slices"

	"bdds/bddcore/internal/dpll"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/rup"
)

// A solution of the constraints gives no value to helper variables, nor to
// those of other clauses. Unit propagation often completes it to a model.

func (p *Prover) clauseSet() *dpll.Set {
	set := new(dpll.Set)
	for id := range ClauseID(p.formula.Len()) {
		lits := p.formula.Clause(id + 1)
		if !repeatsVariable(lits) {
			set.Add(lits...)
		} else if distinct, tautology := rup.Distinct(lits); !tautology {
			set.Add(distinct...)
		}
	}
	return set
}

// completeSolution returns a model of the formula by variable, or nil.
func (p *Prover) completeSolution(result linear.Result) []bool {
	parity := result.Parity(0)
	set := p.clauseSet()
	model := set.Complete(p.listed(), slices.Concat(result.Counting, parity))
	if model == nil && len(parity) > 0 && len(result.Counting) > 0 {
		model = set.Complete(p.listed(), slices.Concat(parity, result.Counting))
	}
	return model
}

// adoptSolution makes the verdict Satisfiable. Further models come from the
// other solutions modulo 2, and from a search around the first.
func (p *Prover) adoptSolution(model []bool, result linear.Result) Outcome {
	vars := len(model) - 1
	return p.adoptModels(func(yield func([]bool) bool) {
		if !yield(model) {
			return
		}
		set := p.clauseSet()
		for k := uint64(1); ; k++ {
			guess := result.Parity(k)
			if guess == nil {
				break
			}
			other := set.Complete(vars, guess)
			// One that departs from its guess may have been met before, and so may all that follow.
			if other == nil || slices.ContainsFunc(guess, func(l Lit) bool { return other[l.Var()] != (l > 0) }) {
				break
			}
			if !yield(other) {
				return
			}
		}
		set.Enumerate(model, p.poll, yield)
	})
}
