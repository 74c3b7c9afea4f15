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
	a := &s.clauses
	var unused []ref
	for c := range a.without(garbage) {
		switch {
		case !a.has(c, learned) || a.glue(c) <= coreGlue || a.size(c) <= 2:
		case a.has(c, used):
			a.unset(c, used|spared)
		case a.glue(c) <= midGlue && !a.has(c, spared):
			a.set(c, spared)
		default:
			unused = append(unused, c)
		}
	}
	slices.SortFunc(unused, func(c, d ref) int {
		return cmp.Or(a.glue(d)-a.glue(c), a.size(d)-a.size(c), cmp.Compare(c, d))
	})
	for _, c := range unused[:len(unused)*3/4] {
		a.set(c, garbage)
	}
	s.clean()
	s.collect()
}

// clean takes the literals of level 0, which must have been propagated, out of
// all but their unit clauses. The watches are then stale until collect.
func (s *Solver) clean() {
	a, t := &s.clauses, &s.trail
	if s.schedule.cleaned == len(t.lits) {
		return
	}
	s.schedule.cleaned = len(t.lits)
	var rest []lit
	for c := range a.without(garbage) {
		lits := a.lits(c)
		if len(lits) == 1 || !slices.ContainsFunc(lits, t.assigned) {
			continue
		}
		if !slices.ContainsFunc(lits, t.isTrue) {
			rest = slices.DeleteFunc(append(rest[:0], lits...), t.isFalse)
			a.add(s.derive(rest, c), a.info(c), rest)
		}
		a.set(c, garbage)
	}
}

// collect frees the garbage, at level 0, and watches the clauses afresh.
func (s *Solver) collect() {
	if s.refuted {
		return
	}
	a := &s.clauses
	a.compact()
	for c := range a.without(garbage) {
		if lits := a.lits(c); len(lits) == 1 {
			s.trail.of(lits[0]).reason = c
		}
	}
	s.watches.rebuild(a)
	s.trace.makeRoom(a)
	s.spend(len(a.words) / 4)
}
