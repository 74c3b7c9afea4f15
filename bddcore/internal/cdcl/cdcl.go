// Package cdcl is a conflict-driven clause-learning SAT solver that gives LRAT
// hints for all that it derives. Its design follows MiniSat's and CaDiCaL's.
// A [Solver] searches. A [Propagator] has its unit propagation alone, for steps
// whose shape the caller chooses. Neither is trusted: checkers replay the
// hints, and callers evaluate the models.
//
// The clauses are a [working.Database], whose invariants hold here. Work is
// counted and never timed, so the same clauses in the same order give the same proof.
package cdcl

import (
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// These are short names for what package working declares.
type (
	lit   = working.Lit
	ref   = working.Place
	name  = working.Name
	arena = working.Arena
)

const (
	learned  = working.Learned
	garbage  = working.Garbage
	vivified = working.Vivified
	used     = working.Used
	spared   = working.Spared

	// none is the reason of a decision, and the conflict where there is none.
	none ref = 0
)

// A Simplifier returns what rewrites a database between two turns of the
// search, given the ticks of propagation so far. That reports whether it ran.
type Simplifier func(*working.Database) func(searched int64) bool

// A Poll is told of the work since its last call, in ticks, and of the number of
// conflicts so far. An error from it ends the search, by package halt.
type Poll func(ticks int, conflicts int64) error

// Options sets up a Solver. The zero value searches without end and keeps no hints.
type Options struct {
	Poll Poll
	// Hints is the memory for hints, in bytes. If they outgrow it, Prove has to search again.
	Hints int
	// Simplifier may be nil. It must be, if clauses are added or literals assumed.
	Simplifier Simplifier
	// Sums must hold beside the clauses.
	Sums []Sum
	// Pace is the number of conflicts that the schedules of reductions, modes and
	// simplifications count in. 0 chooses well; tests make it tiny.
	Pace int64
}

const (
	defaultPace  = 1000
	pollInterval = 1 << 13
)

// Stats counts what a search has done.
type Stats struct {
	Conflicts, Restarts, Reductions int64
	Vivified                        int64 // clauses shortened
}

// A Solver searches one problem.
type Solver struct {
	base
	problem working.Problem
	options Options
	stats   Stats

	analyzer analyzer
	queue    recency
	heap     heap
	modes    modes
	phases   phases
	schedule schedule
	sums     sums
	simplify func(searched int64) bool
	overflow working.Proof

	guided      bool // Prefer has chosen the first decisions
	assumed     []lit
	failed      lit    // the assumed literal that the others made false, or 0
	cores       []name // the steps of Core
	sideWork    int64  // the ticks of all but propagation
	polled      int64
	collections int64
}

// New returns a Solver that has not yet read the clauses.
func New(problem working.Problem, options Options) *Solver {
	if options.Pace == 0 {
		options.Pace = defaultPace
	}
	return &Solver{problem: problem, options: options}
}

// Stats returns the present figures.
func (s *Solver) Stats() Stats { return s.stats }

// Solve returns a model, by variable, or nil if there is none.
func (s *Solver) Solve() []bool {
	if s.load(); !s.lucky() && !s.search() {
		return nil
	}
	return s.Model()
}

// Prefer has Solve begin with these decisions, in this order.
func (s *Solver) Prefer(lits []cnf.Lit) {
	s.load()
	for i := range lits {
		l := working.LitOf(lits[len(lits)-1-i])
		s.phases.saved[l>>1] = l.Sign()
		s.queue.bump([]lit{l})
	}
	s.queue.cursor, s.guided = s.queue.front, true
}

// Prove writes the refutation, after Solve has found that there is no model.
// If the hints outgrew their memory it searches again, and whenever that is
// full, writes what the clauses of the moment rest on. poll replaces Options.Poll.
func (s *Solver) Prove(proof working.Proof, poll Poll) {
	if !s.db.Trace.Recording() {
		s.options.Poll = poll
		*s = Solver{problem: s.problem, options: s.options, overflow: proof}
		s.Solve()
	}
	s.db.Trace.Write(proof, s.db.Trace.Next()-1)
}

// load reads the clauses, if that is still to do.
func (s *Solver) load() {
	if s.db != nil {
		return
	}
	s.db = working.Load(s.problem, working.Trace{Limit: s.options.Hints, Overflow: s.overflow}, s.spend)
	s.analyzer = analyzer{clauses: &s.db.Arena, trail: &s.trail}
	s.heap.step, s.schedule = 1, newSchedule(s.options.Pace)
	s.grow(s.problem.Vars)
	s.loadSums()
	if s.attach(); s.options.Simplifier != nil {
		s.simplify = s.options.Simplifier(s.db)
	}
}

// grow makes room for the variables up to v. The new ones are decided first.
func (s *Solver) grow(v int) {
	first := max(len(s.queue.links), 1)
	s.reserve(v)
	s.db.Gone, s.db.Frozen = slice.Grown(s.db.Gone, v+1), slice.Grown(s.db.Frozen, v+1)
	s.analyzer.marks = slice.Grown(s.analyzer.marks, v+1)
	s.queue.grow(v)
	s.heap.scores = slice.Grown(s.heap.scores, v+1)
	s.phases.grow(v)
	for ; first <= v && s.modes.stable; first++ {
		s.heap.release(first)
	}
}

// spend counts work besides propagation, and polls if that is due.
func (s *Solver) spend(ticks int) {
	s.sideWork += int64(ticks)
	unpolled := s.watches.ticks + s.sideWork - s.polled
	if unpolled < pollInterval {
		return
	}
	s.polled += unpolled
	if s.db != nil && len(s.db.Words) > working.MaxWords {
		halt.On(working.ErrTooLarge)
	}
	if s.options.Poll != nil {
		halt.On(s.options.Poll(int(unpolled), s.stats.Conflicts))
	}
}

// Model returns the values, by variable, after a search that has found a model.
func (s *Solver) Model() []bool {
	values := make([]bool, s.db.Vars()+1)
	for _, l := range s.trail.lits {
		values[l>>1] = l.Sign() > 0
	}
	s.db.Removed.Extend(values)
	return values
}
