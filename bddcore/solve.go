package bddcore

import (
	"cmp"

	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/structure"
)

// The race's unit of work is one recursive call of the kernel.
const (
	// A call takes as long as this many units of a search on plain data.
	searchUnits = 8
	// A candidate runs this many times slower until its structure looks
	// promising. Then all the losers together cost about as much as the winner.
	outsider = 4
	// No strategy does much better than this many proof clauses for each of the formula's.
	cheapProof = 64
	// When every candidate has a budget of this many nodes and none has
	// finished, the formula is unlikely to suit BDDs.
	discouraging = 1 << 22
	// But there is hope for a trial that has done this much work for each node it ever held.
	steadyWork = 32
)

// Solve tries the strategies on what is left, side by side and without proof,
// and justifies the one that finishes first. It may change the order. If the
// formula seems to suit none it says so to note, which may be nil, and goes on.
func (p *Prover) Solve(note func(string)) (outcome Outcome, err error) {
	defer catch(&err)
	c := newContest(p)
	candidates := []candidate{c.byGauss, c.byPropagation, c.byScan, c.byMinFill, c.byBucket, c.byMinFillInOrder}
	finishes := make([]func() Outcome, len(candidates))
	runners := make([]race.Runner, len(candidates))
	for i, try := range candidates {
		runners[i] = func(lane *race.Lane) (err error) {
			defer catch(&err)
			defer delete(c.steady, lane)
			finishes[i] = try(lane)
			return nil
		}
	}
	winner, err := race.Run(runners, func(nodes int) error {
		if nodes >= discouraging && note != nil && len(c.steady) == 0 {
			note("no strategy has finished within a small budget: this formula may not suit BDDs, and a CDCL solver may do better")
			note = nil
		}
		return c.stopped
	})
	p.memory.inTrial = 0
	must(cmp.Or(c.stopped, err))
	return finishes[winner](), nil
}

// A candidate works without proof until it knows the answer, or halts. What it
// returns does the same with proof.
type candidate func(*race.Lane) func() Outcome

// A contest is what the candidates of one Solve share.
type contest struct {
	p      *Prover
	items  []BDD
	copies map[int]*Graph // of the items that are no clauses of the formula

	graph   *structure.Graph       // nil until byScan has it
	minFill *structure.Elimination // nil until byMinFill has it
	steady  map[*race.Lane]bool    // the candidates that get on without blowing up
	stopped error                  // from Watch; it ends the race, not just one candidate
}

func newContest(p *Prover) *contest {
	c := &contest{p: p, items: p.left(), copies: map[int]*Graph{}, steady: map[*race.Lane]bool{}}
	for i, b := range c.items {
		if b.kind == computed {
			c.copies[i] = p.graph(p.node(b))
		}
	}
	return c
}

// searching returns the account of a search on plain data.
func (c *contest) searching(lane *race.Lane) func(work int) error {
	unpaid := 0
	return func(work int) error {
		if unpaid += work; unpaid < searchInterval {
			return nil
		}
		work, unpaid = unpaid/searchUnits, 0
		return c.spend(lane, work)
	}
}

func (c *contest) spend(lane *race.Lane, work int) error {
	if c.stopped == nil && c.p.watch != nil {
		c.stopped = c.p.watch()
	}
	if c.stopped != nil {
		return c.stopped
	}
	return lane.Spend(work)
}

// trial runs a method to its end on a twin.
func (c *contest) trial(lane *race.Lane, m method) func() Outcome {
	twin, items := c.twin(lane, m.order)
	m.run(twin, twin.Scope(), items)
	return func() Outcome { return c.p.execute(m, c.items) }
}

// twin returns a Prover that writes no proof and works on the lane's account,
// with the same formula and limits, root at the root of its order, and copies of the items.
func (c *contest) twin(lane *race.Lane, root []Var) (*Prover, []BDD) {
	p := c.p
	must(c.spend(lane, p.listed()+len(c.items)))
	twin := New(Options{TableSize: p.memory.floor})
	twin.formula, twin.defined = p.Formula(), p.defined
	twin.limits = Limits{Nodes: p.limits.Nodes, Memory: p.limits.Memory}
	twin.install(p.completeOrder(root))
	twin.dry = true
	var paid int64
	var largest int
	twin.watch = func() error {
		nodes, work := twin.tableNodes(), twin.table.Work()-paid
		paid, largest = paid+work, max(largest, nodes)
		p.memory.inTrial, p.memory.peak = nodes, max(p.memory.peak, twin.memory.peak)
		lane.Hold(nodes)
		if c.steady[lane] = true; paid < steadyWork*int64(largest) {
			delete(c.steady, lane)
		}
		// A poll that comes with little work stands for many small operations.
		return c.spend(lane, max(int(work), searchInterval/searchUnits))
	}
	items := make([]BDD, len(c.items))
	for i, b := range c.items {
		if items[i] = b; b.kind == computed {
			items[i] = twin.wrap(twin.fromGraph(c.copies[i]), nil)
		}
	}
	return twin, items
}
