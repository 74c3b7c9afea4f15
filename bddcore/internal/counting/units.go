package counting

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/structure"
	"bdds/proofout"
)

// A reduction is a formula after unit propagation. A fixed variable no longer
// ties its clauses together, which often leaves a far narrower formula.
type reduction struct {
	fixed   []variable     // in the order of propagation
	reasons []strategy.BDD // the clause that fixed each
	clauses []strategy.BDD // those that no unit satisfies; after a conflict, just that one
	shape   structure.Shape
}

func reduce(v strategy.View) *reduction {
	f, r, spend := &v.Formula().Stated, &reduction{}, halt.Meter(func(int) error { return v.Poll() })
	clauses := make([][]literal, f.Len()) // without repeats
	open := make([]int, f.Len())          // literals that are not known to be false
	holding := map[literal][]int{}
	var short []int // clauses with at most one open literal
	for i := range clauses {
		clauses[i] = slices.Compact(slices.Sorted(slices.Values(f.Clause(proofout.ClauseID(i + 1)))))
		for _, lit := range clauses[i] {
			holding[lit] = append(holding[lit], i)
		}
		if open[i] = len(clauses[i]); open[i] <= 1 {
			short = append(short, i)
		}
		halt.On(spend(20 * open[i]))
	}
	isTrue := map[literal]bool{}
	for next := 0; next < len(short); next++ {
		i := short[next]
		at := slices.IndexFunc(clauses[i], func(lit literal) bool { return !isTrue[-lit] })
		if at < 0 {
			r.clauses = []strategy.BDD{strategy.BDD(i + 1)}
			return r
		}
		if unit := clauses[i][at]; !isTrue[unit] {
			isTrue[unit], r.fixed, r.reasons = true, append(r.fixed, unit.Var()), append(r.reasons, strategy.BDD(i+1))
			for _, k := range holding[-unit] {
				if open[k]--; open[k] == 1 {
					short = append(short, k)
				}
			}
		}
	}
	var vars []variable
	for i, clause := range clauses {
		if slices.ContainsFunc(clause, func(lit literal) bool { return isTrue[lit] }) {
			continue
		}
		vars = vars[:0]
		for _, lit := range clause {
			if !isTrue[-lit] {
				vars = append(vars, lit.Var())
			}
		}
		r.clauses = append(r.clauses, strategy.BDD(i+1))
		r.shape.Add(vars)
	}
	return r
}

// apply returns the units, and the other clauses without their false literals.
// Their conjunction is the formula's.
func (r *reduction) apply(e strategy.Engine) []strategy.BDD {
	units := make(map[variable]strategy.BDD, len(r.fixed))
	strengthen := func(clause strategy.BDD) strategy.BDD {
		var operands []strategy.BDD
		var fixed []variable
		for _, v := range e.Vars(clause) {
			if unit, isFixed := units[v]; isFixed {
				operands, fixed = append(operands, unit), append(fixed, v)
			}
		}
		if len(fixed) == 0 {
			return clause
		}
		return e.AndExists([]strategy.BDD{clause, e.AndExistsBottomUp(operands, nil)}, fixed)
	}
	var items []strategy.BDD
	for i, v := range r.fixed {
		units[v] = strengthen(r.reasons[i])
		items = append(items, units[v])
	}
	for _, clause := range r.clauses {
		items = append(items, strengthen(clause))
	}
	return items
}
