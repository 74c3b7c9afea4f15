package justify

import (
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Under a supposition, each step that rests on a clause of the working formula or on a unit
// also holds the negated guards. A guard is true when such a step is checked, so its hints
// stay as they are. Definitions and the lemmas between nodes hold anyway, and have no guard.

// guarded may return its argument.
func (j *Justifier) guarded(lits []proofout.Lit) []proofout.Lit {
	return append(slices.Clip(lits), j.Guards...)
}

// endLits ends the literals of an open step that needs the guards.
func (j *Justifier) endLits() {
	for _, lit := range j.Guards {
		j.log.Lit(lit)
	}
	j.log.Hints()
}

// Extend writes a defining clause, which is blocked on its first literal.
func (j *Justifier) Extend(tag proofout.Tag, lits []proofout.Lit, opposed []proofout.ClauseID) proofout.ClauseID {
	j.Admit()
	return j.log.Add(tag, lits, opposed)
}

// DefineAnd returns a new variable e for a conjunction. Its clauses are e → l for each literal, and then the converse.
func (j *Justifier) DefineAnd(tag proofout.Tag, lits []proofout.Lit) (e proofout.Lit, ids []proofout.ClauseID) {
	j.LastVar++
	e = j.LastVar
	converse, opposed := []proofout.Lit{e}, make([]proofout.ClauseID, len(lits))
	for i, lit := range lits {
		ids = append(ids, j.Extend(tag, []proofout.Lit{-e, lit}, nil))
		converse, opposed[i] = append(converse, -lit), -ids[i]
	}
	return e, append(ids, j.Extend(tag, converse, opposed))
}

// Delete deletes steps, which it sorts.
func (j *Justifier) Delete(ids ...proofout.ClauseID) {
	slices.Sort(ids)
	for first, i := 0, 0; i < len(ids); i++ {
		if i+1 == len(ids) || ids[i+1] != ids[i]+1 {
			j.deleteRange(ids[first], ids[i])
			first = i + 1
		}
	}
}

// ForgetUnits takes back the proofs of nodes that came after a step, and returns their unit clauses.
func (j *Justifier) ForgetUnits(after proofout.ClauseID) (ids []proofout.ClauseID) {
	for u := 0; u < len(j.defs) && j.lastUnit > after; u++ {
		if id := j.defs[u].unit; id > after {
			ids, j.edit(kernel.Node(u)).unit = append(ids, id), 0
		}
	}
	return ids
}
