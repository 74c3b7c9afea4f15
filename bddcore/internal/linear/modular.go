package linear

import (
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/queue"
	"bdds/proofout"
)

// An echelon is Gaussian elimination modulo a number, under way. Each equation
// keeps its slot while other equations are added to it.
type echelon struct {
	plan    Plan
	slots   []slot
	holders [][]int32 // by variable: the slots that have it, and some that had
	count   []int32   // by variable: the slots that have it, dropped ones aside
	pivots  []pivot
	absurd  int32 // a slot with a contradiction, or -1
	budget  *budget
	buffer  []Term
}

type slot struct {
	row     Row
	node    node
	pivoted bool
	dropped bool
}

// A pivot is a variable, and the slot of the equation that defines it.
type pivot struct {
	v    proofout.Var
	slot int32
}

// newEchelon starts on those of the rows that imply equations modulo m.
func newEchelon(rows []Row, m int64, b *budget) *echelon {
	vars, _ := extent(rows)
	e := &echelon{count: make([]int32, vars), absurd: -1, budget: b}
	equations := 0
	for _, r := range rows {
		if r.modulo(m) {
			equations++
		}
	}
	e.plan = Plan{Modulus: m, leaves: make([]leaf, 0, equations), sums: make([]sum, 0, equations)}
	e.slots = make([]slot, 0, equations)
	for i, r := range rows {
		if !r.modulo(m) {
			continue
		}
		if r.Modulus != m {
			r = r.times(1, m)
		}
		e.plan.leaves = append(e.plan.leaves, leaf{i, r})
		e.slots = append(e.slots, slot{row: r, node: node(len(e.slots))})
		for _, t := range r.Terms {
			e.count[t.Var]++
		}
	}
	e.holders = holdersOf(e.plan.leaves, vars)
	return e
}

func anyVariable(proofout.Var) bool { return true }

// eliminate pivots on eligible variables until none is left or a contradiction
// shows. The shortest equation goes first, which keeps the system sparse. With
// keep, pivot equations stay and are reduced further, as in Gauss-Jordan
// elimination. It reports whether the budget sufficed.
func (e *echelon) eliminate(eligible func(proofout.Var) bool, keep bool) bool {
	var shortest queue.Min[int]
	for i, s := range e.slots {
		if !s.pivoted {
			shortest.Set(int32(i), len(s.row.Terms))
		}
	}
	for shortest.Len() > 0 {
		i, length := shortest.Pop()
		s := &e.slots[i]
		if s.pivoted {
			continue
		}
		t, found := e.choosePivot(i, eligible)
		if !found {
			if s.row.Contradicts() {
				e.absurd = i
				break
			}
			continue
		}
		s.pivoted, s.dropped = true, !keep
		e.pivots = append(e.pivots, pivot{t.Var, i})
		scale := e.plan.Modulus - inverse(t.Coef, e.plan.Modulus)
		for _, j := range e.holders[t.Var] {
			target := &e.slots[j]
			if j == i || target.dropped {
				continue
			}
			if c := target.row.Coef(t.Var); c != 0 {
				if !e.budget.spend(len(target.row.Terms) + length) {
					return false
				}
				e.addTo(j, reduce(c*scale, e.plan.Modulus), s)
				shortest.Set(j, len(target.row.Terms))
			}
		}
		if !keep {
			for _, t := range s.row.Terms {
				e.count[t.Var]--
			}
		}
	}
	return true
}

// choosePivot picks, after Markowitz, the variable of slot i that the fewest
// equations have, and among those the one with the shortest other equation.
func (e *echelon) choosePivot(i int32, eligible func(proofout.Var) bool) (best Term, found bool) {
	var bestCount, bestOther int
	for _, t := range e.slots[i].row.Terms {
		count, other := int(e.count[t.Var]), 0
		if found && count > bestCount || !eligible(t.Var) || t.Coef != 1 && gcd(t.Coef, e.plan.Modulus) != 1 {
			continue
		}
		if count == 2 {
			e.holders[t.Var] = slices.DeleteFunc(e.holders[t.Var], func(j int32) bool { return e.slots[j].dropped })
			for _, j := range e.holders[t.Var] {
				if j != i {
					other = len(e.slots[j].row.Terms)
				}
			}
		}
		if !found || count < bestCount || other < bestOther {
			best, bestCount, bestOther, found = t, count, other, true
		}
	}
	return best, found
}

