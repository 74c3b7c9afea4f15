package simplify

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// Variable elimination (Eén and Biere, SAT 2005) replaces the clauses of a
// variable by their resolvents. A gate that nothing uses has none, and a helper
// of Tseitin's encoding has few. The search gains from far more eliminations,
// but those would eat the variables that a scan or a recovered constraint lives on.

const (
	maxOccurrences = 200 // of a literal that is eliminated
	maxResolvent   = 50  // where the literals may become more
)

// A bound says what may take the place of a variable's clauses.
type bound struct {
	clauses func(now int) int
	// gentle wants fewer literals too, and spares a variable that two gates
	// define, as that links two constraints and is no helper.
	gentle bool
}

// gates takes the sure helpers first: until they are gone, a variable that matters may look like one.
func (s *simplifier) gates() int {
	found := s.eliminate(bound{func(int) int { return 1 }, true}, &s.readForHelpers)
	if s.thorough && found == 0 {
		found = s.eliminate(bound{func(now int) int { return now / 2 }, true}, &s.readForShared)
	}
	if s.thorough && found == 0 {
		found = s.eliminate(bound{func(now int) int { return now - 1 }, true}, &s.readForGates)
	}
	return found
}

// eliminate tries the touched variables, those with the fewest resolvents first, until there are none.
func (s *simplifier) eliminate(b bound, read *int) (found int) {
	var with, against []place
	for *read < len(s.touched) && s.going() {
		type candidate struct{ v, pairs int }
		candidates := slice.Map(s.touchedSince(read), func(v int) candidate {
			l := working.Positive(v)
			with, against = s.needed(with[:0], l), s.needed(against[:0], l.Not())
			return candidate{v, len(with) * len(against)}
		})
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(a.pairs-b.pairs, a.v-b.v) })
		for i := 0; i < len(candidates) && s.going(); i++ {
			l := working.Positive(candidates[i].v)
			with, against = s.needed(with[:0], l), s.needed(against[:0], l.Not())
			if !s.isFree(l.Var()) || !s.fits(l, with, against, b) {
				continue
			}
			s.resolvents(l, with, against, func(c, d place) bool {
				s.add(s.lits, 0, s.Name(c), s.Name(d))
				return true
			})
			s.remove(l, with)
			s.remove(l.Not(), against)
			if found++; !b.gentle {
				s.subsumption()
			}
		}
	}
	if found > 0 {
		s.forget()
	}
	return found
}

// fits tells whether the resolvents on l are within the bound, and leaves l's gate in s.gate.
func (s *simplifier) fits(l lit, with, against []place, b bound) bool {
	now := len(with) + len(against)
	if now == 0 || min(len(with), len(against)) > 0 && max(len(with), len(against)) > maxOccurrences {
		return false
	}
	s.gate = s.gate[:0]
	if gates := s.findGates(l, with, against) + s.findGates(l.Not(), against, with); gates > 1 && b.gentle {
		return false
	}
	clauses, literals := b.clauses(now), 0
	for _, side := range [...][]place{with, against} {
		for _, c := range side {
			literals += s.Size(c)
		}
	}
	return s.resolvents(l, with, against, func(place, place) bool {
		clauses, literals = clauses-1, literals-len(s.lits)
		return clauses >= 0 && (b.gentle && literals > 0 || !b.gentle && len(s.lits) <= maxResolvent)
	})
}

// findGates counts the definitions l ↔ a ∧ b ∧ …, and puts the clauses of the first into s.gate if that is empty.
func (s *simplifier) findGates(l lit, with, against []place) (count int) {
	markBinaries := func(marked bool) {
		for _, c := range against {
			if s.Size(c) == 2 {
				s.mark(s.Lits(c), marked)
			}
		}
	}
	markBinaries(true)
	var long place
	for _, c := range with {
		if !slices.ContainsFunc(s.Lits(c), func(k lit) bool { return !s.marked[k.Not()] }) {
			long, count = cmp.Or(long, c), count+1
		}
	}
	if markBinaries(false); count == 0 || len(s.gate) > 0 {
		return count
	}
	s.gate = append(s.gate, long)
	for _, c := range against {
		if lits := s.Lits(c); len(lits) == 2 && slices.Contains(s.Lits(long), lits[0]^lits[1]^l) {
			s.gate = append(s.gate, c)
		}
	}
	return count
}

// resolvents calls visit with each resolvent on l in s.lits, for as long as that returns true.
// If l has a gate, those of two clauses outside it follow from the others, and are left out.
func (s *simplifier) resolvents(l lit, with, against []place, visit func(c, d place) bool) (all bool) {
	for _, c := range with {
		outside := len(s.gate) > 0 && !slices.Contains(s.gate, c)
		s.mark(s.Lits(c), true)
		stopped := slices.ContainsFunc(against, func(d place) bool {
			return (!outside || slices.Contains(s.gate, d)) && s.resolve(c, d, l.Var()) && !visit(c, d)
		})
		if s.mark(s.Lits(c), false); stopped {
			return false
		}
	}
	return true
}
