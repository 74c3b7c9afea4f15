// Package safety decides whether a machine can reach a bad state. It races BDD
// reachability in both directions against IC3, and trusts none of them: a
// run counts once it is simulated, and an invariant once its flaws are refuted.
package safety

import (
	"cmp"
	"errors"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/ic3"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/reach"
	"bdds/proofout/cnf"
)

// Engines is a set of them.
type Engines uint8

// The engines.
const (
	Forward Engines = 1 << iota
	Backward
	IC3

	All = Forward | Backward | IC3
)

// A Result is what is known of a machine.
type Result struct {
	Run     []aig.Frame  // to a bad state, if there is one
	Witness *aig.Circuit // if there is none: the machine, in which a state is also bad if it is outside the invariant
	Finding string       // who found either, in a few words
	Depth   int          // no run is bad in so many first frames
	Images  []int        // the nodes of all states so far, before each image; they go backward only if that has won
}

// An attempt is one engine's part of a race.
type attempt struct {
	Result
	invariant aig.Invariant
	plan      *reach.Plan
}

// A contest is one race.
type contest struct {
	m        *manager.Manager
	circuit  *aig.Circuit
	order    []int
	engines  Engines
	system   *reach.System // nil until the first lane has built it
	ended    bool          // that lane has
	attempts [3]attempt    // by engine
}

// Verify races some engines under the limits of m, which must be empty and gets the proof. order is the BDDs' first, or nil.
func Verify(m *manager.Manager, c *aig.Circuit, order []int, engines Engines) (Result, error) {
	t := &contest{m: m, circuit: c, engines: engines, order: cone(c, order, c.Bad)}
	r := race.Race{Poll: m.PollError, Runners: []race.Runner{
		func(lane *race.Lane) { t.byBDDs(lane, reach.Forward) },
		func(lane *race.Lane) { t.byBDDs(lane, reach.Backward) },
	}}
	if engines&IC3 != 0 {
		r.Rival = t.byIC3
	}
	var won attempt
	err := halt.Try(func() {
		defer m.Charge(0, 0)
		if won = t.attempts[r.Run()]; won.Run == nil {
			prove(m, c, won.invariant, won.plan)
			won.Witness = aig.Witness(c, won.invariant)
		} else if won.Run = aig.Simulate(c, won.Run); won.Run == nil {
			halt.On(errors.New("the run that was found reaches no bad state: this is a bug in bdds"))
		}
	})
	if won.Images == nil {
		won.Images = t.attempts[reach.Forward].Images
	}
	for _, a := range t.attempts {
		won.Depth = max(won.Depth, a.Depth)
	}
	return won.Result, err
}

// cone lists the inputs and latches on which the roots and the constraints depend, in the given order unless that is nil.
func cone(c *aig.Circuit, order []int, roots ...aig.Lit) []int {
	found := reach.Order(c, append(roots, c.Constraints...))
	if order == nil {
		return found
	}
	matters := make([]bool, c.Leaves()+1)
	for _, v := range found {
		matters[v] = true
	}
	return slices.DeleteFunc(slices.Clone(order), func(v int) bool { return !matters[v] })
}

// Reachable builds in m's table the states that c can reach, whether they are bad or not. vars are m's for c's inputs and latches.
func Reachable(m *manager.Manager, c *aig.Circuit, order []int, vars []cnf.Var) kernel.Node {
	defer m.Charge(0, 0)
	c, k := c.Any(), m.Table
	var latches []aig.Lit
	for v := c.Inputs + 1; v <= c.Leaves(); v++ {
		latches = append(latches, aig.Signed(v, true))
	}
	s := reach.New(c, cone(c, order, latches...), account(m, func(int, int64) error { return m.PollError() }, m.Meter()))
	s.Explore(reach.Forward, func(int) {})
	levels := m.Levels(vars[1:])
	return reach.Fold(s, s.Allowed(), kernel.False, kernel.True, func(v int, high, low kernel.Node) kernel.Node {
		return k.Ite(k.Literal(levels[v-1], true), high, low)
	})
}

// account holds a System to m's limits, and shows its nodes in m's figures.
func account(m *manager.Manager, watch manager.Watch, meter halt.Meter) reach.Account {
	const most = kernel.MaxNodes / 2
	limit := min(cmp.Or(m.Limits.Nodes, most), most)
	return reach.Account{Limit: limit, Reserve: m.CheckMemory, Meter: meter, Table: func(nodes int, calls int64) {
		m.Charge(nodes, nodes)
		halt.On(exceeds(nodes, manager.Nodes, limit))
		halt.On(watch(nodes, calls))
	}}
}

func exceeds(n int, resource manager.Resource, limit int) error {
	if limit > 0 && n > limit {
		return &manager.LimitError{Resource: resource, Limit: int64(limit)}
	}
	return nil
}

const (
	// Going backward meets states that no run reaches, and seldom pays.
	backwardHandicap = 3
	// A small machine is decided forward, as that is what a reader expects to see.
	forwardLead = 1 << 16
	// Proving an invariant takes about as long as so many recursive calls for each of its gates, and
	// for each of the machine's. IC3 may use that time, as its proof is shorter.
	workPerInvariantGate, workPerGate = 500, 100
	// So many ticks of IC3 count as one recursive call.
	ticksPerCall = 2
)

func (t *contest) byBDDs(lane *race.Lane, d reach.Direction) {
	var s *reach.System
	account := account(t.m, lane.Watch(), lane.Meter())
	if d == reach.Forward {
		defer func() { t.ended = true }()
		if t.engines&(Forward|Backward) != 0 {
			s = reach.New(t.circuit, t.order, account)
			t.system = s.Copy(account)
		}
	} else {
		lane.Handicap = backwardHandicap
		for halt.On(lane.Idle(forwardLead)); t.system == nil && !t.ended; {
			halt.On(lane.Wait())
		}
		if t.system != nil {
			s = t.system.Copy(account)
		}
	}
	if s == nil || t.engines&(Forward<<d) == 0 {
		race.Withdraw()
	}
	a := &t.attempts[d]
	a.Run = s.Explore(d, func(nodes int) { a.Images, a.Depth = append(a.Images, nodes), a.Depth+1 })
	a.Finding = "BDDs, with " + english.Plural(a.Depth, [...]string{"image", "backward image"}[d], "")
	if a.Run == nil {
		a.invariant, a.plan = s.Invariant(d), s.Plan(d)
		halt.On(lane.Spend(workPerInvariantGate*len(a.invariant.Gates) + workPerGate*len(t.circuit.Gates)))
	}
}

// byIC3 counts each clause that it learns against the limits, as a node and as a step, as the search does.
func (t *contest) byIC3(spend func(work int) error) {
	a, limits, ticks := &t.attempts[2], t.m.Limits, 0
	var e *ic3.Engine
	e = ic3.New(t.circuit, func(more int) error {
		ticks, a.Depth = ticks%ticksPerCall+more, e.Depth
		return cmp.Or(exceeds(e.Learned, manager.Nodes, limits.Nodes), exceeds(e.Learned, manager.Steps, limits.Steps), spend(ticks/ticksPerCall))
	})
	a.Run, a.invariant = e.Decide()
	a.Finding = "IC3, with " + english.Plural(e.Learned, "clause", "") + " in " + english.Plural(e.Depth+1, "frame", "")
}
