package simplify

import "slices"

// A clause subsumes those that have all its literals. If one of them is negated
// there, the resolvent subsumes that clause instead. Both are looked for from
// each new clause, among the occurrences of its rarest variable (Eén and Biere, SAT 2005).

// maxSearched is the most occurrences that a clause is held against.
const maxSearched = 1000

func (s *simplifier) subsumption() (found int) {
	count := func(l lit) int { return len(s.occurs[l]) + len(s.occurs[l.Not()]) }
	for len(s.fresh) > 0 && s.going() {
		c := s.fresh[len(s.fresh)-1]
		s.fresh = s.fresh[:len(s.fresh)-1]
		rarest := slices.MinFunc(s.Lits(c), func(k, l lit) int { return count(k) - count(l) })
		if s.spend(2); s.Has(c, garbage) || count(rarest) > maxSearched {
			continue
		}
		s.spend(count(rarest) / 16)
		s.mark(s.Lits(c), true)
		signature := signatureOf(s.Lits(c))
		for _, l := range [...]lit{rarest, rarest.Not()} {
			for _, at := range s.occurs[l] {
				if signature&^at.signature == 0 && at.clause != c && s.subsumes(c, at.clause) {
					found++
				}
			}
		}
		s.mark(s.Lits(c), false)
	}
	return found
}

// subsumes drops d if it has all literals of c, which must be marked. If it has
// one of them negated, their resolvent takes its place.
func (s *simplifier) subsumes(c, d place) bool {
	if s.spend(1 + s.Size(c)/4); s.Has(d, garbage) || s.Size(d) < s.Size(c) {
		return false
	}
	shared, clash := 0, 0
	for _, l := range s.Lits(d) {
		if s.marked[l] {
			shared++
		} else if s.marked[l.Not()] {
			if clash != 0 { // as among the clauses of an XOR
				return false
			}
			clash = l.Var()
		}
	}
	switch missing := s.Size(c) - shared; {
	case missing == 1 && clash != 0:
		s.resolve(c, d, clash)
		s.add(s.lits, s.Info(d), s.Name(c), s.Name(d))
	case missing > 0:
		return false
	case !s.Has(d, learned):
		s.Unset(c, learned) // it takes d's place
	}
	s.drop(d)
	return true
}

// resolve leaves in s.lits the resolvent on a variable of d and of c, which must
// be marked. It reports whether that is no tautology.
func (s *simplifier) resolve(c, d place, pivot int) bool {
	s.spend(1 + s.Size(d)/8)
	s.lits = s.lits[:0]
	for _, l := range s.Lits(d) {
		switch {
		case l.Var() == pivot || s.marked[l]:
		case s.marked[l.Not()]:
			return false
		default:
			s.lits = append(s.lits, l)
		}
	}
	for _, l := range s.Lits(c) {
		if l.Var() != pivot {
			s.lits = append(s.lits, l)
		}
	}
	return true
}
