// Package cdcl is a conflict-driven clause-learning SAT solver that gives LRAT
// hints for all that it derives. Its design follows MiniSat's and CaDiCaL's.
// A [Solver] searches. A [Propagator] has its unit propagation alone, for steps
// whose shape the caller chooses. Neither is trusted: checkers replay the
// hints, and callers evaluate the models.
//
// Arrays are indexed by variable, so callers number variables densely.
//
// Invariants: every derived clause follows from its hints by reverse unit
// propagation, with each hint unit when it is reached and the last a conflict.
// No clause in the arena repeats a variable. Work is counted and never timed,
// so the same clauses in the same order give the same proof.
package cdcl

import (
	"errors"
	"iter"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
)

// A Problem is a list of clauses over the variables from 1 to Vars.
type Problem struct {
	Vars int
	// Clauses may be read more than once. They may be empty, tautologies, or repeat literals.
	Clauses iter.Seq[[]proofout.Lit]
}

// ProblemOf takes some clauses of a formula as they are now.
func ProblemOf(f *working.Formula, refs []working.Ref, vars int) Problem {
	snapshot := *f
	return Problem{vars, func(yield func([]proofout.Lit) bool) {
		for i := 0; i < len(refs) && yield(snapshot.Lits(refs[i])); i++ {
		}
	}}
}

// A Poll is told of the work since its last call, in ticks, and of the number of
// conflicts so far. An error from it ends the search, by package halt.
type Poll func(ticks int, conflicts int64) error

// Options sets up a Solver. The zero value searches without end and keeps no hints.
type Options struct {
	Poll Poll
	// Hints is the memory for hints, in bytes. If they outgrow it, Prove has to search again.
	Hints int
	// Pace is the number of conflicts that the schedules of reductions, modes and
	// simplifications count in. 0 chooses well; tests make it tiny.
	Pace int64
}

const (
	defaultPace  = 1000
	pollInterval = 1 << 13
)

var errTooLarge = errors.New("the clauses of the search take more than 7.5 GiB, the most that it can address")

// Stats counts what a search has done.
type Stats struct {
	Conflicts, Restarts, Reductions int64
	Vivified, Eliminated            int64 // clauses shortened, and variables
}

// A Solver searches one Problem.
type Solver struct {
	problem Problem
	options Options
	stats   Stats

	clauses   arena
	trail     trail
	watches   watches
	analyzer  analyzer
	explainer explainer
	queue     queue
	heap      heap
	modes     modes
	phases    phases
	schedule  schedule
	removed   removed
	trace     trace

	assumed  []lit
	refuted  bool
	sideWork int64 // the ticks of all but propagation
	polled   int64
}

// New returns a Solver that has not yet read the clauses.
func New(problem Problem, options Options) *Solver {
	if options.Pace == 0 {
		options.Pace = defaultPace
	}
	return &Solver{problem: problem, options: options}
}

// Stats returns the present figures.
func (s *Solver) Stats() Stats { return s.stats }

// Solve returns a model, by variable, or nil if there is none.
func (s *Solver) Solve() []bool {
	if s.load(); !s.search() {
		return nil
	}
	return s.model()
}

// Prefer has Solve begin with these decisions, in this order.
func (s *Solver) Prefer(lits []proofout.Lit) {
	s.load()
	for i := range lits {
		l := litOf(lits[len(lits)-1-i])
		s.phases.saved[l>>1] = l.sign()
		s.queue.bump([]lit{l})
	}
	s.queue.cursor = s.queue.front
}

// load reads the clauses, if that is still to do.
func (s *Solver) load() {
	if s.clauses.words != nil {
		return
	}
	vars, count, words := s.problem.Vars, 0, 1
	for lits := range s.problem.Clauses {
		count, words = count+1, words+headerWords+len(lits)
	}
	if words > maxWords {
		halt.On(errTooLarge)
	}
	s.spend(count/8 + 2*vars)
	s.clauses.words = make([]lit, 1, words+words/4)
	s.trail.reserve(vars)
	s.watches.reserve(vars)
	s.explainer.reserve(vars)
	s.analyzer = analyzer{clauses: &s.clauses, trail: &s.trail, marks: make([]mark, vars+1)}
	s.queue, s.heap, s.phases = newQueue(vars), newHeap(vars), newPhases(vars)
	s.schedule = newSchedule(s.options.Pace)
	s.trace.start(count, s.options.Hints)

	var clause []lit
	var next name
	for given := range s.problem.Clauses {
		if s.spend(len(given)); s.refuted {
			return
		}
		n := next
		next++
		distinct, tautology := Distinct(given)
		if tautology {
			continue
		}
		// Some checkers trip over a hint that repeats a literal, and a proof must itself derive the empty clause.
		if clause = appendLits(clause[:0], distinct); len(clause) < len(given) || len(clause) == 0 {
			n = s.trace.add(clause, []name{n})
		}
		s.store(n, 0, clause)
	}
	s.watches.allot(&s.clauses)
	s.watches.rebuild(&s.clauses)
}

func appendLits(to []lit, lits []proofout.Lit) []lit {
	for _, l := range lits {
		to = append(to, litOf(l))
	}
	return to
}

// store adds a clause at level 0 without watching it. A unit clause becomes the reason of its literal.
func (s *Solver) store(n name, info lit, lits []lit) ref {
	c := s.clauses.add(n, info, lits)
	switch {
	case len(lits) == 0:
		s.refuted = true
	case len(lits) > 1:
	case s.trail.isFalse(lits[0]):
		s.refute(c)
	case s.trail.isTrue(lits[0]):
		s.clauses.set(c, garbage)
	default:
		s.trail.assign(lits[0], c)
	}
	return c
}

// derive names a clause that follows from a conflict by the trail's reasons.
func (s *Solver) derive(lits []lit, conflict ref) name {
	if !s.trace.recording() {
		return 0
	}
	s.explainer.explain(conflict, lits, &s.clauses, &s.trail)
	return s.trace.add(lits, s.explainer.hints)
}

// refute derives the empty clause from a conflict at level 0.
func (s *Solver) refute(conflict ref) {
	s.derive(nil, conflict)
	s.refuted = true
}

// spend counts work besides propagation, and polls if that is due.
func (s *Solver) spend(ticks int) {
	s.sideWork += int64(ticks)
	unpolled := s.watches.ticks + s.sideWork - s.polled
	if unpolled < pollInterval {
		return
	}
	s.polled += unpolled
	if len(s.clauses.words) > maxWords {
		halt.On(errTooLarge)
	}
	if s.options.Poll != nil {
		halt.On(s.options.Poll(int(unpolled), s.stats.Conflicts))
	}
}

// model reads the values off a full trail.
func (s *Solver) model() []bool {
	values := make([]bool, s.problem.Vars+1)
	for _, l := range s.trail.lits {
		values[l>>1] = l.sign() > 0
	}
	s.removed.extend(values)
	return values
}
