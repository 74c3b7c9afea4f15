package simplify

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/working"
)

// The pass on units fixes the variables that need no search: by unit propagation,
// by failed literals, and the pure ones, which have the same sign in all needed clauses.

func (s *simplifier) units() (found int) {
	if probes := s.thorough && !s.probed; s.unseen || probes {
		var probing int64
		if probes {
			probing, s.probed = s.effort/32, true
		}
		fixed := cdcl.Propagate(s.Database, probing)
		s.catchUp()
		found, s.nFixed, s.unseen = fixed-s.nFixed, fixed, false
	}
	if s.Refuted {
		return found
	}
	for v := 1; v <= s.Vars() && found > 0; v++ {
		s.touch(v) // it may have lost a clause
	}
	return found + s.pureLiterals()
}

func (s *simplifier) pureLiterals() (found int) {
	isNeeded := func(at occurrence) bool { return !s.Has(at.clause, garbage|learned) }
	for s.readForPure < len(s.touched) && s.going() {
		for _, v := range s.touchedSince(&s.readForPure) {
			s.spend(4)
			l := working.Positive(v)
			positive, negative := slices.ContainsFunc(s.occurs[l], isNeeded), slices.ContainsFunc(s.occurs[l.Not()], isNeeded)
			if negative {
				l = l.Not()
			}
			if positive != negative && s.isFree(v) {
				s.remove(l, s.needed(nil, l))
				found++
			}
		}
	}
	if found > 0 {
		s.forget()
	}
	return found
}

// removeUnits leaves the unit clauses to the stack that extends models.
func (s *simplifier) removeUnits() {
	if s.unseen {
		cdcl.Propagate(s.Database, 0)
	}
	for c := range s.Without(garbage) {
		if lits := s.Lits(c); len(lits) == 1 && !s.Frozen[lits[0].Var()] {
			s.Remove(c, lits[0])
		}
	}
}
