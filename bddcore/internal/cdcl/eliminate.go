package cdcl

import (
	"cmp"
	"slices"
)

// Bounded variable elimination (Eén and Biere, SAT 2005) replaces the clauses of
// a variable by their resolvents, if those are hardly more.

const (
	maxOccurrences = 200 // of a literal that is eliminated, or searched for subsumed clauses
	maxResolvent   = 50
	maxGrowth      = 16      // clauses that an elimination may add
	leastEffort    = 1 << 22 // ticks
)

// removed is what elimination keeps from one round to the next.
type removed struct {
	forbidden bool  // clauses over any variable may yet be added
	clauses   []lit // those taken out: each with its pivot first, and followed by its length
	growth    int   // the clauses that an elimination may add, raised after each complete round
	ended     int64 // the ticks of propagation when the last round ended
	cost      int64 // and those that it took
}

// extend gives the eliminated variables values that satisfy the clauses taken out.
func (r *removed) extend(values []bool) {
	for rest := r.clauses; len(rest) > 0; {
		end := len(rest) - 1
		lits := rest[end-int(rest[end]) : end]
		if !slices.ContainsFunc(lits, func(l lit) bool { return values[l>>1] == (l.sign() > 0) }) {
			values[lits[0]>>1] = lits[0].sign() > 0
		}
		rest = rest[:end-len(lits)]
	}
}

// An eliminator is one round. It works on occurrence lists, with no watches, so
// the units that it finds are propagated only when it ends.
type eliminator struct {
	s       *Solver
	occurs  [][]ref // by literal: the clauses that are not learned, garbage included
	marked  []bool  // by literal
	gone    []bool  // by variable
	touched []bool  // by variable: its clauses have changed since it was tried
	fresh   []ref   // clauses that may subsume others
	gate    []ref   // the clauses that define the variable in hand
	lits    []lit
	limit   int64
}

// eliminate runs a round, unless the last took more than a tenth of the search since.
func (s *Solver) eliminate() {
	r, a := &s.removed, &s.clauses
	effort := (s.watches.ticks - r.ended) / 10
	if r.forbidden || s.refuted || r.growth > maxGrowth && effort < 4*r.cost || effort < r.cost/2 {
		return
	}
	s.clean()
	before, vars := s.sideWork, s.problem.Vars
	e := &eliminator{
		s: s, occurs: make([][]ref, 2*vars+2), marked: make([]bool, 2*vars+2), gone: make([]bool, vars+1), touched: make([]bool, vars+1),
		limit: before + max(effort, leastEffort) + 2*int64(len(a.words)),
	}
	for c := range a.without(garbage | learned) {
		e.connect(c)
	}
	for e.subsume(); e.going() && e.tryTouched(); {
	}
	if e.going() {
		r.growth = max(1, 2*min(r.growth, maxGrowth))
	}
	for c := range a.without(garbage) {
		if slices.ContainsFunc(a.lits(c), func(l lit) bool { return e.gone[l>>1] }) {
			a.set(c, garbage)
		}
	}
	s.collect()
	r.ended, r.cost = s.watches.ticks, s.sideWork-before
}

func (e *eliminator) going() bool { return !e.s.refuted && e.s.sideWork < e.limit }

func (e *eliminator) connect(c ref) {
	lits := e.s.clauses.lits(c)
	if e.s.spend(len(lits)); len(lits) < 2 {
		return
	}
	for _, l := range lits {
		e.occurs[l], e.touched[l>>1] = append(e.occurs[l], c), true
	}
	e.fresh = append(e.fresh, c)
}

func (e *eliminator) drop(c ref) {
	e.s.clauses.set(c, garbage)
	for _, l := range e.s.clauses.lits(c) {
		e.touched[l>>1] = true
	}
}

// live returns the clauses that have l.
func (e *eliminator) live(l lit) []ref {
	e.s.spend(1 + len(e.occurs[l])/2)
	e.occurs[l] = slices.DeleteFunc(e.occurs[l], func(c ref) bool { return e.s.clauses.has(c, garbage) })
	return e.occurs[l]
}

func (e *eliminator) mark(c ref, marked bool) {
	for _, l := range e.s.clauses.lits(c) {
		e.marked[l] = marked
	}
}

