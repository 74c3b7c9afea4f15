// Package simplify rewrites clauses into easier ones that have a model exactly
// if they have. Each pass is a file, and works on a [working.Database]: it adds
// only clauses that follow by unit propagation, and what it takes out either
// follows from the rest or goes on the stack that extends models.
//
// No pass is trusted. A mistake gives a step that a checker refuses, or an
// assignment that fails when it is evaluated.
package simplify

import (
	"slices"

	"bdds/bddcore/internal/working"
)

// Passes is a set of them.
type Passes uint8

// The passes.
const (
	Units Passes = 1 << iota
	Equivalences
	Subsumption
	Gates
	Congruence
	Sweeping

	All = 1<<iota - 1
	// Cheap passes take time near the size of the clauses, and keep their structure.
	Cheap = Units | Equivalences | Subsumption | Gates
)

// A Pass is a row of the table.
type Pass struct {
	Is   Passes
	Name string
	// A report says that the pass did this to so many of those.
	Verb, Noun string

	run func(*simplifier) (found int)
}

// Table lists the passes.
var Table = [...]Pass{
	{Units, "units", "fixed", "variable", (*simplifier).units},
	{Equivalences, "equivalences", "substituted", "variable", (*simplifier).equivalences},
	{Subsumption, "subsumption", "dropped or shortened", "clause", (*simplifier).subsumption},
	{Gates, "gates", "eliminated", "variable", (*simplifier).gates},
	{Congruence, "congruence", "merged", "gate", (*simplifier).congruence},
	{Sweeping, "sweeping", "merged", "gate", (*simplifier).sweeping},
}

// A Report counts what each pass of the table has found.
type Report []int

// A pass may take leastEffort ticks, and effortPerWord for each word of the clauses.
const (
	leastEffort   = 1 << 22
	effortPerWord = 16
)

// Run runs some passes until they find no more, or their budget ends.
func Run(db *working.Database, passes Passes) Report {
	s := newSimplifier(db, leastEffort+effortPerWord*int64(len(db.Words)))
	s.run(passes)
	if passes&Units != 0 && !db.Refuted {
		s.removeUnits()
	}
	return s.report
}

// A simplifier serves one run. Its occurrence lists have no watches, so a unit
// that a pass finds is propagated only when the pass has ended.
type simplifier struct {
	*working.Database
	occurrences
	report  Report
	network *network

	fixed    []bool // by variable: it has a unit clause
	nFixed   int    // of those, the ones that are propagated
	unseen   bool   // there are units that are not
	probed   bool
	thorough bool // the sure steps are done
	// How much of touched each pass has read.
	readForPure, readForHelpers, readForShared, readForGates int
	decomposed                                               place // no binary clause before it is on a cycle

	marked []bool // by literal; all false between calls
	lits   []lit
	hints  []working.Name
	gate   []place // the clauses that define the variable in hand

	ticks, limit, effort int64
}

type (
	lit   = working.Lit
	place = working.Place
)

const (
	learned = working.Learned
	garbage = working.Garbage
)

func newSimplifier(db *working.Database, effort int64) *simplifier {
	s := &simplifier{Database: db, fixed: make([]bool, db.Vars()+1), marked: make([]bool, 2*db.Vars()+2), effort: effort, report: make(Report, len(Table))}
	s.index()
	return s
}

// run merges gates while they are whole. It then undoes what an encoder has surely done,
// before subsumption and failed literals can leave traces of that among the clauses that matter.
func (s *simplifier) run(passes Passes) {
	if merging := passes & (Congruence | Sweeping); merging != 0 {
		// Units tear gates apart, so they go first only where they hide the circuit, as a guard does.
		if s.network = s.findNetwork(); 2*len(s.network.circuit.Constraints) > len(s.network.places) && s.once(passes&Units) != 0 {
			s.network = s.findNetwork()
		}
		if s.once(merging) != 0 {
			s.equivalences()
		}
	}
	if passes&Gates != 0 {
		s.repeat(passes & (Units | Equivalences | Gates))
	}
	s.thorough = true
	s.repeat(passes & Cheap)
}

// maxRounds bounds the time where each round allows just a little more.
const maxRounds = 8

// repeat has elimination wait for the others, as it would take a variable's copies and guards for its users.
func (s *simplifier) repeat(passes Passes) {
	for range maxRounds {
		for i := 0; i < maxRounds && s.once(passes&^Gates)&^Subsumption != 0; i++ {
		}
		if s.once(passes&Gates) == 0 {
			return
		}
	}
}

// once returns those of the passes that found something.
func (s *simplifier) once(passes Passes) (fruitful Passes) {
	for i, pass := range Table {
		if passes&pass.Is == 0 || s.Refuted {
			continue
		}
		s.limit = s.ticks + s.effort
		found := pass.run(s)
		if s.report[i] += found; found > 0 {
			fruitful |= pass.Is
		}
	}
	if s.unseen && passes&Units != 0 && !s.Refuted {
		fruitful |= Units
	}
	return fruitful
}

func (s *simplifier) spend(ticks int) {
	s.ticks += int64(ticks)
	s.Spend(ticks)
}

func (s *simplifier) going() bool { return !s.Refuted && s.ticks < s.limit }

func (s *simplifier) mark(lits []lit, marked bool) {
	for _, l := range lits {
		s.marked[l] = marked
	}
}

// derive adds a clause that follows by unit propagation over the reasons, in their order.
// Checkers want each hint to give a new unit, so it leaves out those that do not.
func (s *simplifier) derive(lits []lit, info lit, reasons ...place) place {
	falsified := slices.Clip(lits)
	s.mark(lits, true)
	s.hints = s.hints[:0]
	for _, c := range reasons {
		open, last := 0, lit(0)
		for _, l := range s.Lits(c) {
			if !s.marked[l] {
				open, last = open+1, l
			}
		}
		if open == 1 && !s.marked[last.Not()] {
			s.marked[last.Not()], falsified, s.hints = true, append(falsified, last.Not()), append(s.hints, s.Name(c))
		} else if open == 0 {
			s.mark(falsified, false)
			return s.add(lits, info, append(s.hints, s.Name(c))...)
		}
	}
	panic("simplify: a clause does not follow from its reasons")
}

func (s *simplifier) add(lits []lit, info lit, hints ...working.Name) place {
	c := s.Derive(lits, info, hints...)
	s.catchUp()
	return c
}
