package strategy

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/structure"
)

// The race's unit of work is one recursive call of the kernel, or one tick of the search.
const (
	// A candidate runs this many times slower until its structure looks
	// promising. Then all the losers together cost about as much as the winner.
	outsider = 4
	// And it runs faster if its structure all but guarantees a short proof.
	favourite = 1.0 / outsider
	// When every candidate has a budget of this many nodes and none has
	// finished, the formula is unlikely to suit BDDs.
	discouraging = 1 << 20
	// But there is hope for a trial that has done this much work for each node it ever held.
	steadyWork = 32
	// On fewer items any candidate would have won.
	worthTelling = 16
	// On a large formula the analyses take much memory, so they wait until the search has tried its luck.
	large, leadPerItem = 200_000, 8
	// With all of them the race takes about this much.
	bytesPerItem = 900
)

// A candidate works without proof until it knows the answer, or halts. It
// returns the strategy that gets there again, with all its choices made.
type candidate struct {
	name string
	try  func(*portfolio, *race.Lane) Strategy
}

// A portfolio is what the candidates of one race share.
type portfolio struct {
	root     Engine // that of the race
	engine   Engine // has the formula of the items
	items    []BDD
	cnf      CNF // of the items
	note     func(string)
	handicap float64 // of all its candidates

	gauss      *gaussPlan             // nil until byGauss has it
	graph      *structure.Graph       // nil until byScan has it
	minFill    *structure.Elimination // nil until byMinFill has it
	simplified *variant               // nil until bySimplifying has ended
	symmetric  *variant               // nil until bySymmetry has ended
	satisfied  bool                   // the winner needs no proof, nor the items
	steady     map[*race.Lane]bool    // the candidates that make progress without blowing up
}

func newPortfolio(e Engine, items []BDD, note func(string)) *portfolio {
	if note == nil {
		note = func(string) {}
	}
	return &portfolio{handicap: 1, root: e, engine: e, items: items, cnf: e.Encode(items), note: note, steady: map[*race.Lane]bool{}}
}

// on returns the portfolio of a variant, whose formula a fork has.
func (p *portfolio) on(fork Engine, items []BDD) *portfolio {
	return &portfolio{handicap: 1, root: p.root, engine: fork, items: items, cnf: p.cnf, steady: p.steady}
}

// Portfolio races the strategies without proof, and runs the winner. It names
// the winner to note, which may be nil, and tells it if the formula seems to suit no BDDs.
func Portfolio(note func(string)) Strategy {
	return func(e Engine, items []BDD) Result {
		p := newPortfolio(e, items, note)
		if p.cnf.Sums != nil { // the BDDs of sorters are hopeless, and would only hold the search up
			return p.race(candidate{"gauss", (*portfolio).byGauss}, candidate{"bucket", byConstraints(false)})
		}
		candidates := []candidate{
			{"gauss", (*portfolio).byGauss},
			{"gates", (*portfolio).byGates},
			{"scan", (*portfolio).byScan},
			{"scan", (*portfolio).byPrefixScan},
			{"bucket", (*portfolio).byMinFill},
			{"bucket", (*portfolio).byBucket},
			{"bucket", (*portfolio).byMinFillInOrder},
			{"gauss", (*portfolio).byGaussAndSearch},
			{"gauss", (*portfolio).byDecoding},
		}
		all := append(slices.Clip(candidates), candidate{"simplify", (*portfolio).bySimplifying},
			candidate{"bucket", byConstraints(false)}, candidate{"bucket", byConstraints(true)})
		for _, c := range candidates {
			all = append(all, candidate{c.name, on(&p.simplified, c.try)})
		}
		all = append(all, candidate{"symmetry", (*portfolio).bySymmetry}, candidate{"search", on(&p.symmetric, (*portfolio).bySearch)},
			candidate{"gauss", on(&p.symmetric, (*portfolio).byGauss)})
		return p.race(all...)
	}
}

// race runs the candidates on one core and the search on another, and then the winner with proof.
func (p *portfolio) race(candidates ...candidate) Result {
	name, winner := p.winner(candidates)
	if len(p.items) >= worthTelling {
		p.note(name + " wins the race")
	}
	stopped := true
	defer func() {
		if stopped {
			p.note(name + " had won the race, and was stopped while it wrote its proof")
		}
	}()
	result := winner(p.engine, p.items)
	stopped = false
	return result
}

func (p *portfolio) winner(candidates []candidate) (name string, s Strategy) {
	if p.cnf.Memory > 0 && bytesPerItem*int64(len(p.items)) > p.cnf.Memory {
		p.note("memory is short, so the search runs alone")
		candidates = nil
	}
	strategies := make([]Strategy, len(candidates)+1)
	tell := race.Tell(p.note, "no strategy has finished within a small budget: this formula may not suit BDDs, and the search goes on beside them")
	r := race.Race{
		Poll: p.engine.Poll, Patience: discouraging, Discouraged: func() bool { return len(p.steady) == 0 && tell() },
		Rival: func(spend func(int) error) { strategies[len(candidates)] = search(p.cnf, spend).run },
	}
	if len(p.items) > large {
		r.Lead = leadPerItem * int64(len(p.items))
	}
	for i, c := range candidates {
		r.Runners = append(r.Runners, func(lane *race.Lane) {
			defer delete(p.steady, lane)
			lane.Team = &p.handicap
			strategies[i] = c.try(p, lane)
		})
	}
	i := r.Run()
	if i == len(candidates) {
		return "search", strategies[i]
	}
	return candidates[i].name, strategies[i]
}

// fork returns an engine that writes no proof, and works at the lane's charge.
func (p *portfolio) fork(lane *race.Lane) Engine {
	halt.On(lane.Spend(len(p.engine.Order(nil)) + len(p.items)))
	watch := lane.Watch()
	var largest int
	fork := p.root.Fork(func(nodes int, calls int64) error {
		largest = max(largest, nodes)
		if p.steady[lane] = true; calls < steadyWork*int64(largest) {
			delete(p.steady, lane)
		}
		return watch(nodes, calls)
	})
	*fork.Formula() = p.engine.Formula().Snapshot()
	return fork
}

// trial runs s to its end on a fork. If that finds the items satisfiable, s need not run again.
func (p *portfolio) trial(lane *race.Lane, s Strategy) Strategy {
	fork := p.fork(lane)
	result := s(fork, p.items)
	if result.Models != nil || fork.Formula().NumVars() > p.engine.Formula().NumVars() ||
		slices.ContainsFunc(result.BDDs, func(b BDD) bool { return fork.IsFalse(b) || fork.Root(b) != 0 }) {
		return s
	}
	p.satisfied = true
	return func(e Engine, _ []BDD) Result {
		return Result{BDDs: []BDD{e.Adopt(fork, result.BDDs)}, Findings: result.Findings}
	}
}
