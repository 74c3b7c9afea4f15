package strategy

import (
	"iter"
	"slices"

	"bdds/bddcore/internal/dpll"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/rup"
	"bdds/proofout"
)

// A solution of the constraints gives no value to auxiliary variables, nor to
// those of other clauses. Unit propagation often completes it to a model.

func clauseSet(f *proofout.Formula) *dpll.Set {
	set := new(dpll.Set)
	for id := range proofout.ClauseID(f.Len()) {
		lits := f.Clause(id + 1)
		if !rup.RepeatsVariable(lits) {
			set.Add(lits...)
		} else if distinct, tautology := rup.Distinct(lits); !tautology {
			set.Add(distinct...)
		}
	}
	return set
}

// completeSolution returns a model of the formula by variable, or nil.
func completeSolution(v View, result linear.Result) []bool {
	parity, set, vars := result.Parity(0), clauseSet(v.Formula()), len(v.Order(nil))
	model := set.Complete(vars, slices.Concat(result.Counting, parity))
	if model == nil && len(parity) > 0 && len(result.Counting) > 0 {
		model = set.Complete(vars, slices.Concat(parity, result.Counting))
	}
	return model
}

// modelsFrom yields a model, and then further ones: from the other solutions
// modulo 2, and from a search around the first.
func modelsFrom(v View, model []bool, result linear.Result) iter.Seq[[]bool] {
	return func(yield func([]bool) bool) {
		if !yield(model) {
			return
		}
		set := clauseSet(v.Formula())
		for k := uint64(1); ; k++ {
			guess := result.Parity(k)
			if guess == nil {
				break
			}
			other := set.Complete(len(model)-1, guess)
			// One that departs from its guess may have been met before, and so may all that follow.
			if other == nil || slices.ContainsFunc(guess, func(l Lit) bool { return other[l.Var()] != (l > 0) }) {
				break
			}
			if !yield(other) {
				return
			}
		}
		set.Enumerate(model, func() { halt.On(v.Poll()) }, yield)
	}
}
