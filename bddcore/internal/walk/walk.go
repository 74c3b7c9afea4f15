// Package walk looks for a model by local search (WalkSAT): it flips a variable
// of some false clause, again and again, until no clause is false.
//
// It complements BDDs, which compute all models at once and so can fail where
// models abound, as with n pigeons in n holes. It never shows that there is no
// model. Its random numbers have a fixed seed, so that runs repeat.
package walk

import (
	"math/rand/v2"
	"slices"

	"bdds/proofout"
)

// noise is the chance of a random flip when every flip would break a clause.
const noise = 0.4

type lit = proofout.Lit

type walker struct {
	formula proofout.Formula
	random  *rand.Rand
	value   []bool                // by variable
	occurs  [][]proofout.ClauseID // by index(literal)
	breaks  []int32               // by variable: the clauses in which it alone is true
	clauses []clause              // by id
	broken  []proofout.ClauseID   // the false clauses
}

type clause struct {
	trueLits int32
	trueVars proofout.Var // the XOR of their variables, so the variable if there is one
	place    int32        // in broken
}

func index(l lit) int {
	if l < 0 {
		return 2*int(l.Var()) + 1
	}
	return 2 * int(l)
}

// Search returns a model of f as a value for each variable, from index 1. It
// tells spend of its work, and goes on until it succeeds or spend returns an error.
// The formula must have no empty clause.
func Search(f proofout.Formula, spend func(work int) error) ([]bool, error) {
	w := &walker{
		formula: f,
		random:  rand.New(rand.NewPCG(1, 1)),
		value:   make([]bool, f.NumVars()+1),
		occurs:  make([][]proofout.ClauseID, 2*f.NumVars()+2),
		breaks:  make([]int32, f.NumVars()+1),
		clauses: make([]clause, f.Len()+1),
	}
	var lits []lit
	for id := proofout.ClauseID(1); int(id) <= f.Len(); id++ {
		lits = append(lits[:0], f.Clause(id)...)
		slices.Sort(lits)
		w.add(id, slices.Compact(lits))
		if err := spend(10 * len(lits)); err != nil {
			return nil, err
		}
	}
	for len(w.broken) > 0 {
		lits := f.Clause(w.broken[w.random.IntN(len(w.broken))])
		l := w.choose(lits)
		w.makeTrue(l)
		if err := spend(20 + len(lits) + 2*(len(w.occurs[index(l)])+len(w.occurs[index(-l)]))); err != nil {
			return nil, err
		}
	}
	return w.value, nil
}

// add enters a clause while all variables are false.
func (w *walker) add(id proofout.ClauseID, lits []lit) {
	w.markBroken(id)
	for _, l := range lits {
		w.occurs[index(l)] = append(w.occurs[index(l)], id)
		if l < 0 {
			w.gain(id, l.Var())
		}
	}
}

// choose picks the literal of a false clause to make true.
func (w *walker) choose(lits []lit) lit {
	best, ties := lits[0], 1
	for _, l := range lits[1:] {
		switch cost, least := w.breaks[l.Var()], w.breaks[best.Var()]; {
		case cost < least:
			best, ties = l, 1
		case cost == least:
			if ties++; w.random.IntN(ties) == 0 {
				best = l
			}
		}
	}
	if w.breaks[best.Var()] > 0 && w.random.Float64() < noise {
		return lits[w.random.IntN(len(lits))]
	}
	return best
}

func (w *walker) makeTrue(l lit) {
	v := l.Var()
	w.value[v] = l > 0
	for _, id := range w.occurs[index(l)] {
		w.gain(id, v)
	}
	for _, id := range w.occurs[index(-l)] {
		w.lose(id, v)
	}
}

// gain notes that a clause's literal of v has become true.
func (w *walker) gain(id proofout.ClauseID, v proofout.Var) {
	c := &w.clauses[id]
	switch c.trueLits {
	case 0:
		last := w.broken[len(w.broken)-1]
		w.broken[c.place], w.clauses[last].place = last, c.place
		w.broken = w.broken[:len(w.broken)-1]
		w.breaks[v]++
	case 1:
		w.breaks[c.trueVars]--
	}
	c.trueLits++
	c.trueVars ^= v
}

// lose notes that a clause's literal of v has become false.
func (w *walker) lose(id proofout.ClauseID, v proofout.Var) {
	c := &w.clauses[id]
	c.trueLits--
	c.trueVars ^= v
	switch c.trueLits {
	case 0:
		w.markBroken(id)
		w.breaks[v]--
	case 1:
		w.breaks[c.trueVars]++
	}
}

func (w *walker) markBroken(id proofout.ClauseID) {
	w.clauses[id].place = int32(len(w.broken))
	w.broken = append(w.broken, id)
}
