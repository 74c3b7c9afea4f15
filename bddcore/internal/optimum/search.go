package optimum

import (
	"cmp"
	"math/big"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// weights returns the costs in 64 bits, the highest first. Huge ones lose their low digits.
func (o *optimizer) weights() (terms []cdcl.Weighted, total int64) {
	sum := new(big.Int)
	for _, t := range o.costs {
		sum.Add(sum, t.Coef)
	}
	for _, t := range o.costs {
		if weight := new(big.Int).Rsh(t.Coef, uint(max(0, sum.BitLen()-60))).Int64(); weight > 0 {
			terms, total = append(terms, cdcl.Weighted{Lit: t.Lit, Weight: weight}), total+weight
		}
	}
	slices.SortStableFunc(terms, func(a, b cdcl.Weighted) int { return cmp.Compare(b.Weight, a.Weight) })
	return terms, total
}

// search improves on the best model by clause learning, with a bound that it lowers after each one, and so keeps
// what it has learned. It reports whether it came to an end. Its patience grows with the models that it has found, and with their cost.
func (o *optimizer) search(patience int64) (ended bool) {
	terms, total := o.weights()
	f := working.Formula{Stated: o.formula}
	var ticks, gained, models int64
	solver := cdcl.New(f.Problem(f.Clauses(working.Needed), f.NumVars()), cdcl.Options{
		Sums: []cdcl.Sum{{Terms: terms, Bound: total}},
		Poll: func(more int, _ int64) error {
			if ticks += int64(more); ticks > patience*min(1+models/2, 8)+2*gained {
				return errStalled
			}
			return o.poll()
		}})
	var cheap []cnf.Lit
	for _, t := range terms {
		cheap = append(cheap, -t.Lit)
	}
	demand := func(isTrue func(cnf.Var) bool) bool {
		var weight int64
		for _, t := range terms {
			if isTrue(t.Lit.Var()) == (t.Lit > 0) {
				weight += t.Weight
			}
		}
		solver.Tighten(0, weight-1)
		return weight > 0
	}
	return halt.Unless(errStalled, func() {
		hope := o.best == nil || demand(func(v cnf.Var) bool { return o.best[v-1] > 0 })
		for hope {
			// Each try starts greedily, as the saved values would only give the next best model.
			if solver.Prefer(cheap); !solver.SolveUnder() {
				return
			}
			values := solver.Model()
			isTrue := func(v cnf.Var) bool { return values[v] }
			o.offer(isTrue)
			hope, gained, models = demand(isTrue), ticks, models+1
		}
	})
}
