package cdcl

import (
	"math"

	"bdds/bddcore/internal/working"
)

// search is the CDCL loop. It reports whether the trail has become a model in
// which the assumed literals are true.
func (s *Solver) search() bool {
	for s.spend(0); !s.db.Refuted; s.spend(1) {
		switch conflict := s.propagate(); {
		case s.db.Refuted:
		case conflict != none:
			s.learn(conflict)
		case s.enforce(), s.maintain():
		case s.modes.restarts(s.options.Pace):
			s.restart()
		default:
			next := s.nextDecision()
			if next == 0 || s.trail.isFalse(next) {
				s.failed = next
				return next == 0
			}
			s.trail.decide(next)
		}
	}
	return false
}

// lucky decides the variables by rising and by falling number, to false and to true, and
// takes the other value at a conflict. That alone satisfies many a large circuit, whose
// inputs come first. It learns nothing, and reports whether the trail has become a model.
func (s *Solver) lucky() bool {
	if s.guided || s.sums.list != nil || s.db.Refuted || s.propagate() != none {
		return false
	}
	t, vars := &s.trail, s.db.Vars()
	holds := func(l lit) bool {
		before := s.watches.ticks
		t.decide(l)
		conflict := s.propagate()
		// This is not yet the search, whose ticks set its schedule.
		s.sideWork, s.watches.ticks = s.sideWork+s.watches.ticks-before, before
		if s.spend(1); conflict != none {
			t.backtrack(t.level() - 1)
		}
		return conflict == none
	}
	for try := range lit(4) {
		limit := s.sideWork + int64(len(s.db.Words))
		for i := 1; s.sideWork < limit && len(t.lits) < vars; i++ {
			l := working.Positive([...]int{i, vars + 1 - i}[try/2]) ^ (1 - try%2)
			if !t.assigned(l) && !holds(l) && !holds(l.Not()) {
				break
			}
		}
		if len(t.lits) == vars {
			return true
		}
		t.backtrack(0)
	}
	return false
}

// learn adds the clause that analysis makes of a conflict, and jumps back to where it is unit.
func (s *Solver) learn(conflict ref) {
	s.stats.Conflicts++
	a, t := &s.analyzer, &s.trail
	a.analyze(conflict, s.modes.stable)
	s.sideWork += int64(2 * len(a.seen))
	if s.modes.conflict(a.glue); s.modes.stable {
		s.heap.bump(a.seen)
		sound := t.lits[:t.starts[t.level()-1]]
		s.phases.target.offer(sound)
		s.phases.best.offer(sound)
	} else {
		s.queue.bump(a.seen)
	}
	s.assert(s.derive(a.clause, conflict), learned|used|working.GlueInfo(a.glue), a.clause)
}

// assert adds a false clause whose first literal is alone at its highest level,
// and whose second is of the next level. It goes back there and makes the first true.
func (s *Solver) assert(n name, info lit, lits []lit) {
	if len(lits) < 2 {
		s.backtrack(0)
		s.store(n, 0, lits)
		return
	}
	s.backtrack(int(s.trail.of(lits[1]).level))
	c := s.db.Add(n, info, lits)
	s.watches.add(c, lits)
	s.trail.assign(lits[0], c)
}

// backtrack saves the phases of what it takes back, and lets that be decided again.
func (s *Solver) backtrack(level int) {
	for _, l := range s.trail.above(level) {
		if s.phases.saved[l>>1] = l.Sign(); s.modes.stable {
			s.heap.release(l.Var())
		} else {
			s.queue.release(l.Var())
		}
	}
	s.trail.backtrack(level)
}

// nextDecision returns an assumed literal that is not true, or else the choice
// of the present mode. It is 0 if all variables have values.
func (s *Solver) nextDecision() lit {
	// Each level so far has made one of them true, or they all are.
	for _, l := range s.assumed[min(s.trail.level(), len(s.assumed)):] {
		if !s.trail.isTrue(l) {
			return l
		}
	}
	if v := s.firstVariable(); v != 0 {
		return s.phases.choose(v, s.modes.stable)
	}
	return 0
}

func (s *Solver) firstVariable() int {
	if s.modes.stable {
		return s.heap.first(&s.trail)
	}
	return s.queue.first(&s.trail)
}

// restart keeps the decisions that would be made again at once (van der Tak et al., JSAT 2011).
func (s *Solver) restart() {
	s.stats.Restarts++
	next, level := s.firstVariable(), 0
	for ; level < s.trail.level(); level++ {
		v := s.trail.decision(level + 1).Var()
		if s.modes.stable && s.heap.scores[v] < s.heap.scores[next] ||
			!s.modes.stable && s.queue.links[v].stamp < s.queue.links[next].stamp {
			break
		}
	}
	s.backtrack(level)
}

// schedule says at how many conflicts each kind of upkeep is next due.
type schedule struct {
	reduce, rephase, simplify int64
	simplifications           int64
	vivified, walked          int64 // the ticks of propagation when these last ended
}

func newSchedule(pace int64) schedule {
	return schedule{reduce: pace, rephase: pace, simplify: 2 * pace}
}

// Where conflicts are slow, the first turn ends after so many ticks for each word of the clauses.
const firstTurn = 4

// maintain does one piece of upkeep, if any is due. All of it happens at level 0.
func (s *Solver) maintain() bool {
	due, now, pace := &s.schedule, s.stats.Conflicts, s.options.Pace
	switch {
	case now >= due.reduce:
		s.backtrack(0)
		s.reduce()
		due.reduce = now + int64(float64(pace)*math.Sqrt(float64(s.stats.Reductions)/4)) + 1
	case now >= due.simplify || due.simplifications == 0 && s.watches.ticks > firstTurn*int64(len(s.db.Words)+1<<16):
		s.backtrack(0)
		s.vivify((s.watches.ticks - due.vivified) / 8)
		if s.simplify != nil && !s.db.Refuted {
			s.tidy()
			if s.simplify(s.watches.ticks) {
				s.attach()
			}
			s.collect()
		}
		due.simplifications++
		due.simplify, due.vivified = now+pace*(2+due.simplifications), s.watches.ticks
	case now >= pace && s.watches.ticks >= s.modes.turnEnds:
		s.backtrack(0)
		s.modes.change(s.watches.ticks)
		s.phases.target.length, s.queue.cursor = 0, s.queue.front
		for v := s.db.Vars(); v > 0 && s.modes.stable; v-- {
			s.heap.release(v)
		}
	case now >= due.rephase && s.modes.stable:
		s.backtrack(0)
		s.phases.reset(func() {
			s.walk((s.watches.ticks - due.walked) / 12)
			due.walked = s.watches.ticks
		})
		due.rephase = now + pace*s.phases.resets
	default:
		return false
	}
	return true
}
