package justify

import (
	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Call is one lemma of a recursion. bddcore.Call describes the fields.
type Call struct {
	Depth       int
	U, V, W     proofout.Lit
	Level       kernel.Level
	Cut, Cached bool
	Steps       []proofout.ClauseID
}

// trace reports the written plan from r down, parents first.
func (j *Justifier) trace(r ref, depth int, shown []bool) {
	if r == tautology {
		return
	}
	t, k := &j.plan.triples[r], j.table
	call := Call{
		Depth: depth, U: j.Number(t.u), V: j.Number(t.v), W: j.Number(t.w),
		Level: min(k.Level(t.u), k.Level(t.v), k.Level(t.w)), Cut: t.cut, Cached: shown[r],
	}
	if t.twoSteps() && t.ownStep {
		call.Steps = append(call.Steps, t.id-1)
	}
	if t.twoSteps() || t.ownStep {
		call.Steps = append(call.Steps, t.id)
	}
	j.Trace(call)
	if !shown[r] {
		shown[r] = true
		j.trace(t.child[high], depth+1, shown)
		j.trace(t.child[low], depth+1, shown)
	}
}
