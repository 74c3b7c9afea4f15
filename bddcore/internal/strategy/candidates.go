package strategy

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
)

// No strategy does much better than this many proof clauses for each of the formula's.
const cheapProof = 64

// Where there are sorters, byGauss gets this much work for each item, since its search for a model would be lost in them.
const workBesideSums = 16

// byGauss mostly needs no trial, as arithmetic finds its answer.
func (p *portfolio) byGauss(lane *race.Lane) Strategy {
	spend, left := lane.Meter(), workBesideSums*len(p.items)
	plan := planGauss(p.engine, p.items, func(work int) {
		if left -= work; left < 0 && p.cnf.Sums != nil {
			race.Withdraw()
		}
		lane.Concede(work / 2) // recovery sorts and hashes, so its units are slow
		spend(work)
	})
	p.gauss = plan
	switch refutation := plan.result.Refutation; {
	case refutation != nil && refutation.Modulus != 2 && refutation.Cost > float64(cheapProof*len(p.items)):
		// The others may use a part of what this proof would cost to find a cheaper one.
		p.steady[lane] = true
		halt.On(lane.Idle(int(min(refutation.Cost/2, 1<<60))))
		halt.On(lane.Wait()) // in a race that it has joined late, that may have taken no round
	case !plan.decides():
		if !plan.hasXORs() || p.cnf.Sums != nil {
			race.Withdraw() // byBucket does much the same
		}
		lane.Handicap = outsider / 2
		return p.trial(lane, plan.then(func(e Engine, rest []BDD) Result {
			order, _ := narrowOrder(e, rest)
			return bucketTheRest(order)(e, rest)
		}))
	}
	p.satisfied = plan.model != nil
	return plan.run
}

// byGaussAndSearch searches what is left when the XORs have lost their inner variables.
func (p *portfolio) byGaussAndSearch(lane *race.Lane) Strategy {
	plan := race.Await(lane, &p.gauss)
	if plan.decides() || !plan.hasXORs() {
		race.Withdraw()
	}
	fork := p.fork(lane)
	rest := withoutInnerXORs(fork, p.items, plan.system)
	if slices.Equal(rest, p.items) {
		race.Withdraw()
	}
	lane.Handicap = outsider / 2
	cnf := fork.Encode(rest)
	cnf.Admit, cnf.Hints = p.cnf.Admit, 0
	found := search(cnf, lane.Spend)
	if found.model == nil {
		return plan.then(Search)
	}
	decided := variables(fork, rest)
	p.satisfied = true
	return func(e Engine, _ []BDD) Result {
		return plan.report(found.satisfied(e, []BDD{e.Adopt(fork, rest)}, decided))
	}
}

func (p *portfolio) byScan(lane *race.Lane) Strategy {
	p.graph = graphOf(p.engine, p.items, lane.Meter())
	scan, promising := planScan(p.engine, p.items, p.graph, lane.Meter())
	if !promising {
		lane.Handicap = 2 * outsider
	}
	return p.trial(lane, scan)
}

// byPrefixScan is the scan for formulas with long at-most-one constraints across their columns.
func (p *portfolio) byPrefixScan(lane *race.Lane) Strategy {
	crossings := findCrossings(p.engine, p.items, lane.Meter())
	if len(crossings) == 0 {
		race.Withdraw()
	}
	if lane.Handicap = outsider; isGrid(crossings) {
		lane.Handicap = favourite
	}
	return p.trial(lane, scanWithPrefixes(crossings))
}

// byMinFill is bucket elimination with min-fill's order for the BDDs too.
func (p *portfolio) byMinFill(lane *race.Lane) Strategy {
	lane.Handicap = outsider
	elimination := race.Await(lane, &p.graph).MinFill(lane.Meter())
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
	return p.trial(lane, Bucket(race.Await(lane, &p.minFill).Order, "bucket elimination by min-fill, with the BDDs in the given order"))
}
