package cdcl

import (
	"math/rand/v2"
	"slices"
)

// Local search, as in probSAT (Balint and Schöning, SAT 2012), takes a false
// clause and flips one of its variables at random, the more likely the fewer
// clauses that breaks. It proves nothing, and only gives the search its phases.

type walker struct {
	clauses [][]lit
	first   []int32 // by literal: where its occurrences begin
	occurs  []int32
	values  []int8  // by variable
	counts  []int32 // by clause: its true literals
	broken  []int32 // the false clauses
	places  []int32 // by false clause: its index in broken
	odds    []uint64
	random  *rand.Rand
	ticks   int
}

// reward is the ticks that a walk gets back for each new record, so that it goes on while it gains.
const reward = 1000

// walk sets the saved phases to the best assignment that it meets in about so many ticks.
func (s *Solver) walk(allowed int64) {
	allowed += int64(len(s.db.Words) / 8) // setting up takes longer than that
	ticks := allowed
	s.tidy()
	s.collect()
	best := s.phases.saved
	w := newWalker(&s.db.Arena, slices.Clone(best), uint64(s.phases.resets))
	least := len(w.broken)
	var flipped []lit // since best
	for len(w.broken) > 0 && ticks > 0 && !s.db.Refuted {
		l := w.pick(w.clauses[w.broken[w.random.IntN(len(w.broken))]])
		if flipped = append(flipped, l); w.flip(l) < least {
			for _, l := range flipped {
				best[l>>1] = l.Sign()
			}
			least, flipped, ticks = len(w.broken), flipped[:0], min(ticks+reward, allowed)
		}
		s.spend(w.ticks)
		ticks, w.ticks = ticks-int64(w.ticks), 0
	}
}

func newWalker(a *arena, values []int8, seed uint64) *walker {
	w := &walker{values: values, first: make([]int32, 2*len(values)+1), random: rand.New(rand.NewPCG(seed, 0))}
	for c := range a.Without(garbage | learned) {
		if lits := a.Lits(c); len(lits) > 1 {
			w.clauses = append(w.clauses, lits)
			for _, l := range lits {
				w.first[l]++
			}
		}
	}
	for l := 1; l < len(w.first); l++ {
		w.first[l] += w.first[l-1]
	}
	w.occurs = make([]int32, w.first[len(w.first)-1])
	w.counts, w.places = make([]int32, len(w.clauses)), make([]int32, len(w.clauses))
	for c, lits := range w.clauses {
		for _, l := range lits {
			w.first[l]--
			if w.occurs[w.first[l]] = int32(c); values[l>>1] == l.Sign() {
				w.counts[c]++
			}
		}
		if w.counts[c] == 0 {
			w.markBroken(int32(c))
		}
	}
	// Each clause that a flip breaks divides its odds by a base that suits the clauses' length.
	tenths := [...]uint64{20, 20, 20, 25, 29, 37, 51, 74}
	base := tenths[min((2*len(w.occurs)/max(len(w.clauses), 1)+1)/2, len(tenths)-1)]
	for odds := uint64(1) << 32; odds > 0; odds = odds * 10 / base {
		w.odds = append(w.odds, odds)
	}
	return w
}

func (w *walker) occurrences(l lit) []int32 { return w.occurs[w.first[l]:w.first[l+1]] }

func (w *walker) markBroken(c int32) {
	w.places[c], w.broken = int32(len(w.broken)), append(w.broken, c)
}

// pick draws a literal of a false clause.
func (w *walker) pick(lits []lit) (picked lit) {
	var total uint64
	for _, l := range lits {
		breaks, holders := 0, w.occurrences(l.Not())
		for _, c := range holders {
			if w.counts[c] == 1 {
				breaks++
			}
		}
		w.ticks += 1 + len(holders)/8
		odds := w.odds[min(breaks, len(w.odds)-1)]
		if total += odds; w.random.Uint64N(total) < odds {
			picked = l
		}
	}
	return picked
}

// flip makes l true, and returns the number of false clauses.
func (w *walker) flip(l lit) int {
	w.values[l>>1] = l.Sign()
	for _, c := range w.occurrences(l) {
		if w.counts[c]++; w.counts[c] == 1 {
			last := w.broken[len(w.broken)-1]
			w.broken[w.places[c]], w.places[last] = last, w.places[c]
			w.broken = w.broken[:len(w.broken)-1]
		}
	}
	for _, c := range w.occurrences(l.Not()) {
		if w.counts[c]--; w.counts[c] == 0 {
			w.markBroken(c)
		}
	}
	w.ticks += 2 + (len(w.occurrences(l))+len(w.occurrences(l.Not())))/8
	return len(w.broken)
}
