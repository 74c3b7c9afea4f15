package strategy

import (
	"errors"
	"iter"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/working"
)

// wholeFormula is the formula as a problem for the search, whatever is left of it.
func wholeFormula(v View) working.Problem {
	return v.Formula().Problem(v.Formula().Clauses(working.Needed), len(v.Order(nil)))
}

// enumerator lists the models that differ on shown from each other and from a known one.
func enumerator(v View, problem working.Problem, shown []Var, known []bool) *cdcl.Enumerator {
	models := cdcl.NewEnumerator(problem, shown, cdcl.Options{Poll: func(int, int64) error { return v.Poll() }})
	models.Skip(known)
	return models
}

// yieldAll yields the further models in which the assumed literals are true. It
// returns their number, or -1 if yield wants no more.
func yieldAll(models *cdcl.Enumerator, assumed []Lit, yield func([]bool) bool) (n int) {
	for model := models.Next(assumed); model != nil; model = models.Next(assumed) {
		if n++; !yield(model) {
			return -1
		}
	}
	return n
}

// completeSolution returns a model of the formula by variable, or nil. A solution
// of the constraints gives no value to auxiliary variables, nor to those of
// other clauses. A short search from there often completes it.
func completeSolution(v View, result linear.Result, spend halt.Meter) []bool {
	problem, parity := wholeFormula(v), result.Parity(0)
	model := searchFrom(problem, slices.Concat(result.Counting, parity), spend)
	if model == nil && len(parity) > 0 && len(result.Counting) > 0 {
		model = searchFrom(problem, slices.Concat(parity, result.Counting), spend)
	}
	return model
}

var errFarOff = errors.New("the guess is far from a model")

// searchFrom decides the guess, and then makes the other variables false. It soon gives up.
func searchFrom(problem working.Problem, guess []Lit, spend halt.Meter) (model []bool) {
	solver := cdcl.New(problem, cdcl.Options{Poll: func(ticks int, conflicts int64) error {
		if conflicts > int64(64+problem.Vars/8) {
			return errFarOff
		}
		spend(ticks)
		return nil
	}})
	for v := range Lit(problem.Vars) {
		guess = append(guess, -v-1)
	}
	halt.Unless(errFarOff, func() {
		solver.Prefer(guess)
		model = solver.Solve()
	})
	return model
}

// maxMisses is how many solutions modulo 2 in a row may extend to no model, before the search takes over.
const maxMisses = 64

// modelsFrom yields all models of the formula, the given one first. It goes
// through the solutions modulo 2, which the search would not find by itself.
func modelsFrom(v View, model []bool, result linear.Result) iter.Seq[[]bool] {
	return func(yield func([]bool) bool) {
		if !yield(model) {
			return
		}
		models := enumerator(v, wholeFormula(v), v.Order(nil), model)
		for k, misses := uint64(0), 0; misses < maxMisses; k++ {
			guess := result.Parity(k)
			if guess == nil && k > 0 {
				return
			}
			switch yieldAll(models, guess, yield) {
			case -1:
				return
			case 0:
				misses++
			default:
				misses = 0
			}
		}
		yieldAll(models, nil, yield)
	}
}
