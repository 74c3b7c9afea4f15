package safety

import (
	"errors"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/reach"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/working"
)

// prove makes the flaws of an invariant m's formula, and refutes them. plan is nil unless BDDs found it.
func prove(m *manager.Manager, c *aig.Circuit, invariant aig.Invariant, plan *reach.Plan) {
	flaws := aig.FlawsOf(c, invariant)
	m.AddLevels(flaws.NumVars())
	if m.Formula.Stated = flaws.Formula; plan != nil {
		reach.Prove(m, flaws, plan)
	} else {
		m.Close()
		e := engine.New(m)
		strategy.Search(e, e.Items(nil, m.Formula.Clauses(working.Needed)))
	}
	if halt.On(m.Log.Err()); !m.Log.Refuted() {
		halt.On(errors.New("the invariant that was found does not hold: this is a bug in bdds"))
	}
}
