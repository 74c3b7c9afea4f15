package justify

import (
	"math"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Imply proves w from the proved BDDs u and v. If u ∧ v → w does not hold, it
// writes nothing and returns false with a counterexample.
func (j *Justifier) Imply(u, v, w kernel.Node) ([]Choice, bool) {
	if trivial(u, v, w) {
		return nil, true
	}
	j.plan.reset(0, math.MaxInt)
	root := j.plan.prove(u, v, w, false)
	if root == abandoned {
		return j.plan.counterexample(), false
	}
	if !j.isProved(w) {
		j.writeResult(u, v, w, root)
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

// Direct proves w without cuts. It must follow from u and v, as their conjunction
// does, and work is about the number of lemmas to expect.
func (j *Justifier) Direct(u, v, w kernel.Node, work int64) {
	if j.isProved(w) || trivial(u, v, w) {
		return
	}
	j.plan.reset(work, math.MaxInt)
	j.writeResult(u, v, w, j.plan.mustProve(u, v, w, false))
}

// mustProve is prove for a result of the kernel, with no budget.
func (p *plan) mustProve(u, v, w kernel.Node, cuts bool) ref {
	root := p.prove(u, v, w, cuts)
	if root == abandoned {
		panic("justify: the kernel's result does not follow")
	}
	return root
}

// writeResult writes the plan, derives w's unit clause from its root, and deletes the lemmas.
func (j *Justifier) writeResult(u, v, w kernel.Node, root ref) {
	j.define(w)
	first := j.writePlan()
	u, v = normal(u, v)
	j.beginUnit(Unit, w)
	for _, premise := range [...]kernel.Node{u, v} {
		if j.complement(premise) != w { // or else ¬w says as much
			j.hintProved(premise)
		}
	}
	j.hintLemma(root)
	last := j.log.Last()
	j.endUnit(w)
	j.deleteRange(first, last)
	if j.Trace != nil {
		j.trace(root, 0, make([]bool, len(j.plan.triples)))
	}
}

// writePlan is the paper's JustifyAnd and JustifyImplication. It writes each lemma in
// the two RUP steps of figure 5 or figure 9, or in one, and returns the number of the first.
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
	var room [4]proofout.Lit
	hints := j.hints
	for i := 1; i < len(triples); i++ {
		j.tick()
		t := &triples[i]
		lits, tag := j.appendTarget(room[:1], t), Lemma
		switch t.lastSide = low; {
		case t.cut:
			t.id, tag = triples[t.child[0]].id, Cut
		case t.closes(high):
			t.id = j.appendSide(hints[:0], t, high)[0]
		case t.closes(low):
			t.id, t.lastSide = j.appendSide(hints[:0], t, low)[0], high
		default:
			k := j.table
			lits[0] = -j.Numbers[min(k.Level(t.u), k.Level(t.v), k.Level(t.w))]
			hints = j.appendSide(hints[:0], t, high)
			t.id = j.log.Add(Half, lits, hints)
		}
		s := t.lastSide & 1
		if t.decide(j.Fold, 1+t.needs[s].count(), &triples[t.child[s]].lemma); t.ownStep {
			hints = j.appendSide(append(hints[:0], t.id), t, s)
			t.id = j.log.Add(tag, lits[1:], hints)
		}
	}
	j.hints = hints
	return first
}

// twoSteps tells whether the triple takes the paper's standard form, in which
// a first step proves x → (u ∧ v → w).
func (t *triple) twoSteps() bool { return !t.cut && !t.closes(high) && !t.closes(low) }

// appendTarget appends the literals ¬u ¬v w.
func (j *Justifier) appendTarget(lits []proofout.Lit, t *triple) []proofout.Lit {
	lits = append(lits, -j.defs[t.u].lit)
	if t.v != kernel.True {
		lits = append(lits, -j.defs[t.v].lit)
	}
	if t.w != kernel.False {
		lits = append(lits, j.defs[t.w].lit)
	}
	return lits
}

// hintLemma ends the open step with a lemma.
func (j *Justifier) hintLemma(r ref) {
	j.hints = j.appendLemma(j.hints[:0], r)
	for _, id := range j.hints {
		j.log.Hint(id)
	}
}

// appendLemma appends a lemma's id, or if it is folded, the hints that prove it.
func (j *Justifier) appendLemma(hints []proofout.ClauseID, r ref) []proofout.ClauseID {
	if r == tautology {
		return hints
	}
	t := &j.plan.triples[r]
	if hints = append(hints, t.id); t.ownStep {
		return hints
	}
	return j.appendSide(hints, t, t.lastSide)
}

// appendSide appends the hints for one side of a triple, the chain A_H of equation 1 or A_L
// of equation 2: its defining clauses, and then its lemma, as appendLemma does. The hints of a folded lemma still
// give new units, as they assign deeper levels than all hints before them.
func (j *Justifier) appendSide(hints []proofout.ClauseID, t *triple, s side) []proofout.ClauseID {
	defs, triples := j.defs, j.plan.triples
	for {
		// Which are needed is unpredictable, so each is stored, and the next may overwrite it.
		at := len(hints)
		hints = append(hints, 0, 0, 0, 0)
		room, n, r := (*[4]proofout.ClauseID)(hints[at:]), t.needs[s&1], t.child[s&1]
		room[0] = defs[t.u].down(s)
		room[n&downU] = defs[t.v].down(s)
		room[(n &^ upW).count()] = defs[t.w].up(s)
		if at += n.count(); r == tautology {
			return hints[:at]
		}
		t = &triples[r]
		if hints = append(hints[:at], t.id); t.ownStep {
			return hints
		}
		s = t.lastSide
	}
}