// addTo adds factor times the equation of source to that of slot j.
func (e *echelon) addTo(j int32, factor int64, source *slot) {
	target := &e.slots[j]
	old := target.row.Terms
	for _, t := range source.row.Terms {
		for len(old) > 0 && old[0].Var < t.Var {
			old = old[1:]
		}
		var before int64
		if len(old) > 0 && old[0].Var == t.Var {
			before = old[0].Coef
		}
		switch after := reduce(before+factor*t.Coef, e.plan.Modulus); {
		case before == 0 && after != 0:
			e.count[t.Var]++
			e.holders[t.Var] = append(e.holders[t.Var], j)
		case before != 0 && after == 0:
			e.count[t.Var]--
		}
	}
	row := target.row.plus(factor, source.row, e.buffer)
	e.buffer = row.Terms
	if int(target.node) < len(e.plan.leaves) {
		target.row.Terms = nil // a leaf's terms are not ours to overwrite
	}
	row.Terms = append(target.row.Terms[:0], row.Terms...)
	target.row, target.node = row, e.plan.add(target.node, source.node, factor)
}

// refutation traces the contradiction back to a multiple of each given row, and
// plans their sum afresh. Elimination may have used a row many times; the new
// plan uses it once.
func (e *echelon) refutation() *Plan {
	m, first := e.plan.Modulus, len(e.plan.leaves)
	multiple := make([]int64, first+len(e.plan.sums))
	multiple[e.slots[e.absurd].node] = 1
	for k, s := range slices.Backward(e.plan.sums) {
		multiple[s.a] = reduce(multiple[s.a]+multiple[first+k], m)
		multiple[s.b] = reduce(multiple[s.b]+multiple[first+k]*s.factor, m)
	}
	leaves := make([]leaf, 0, first)
	for i, l := range e.plan.leaves {
		if multiple[i] > 1 {
			l.row = l.row.times(multiple[i], m)
		}
		if multiple[i] > 0 {
			leaves = append(leaves, l)
		}
	}
	return sumByNeighbours(leaves, m, e.budget.allow(summationWork))
}

// substitute gives the pivots of a system modulo 2 the values that their
// equations demand, the last pivot first.
func (e *echelon) substitute(values []bool) {
	for _, p := range slices.Backward(e.pivots) {
		if !e.slots[p.slot].row.Holds(values) {
			values[p.v] = !values[p.v]
		}
	}
}

// A Projection is a system of equations modulo 2 with some variables eliminated.
type Projection struct {
	// Plan derives the equations that remain, or a contradiction alone.
	Plan *Plan
	// Definitions are the equations that were dropped, in that order. Each has a
	// variable that no later one has, nor any that remains.
	Definitions []Definition
}

// A Definition is an equation that gives a variable's value from the others'.
type Definition struct {
	Var proofout.Var
	Row Row
}

// Project eliminates the internal variables from rows that all imply equations
// modulo 2. With jordan it goes on until each remaining equation has a variable
// of its own. Without, it gives up with nil if the equations grow dense.
func Project(rows []Row, internal func(proofout.Var) bool, jordan bool, meter halt.Meter) *Projection {
	_, terms := extent(rows)
	e := newEchelon(rows, 2, &budget{modularWork + workPerTerm*int64(terms), meter})
	if jordan {
		e.budget.left = math.MaxInt64
	}
	if !e.eliminate(internal, false) || jordan && e.absurd < 0 && !e.eliminate(anyVariable, true) {
		return nil
	}
	if e.absurd >= 0 {
		if plan := e.refutation(); plan != nil {
			return &Projection{Plan: plan}
		}
		e.plan.results = []node{e.slots[e.absurd].node}
		return &Projection{Plan: &e.plan}
	}
	projection := &Projection{Plan: &e.plan}
	for _, p := range e.pivots {
		if s := e.slots[p.slot]; s.dropped {
			projection.Definitions = append(projection.Definitions, Definition{p.v, s.row})
		}
	}
	for _, s := range e.slots {
		if !s.dropped && len(s.row.Terms) > 0 {
			e.plan.results = append(e.plan.results, s.node)
		}
	}
	return projection
}
