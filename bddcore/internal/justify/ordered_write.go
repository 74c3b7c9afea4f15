package justify

import (
	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// writeLearned writes the lemmas as writePlan does, derives w's unit clause, and deletes them.
func (j *Justifier) writeLearned(w kernel.Node, root ref) {
	o := &j.ordered
	j.cover()
	j.define(w)
	first := j.log.Last() + 1
	for r := 1; r < len(o.lemmas); r++ {
		j.tick()
		l := &o.lemmas[r]
		// A branch with no lemma is one clause, which gives the variable's value by unit propagation.
		if l.lastSide = low; l.branches[low].lemma == tautology {
			l.lastSide = high
		}
		j.hints = j.appendBranch(j.hints[:0], l, 1-l.lastSide)
		if l.id = j.hints[0]; l.branches[1-l.lastSide].lemma != tautology {
			l.id = j.log.Add(Case, j.learnedClause(l), j.hints)
		}
		if l.decide(true, 2, &o.lemmas[l.branches[l.lastSide].lemma].lemma); l.ownStep {
			j.hints = j.appendBranch(append(j.hints[:0], l.id), l, l.lastSide)
			l.id = j.log.Add(Case, j.learnedClause(l)[1:], j.hints)
		}
	}
	last, l := j.log.Last(), &o.lemmas[root]
	j.beginUnit(Cases, w)
	for _, id := range j.appendBranch(append(j.hints[:0], l.id), l, l.lastSide) {
		j.log.Hint(id)
	}
	j.endUnit(w)
	j.deleteRange(first, last)
}

// learnedClause returns ¬x for the variable that l splits on, and then l's literals.
func (j *Justifier) learnedClause(l *learned) []proofout.Lit {
	o := &j.ordered
	o.step = append(o.step[:0], -j.Numbers[l.level])
	for _, lit := range o.lits[l.context.from:l.context.to] {
		number := j.Numbers[lit.Level()]
		if !lit.Positive() {
			number = -number
		}
		o.step = append(o.step, number)
	}
	if l.node != kernel.False {
		o.step = append(o.step, j.defs[l.node].lit)
	}
	o.step = append(o.step, j.Guards...)
	return o.step
}

// appendBranch is appendSide for a learned lemma.
func (j *Justifier) appendBranch(hints []proofout.ClauseID, l *learned, s side) []proofout.ClauseID {
	for {
		b := &l.branches[s]
		if b.up {
			hints = append(hints, j.defs[l.node].up(s))
		} else if b.clause != 0 {
			hints = append(hints, j.ordered.clauses[b.clause].id)
		}
		if b.lemma == tautology {
			return hints
		}
		l = &j.ordered.lemmas[b.lemma]
		if hints = append(hints, l.id); l.ownStep {
			return hints
		}
		s = l.lastSide
	}
}
