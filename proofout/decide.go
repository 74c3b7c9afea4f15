package proofout

import "context"

// Decide says which way the proof of a quantified formula goes. A refutation
// goes on from the steps so far. A proof of truth drops them and starts again,
// so until this call a streamed log keeps its steps from the sinks.
//
// A proof of truth is whole when it has deleted every clause. It may delete a
// lemma while its hints are live, a definition at any time, and any other
// clause right after a step that subsumes it. A definition may also be that of
// an existential variable of the formula, once no other clause holds that.
func (l *Log) Decide(truth bool) {
	if truth {
		l.Start(l.formula.Formula)
		l.formula.truth = true
	}
	l.sendHeld()
}

// Proved reports whether the log holds a whole proof of truth.
func (l *Log) Proved() bool { return l.formula.truth && l.live == 0 }

// holdsBack tells whether a streamed log must not yet pass its steps on.
func (l *Log) holdsBack() bool {
	return l.formula.Quantified() && !l.decided && len(l.stream.sinks) > 0
}

func (l *Log) sendHeld() {
	if l.spool == nil && l.holdsBack() {
		l.fail(l.held.sendTo(context.Background(), l.stream, l.formula))
		l.held.close()
		l.held = spool{}
	}
	l.decided = true
}
