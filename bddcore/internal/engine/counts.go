package engine

import (
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/strategy"
)

// Counts asks whether b is symmetric in some literals, and true for just one range of their number.
func (e *Engine) Counts(b strategy.BDD) (counts []strategy.BDD) {
	m, k := e.m, e.m.Table
	u := m.Look(e.BDD(b))
	levels := k.Support(u)
	if len(levels) == 0 {
		return nil
	}
	// Each literal can trade its value with the first. sum counts the true ones, less the negations.
	high, low := k.Children(u)
	sum, negations := make([]linear.Term, len(levels)), int64(0)
	for i, x := range levels {
		switch sum[i] = (linear.Term{Var: m.Order.Var(x), Coef: 1}); {
		case i == 0 || k.Restrict(high, x, false) == k.Restrict(low, x, true):
		case k.Restrict(high, x, true) == k.Restrict(low, x, false):
			sum[i].Coef, negations = -1, negations+1
		default:
			return nil
		}
	}
	var holds []int64
	for n := range len(levels) + 1 {
		v := u
		for i, x := range levels { // with the first n literals true
			if high, low := k.Cofactors(v, x); i < n == (sum[i].Coef > 0) {
				v = high
			} else {
				v = low
			}
		}
		if v == kernel.True {
			holds = append(holds, int64(n))
		}
	}
	least, most := holds[0], holds[len(holds)-1]
	if most-least >= int64(len(holds)) {
		return nil
	}
	prove := func(sign, bound int64) {
		terms := slice.Map(sum, func(t linear.Term) linear.Term { return linear.Term{Var: t.Var, Coef: sign * t.Coef} })
		row := linear.Row{Terms: terms, Const: sign * (bound - negations), AtLeast: least < most}.Normalize()
		origin := m.Record(derivation.Constrain, e.BDD(b))
		origin.Constraint = derivation.ConstraintOf(row)
		counts = append(counts, e.Name(m.Constrain(row, e.BDD(b), origin)))
	}
	if least > 0 || least == most {
		prove(1, least)
	}
	if most < int64(len(levels)) && least < most {
		prove(-1, most)
	}
	return counts
}
