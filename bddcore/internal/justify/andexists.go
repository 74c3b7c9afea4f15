package justify

import (
	"math"

	"bdds/bddcore/internal/kernel"
)

// AndExists proves w, the kernel's latest AndExists, of u and v.
//
// A direct proof of u ∧ v → w mentions no intermediate result, but one pair of
// nodes may meet many nodes of w. The cost with cuts is known from the kernel's
// counts. So the direct proof is planned first, with that cost as its budget.
func (j *Justifier) AndExists(u, v, w kernel.Node, cost kernel.Cost) {
	if j.isProved(w) {
		return
	}
	root := abandoned
	if !j.Fold || !j.overrun.repeats(cost.Calls) {
		intermediate := int64(cost.Made)
		if j.Fold {
			intermediate = cost.Joins // the count of new nodes depends on what was looked at
		}
		j.plan.reset(cost.Calls, int(cost.Calls+2*cost.Joins+intermediate)+smallPlan)
		root = j.plan.prove(u, v, w, false)
		j.overrun.note(cost.Calls, root == abandoned)
	}
	if root == abandoned {
		j.plan.reset(cost.Calls+cost.Joins, math.MaxInt)
		root = j.plan.mustProve(u, v, w, true)
	}
	j.writeResult(u, v, w, root)
}

// overrun remembers a large and-exists whose direct plan passed its budget. The
// steps of a scan are alike, so the next few of about that size skip the attempt.
type overrun struct {
	calls int64
	skips int // that are left
}

const (
	largeAndExists    = 1 << 13 // calls
	skipsAfterOverrun = 7
)

func (o *overrun) note(calls int64, overran bool) {
	if overran && calls >= largeAndExists {
		*o = overrun{calls, skipsAfterOverrun}
	}
}

func (o *overrun) repeats(calls int64) bool {
	if o.skips == 0 || calls < o.calls/2 || calls > 2*o.calls {
		return false
	}
	o.skips--
	return true
}

// smallPlan is a size up to which the direct proof is kept, as it is easier to read.
const smallPlan = 32
