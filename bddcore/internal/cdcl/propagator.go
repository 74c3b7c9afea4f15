package cdcl

import (
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A Propagator finds the hints of steps that its caller chooses. It numbers
// its clauses from 0, and keeps no value from one call to the next. The zero value is empty.
type Propagator struct {
	clauses   arena
	trail     trail
	watches   watches
	explainer explainer
	count     int
	short     []ref // the clauses with fewer than two literals
	lits      []lit

	steps     []Step
	stepLits  []cnf.Lit
	stepHints []int
}

// A Step is a clause that follows by reverse unit propagation. Its hints number
// the Propagator's clauses from 0, and the steps after them.
type Step struct {
	Lits  []cnf.Lit
	Hints []int
}

// A Unit is a literal that became true, and the number of the clause that forced it.
type Unit struct {
	Lit    cnf.Lit
	Reason int // -1 if it was assumed
}

// Reset removes all clauses, and keeps the memory.
func (p *Propagator) Reset() {
	for c := range p.clauses.Without(garbage) {
		for _, l := range p.clauses.Lits(c) {
			p.watches.lists[l] = p.watches.lists[l][:0]
		}
	}
	p.clauses.Reset()
	p.count, p.short = 0, p.short[:0]
}

// Len counts the clauses added.
func (p *Propagator) Len() int { return p.count }

// Add appends a clause.
func (p *Propagator) Add(clause ...cnf.Lit) {
	lits := p.internal(clause)[:0]
	seen := p.trail.values // which are all 0 between calls
	for _, l := range p.lits {
		if seen[l] == 0 {
			lits, seen[l] = append(lits, l), 1
		}
	}
	for _, l := range lits {
		seen[l] = 0
	}
	if c := p.store(lits); len(lits) < 2 {
		p.short = append(p.short, c)
	} else {
		p.watches.add(c, lits)
	}
}

func (p *Propagator) store(lits []lit) ref {
	if p.count++; p.count == 1 {
		p.clauses.Reset()
	}
	return p.clauses.Add(name(p.count-1), 0, lits)
}

// internal converts literals, until its next call, and makes room for their variables.
func (p *Propagator) internal(lits []cnf.Lit) []lit {
	p.lits = working.AppendLits(p.lits[:0], lits)
	for _, l := range p.lits {
		if v := l.Var(); v >= len(p.trail.vars) {
			p.trail.reserve(v)
			p.watches.reserve(v)
			p.explainer.reserve(v)
		}
	}
	return p.lits
}

// falsify makes a clause false, at level 1, and returns the conflict that follows, or none.
func (p *Propagator) falsify(clause []cnf.Lit) ref {
	t := &p.trail
	t.openLevel()
	for _, l := range p.internal(clause) {
		t.assign(l.Not(), none)
	}
	for _, c := range p.short {
		if lits := p.clauses.Lits(c); len(lits) == 0 || t.isFalse(lits[0]) {
			return c
		} else if !t.isTrue(lits[0]) {
			t.assign(lits[0], c)
		}
	}
	return p.watches.propagate(&p.clauses, t)
}

// Derive assumes that target, whose variables are distinct, is false. On a
// conflict it returns the clauses that led there, in the order in which they
// became unit. Otherwise it returns no hints, and all that propagation found.
func (p *Propagator) Derive(target []cnf.Lit) (hints []int, stuck []Unit) {
	t := &p.trail
	defer t.backtrack(0)
	conflict := p.falsify(target)
	if conflict == none {
		for _, l := range t.lits {
			unit := Unit{l.Dimacs(), -1}
			if reason := t.of(l).reason; reason != none {
				unit.Reason = int(p.clauses.Name(reason))
			}
			stuck = append(stuck, unit)
		}
		return nil, stuck
	}
	p.explainer.explain(conflict, nil, &p.clauses, t)
	slices.SortFunc(p.explainer.implied, t.latestFirst)
	for _, l := range slices.Backward(p.explainer.implied) {
		hints = append(hints, int(p.clauses.Name(t.of(l).reason)))
	}
	return append(hints, int(p.clauses.Name(conflict))), nil
}

// A Limit bounds the steps of Split, and the ticks of its propagation.
type Limit struct{ Steps, Work int }

// Split derives the clause goal by splitting on the literals of cases, in their
// order. There is one step for each case that ends in a conflict: the opposites
// of the decisions behind that, the latest first, and then goal. If some case
// ends in no conflict, it returns no steps and open. At the limit it returns neither.
// The steps hold until the next call. tick is called once a step.
func (p *Propagator) Split(goal, cases []cnf.Lit, limit Limit, tick func()) (steps []Step, open bool) {
	t, e := &p.trail, &p.explainer
	defer func(count, words int) {
		t.backtrack(0)
		p.count, p.clauses.Words = count, p.clauses.Words[:words]
	}(p.count, len(p.clauses.Words))
	p.internal(cases)
	p.steps, p.stepLits, p.stepHints, p.watches.ticks = p.steps[:0], p.stepLits[:0], p.stepHints[:0], 0
	conflict := p.falsify(goal)
	assumed := p.lits
	decided := make([]int, 0, 16) // the index in cases of each level above 1
	for next := 0; p.watches.ticks < int64(limit.Work) && len(p.steps) < limit.Steps; conflict = p.watches.propagate(&p.clauses, t) {
		if conflict == none {
			for next < len(cases) && t.assigned(working.LitOf(cases[next])) {
				next++
			}
			if next == len(cases) {
				return nil, true
			}
			decided = append(decided, next)
			t.decide(working.LitOf(cases[next]))
			continue
		}
		tick()
		e.explain(conflict, assumed, &p.clauses, t)
		slices.SortFunc(e.decisions, t.latestFirst)
		clause := append(e.decisions, assumed...)
		if p.addStep(clause, e.hints); len(e.decisions) == 0 {
			return p.steps, false
		}
		// Go back to the last decision that the conflict needed, and take its
		// opposite. The step is only its reason, and is not watched.
		level := int(t.of(clause[0]).level) - 1
		t.backtrack(level)
		decided, next = decided[:level-1], decided[level-1]
		t.assign(clause[0], p.store(clause))
	}
	return nil, false
}

func (p *Propagator) addStep(lits []lit, hints []name) {
	firstLit, firstHint := len(p.stepLits), len(p.stepHints)
	for _, l := range lits {
		p.stepLits = append(p.stepLits, l.Dimacs())
	}
	for _, n := range hints {
		p.stepHints = append(p.stepHints, int(n))
	}
	p.steps = append(p.steps, Step{p.stepLits[firstLit:], p.stepHints[firstHint:]})
}
