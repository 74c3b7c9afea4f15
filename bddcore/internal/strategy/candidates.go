package strategy

import (
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/rup"
)

// No strategy does much better than this many proof clauses for each of the formula's.
const cheapProof = 64

// byGauss mostly needs no trial, as arithmetic finds its answer.
func (p *portfolio) byGauss(lane *race.Lane) Strategy {
	plan := planGauss(p.engine, p.items, p.meter(lane))
	switch refutation := plan.result.Refutation; {
	case refutation != nil && refutation.Modulus != 2 && refutation.Cost > float64(cheapProof*len(p.items)):
		// The others may use a part of what this proof would cost to find a cheaper one.
		p.steady[lane] = true
		halt.On(p.charge(lane, int(min(refutation.Cost/2, 1<<60))))
	case refutation == nil && plan.model == nil:
		isXOR := func(r linear.Row) bool { return r.Modulus == 2 && len(r.Terms) > 2 }
		if !allInputs(p.items) || !slices.ContainsFunc(plan.system.Rows, isXOR) {
			halt.On(race.ErrWithdrawn) // byBucket does much the same
		}
		lane.Handicap = outsider / 2
		return p.trial(lane, plan.run)
	}
	return plan.run
}

// byPropagation notices when unit propagation is enough, however wide the
// formula. Buckets in the reverse order of the units then each pass on one clause.
func (p *portfolio) byPropagation(lane *race.Lane) Strategy {
	lane.Handicap = outsider
	clauses := slices.DeleteFunc(slices.Clone(p.items), func(b BDD) bool { return !b.isInput() })
	literals := func(b BDD) []Lit {
		lits, _ := p.engine.Clause(b)
		return lits
	}
	if !slices.ContainsFunc(clauses, func(b BDD) bool { return len(literals(b)) == 1 }) {
		halt.On(race.ErrWithdrawn)
	}
	var propagator rup.Engine
	spend := p.meter(lane)
	for _, b := range clauses {
		propagator.Add(literals(b))
		halt.On(spend(20 * len(literals(b))))
	}
	hints, _ := propagator.Derive(nil)
	if hints == nil {
		halt.On(race.ErrWithdrawn)
	}
	var core []BDD
	var units []Var
	assigned := map[Var]bool{}
	for _, place := range hints {
		core = append(core, clauses[place])
		for _, lit := range literals(clauses[place]) {
			if v := lit.Var(); !assigned[v] {
				assigned[v], units = true, append(units, v)
			}
		}
	}
	slices.Reverse(units)
	bucket := Bucket(units, "a conflict by unit propagation in "+english.Plural(len(core), "clause", ""))
	return p.trial(lane, func(e Engine, _ []BDD) Result { return bucket(e, core) })
}

func (p *portfolio) byScan(lane *race.Lane) Strategy {
	p.graph = graphOf(p.engine, p.items, p.meter(lane))
	scan, promising := planScan(p.engine, p.items, p.graph, p.meter(lane))
	if !promising {
		lane.Handicap = 2 * outsider
	}
	return p.trial(lane, scan)
}

// byMinFill is bucket elimination with min-fill's order for the BDDs too.
func (p *portfolio) byMinFill(lane *race.Lane) Strategy {
	lane.Handicap = outsider
	elimination := minFill(await(lane, &p.graph), p.meter(lane))
	if p.minFill = &elimination; elimination.Width <= 2*smallWidth {
		lane.Handicap = 1
	}
	return p.trial(lane, func(e Engine, items []BDD) Result {
		e.Reorder(elimination.Order)
		return Bucket(nil, "bucket elimination in a min-fill order")(e, items)
	})
}

// byBucket trusts the present order, which the user or the formula's author chose.
func (p *portfolio) byBucket(lane *race.Lane) Strategy {
	lane.Handicap = outsider
	return p.trial(lane, Bucket(nil, "bucket elimination in the given order"))
}

// byMinFillInOrder trusts it for the BDDs only.
func (p *portfolio) byMinFillInOrder(lane *race.Lane) Strategy {
	lane.Handicap = 2 * outsider
	return p.trial(lane, Bucket(await(lane, &p.minFill).Order, "bucket elimination by min-fill, with the BDDs in the given order"))
}

// await returns what another candidate computes, once it is there.
func await[T any](lane *race.Lane, result **T) *T {
	for *result == nil {
		halt.On(lane.Wait())
	}
	return *result
}
