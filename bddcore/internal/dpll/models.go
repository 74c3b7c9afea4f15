package dpll

import (
	"slices"

	"bdds/proofout"
)

// Complete looks for a model of the clauses over the variables 1..vars. It
// decides the literals of the guess, then the other variables, and takes the
// opposite of a decision that fails at once. It returns the values by variable,
// or nil when both fail or the work passes a multiple of the clauses' size.
func (s *Set) Complete(vars int, guess []proofout.Lit) []bool {
	s.prepare(vars)
	limit := 1<<20 + 16*(vars+len(s.lits))
	decide := func(l proofout.Lit) bool {
		if s.assigned(l) {
			return true
		}
		before := len(s.trail)
		if s.assign(l, none); s.propagate() == none {
			return true
		}
		s.backtrack(before)
		s.assign(-l, none)
		return s.propagate() == none && s.work < limit
	}
	if s.assertUnits() != none || slices.ContainsFunc(guess, func(l proofout.Lit) bool { return !decide(l) }) {
		return nil
	}
	values := make([]bool, vars+1)
	for l := proofout.Lit(1); int(l) <= vars; l++ {
		if !decide(-l) {
			return nil
		}
		values[l] = s.isTrue[index(l)]
	}
	return values
}

// Enumerate yields the models of the clauses by backtracking, from the given
// one outward, until the search for the next takes too long. It calls poll now and then.
func (s *Set) Enumerate(model []bool, poll func(), yield func([]bool) bool) {
	vars := len(model) - 1
	s.prepare(vars)
	limit := 1<<26 + 16*(vars+len(s.lits))
	var decisions []int // places on the trail
	v := proofout.Lit(1)
	for conflict, steps := s.assertUnits(), 1; s.work < limit; conflict, steps = s.propagate(), steps+1 {
		if steps%1024 == 0 {
			poll()
		}
		for int(v) <= vars && s.assigned(v) {
			v++
		}
		if conflict == none && int(v) <= vars {
			decisions = append(decisions, len(s.trail))
			if model[v] {
				s.assign(v, none)
			} else {
				s.assign(-v, none)
			}
			continue
		}
		if conflict == none {
			values := make([]bool, vars+1)
			for _, l := range s.trail {
				values[l.Var()] = l > 0
			}
			if s.work = 0; !yield(values) {
				return
			}
		}
		if len(decisions) == 0 {
			return
		}
		last := decisions[len(decisions)-1]
		opposite := -s.trail[last]
		decisions, v = decisions[:len(decisions)-1], opposite.Var().Lit()
		s.backtrack(last)
		s.assign(opposite, none)
	}
}
