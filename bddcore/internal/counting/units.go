package counting

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/structure"
	"bdds/bddcore/internal/working"
)

// A reduction is a formula after unit propagation. A fixed variable no longer
// ties its clauses together, which often leaves a far narrower formula.
type reduction struct {
	fixed   []variable     // in the order of propagation
	reasons []strategy.BDD // the clause that fixed each
	clauses []strategy.BDD // those that no unit satisfies; after a conflict, those that lead to it
	shape   structure.Shape
}

func reduce(v strategy.View) *reduction {
	f, r, spend := v.Formula(), &reduction{}, strategy.Meter(v)
	clauses := f.Clauses(working.Needed)
	var propagator cdcl.Propagator
	for _, ref := range clauses {
		propagator.Add(f.Lits(ref)...)
		spend(8 * len(f.Lits(ref)))
	}
	conflict, units := propagator.Derive(nil)
	for _, i := range conflict {
		r.clauses = append(r.clauses, strategy.BDD(clauses[i]))
	}
	if conflict != nil {
		return r
	}
	isTrue := make(map[literal]bool, len(units))
	for _, unit := range units {
		isTrue[unit.Lit], r.fixed, r.reasons = true, append(r.fixed, unit.Lit.Var()), append(r.reasons, strategy.BDD(clauses[unit.Reason]))
	}
	for _, ref := range clauses {
		if b := strategy.BDD(ref); !slices.ContainsFunc(f.Lits(ref), func(lit literal) bool { return isTrue[lit] }) {
			r.clauses = append(r.clauses, b)
			r.shape.Add(slices.DeleteFunc(v.Vars(b), func(x variable) bool { return isTrue[-x.Lit()] || isTrue[x.Lit()] }))
		}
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
