package proofout

import (
	"errors"
	"math"
)

// ErrTooManyClauses is the error of a log whose clause ids have run out.
var ErrTooManyClauses = errors.New("the proof needs more than 2,147,483,647 clauses, the most that bdds can number")

// Log is the prover's end of a proof. One step is written as
//
//	log.Begin(tag); log.Lit(l)...; log.Hints(); log.Hint(id)...; id := log.End()
//
// with no other call on the log in between. Failures are not returned step by
// step: poll [Log.Err]. A Log belongs to one goroutine.
type Log struct {
	buf    batch
	stepAt int // where in buf the open step begins
	zeroAt int // and where its literals end
	progress

	stream *stream // exactly one of stream and spool is set
	spool  *spool
}

// progress is all that a log knows about its proof besides the records.
type progress struct {
	formula       Formula
	last          ClauseID
	live, maxLive int
	stopped       bool // by the empty clause or by err: records are dropped
	refuted       bool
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
	l.buf = l.buf[:0]
	l.progress = progress{formula: f, last: ClauseID(f.Len()), live: f.Len(), maxLive: f.Len()}
	if l.spool != nil {
		l.spool.tip = nil
	} else if l.stream.running() {
		l.fail(errors.New("a proof that is being written out cannot start again"))
	}
}

// Begin opens a step.
func (l *Log) Begin(tag Tag) {
	l.stepAt = len(l.buf)
	l.buf = append(l.buf, int32(tag), 0, 0, int32(l.last+1))
}

// Lit adds a literal to the open step.
func (l *Log) Lit(lit Lit) { l.buf = append(l.buf, int32(lit)) }

// Hints ends the open step's literals. It is needed also when no hint follows.
func (l *Log) Hints() {
	l.zeroAt = len(l.buf)
	l.buf = append(l.buf, 0)
}

// Hint adds a hint to the open step. Resolution candidates are negative.
func (l *Log) Hint(id ClauseID) { l.buf = append(l.buf, int32(id)) }

// End closes the open step and returns its clause's id. After the empty clause
// or a failure the step is dropped, and the result is the last id.
func (l *Log) End() ClauseID {
	if l.stopped || l.last == math.MaxInt32 {
		return l.dropStep()
	}
	lineAt := l.stepAt + headerWords
	lits := l.zeroAt - lineAt - 1
	header := l.buf[l.stepAt:lineAt]
	header[1], header[2] = int32(lits), int32(len(l.buf)-lineAt)
	l.last++
	l.live++
	if lits == 0 {
		l.stopped, l.refuted = true, true
	}
	if len(l.buf) >= batchWords {
		l.flush()
	}
	return l.last
}

func (l *Log) dropStep() ClauseID {
	l.buf = l.buf[:l.stepAt]
	if !l.stopped {
		l.fail(ErrTooManyClauses)
	}
	return l.last
}

// Add writes a whole step, as the calls from Begin to End do.
func (l *Log) Add(tag Tag, lits []Lit, hints []ClauseID) ClauseID {
	l.Begin(tag)
	for _, lit := range lits {
		l.Lit(lit)
	}
	l.Hints()
	for _, id := range hints {
		l.Hint(id)
	}
	return l.End()
}

// Delete deletes the n clauses from first on, all of which must be live.
// Successive deletions are written as one line.
func (l *Log) Delete(first ClauseID, n int) {
	if n <= 0 || l.stopped {
		return
	}
	l.maxLive = l.MaxLive()
	l.live -= n
	l.buf = append(l.buf, deletion, int32(first), int32(n))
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

// Err returns the first failure that the log has learnt of: a sink's, the
// temporary file's, or [ErrTooManyClauses]. It is cheap to poll.
func (l *Log) Err() error { return l.err }

// Close waits until the sinks have taken every step and have finished, or
// frees the spool, and returns the first failure. Only the counts remain.
func (l *Log) Close() error {
	if l.spool != nil {
		l.spool.close()
	} else if !l.stream.closed {
		l.flush()
		l.fail(l.stream.close())
	}
	l.stopped = true
	return l.err
}

// flush passes the buffered records on.
func (l *Log) flush() {
	var err error
	if l.spool != nil {
		err = l.spool.add(l.buf, l.last)
		l.buf = l.buf[:0]
	} else {
		l.buf, err = l.stream.send(l.formula, l.buf)
	}
	l.fail(err)
}

// fail stops the log at its first error.
func (l *Log) fail(err error) {
	if err != nil && l.err == nil {
		l.err, l.stopped = err, true
	}
}
