package bddcore

import (
	"slices"

	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/rup"
)

// byGauss mostly needs no trial, as arithmetic finds its answer.
func (c *contest) byGauss(lane *race.Lane) func() Outcome {
	plan := c.p.planGauss(c.items, c.searching(lane))
	switch {
	case plan.refutes() && plan.result.Refutation.Modulus != 2 && plan.cost() > float64(cheapProof*len(c.items)):
		// The others may use a part of what this proof would cost to find a cheaper one.
		c.steady[lane] = true
		must(c.spend(lane, int(min(plan.cost()/2, 1<<60))))
	case !plan.refutes() && plan.model == nil:
		isXOR := func(r linear.Row) bool { return r.Modulus == 2 && len(r.Terms) > 2 }
		if len(c.copies) > 0 || !slices.ContainsFunc(plan.system.rows, isXOR) {
			must(race.ErrWithdrawn) // byBucket does much the same
		}
		lane.Handicap = outsider / 2
		twin, _ := c.twin(lane, nil)
		scope := twin.Scope()
		rest := twin.withoutInnerXORs(plan)
		twin.buckets(scope, rest, twin.sequenceFor(rest))
	}
	return func() Outcome { return c.p.runGauss(plan) }
}

// byPropagation notices when unit propagation is enough, however wide the
// formula. Buckets in the reverse order of the units then each pass on one clause.
func (c *contest) byPropagation(lane *race.Lane) func() Outcome {
	lane.Handicap = outsider
	p, spend := c.p, c.searching(lane)
	var clauses []BDD
	hasUnit := false
	for _, b := range c.items {
		if b.kind == input {
			clauses, hasUnit = append(clauses, b), hasUnit || len(p.formula.Clause(ClauseID(b.n))) == 1
		}
	}
	if !hasUnit {
		must(race.ErrWithdrawn)
	}
	var engine rup.Engine
	for _, b := range clauses {
		lits, _ := p.clauseLits(b)
		engine.Add(lits)
		must(spend(20 * len(lits)))
	}
	hints, _ := engine.Derive(nil)
	if hints == nil {
		must(race.ErrWithdrawn)
	}
	var core []BDD
	var units []Var
	assigned := map[Var]bool{}
	for _, place := range hints {
		core = append(core, clauses[place])
		lits, _ := p.clauseLits(clauses[place])
		for _, lit := range lits {
			if v := lit.Var(); !assigned[v] {
				assigned[v], units = true, append(units, v)
			}
		}
	}
	slices.Reverse(units)
	return c.trial(lane, method{
		findings: []string{"a conflict by unit propagation in " + counted(len(core), "clause")},
		run:      func(p *Prover, scope Scope, _ []BDD) []BDD { return p.buckets(scope, core, p.completeOrder(units)) },
	})
}

func (c *contest) byScan(lane *race.Lane) func() Outcome {
	c.graph = c.p.structureOf(c.items, c.searching(lane))
	m, isNeat := c.p.findScan(c.graph, c.searching(lane))
	if !isNeat {
		lane.Handicap = 2 * outsider
	}
	return c.trial(lane, m)
}

// byMinFill is bucket elimination with min-fill's order for the BDDs too.
func (c *contest) byMinFill(lane *race.Lane) func() Outcome {
	lane.Handicap = outsider
	elimination, err := await(lane, &c.graph).MinFill(c.searching(lane))
	must(err)
	if c.minFill = &elimination; elimination.Width <= 2*narrow {
		lane.Handicap = 1
	}
	m := bucketMethod("bucket elimination in a min-fill order", elimination.Order)
	m.order = elimination.Order
	return c.trial(lane, m)
}

// byBucket trusts the present order, which the user or the formula's author chose.
func (c *contest) byBucket(lane *race.Lane) func() Outcome {
	lane.Handicap = outsider
	return c.trial(lane, bucketMethod("bucket elimination in the given order", nil))
}

// byMinFillInOrder trusts it for the BDDs only.
func (c *contest) byMinFillInOrder(lane *race.Lane) func() Outcome {
	lane.Handicap = 2 * outsider
	return c.trial(lane, bucketMethod("bucket elimination by min-fill, with the BDDs in the given order", await(lane, &c.minFill).Order))
}

// await returns what another candidate works out, once it is there.
func await[T any](lane *race.Lane, result **T) *T {
	for *result == nil {
		must(lane.Wait())
	}
	return *result
}

func bucketMethod(finding string, by []Var) method {
	return method{findings: []string{finding}, run: func(p *Prover, scope Scope, items []BDD) []BDD {
		return p.buckets(scope, items, p.completeOrder(by))
	}}
}
