package bddcore

import (
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/optimum"
)

// An Optimization is an Objective, a function that hears of each Better model,
// and one that can Decide a formula: it returns a model, or nil after a refutation.
type Optimization = optimum.Task

// Optimize finds ever better models of the formula, and ends when Decide has refuted
// that there is another. It works on the side: formula, order, stack and proof stay as they are.
func (p *Prover) Optimize(task Optimization) (err error) {
	defer halt.Catch(&err)
	if p.Quantified() {
		return ErrQuantified
	}
	for _, t := range task.Objective.Terms {
		if t.Lit == 0 || int(t.Lit.Var()) > p.Stats().Variables {
			return ErrGone
		}
	}
	optimum.Run(p.Formula(), task, func() error { return p.watchChild(0, 0) })
	return nil
}
