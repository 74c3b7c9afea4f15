// Package dpll does two jobs by decisions and unit propagation: it proves a
// literal from a few clauses, and it finds models near a guess.
//
// Its arrays are indexed by variable, so callers number variables densely.
//
// Invariant: each literal on the trail is a decision, or the last literal of its
// reason that was not false.
package dpll

import (
	"slices"

	"bdds/proofout"
)

// A Set is a list of clauses, numbered from 0, with a partial assignment. The
// zero value is empty.
type Set struct {
	lits []proofout.Lit
	ends []int32 // by clause: where its literals end

	first   []int32 // by literal: where its occurrences begin
	occurs  []int32 // clauses
	open    []int32 // by clause: its literals that propagation has not seen false
	isTrue  []bool  // by literal
	reasons []int32 // by variable
	trail   []proofout.Lit
	head    int // the literals of the trail before it have been propagated
	work    int

	proof
}

// none is the reason of a decision, and the conflict where there is no conflict.
const none = -1

// Reset removes all clauses, and keeps the memory.
func (s *Set) Reset() { s.lits, s.ends = s.lits[:0], s.ends[:0] }

// Add appends a clause that repeats no literal.
func (s *Set) Add(clause ...proofout.Lit) {
	s.lits = append(s.lits, clause...)
	s.ends = append(s.ends, int32(len(s.lits)))
}

func (s *Set) clause(c int32) []proofout.Lit {
	if c == 0 {
		return s.lits[:s.ends[0]]
	}
	return s.lits[s.ends[c-1]:s.ends[c]]
}

// index numbers the literals from 0, the two of a variable side by side.
func index(l proofout.Lit) int {
	if l < 0 {
		return 1 - 2*int(l)
	}
	return 2 * int(l)
}

// zeroed returns n zero values, in the memory of s if they fit.
func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// prepare lists the occurrences of the variables 1..vars, and unassigns them.
func (s *Set) prepare(vars int) {
	s.first = zeroed(s.first, 2*vars+3)
	s.occurs = zeroed(s.occurs, len(s.lits))
	s.open = zeroed(s.open, len(s.ends))
	s.isTrue = zeroed(s.isTrue, 2*vars+2)
	s.reasons = zeroed(s.reasons, vars+1)
	s.trail, s.head, s.work = s.trail[:0], 0, 0
	for _, l := range s.lits {
		s.first[index(l)]++
	}
	for i := 1; i < len(s.first); i++ {
		s.first[i] += s.first[i-1]
	}
	for c := int32(len(s.ends)) - 1; c >= 0; c-- {
		for _, l := range s.clause(c) {
			s.first[index(l)]--
			s.occurs[s.first[index(l)]] = c
			s.open[c]++
		}
	}
}

func (s *Set) occurrences(l proofout.Lit) []int32 {
	i := index(l)
	return s.occurs[s.first[i]:s.first[i+1]]
}

func (s *Set) assigned(l proofout.Lit) bool { return s.isTrue[index(l)] || s.isTrue[index(l)^1] }

func (s *Set) assign(l proofout.Lit, reason int32) {
	s.isTrue[index(l)], s.reasons[l.Var()] = true, reason
	s.trail = append(s.trail, l)
}

// assertUnits propagates the clauses of one literal or none, and returns a conflict.
func (s *Set) assertUnits() int32 {
	for c, open := range s.open {
		if open <= 1 && !s.force(int32(c)) {
			return int32(c)
		}
	}
	return s.propagate()
}

// force makes true the one literal of a clause that is not false, if it has one.
func (s *Set) force(c int32) bool {
	for _, l := range s.clause(c) {
		if !s.isTrue[index(-l)] {
			if !s.isTrue[index(l)] {
				s.assign(l, c)
			}
			return true
		}
	}
	return false
}

// propagate returns a clause that the trail makes false, or none.
func (s *Set) propagate() int32 {
	conflict := int32(none)
	for ; conflict == none && s.head < len(s.trail); s.head++ {
		shortened := s.occurrences(-s.trail[s.head])
		s.work += 1 + len(shortened)
		for _, c := range shortened {
			if s.open[c]--; s.open[c] == 1 && conflict == none && !s.force(c) {
				conflict = c
			}
		}
	}
	return conflict
}

// backtrack cuts the trail to its first n literals.
func (s *Set) backtrack(n int) {
	for ; s.head > n; s.head-- {
		for _, c := range s.occurrences(-s.trail[s.head-1]) {
			s.open[c]++
		}
	}
	for _, l := range s.trail[n:] {
		s.isTrue[index(l)] = false
	}
	s.trail = s.trail[:n]
}
