package strategy

import (
	"cmp"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/structure"
)

// The race's unit of work is one recursive call of the kernel.
const (
	// A call takes as long as this many units of a meter.
	unitsPerCall = 8
	// A candidate runs this many times slower until its structure looks
	// promising. Then all the losers together cost about as much as the winner.
	outsider = 4
	// When every candidate has a budget of this many nodes and none has
	// finished, the formula is unlikely to suit BDDs.
	discouraging = 1 << 22
	// But there is hope for a trial that has done this much work for each node it ever held.
	steadyWork = 32
)

// A candidate works without proof until it knows the answer, or halts. It
// returns the strategy that gets there again, with all its choices made.
type candidate func(*race.Lane) Strategy

// A portfolio is what the candidates of one race share.
type portfolio struct {
	engine Engine
	items  []BDD

	graph   *structure.Graph       // nil until byScan has it
	minFill *structure.Elimination // nil until byMinFill has it
	steady  map[*race.Lane]bool    // the candidates that make progress without blowing up
	stopped error                  // from Poll; it ends the race, not just one candidate
}

// Portfolio races the strategies without proof, and runs the winner. If the
// formula seems to suit none it says so to note, which may be nil, and goes on.
func Portfolio(note func(string)) Strategy {
	return func(e Engine, items []BDD) Result {
		p := &portfolio{engine: e, items: items, steady: map[*race.Lane]bool{}}
		return p.race(note, p.byGauss, p.byPropagation, p.byScan, p.byMinFill, p.byBucket, p.byMinFillInOrder)(e, items)
	}
}

func (p *portfolio) race(note func(string), candidates ...candidate) Strategy {
	strategies := make([]Strategy, len(candidates))
	runners := make([]race.Runner, len(candidates))
	for i, try := range candidates {
		runners[i] = func(lane *race.Lane) (err error) {
			defer halt.Catch(&err)
			defer delete(p.steady, lane)
			strategies[i] = try(lane)
			return nil
		}
	}
	winner, err := race.Run(runners, func(nodes int) error {
		if nodes >= discouraging && note != nil && len(p.steady) == 0 {
			note("no strategy has finished within a small budget: this formula may not suit BDDs, and a CDCL solver may do better")
			note = nil
		}
		return p.stopped
	})
	halt.On(cmp.Or(p.stopped, err))
	return strategies[winner]
}

// charge adds to a lane's work, and waits while the lane is over its budget.
func (p *portfolio) charge(lane *race.Lane, calls int) error {
	if p.stopped == nil {
		p.stopped = p.engine.Poll()
	}
	if p.stopped != nil {
		return p.stopped
	}
	return lane.Spend(calls)
}

// meter charges work outside the kernel to a lane.
func (p *portfolio) meter(lane *race.Lane) func(work int) error {
	return halt.Meter(func(work int) error { return p.charge(lane, work/unitsPerCall) })
}

// trial runs s to its end on a fork, at the lane's charge, and returns it.
func (p *portfolio) trial(lane *race.Lane, s Strategy) Strategy {
	halt.On(p.charge(lane, len(p.engine.Order(nil))+len(p.items)))
	var charged int64
	var largest int
	s(p.engine.Fork(func(nodes int, calls int64) error {
		more := int(calls - charged)
		charged, largest = calls, max(largest, nodes)
		lane.Hold(nodes)
		if p.steady[lane] = true; calls < steadyWork*int64(largest) {
			delete(p.steady, lane)
		}
		// A poll that comes with little work stands for many small operations.
		return p.charge(lane, max(more, halt.Interval/unitsPerCall))
	}), p.items)
	return s
}
