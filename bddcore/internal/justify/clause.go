package justify

import (
	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Clause proves u, the BDD of clause id, in one step (the paper's section 3.1 and figure 2):
// if u is false then so is each literal in turn.
func (j *Justifier) Clause(u kernel.Node, id proofout.ClauseID) {
	if j.isProved(u) {
		return
	}
	j.cover()
	j.define(u)
	j.beginUnit(ClauseUnit, u)
	for v := u; v != kernel.False; {
		d := &j.defs[v]
		v1, v0 := j.table.Children(v)
		satisfied, rest := high, v0
		if v0 == kernel.True {
			satisfied, rest = low, v1
		}
		j.log.Hint(d.up(satisfied))
		if rest != kernel.False {
			j.log.Hint(d.up(1 - satisfied))
		}
		v = rest
	}
	j.log.Hint(id)
	j.endUnit(u)
}

// Step writes a step that the caller has worked out, and returns its number.
func (j *Justifier) Step(tag proofout.Tag, lits []proofout.Lit, hints []proofout.ClauseID) proofout.ClauseID {
	j.Admit()
	j.Refuted = len(lits) == 0
	return j.log.Add(tag, j.guarded(lits), hints)
}
