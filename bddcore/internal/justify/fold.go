package justify

import (
	"math"

	"bdds/proofout"
)

// lemma is how a planned lemma gets into the proof. It splits on a variable: a
// first hint rules out one value, and the hints of the other side lead to a
// conflict. It is a step of its own, or else it is folded: its hints then take
// the place of its id in each step that uses it.
type lemma struct {
	id       proofout.ClauseID // of its step; if it has none, its first hint
	lastSide side              // the side that follows the first hint
	ownStep  bool
	reuses   uint8 // its users after the first; both counts stop at 255
	length   uint8 // the hints that it adds to a user
}

// stepOverhead is what a step costs besides its hints, counted in hints: its
// id, its literals, its deletion, and its id in its users.
const stepOverhead = 8

func (l *lemma) reuse() { l.reuses += min(1, math.MaxUint8-l.reuses) }

// decide sets ownStep, once all users are known. The lemma's proof is so many hints, and then the lemma next.
func (l *lemma) decide(mayFold bool, hints int, next *lemma) {
	hints += int(next.length)
	if l.ownStep = l.ownStep || !mayFold || int(l.reuses)*hints > stepOverhead; l.ownStep {
		hints = 1
	}
	l.length = uint8(min(hints, math.MaxUint8))
}
