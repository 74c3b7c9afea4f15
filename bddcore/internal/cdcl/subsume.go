package cdcl

import "slices"

// A clause subsumes those that have all its literals. If one of them is negated
// there, the resolvent subsumes that clause instead. Elimination looks for both
// from each new clause, among the occurrences of its rarest variable.

// subsume lets each fresh clause drop or shorten others.
func (e *eliminator) subsume() {
	a := &e.s.clauses
	occurrences := func(l lit) int { return len(e.occurs[l]) + len(e.occurs[l.not()]) }
	for len(e.fresh) > 0 && e.going() {
		c := e.fresh[len(e.fresh)-1]
		e.fresh = e.fresh[:len(e.fresh)-1]
		rarest := slices.MinFunc(a.lits(c), func(k, l lit) int { return occurrences(k) - occurrences(l) })
		if a.has(c, garbage) || occurrences(rarest) > maxOccurrences {
			continue
		}
		e.mark(c, true)
		for _, l := range [...]lit{rarest, rarest.not()} {
			for _, d := range e.live(l) {
				if d != c && !a.has(d, garbage) && a.size(d) >= a.size(c) {
					e.subsumeOne(c, d)
				}
			}
		}
		e.mark(c, false)
	}
}

// subsumeOne drops d if it has all literals of c, which must be marked. If it has
// one of them negated, their resolvent takes its place.
func (e *eliminator) subsumeOne(c, d ref) {
	e.s.spend(1)
	shared, clash := 0, 0
	for _, l := range e.s.clauses.lits(d) {
		if e.marked[l] {
			shared++
		} else if e.marked[l.not()] {
			clash = l.variable()
		}
	}
	switch missing := e.s.clauses.size(c) - shared; {
	case missing == 1 && clash != 0:
		e.resolve(c, d, clash)
		e.addResolvent(c, d)
		e.drop(d)
	case missing == 0:
		e.drop(d)
	}
}
