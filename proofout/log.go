package proofout

import (
	"context"
	"errors"
	"math"
	"slices"
)

// ErrTooManyClauses was the error of a log whose clause ids had run out.
//
// Deprecated: ids have 63 bits, and no log returns it.
var ErrTooManyClauses = errors.New("the proof needs more clauses than bdds can number")

// Tag is the prover's label of a step. It means nothing to this package.
type Tag uint8

// Log is the prover's end of a proof. One step is written as
//
//	log.Begin(tag); log.Lit(l)...; log.Hints(); log.Hint(id)...; id := log.End()
//
// with no other call on the log in between. Failures are not returned step by
// step: poll [Log.Err]. A Log belongs to one goroutine.
type Log struct {
	buf     batch
	stepAt  int // where in buf the open step begins
	hintsAt int // and where its hints begin
	progress

	stream *stream // exactly one of stream and spool is set
	spool  *spool
	held   spool // what a streamed log keeps back: see Decide
}

// progress is all that a log knows about its proof besides the records.
type progress struct {
	formula       claim
	last          ClauseID
	live, maxLive int
	stopped       bool // by the empty clause or by err: records are dropped
	refuted       bool
	decided       bool
	err           error
}

// NewStream returns a log that hands its steps to the sinks as they come.
// With no sink it only counts.
func NewStream(sinks ...Sink) *Log {
	return &Log{stream: &stream{sinks: sinks}}
}

// NewSpool returns a log that keeps its steps, in a nameless temporary file
// once they are many. It can go back and look back.
func NewSpool() *Log { return &Log{spool: &spool{}} }

// Spooled reports whether l came from [NewSpool].
func (l *Log) Spooled() bool { return l.spool != nil }

// Start begins an empty proof of f. A spooled log may start again at any
// time, a streamed one only while none of its steps has reached a sink.
func (l *Log) Start(f Formula) {
	l.buf, l.held.tip = l.buf[:0], nil
	l.progress = progress{formula: claim{Formula: f}, last: ClauseID(f.Len()), live: f.Len(), maxLive: f.Len()}
	if l.spool != nil {
		l.spool.tip = nil
	} else if l.stream.running() {
		l.fail(errors.New("a proof that is being written out cannot start again"))
	}
}

// Begin opens a step.
func (l *Log) Begin(tag Tag) {
	l.stepAt = len(l.buf)
	l.buf = append(l.buf, int64(tag), int64(l.last+1), 0, 0)
}

// Lit adds a literal to the open step.
func (l *Log) Lit(lit Lit) { l.buf = append(l.buf, int64(lit)) }

// Hints ends the open step's literals. It is needed also when no hint follows.
func (l *Log) Hints() { l.hintsAt = len(l.buf) }

// Hint adds a hint to the open step. Resolution candidates are negative.
func (l *Log) Hint(id ClauseID) { l.buf = append(l.buf, int64(id)) }

// End closes the open step and returns its clause's id. After the empty clause
// or a failure the step is dropped, and the result is the last id.
func (l *Log) End() ClauseID {
	if l.stopped {
		l.buf = l.buf[:l.stepAt]
		return l.last
	}
	lits := l.hintsAt - l.stepAt - headerWords
	l.buf[l.stepAt+2], l.buf[l.stepAt+3] = int64(lits), int64(len(l.buf)-l.hintsAt)
	l.stopped, l.refuted = lits == 0, lits == 0
	l.added(1)
	return l.last
}

// Add writes a whole step, as the calls from Begin to End do, only faster.
func (l *Log) Add(tag Tag, lits []Lit, hints []ClauseID) ClauseID {
	if l.stopped {
		return l.last
	}
	words := l.extend(headerWords + len(lits) + len(hints))
	words[3], words[2], words[1], words[0] = int64(len(hints)), int64(len(lits)), int64(l.last+1), int64(tag)
	fill(words[headerWords:], lits)
	fill(words[headerWords+len(lits):], hints)
	l.stopped, l.refuted = len(lits) == 0, len(lits) == 0
	l.added(1)
	return l.last
}

func fill[To, From ~int64](to []To, from []From) {
	to = to[:len(from)]
	for i, n := range from {
		to[i] = To(n)
	}
}

// added counts the steps of the latest record.
func (l *Log) added(steps int) {
	l.last += ClauseID(steps)
	if l.live += steps; len(l.buf) >= batchWords {
		l.flush()
	}
}

// extend adds n words to the buffer, for the caller to fill.
func (l *Log) extend(n int) []int64 {
	at := len(l.buf)
	if at+n > cap(l.buf) {
		l.buf = slices.Grow(l.buf, n)
	}
	l.buf = l.buf[:at+n]
	return l.buf[at:]
}

// TrueLit stands for true as a branch of [Log.DefineIte], and its negation for false.
const TrueLit Lit = math.MaxInt64

// DefineIte is the extension rule for e ↔ (if x then high else low), where e is
// a new variable. It writes these steps, with the tags from first on:
//
//	¬e ¬x high,  ¬e x low,  e ¬x ¬high,  e x ¬low
//
// The last two list the first two as resolution candidates. A constant branch
// drops out of one of its clauses, and the other is not written.
func (l *Log) DefineIte(first Tag, e, x, high, low Lit) {
	if l.stopped {
		return
	}
	d := l.extend(definitionWords)
	d[6], d[5], d[4], d[3] = int64(low), int64(high), int64(x), int64(e)
	d[2], d[1], d[0] = int64(first), int64(l.last+1), definition
	steps := 4
	if Lit(high.Var()) == TrueLit {
		steps--
	}
	if Lit(low.Var()) == TrueLit {
		steps--
	}
	l.added(steps)
}

// Delete deletes the n clauses from first on, all of which must be live.
// Successive deletions are written as one line.
func (l *Log) Delete(first ClauseID, n int) {
	if n <= 0 || l.stopped {
		return
	}
	l.maxLive = l.MaxLive()
	l.live -= n
	l.buf = append(l.buf, deletion, int64(first), int64(n), 0)
	if len(l.buf) >= batchWords {
		l.flush()
	}
}

// Last returns the last id used, which is also the number of clauses so far,
// the formula's included.
func (l *Log) Last() ClauseID { return l.last }

// Live returns the number of clauses that are not deleted.
func (l *Log) Live() int { return l.live }

// MaxLive returns the most clauses that were live at once.
func (l *Log) MaxLive() int { return max(l.maxLive, l.live) }

// Refuted reports whether the proof has its empty clause.
func (l *Log) Refuted() bool { return l.refuted }

// Err returns the first failure that the log has learnt of: a sink's or the
// temporary file's. It is cheap to poll.
func (l *Log) Err() error { return l.err }

// Close waits until the sinks have taken every step and have finished, or
// frees the spool, and returns the first failure. Only the counts remain.
func (l *Log) Close() error {
	if l.spool != nil {
		l.spool.close()
	} else if !l.stream.closed {
		l.sendHeld()
		l.flush()
		l.fail(l.stream.close())
	}
	l.stopped = true
	return l.err
}

// flush passes the buffered records on.
func (l *Log) flush() {
	switch {
	case l.spool != nil:
		l.fail(l.spool.add(l.buf, l.last))
	case l.holdsBack():
		l.fail(l.held.add(l.buf, l.last))
	default:
		l.fail(l.stream.send(l.formula, l.buf, l.maxLive-l.formula.Len()))
	}
	l.buf = l.buf[:0]
}

// fail stops the log at its first error.
func (l *Log) fail(err error) {
	if err != nil && l.err == nil {
		l.err, l.stopped = err, true
	}
}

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
