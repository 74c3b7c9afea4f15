package qbf

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/structure"
)

// The race's unit of work is one recursive call of the kernel.
const (
	// A call takes as long as this many memory accesses.
	accessesPerCall = 8
	// The present order runs this many times faster than each of the others, as somebody may have chosen it.
	outsider = 3
	// When every candidate has a budget of this many nodes and none has finished, the formula is unlikely to suit BDDs.
	discouraging = 1 << 22
)

// A candidate is a BDD order, and a way to choose the next variable within a block.
type candidate struct {
	order    *source
	reversed bool
	cost     cost
}

// A source finds an order for the first candidate that asks. The others wait for it.
type source struct {
	name  string
	find  func(*Problem, structure.Spend) []Var
	asked bool
	order []Var
}

// Decide races BDD orders, and returns the plan of the first to finish. If the
// formula seems to suit none it says so to note, which may be nil, and goes on.
func Decide(p *Problem, note func(string)) *Plan { return runRace(p, note, candidates(p)) }

// candidates lists the favourite first. On public benchmarks no order and no cost is best throughout.
func candidates(p *Problem) []candidate {
	given := &source{name: "the given order", find: givenOrder}
	if len(p.Gates) > 0 {
		given = &source{name: "the given order, and each gate beside its inputs", find: gatesAtInputs}
	}
	first := &source{name: "the order of first appearance", find: firstAppearance}
	minFill := &source{name: "a min-fill order", find: minFillOrder}
	scan := &source{name: "the order across a column scan", find: scanOrder}
	return []candidate{
		{given, false, nodesInBucket},
		{first, false, widening},
		{minFill, true, widening},
		{scan, false, nodesInBucket},
		{first, true, rootFirst},
		{minFill, false, rootFirst},
		{scan, true, widening},
		{given, true, nodesInBucket},
	}
}

// Bucket decides the problem in its present order. In each block it first eliminates the variables in by, in that order.
func Bucket(p *Problem, by []Var) *Plan {
	turn := map[Var]int{}
	for i, v := range by {
		turn[v] = i - len(by)
	}
	listedFirst := func(t *trial, x kernel.Level) int { return cmp.Or(turn[t.order[x]], nodesInBucket(t, x)) }
	return runRace(p, nil, []candidate{{&source{name: "the given order", find: givenOrder}, false, listedFirst}})
}

func runRace(p *Problem, note func(string), candidates []candidate) *Plan {
	var plan *Plan
	var stopped error // it ends the race, not just one candidate
	runners := make([]race.Runner, len(candidates))
	for i, c := range candidates {
		runners[i] = func(lane *race.Lane) (err error) {
			defer halt.Catch(&err)
			if i > 0 {
				lane.Handicap = outsider
			}
			plan = c.try(p, lane, func(calls int) error {
				if stopped = cmp.Or(stopped, p.Limits.Poll()); stopped != nil {
					return stopped
				}
				return lane.Spend(calls)
			})
			return nil
		}
	}
	_, err := race.Run(runners, func(nodes int) error {
		if nodes >= outsider*discouraging && note != nil {
			note("no order has finished within a small budget: this formula may not suit BDDs, and a search-based QBF solver may do better")
			note = nil
		}
		return stopped
	})
	halt.On(cmp.Or(stopped, err))
	return plan
}

// try runs the candidate's trial, and reports its work to charge.
func (c candidate) try(p *Problem, lane *race.Lane, charge func(calls int) error) *Plan {
	meter := halt.Meter(func(accesses int) error { return charge(accesses / accessesPerCall) })
	if !c.order.asked {
		c.order.asked = true
		c.order.order = c.order.find(p, meter)
	}
	for c.order.order == nil && len(p.Order) > 0 {
		halt.On(lane.Wait())
	}
	order, how := slices.Clone(c.order.order), c.order.name
	if c.reversed {
		slices.Reverse(order)
		how += ", reversed"
	}
	t := newTrial(p, order, c.cost)
	t.plan.How = how
	t.spend = func(accesses int) { halt.On(meter(accesses)) }
	var charged int64
	t.table.Poll = func() {
		lane.Hold(t.table.Len())
		halt.On(p.Limits.Hold(t.live()))
		calls := t.table.Work() - charged
		charged += calls
		halt.On(charge(int(calls)))
	}
	return t.run()
}
