package working

import (
	"errors"
	"iter"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/proofout/cnf"
)

// A Problem is a list of clauses over the variables from 1 to Vars.
type Problem struct {
	Vars int
	// Clauses may be read more than once. They may be empty, tautologies, or repeat literals.
	Clauses iter.Seq[[]cnf.Lit]
}

// Problem takes some clauses as they are now, so another goroutine may read them.
func (f *Formula) Problem(refs []Ref, vars int) Problem {
	snapshot := *f
	return Problem{vars, func(yield func([]cnf.Lit) bool) {
		for i := 0; i < len(refs) && yield(snapshot.Lits(refs[i])); i++ {
		}
	}}
}

// A Database is some clauses in the form in which the search and the passes
// change them in place. Arrays are indexed by variable, so those are numbered densely.
//
// Invariants: no clause repeats a variable. Each follows from its hints by
// reverse unit propagation, with each hint unit when it is reached and the last
// a conflict. Removed extends any model of those that are not Learned to one of the Problem.
type Database struct {
	Arena
	Trace   Trace
	Removed Extension
	Frozen  []bool // by variable: it must not become a witness
	Gone    []bool // by variable: it is in no clause, and Removed gives its value
	Refuted bool   // the last step is the empty clause
	// Spend is told of work in ticks, each about one access to memory. It may halt.
	Spend func(ticks int)

	removals int
}

// ErrTooLarge is the error of a Database that has outgrown its places.
var ErrTooLarge = errors.New("the clauses of the search take more than 7.5 GiB, the most that it can address")

// Load reads a problem. Only the trace's Limit and Overflow may be set.
func Load(problem Problem, trace Trace, spend func(ticks int)) *Database {
	words := 1
	for lits := range problem.Clauses {
		trace.given, words = trace.given+1, words+HeaderWords+len(lits)
	}
	if words > MaxWords {
		halt.On(ErrTooLarge)
	}
	spend(trace.given/8 + 2*problem.Vars)
	d := &Database{Trace: trace, Frozen: make([]bool, problem.Vars+1), Gone: make([]bool, problem.Vars+1), Spend: spend}
	d.Words = make([]Lit, 1, words+words/4)
	var clause []Lit
	var n Name
	for given := range problem.Clauses {
		spend(len(given))
		distinct, tautology := Distinct(given)
		switch clause = AppendLits(clause[:0], distinct); {
		case tautology:
		case len(clause) < len(given) || len(clause) == 0:
			// Some checkers trip over a hint that repeats a literal, and a proof must itself derive the empty clause.
			d.Derive(clause, 0, n)
		default:
			d.Add(n, 0, clause)
		}
		if n++; d.Refuted {
			break
		}
	}
	return d
}

// Vars is the highest variable.
func (d *Database) Vars() int { return len(d.Gone) - 1 }

// Changes counts the clauses that were derived or removed.
func (d *Database) Changes() int { return len(d.Trace.steps) + d.removals }

// Derive adds a clause that follows from the hints. After the empty clause nothing is recorded.
func (d *Database) Derive(lits []Lit, info Lit, hints ...Name) Place {
	var n Name
	if !d.Refuted {
		n, d.Refuted = d.Trace.Add(lits, hints), len(lits) == 0
	}
	return d.Add(n, info, lits)
}

// Remove takes out a clause that a model can be made to satisfy by its literal witness.
func (d *Database) Remove(c Place, witness Lit) {
	lits := d.Lits(c)
	lits[slices.Index(lits, witness)], lits[0] = lits[0], witness
	d.removals++
	d.Removed.push(lits, uint32(d.Name(c)))
	d.Set(c, Garbage)
}