// resolve leaves in e.lits the resolvent on a variable of d and of c, which must
// be marked. It reports whether that is no tautology.
func (e *eliminator) resolve(c, d ref, pivot int) bool {
	e.s.spend(1)
	e.lits = e.lits[:0]
	for _, l := range e.s.clauses.lits(d) {
		switch {
		case l.variable() == pivot || e.marked[l]:
		case e.marked[l.not()]:
			return false
		default:
			e.lits = append(e.lits, l)
		}
	}
	for _, l := range e.s.clauses.lits(c) {
		if l.variable() != pivot {
			e.lits = append(e.lits, l)
		}
	}
	return true
}

// addResolvent adds what resolve has left.
func (e *eliminator) addResolvent(c, d ref) {
	if s := e.s; !s.refuted {
		e.connect(s.store(s.trace.add(e.lits, []name{s.clauses.name(c), s.clauses.name(d)}), 0, e.lits))
	}
}

// tryTouched tries the variables with the fewest resolvents first, and reports whether there were any.
func (e *eliminator) tryTouched() bool {
	type candidate struct{ v, pairs int }
	var candidates []candidate
	for v, touched := range e.touched {
		if l := positive(v); touched && !e.gone[v] {
			candidates = append(candidates, candidate{v, len(e.live(l)) * len(e.live(l.not()))})
		}
	}
	e.s.spend(len(e.touched) / 16)
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(a.pairs-b.pairs, a.v-b.v) })
	for i := 0; i < len(candidates) && e.going(); i++ {
		e.touched[candidates[i].v] = false
		e.try(positive(candidates[i].v))
	}
	return len(candidates) > 0
}

// try eliminates the variable of l if that is within the bounds.
func (e *eliminator) try(l lit) {
	s := e.s
	with, against := e.live(l), e.live(l.not())
	if s.trail.assigned(l) || max(len(with), len(against)) > maxOccurrences {
		return
	}
	e.findGate(l)
	room := len(with) + len(against) + min(s.removed.growth, maxGrowth)
	fits := func(ref, ref) bool {
		room--
		return room >= 0 && len(e.lits) <= maxResolvent
	}
	if !e.resolvents(l, fits) {
		return
	}
	e.resolvents(l, func(c, d ref) bool {
		e.addResolvent(c, d)
		return true
	})
	for _, pivot := range [...]lit{l, l.not()} {
		for _, c := range e.occurs[pivot] {
			lits := s.clauses.lits(c)
			lits[slices.Index(lits, pivot)], lits[0] = lits[0], pivot
			s.removed.clauses = append(append(s.removed.clauses, lits...), lit(len(lits)))
			e.drop(c)
		}
	}
	s.stats.Eliminated++
	e.gone[l>>1] = true
	s.trail.assign(l, none) // no clause has it any more, and so it is never decided
	e.subsume()
}

// findGate looks for the clauses of k ↔ a ∧ b ∧ …, where k is l or its negation.
func (e *eliminator) findGate(l lit) {
	a := &e.s.clauses
	e.gate = e.gate[:0]
	for _, k := range [...]lit{l, l.not()} {
		binaries := slices.DeleteFunc(slices.Clone(e.occurs[k.not()]), func(c ref) bool { return a.size(c) > 2 })
		for _, c := range binaries {
			e.mark(c, true)
		}
		i := slices.IndexFunc(e.occurs[k], func(c ref) bool {
			return !slices.ContainsFunc(a.lits(c), func(m lit) bool { return !e.marked[m.not()] })
		})
		for _, c := range binaries {
			e.mark(c, false)
			if lits := a.lits(c); i >= 0 && slices.Contains(a.lits(e.occurs[k][i]), lits[0]^lits[1]^k) {
				e.gate = append(e.gate, c)
			}
		}
		if i >= 0 {
			e.gate = append(e.gate, e.occurs[k][i])
			return
		}
	}
}

// resolvents calls visit with each resolvent on l in e.lits, for as long as that returns true.
// If l has a gate, those of two clauses outside it follow from the others, and are left out.
func (e *eliminator) resolvents(l lit, visit func(c, d ref) bool) (all bool) {
	for _, c := range e.occurs[l] {
		outside := len(e.gate) > 0 && !slices.Contains(e.gate, c)
		e.mark(c, true)
		stopped := slices.ContainsFunc(e.occurs[l.not()], func(d ref) bool {
			return (!outside || slices.Contains(e.gate, d)) && e.resolve(c, d, l.variable()) && !visit(c, d)
		})
		if e.mark(c, false); stopped {
			return false
		}
	}
	return true
}
