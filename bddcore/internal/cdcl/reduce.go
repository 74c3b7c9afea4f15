package cdcl

import (
	"cmp"
	"slices"
)

// Learned clauses are kept in three tiers by their glue (Audemard and Simon,
// IJCAI 2009): for good, while they are used now and then, and while they are in use.
const (
	coreGlue = 2
	midGlue  = 6
)

// reduce forgets the worse three quarters of the learned clauses that are out of use.
func (s *Solver) reduce() {
	s.stats.Reductions++
	a := &s.db.Arena
	var unused []ref
	for c := range a.Without(garbage) {
		switch {
		case !a.Has(c, learned) || a.Glue(c) <= coreGlue || a.Size(c) <= 2:
		case a.Has(c, used):
			a.Unset(c, used|spared)
		case a.Glue(c) <= midGlue && !a.Has(c, spared):
			a.Set(c, spared)
		default:
			unused = append(unused, c)
		}
	}
	slices.SortFunc(unused, func(c, d ref) int {
		return cmp.Or(a.Glue(d)-a.Glue(c), a.Size(d)-a.Size(c), cmp.Compare(c, d))
	})
	for _, c := range unused[:len(unused)*3/4] {
		a.Set(c, garbage)
	}
	s.tidy()
	s.collect()
}

// tidy leaves the gates whole until the passes have seen them.
func (s *Solver) tidy() {
	if s.simplify == nil || s.schedule.simplifications > 0 {
		s.clean()
	}
}

// collect frees the garbage, at level 0, and watches the clauses afresh.
func (s *Solver) collect() {
	if s.db.Refuted {
		return
	}
	a := &s.db.Arena
	a.Compact()
	s.collections++
	for c := range a.Without(garbage) {
		if lits := a.Lits(c); len(lits) == 1 {
			s.trail.of(lits[0]).reason = c
		}
	}
	s.watches.rebuild(a)
	s.db.Trace.MakeRoom(a)
	s.spend(len(a.Words) / 4)
}
