package cdcl

import (
	"cmp"
	"slices"
)

// Vivification (Luo et al., IJCAI 2017) makes a clause's literals false one by
// one. If propagation meets a conflict, or decides one of the others, the
// decisions behind that are a shorter clause.

// vivify tries the learned clauses of low glue, each once, for about so many ticks.
func (s *Solver) vivify(ticks int64) {
	a := &s.db.Arena
	var candidates []ref
	occurs := make([]int32, len(s.trail.values))
	for c := range a.Without(garbage | vivified) {
		if a.Has(c, learned) && a.Glue(c) <= midGlue && a.Size(c) > 2 {
			candidates = append(candidates, c)
			for _, l := range a.Lits(c) {
				occurs[l]++
			}
		}
	}
	slices.SortFunc(candidates, func(c, d ref) int { return cmp.Or(a.Glue(c)-a.Glue(d), cmp.Compare(d, c)) })
	limit := s.watches.ticks + ticks
	var lits []lit
	for _, c := range candidates {
		if s.spend(a.Size(c)); s.db.Refuted || s.watches.ticks > limit {
			break
		}
		a.Set(c, vivified)
		lits = append(lits[:0], a.Lits(c)...)
		slices.SortFunc(lits, func(k, l lit) int { return cmp.Or(cmp.Compare(occurs[l], occurs[k]), cmp.Compare(k, l)) })
		s.shorten(c, lits)
	}
}

// shorten replaces c if some of its literals, which lits has in the order to try them, are enough.
// It goes round Solver.backtrack, so that the phases and the orders stay as the search left them.
func (s *Solver) shorten(c ref, lits []lit) {
	t, e := &s.trail, &s.explainer
	if slices.ContainsFunc(lits, t.isTrue) {
		return
	}
	conflict := none
	var implied []lit
	for i := 0; conflict == none; i++ { // c itself makes the last literal true
		if l := lits[i]; t.isTrue(l) {
			conflict, implied = t.of(l).reason, lits[i:i+1]
		} else if !t.isFalse(l) {
			t.decide(l.Not())
			conflict = s.propagate()
		}
	}
	e.explain(conflict, implied, &s.db.Arena, t)
	t.backtrack(0)
	shorter := append(e.decisions, implied...)
	if len(shorter) == len(lits) {
		return
	}
	s.stats.Vivified++
	d := s.store(s.db.Trace.Add(shorter, e.hints), s.db.Info(c), shorter)
	if s.db.Set(c, garbage); len(shorter) > 1 {
		s.db.SetGlue(d, min(s.db.Glue(d), len(shorter)-1))
		s.watches.add(d, shorter)
	}
	s.propagate()
}
