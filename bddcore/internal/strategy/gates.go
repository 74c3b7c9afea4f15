package strategy

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/circuit"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
)

// Gates finds a circuit in the items, chooses an order for its inputs, and
// builds each gate's BDD over them. See [simulation].
func Gates(e Engine, items []BDD) Result {
	spend := Meter(e)
	return planGates(e, items, findCircuit(e, items, spend), spend)(e, items)
}

// byGates takes part where buckets would be wide, and most clauses are gates.
func (p *portfolio) byGates(lane *race.Lane) Strategy {
	if race.Await(lane, &p.minFill).Width <= smallWidth {
		race.Withdraw()
	}
	lane.Handicap = outsider
	c := findCircuit(p.engine, p.items, lane.Meter())
	if !isMostlyGates(c, len(p.items)) {
		race.Withdraw()
	}
	if lane.Handicap = outsider / 2; hasFewInputs(c) {
		lane.Handicap = favourite
	}
	return p.trial(lane, planGates(p.engine, p.items, c, lane.Meter()))
}

// isMostlyGates does not count one-sided gates, as any chain of implications passes for those.
func isMostlyGates(c *circuit.Circuit, clauses int) bool {
	defining := 0
	for _, g := range c.Gates {
		if g.Kind != circuit.OneSided {
			defining += len(g.Clauses)
		}
	}
	return 2*defining > clauses
}

// hasFewInputs tells whether the BDDs are affordable whatever the gates are.
func hasFewInputs(c *circuit.Circuit) bool { return len(c.DepthFirstOrder()) <= smallWidth }

// findCircuit returns a circuit whose clauses are the items' indices. An item
// that is no clause goes in as a tautology over its variables, which makes it a constraint.
func findCircuit(v View, items []BDD, spend halt.Meter, inputs ...Var) *circuit.Circuit {
	clauses := make([][]Lit, len(items))
	for i, b := range items {
		var isClause bool
		if clauses[i], isClause = v.Clause(b); !isClause {
			for _, x := range v.Vars(b) {
				clauses[i] = append(clauses[i], x.Lit(), -x.Lit())
			}
		}
	}
	return circuit.Find(clauses, spend, inputs...)
}

func describeCircuit(c *circuit.Circuit) string {
	if len(c.Gates) == 0 {
		return "no gates"
	}
	return fmt.Sprintf("a circuit of %s over %s, of depth %d", english.Plural(len(c.Gates), "gate", ""), english.Plural(len(c.Inputs), "input", ""), c.Depth)
}

// planGates chooses the order of the inputs. No heuristic suits all circuits,
// so it tries several without proof. The half that gets farthest goes on to a
// round with a larger budget, until one order is left or has finished.
func planGates(e Engine, items []BDD, c *circuit.Circuit, spend halt.Meter) Strategy {
	depthFirst := c.DepthFirstOrder()
	backward, given := slices.Clone(depthFirst), slices.Clone(depthFirst)
	slices.Reverse(backward)
	levels := positions(e.Order(nil))
	slices.SortFunc(given, func(a, b Var) int { return levels[a] - levels[b] })
	probes := []probe{{order: c.LevelOrder()}, {order: backward}, {order: c.InfluenceOrder()}, {order: depthFirst}, {order: given}}
	for budget := 1<<14 + 32*int64(len(items)); len(probes) > 1 && probes[0].steps != finished; budget *= 3 {
		for i := range probes {
			if probes[i].run(e, items, c, budget, spend); probes[i].steps == finished {
				budget = probes[i].calls
			}
		}
		slices.SortStableFunc(probes, func(a, b probe) int { return cmp.Or(cmp.Compare(b.steps, a.steps), cmp.Compare(a.calls, b.calls)) })
		probes = probes[:(len(probes)+1)/2]
	}
	return func(e Engine, items []BDD) Result {
		return Result{BDDs: newSimulation(e, items, c).run(probes[0].order), Findings: []string{describeCircuit(c)}}
	}
}

// A probe is an order of the inputs, and how far a simulation in it has come.
type probe struct {
	order []Var
	steps int
	calls int64
}

const finished = math.MaxInt

// run simulates on a fork, until the budget of calls or a limit on nodes ends that.
func (p *probe) run(e Engine, items []BDD, c *circuit.Circuit, budget int64, spend halt.Meter) {
	var stopped error
	p.calls = 0
	s := newSimulation(e.Fork(func(_ int, calls int64) error {
		stopped = halt.Try(func() { spend(max(int(calls-p.calls)*race.UnitsPerCall, halt.Interval)) })
		if p.calls = calls; calls > budget {
			return errBudget
		}
		return stopped
	}), items, c)
	if halt.Try(func() { s.run(p.order) }) == nil {
		s.steps = finished
	}
	halt.On(stopped)
	p.steps = s.steps
}
