package cdcl

import (
	"slices"

	"bdds/bddcore/internal/working"
)

// A base is a database with a trail and watches: all that unit propagation with proof needs.
type base struct {
	db        *working.Database
	trail     trail
	watches   watches
	explainer explainer
	cleaned   int // the literals of level 0 that no clause has any more
}

// attach starts from the database as it is, whatever has changed it.
func (s *base) attach() {
	t, vars := &s.trail, s.db.Vars()
	clear(t.values)
	t.lits, t.head, s.cleaned = t.lits[:0], 0, 0
	s.reserve(vars)
	for c := range s.db.Without(garbage) {
		if s.db.Size(c) == 1 && !s.db.Refuted {
			s.fix(c)
		}
	}
	for v, gone := range s.db.Gone {
		if l := working.Positive(v); gone && !t.assigned(l) {
			t.assign(l, none) // so that it is never decided
		}
	}
	s.watches.allot(&s.db.Arena)
	s.watches.rebuild(&s.db.Arena)
}

func (s *base) reserve(v int) {
	s.trail.reserve(v)
	s.watches.reserve(v)
	s.explainer.reserve(v)
}

// store adds a clause at level 0 without watching it.
func (s *base) store(n name, info lit, lits []lit) ref {
	c := s.db.Add(n, info, lits)
	if len(lits) == 1 {
		s.fix(c)
	}
	s.db.Refuted = s.db.Refuted || len(lits) == 0
	return c
}

// fix makes a unit clause the reason of its literal, at level 0. Others will be dropped for it, so it is needed.
func (s *base) fix(c ref) {
	switch l := s.db.Lits(c)[0]; {
	case s.trail.isFalse(l):
		s.refute(c)
	case s.trail.isTrue(l):
		s.db.Set(c, garbage)
	default:
		s.db.Unset(c, learned)
		s.trail.assign(l, c)
	}
}

// derive names a clause that follows from a conflict by the trail's reasons.
func (s *base) derive(lits []lit, conflict ref) name {
	if !s.db.Trace.Recording() {
		return 0
	}
	s.explainer.explain(conflict, lits, &s.db.Arena, &s.trail)
	return s.db.Trace.Add(lits, s.explainer.hints)
}

// refute derives the empty clause from a conflict at level 0.
func (s *base) refute(conflict ref) {
	s.derive(nil, conflict)
	s.db.Refuted = true
}

// propagate returns a conflict, or none. At level 0 a conflict is the end, and
// each new literal gets a unit clause, so that later hints stop there.
func (s *base) propagate() ref {
	t, first := &s.trail, s.trail.head
	conflict := s.watches.propagate(&s.db.Arena, t)
	if t.level() > 0 {
		return conflict
	}
	if conflict != none {
		s.refute(conflict)
		return conflict
	}
	for i := first; i < len(t.lits); i++ {
		if unit, at := t.lits[i:i+1], t.of(t.lits[i]); at.reason != none && s.db.Size(at.reason) > 1 {
			at.reason = s.db.Add(s.derive(unit, at.reason), 0, unit)
		}
	}
	return none
}

// clean takes the literals of level 0, which must have been propagated, out of
// all but their unit clauses. The watches are then stale until collect.
func (s *base) clean() {
	a, t := &s.db.Arena, &s.trail
	if s.cleaned == len(t.lits) {
		return
	}
	s.cleaned = len(t.lits)
	var rest []lit
	for c := range a.Without(garbage) {
		lits := a.Lits(c)
		if len(lits) == 1 || !slices.ContainsFunc(lits, t.assigned) {
			continue
		}
		if !slices.ContainsFunc(lits, t.isTrue) {
			rest = slices.DeleteFunc(append(rest[:0], lits...), t.isFalse)
			a.Add(s.derive(rest, c), a.Info(c), rest)
		}
		a.Set(c, garbage)
	}
}

// Propagate takes the literals that unit propagation fixes out of all but their unit
// clauses, and returns their number. For so many ticks it also looks for failed
// literals: those from which propagation reaches a conflict. No clause moves.
func Propagate(db *working.Database, probing int64) (fixed int) {
	s := base{db: db}
	s.attach()
	if !db.Refuted && s.propagate() == none {
		s.probe(s.watches.ticks + probing)
	}
	if db.Spend(len(db.Words)/4 + int(s.watches.ticks)); db.Refuted {
		return len(s.trail.lits)
	}
	for _, l := range s.trail.lits {
		if s.trail.of(l).reason != none {
			fixed++
		}
	}
	if fixed > 0 {
		s.clean()
	}
	return fixed
}

// probe tries each literal that makes a binary clause unit, until the watches' ticks reach the limit.
func (s *base) probe(limit int64) {
	t := &s.trail
	implied := make([]bool, len(t.values)) // by a literal that did not fail, so it will not either
	for l := lit(2); int(l) < len(implied) && s.watches.ticks < limit && !s.db.Refuted; l++ {
		if list := s.watches.lists[l.Not()]; implied[l] || t.assigned(l) || len(list) == 0 || list[0].clause&binary == 0 {
			continue
		}
		t.decide(l)
		conflict := s.propagate()
		if conflict == none {
			for _, k := range t.above(0) {
				implied[k] = true
			}
			t.backtrack(0)
			continue
		}
		unit := []lit{l.Not()}
		n := s.derive(unit, conflict)
		t.backtrack(0)
		s.store(n, 0, unit)
		s.propagate()
	}
}
