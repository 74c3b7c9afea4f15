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
	find  func(*Problem, halt.Meter) []Var
	asked bool
	order *[]Var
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

func runRace(p *Problem, note func(string), candidates []candidate) (plan *Plan) {
	r := race.Race{Poll: p.Limits.Poll, Patience: outsider * discouraging}
	for i, c := range candidates {
		r.Runners = append(r.Runners, func(lane *race.Lane) {
			if i > 0 {
				lane.Handicap = outsider
			}
			plan = c.try(p, lane)
		})
	}
	r.Discouraged = race.Tell(note, "no order has finished within a small budget: this formula may not suit BDDs, and a search-based QBF solver may do better")
	r.Run()
	return plan
}

// try runs the candidate's trial at the lane's charge.
func (c candidate) try(p *Problem, lane *race.Lane) *Plan {
	meter := lane.Meter()
	if !c.order.asked {
		c.order.asked = true
		c.order.order = new(c.order.find(p, meter))
	}
	order, how := slices.Clone(*race.Await(lane, &c.order.order)), c.order.name
	if c.reversed {
		slices.Reverse(order)
		how += ", reversed"
	}
	t := newTrial(p, order, c.cost)
	t.plan.How, t.spend = how, meter
	watch := lane.Watch()
	t.table.Poll = func() {
		halt.On(p.Limits.Hold(t.live()))
		halt.On(watch(t.table.Len(), t.table.Work()))
	}
	return t.run()
}

// A cost guesses how dear it is to eliminate a variable next.
type cost func(t *trial, x kernel.Level) int

// nodesInBucket is the size of the terms on x together.
func nodesInBucket(t *trial, x kernel.Level) int { return t.weight[x] }

// widening counts the variables that the other terms on x add to the widest.
func widening(t *trial, x kernel.Level) int {
	union, widest := 0, 0
	t.stamp++
	for _, term := range t.termsOn(x) {
		levels := t.shapes[term].levels
		widest = max(widest, len(levels))
		for _, level := range levels {
			if t.seen[level] != t.stamp {
				t.seen[level] = t.stamp
				union++
			}
		}
		t.spend(len(levels) / 2)
	}
	return union - widest
}

// rootFirst is the classic choice, which goes down the BDD order.
func rootFirst(_ *trial, x kernel.Level) int { return int(x) }

func givenOrder(p *Problem, _ halt.Meter) []Var { return p.Order }

// gatesAtInputs is the present order with each gate moved up to its top input.
// A script can order its own variables, but its gates go last.
func gatesAtInputs(p *Problem, _ halt.Meter) (order []Var) {
	occurs, gatesAt := make([]bool, len(p.Places)), map[Var][]Var{}
	for _, v := range p.Order {
		occurs[v] = true
	}
	var pending []Var
	for _, v := range slices.Backward(p.Order) {
		if input, isGate := p.Gates[v]; isGate && occurs[input] {
			gatesAt[input] = append(gatesAt[input], v)
		} else {
			pending = append(pending, v)
		}
	}
	for len(pending) > 0 {
		v := pending[len(pending)-1]
		order, pending = append(order, v), append(pending[:len(pending)-1], gatesAt[v]...)
	}
	return order
}

// firstAppearance follows the clauses, which encoders write gate by gate or step by step.
func firstAppearance(p *Problem, _ halt.Meter) (order []Var) {
	seen := make([]bool, len(p.Places))
	for _, term := range p.Terms {
		for _, v := range term.Variables() {
			if !seen[v] {
				seen[v], order = true, append(order, v)
			}
		}
	}
	return order
}

func minFillOrder(p *Problem, spend halt.Meter) []Var {
	return graphOf(p, spend).MinFill(spend).Order
}

func scanOrder(p *Problem, spend halt.Meter) []Var {
	return graphOf(p, spend).FindScan(spend).Order
}

func graphOf(p *Problem, spend halt.Meter) *structure.Graph {
	var shape structure.Shape
	for _, term := range p.Terms {
		shape.Add(term.Variables())
	}
	return structure.NewGraph(&shape, spend)
}
