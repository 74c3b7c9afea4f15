// Package rup finds the hints of a RUP step by unit propagation, for
// steps that a user states by hand. It proves nothing itself: checkers replay the hints.
package rup

import (
	"slices"

	"bdds/proofout"
)

// Unit is a literal that became true, and the place of the clause that forced it.
type Unit struct {
	Lit    proofout.Lit
	Reason int // -1 for the negation of a literal of the target
}

// Engine holds clauses, known by their places from 0, with two watched literals each.
type Engine struct {
	clauses [][]proofout.Lit // copies, the watched literals first; nil for a tautology
	short   []int            // the clauses with fewer than two literals
	watches [][]int          // by slot
	isTrue  []bool           // by slot
	trail   []Unit
}

func slot(lit proofout.Lit) int { return int(max(2*lit, 1-2*lit)) }

// Distinct returns the literals without repeats, in their order, and whether they are a tautology.
func Distinct(lits []proofout.Lit) (distinct []proofout.Lit, tautology bool) {
	seen := make(map[proofout.Lit]bool, len(lits))
	for _, lit := range lits {
		if seen[-lit] {
			return nil, true
		}
		if !seen[lit] {
			seen[lit] = true
			distinct = append(distinct, lit)
		}
	}
	return distinct, false
}

// RepeatsVariable is a quick test of whether Distinct has anything to do.
func RepeatsVariable(lits []proofout.Lit) bool {
	var few [8]proofout.Var
	vars := few[:0]
	for _, l := range lits {
		vars = append(vars, l.Var())
	}
	slices.Sort(vars)
	return len(slices.Compact(vars)) < len(lits)
}

// Len counts the clauses added.
func (e *Engine) Len() int { return len(e.clauses) }

func (e *Engine) reserve(lits []proofout.Lit) {
	for _, lit := range lits {
		for slot(lit)|1 >= len(e.isTrue) {
			e.isTrue, e.watches = append(e.isTrue, false), append(e.watches, nil)
		}
	}
}

// Add appends a clause.
func (e *Engine) Add(lits []proofout.Lit) {
	at := len(e.clauses)
	lits, tautology := Distinct(lits)
	e.clauses = append(e.clauses, lits)
	e.reserve(lits)
	switch {
	case tautology:
	case len(lits) < 2:
		e.short = append(e.short, at)
	default:
		e.watch(lits[0], at)
		e.watch(lits[1], at)
	}
}

func (e *Engine) watch(lit proofout.Lit, at int) {
	e.watches[slot(lit)] = append(e.watches[slot(lit)], at)
}

func (e *Engine) assign(lit proofout.Lit, reason int) {
	e.isTrue[slot(lit)] = true
	e.trail = append(e.trail, Unit{lit, reason})
}

// Derive assumes that target, whose variables are distinct, is false. On a
// conflict it returns the clauses that led there, in order, the conflict last.
// Otherwise it returns no hints, and all that propagation found.
func (e *Engine) Derive(target []proofout.Lit) (hints []int, stuck []Unit) {
	e.reserve(target)
	for _, lit := range target {
		e.assign(-lit, -1)
	}
	if conflict := e.propagate(); conflict >= 0 {
		hints = e.reasons(conflict)
	} else {
		stuck = slices.Clone(e.trail)
	}
	for _, unit := range e.trail {
		e.isTrue[slot(unit.Lit)] = false
	}
	e.trail = e.trail[:0]
	return hints, stuck
}

// propagate returns the place of a falsified clause, or -1.
func (e *Engine) propagate() int {
	for _, at := range e.short {
		clause := e.clauses[at]
		if len(clause) == 0 || e.isTrue[slot(-clause[0])] {
			return at
		}
		if !e.isTrue[slot(clause[0])] {
			e.assign(clause[0], at)
		}
	}
	for next := 0; next < len(e.trail); next++ {
		if conflict := e.visit(-e.trail[next].Lit); conflict >= 0 {
			return conflict
		}
	}
	return -1
}

// visit looks at the clauses that watch a literal which has become false.
func (e *Engine) visit(lit proofout.Lit) (conflict int) {
	conflict = -1
	e.watches[slot(lit)] = slices.DeleteFunc(e.watches[slot(lit)], func(at int) bool {
		clause := e.clauses[at]
		if clause[0] == lit {
			clause[0], clause[1] = clause[1], lit
		}
		if conflict >= 0 || e.isTrue[slot(clause[0])] {
			return false
		}
		for i, other := range clause[2:] {
			if !e.isTrue[slot(-other)] {
				clause[1], clause[2+i] = other, lit
				e.watch(other, at)
				return true
			}
		}
		if e.isTrue[slot(-clause[0])] {
			conflict = at
		} else {
			e.assign(clause[0], at)
		}
		return false
	})
	return conflict
}

// reasons walks back from the conflict, and keeps the clauses that it rests on.
func (e *Engine) reasons(conflict int) []int {
	needed := map[proofout.Lit]bool{}
	var hints []int
	use := func(at int) {
		hints = append(hints, at)
		for _, lit := range e.clauses[at] {
			needed[-lit] = true
		}
	}
	use(conflict)
	for _, unit := range slices.Backward(e.trail) {
		if unit.Reason >= 0 && needed[unit.Lit] {
			use(unit.Reason)
		}
	}
	slices.Reverse(hints)
	return hints
}
