package justify

import (
	"math"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Imply proves w from the proved BDDs u and v; work is a guess at the number
// of lemmas. If u ∧ v → w does not hold, it writes nothing and returns false
// with a counterexample.
func (j *Justifier) Imply(u, v, w kernel.Node, work int64) ([]Choice, bool) {
	if trivial(u, v, w) {
		return nil, true
	}
	j.plan.reset(work, math.MaxInt)
	root := j.plan.prove(u, v, w, false)
	if root == abandoned {
		return j.plan.counterexample(), false
	}
	if !j.settled(w) {
		j.conclude(u, v, w, root)
	}
	return nil, true
}

// Refute looks for a counterexample to u ∧ v → w, and writes nothing.
func (j *Justifier) Refute(u, v, w kernel.Node) ([]Choice, bool) {
	if trivial(u, v, w) {
		return nil, false
	}
	j.plan.reset(0, math.MaxInt)
	if j.plan.prove(u, v, w, false) != abandoned {
		return nil, false
	}
	return j.plan.counterexample(), true
}

func (p *plan) counterexample() []Choice {
	path := slices.Clone(p.path)
	slices.Reverse(path)
	return path
}

// And proves w, which the kernel found to be u ∧ v with this much work.
func (j *Justifier) And(u, v, w kernel.Node, work int64) {
	if j.settled(w) {
		return
	}
	if _, ok := j.Imply(u, v, w, work); !ok {
		panic("justify: the kernel's result does not follow")
	}
}

// AndExists proves w, the kernel's latest AndExists, of u and v.
//
// Proving u ∧ v → w straight never mentions the scaffolding, but a pair may
// meet many nodes of w. With cuts the cost is known from the kernel's. So the
// straight way is planned first, and given up once it is the dearer.
func (j *Justifier) AndExists(u, v, w kernel.Node, cost kernel.Cost) {
	if j.settled(w) {
		return
	}
	j.plan.reset(cost.Calls, int(cost.Calls+2*cost.Joins)+cost.Made+smallPlan)
	root := j.plan.prove(u, v, w, false)
	if root == abandoned {
		j.plan.reset(cost.Calls+cost.Joins, math.MaxInt)
		root = j.plan.prove(u, v, w, true)
	}
	if root == abandoned {
		panic("justify: the kernel's result does not follow")
	}
	j.conclude(u, v, w, root)
}

// smallPlan is a size up to which cuts are not worth their strangeness to a reader.
const smallPlan = 32

// conclude writes the plan, derives w's unit clause from its root, and deletes the lemmas.
func (j *Justifier) conclude(u, v, w kernel.Node, root ref) {
	j.cover()
	j.define(w)
	first := j.writePlan()
	u, v = normal(u, v)
	j.beginUnit(Unit, w)
	j.hintProved(u)
	j.hintProved(v)
	j.hintLemma(root)
	last := j.log.Last()
	j.endUnit(w)
	j.deleteRange(first, last)
	if j.Trace != nil {
		j.trace(root, 0, make([]bool, len(j.plan.triples)))
	}
}

// writePlan writes the lemmas, and returns the number of the first.
func (j *Justifier) writePlan() proofout.ClauseID {
	triples := j.plan.triples
	if j.plan.cuts > 0 {
		// Definitions go first, so that the lemmas are one range to delete.
		for i := range triples {
			if t := &triples[i]; t.cut {
				j.define(triples[t.child[0]].u)
			}
		}
	}
	first := j.log.Last() + 1
	for i := 1; i < len(triples); i++ {
		j.tick()
		t := &triples[i]
		if t.twoSteps() {
			k := j.table
			j.log.Begin(Half)
			j.log.Lit(-j.Numbers[min(k.Level(t.u), k.Level(t.v), k.Level(t.w))])
			j.target(t)
			j.hintLemma(j.hintSide(t, high))
			t.id = j.log.End()
		}
		if t.shared = t.shared || !j.Fold; t.shared {
			tag := Lemma
			if t.cut {
				tag = Cut
			}
			j.log.Begin(tag)
			j.target(t)
			j.hintLemma(j.hintBody(t))
			t.id = j.log.End()
		}
	}
	return first
}

// twoSteps tells whether the triple takes the paper's standard form, in which
// a first step proves x → (u ∧ v → w).
func (t *triple) twoSteps() bool { return !t.cut && !t.closes(high) && !t.closes(low) }

// target gives the open step the literals ¬u ¬v w.
func (j *Justifier) target(t *triple) {
	j.log.Lit(-j.defs[t.u].lit)
	if t.v != kernel.True {
		j.log.Lit(-j.defs[t.v].lit)
	}
	if t.w != kernel.False {
		j.log.Lit(j.defs[t.w].lit)
	}
	j.log.Hints()
}

// hintLemma ends the open step with a lemma: its number, or if it is folded,
// the hints that would have proved it. Those still give new units, as they
// speak of deeper levels than all hints before them.
func (j *Justifier) hintLemma(r ref) {
	for r != tautology {
		t := &j.plan.triples[r]
		if t.shared {
			j.log.Hint(t.id)
			return
		}
		r = j.hintBody(t)
	}
}

// hintBody gives the hints of a triple's last step, and returns the lemma that must follow them.
func (j *Justifier) hintBody(t *triple) ref {
	switch {
	case t.cut:
		j.log.Hint(j.plan.triples[t.child[0]].id)
		return t.child[1]
	case t.closes(high):
		j.hintSide(t, high)
	case t.closes(low):
		j.hintSide(t, low)
		return j.hintSide(t, high)
	default:
		j.log.Hint(t.id) // still the first step's
	}
	return j.hintSide(t, low)
}

// hintSide gives the defining clauses of one side, and returns its lemma.
func (j *Justifier) hintSide(t *triple, s side) ref {
	n := t.needs[s&1]
	if n&downU != 0 {
		j.log.Hint(j.defs[t.u].down(s))
	}
	if n&downV != 0 {
		j.log.Hint(j.defs[t.v].down(s))
	}
	if n&upW != 0 {
		j.log.Hint(j.defs[t.w].up(s))
	}
	return t.child[s&1]
}
