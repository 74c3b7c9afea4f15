package proofout

import (
	"runtime/debug"
	"sync/atomic"
)

// The batches in flight bound how far the prover runs ahead of the slowest sink.
const (
	// A short proof gets fewer, since fresh memory would cost it more than waiting.
	batchesInFlight = 64
	// A large operation writes its steps in a burst, for the sinks to work off during the
	// next one. So a proof with many live steps gets more, at 48 bytes for each of them.
	liveStepsPerBatch = batchWords / 6
)

// mostBatches keeps the queue, which only saves time, from taking a run past its memory limit.
func mostBatches() int {
	const share, batchBytes = 32, 8 * batchWords
	return int(min(max(debug.SetMemoryLimit(-1)/share/batchBytes, batchesInFlight), 2048))
}

// A stream is a ring of goroutines, one for each sink. A batch goes from the
// prover through every sink and back to the prover, so no two hold it at once,
// and a prover that finds no free batch waits.
type stream struct {
	sinks   []Sink
	entry   chan<- batch // nil until the first batch
	free    <-chan batch
	batches int // made so far
	sent    int
	closed  bool
	failure atomic.Pointer[error]
}

func (s *stream) running() bool { return s.entry != nil }

// send gives the sinks a copy of b, a part of the proof of f. It returns the first failure of a sink so far.
//
// The prover keeps its own batch, since a store to memory that another core has
// read must wait for its cache line. In one large copy these waits overlap.
func (s *stream) send(f claim, b batch, liveSteps int) error {
	if len(s.sinks) == 0 {
		return nil
	}
	if !s.running() {
		s.launch(f)
	}
	var shared batch
	s.sent++
	allowed := max(min(8+s.sent/64, batchesInFlight), min(liveSteps/liveStepsPerBatch, cap(s.entry)))
	if len(s.free) == 0 && s.batches < allowed {
		s.batches++
		shared = newBatch()
	} else {
		shared = <-s.free
	}
	s.entry <- append(shared[:0], b...)
	return s.err()
}

func (s *stream) launch(f claim) {
	in := make(chan batch, mostBatches())
	s.entry = in
	for _, sink := range s.sinks {
		out := make(chan batch, cap(in))
		go s.feed(sink, &f, in, out)
		in = out
	}
	s.free = in
}

// feed runs one sink. After a failure it still passes batches on, so that the
// prover never blocks on a dead ring.
func (s *stream) feed(sink Sink, f *claim, in <-chan batch, out chan<- batch) {
	defer close(out)
	s.fail(sink.start(f))
	for b := range in {
		if s.err() == nil {
			s.fail(sink.take(b))
		}
		out <- b
	}
	s.fail(sink.finish())
}

// close waits for the sinks to finish.
func (s *stream) close() error {
	s.closed = true
	if s.running() {
		close(s.entry)
		for range s.free {
		}
	}
	return s.err()
}

func (s *stream) fail(err error) {
	if err != nil {
		failure := err // a copy, so that only a failure allocates
		s.failure.CompareAndSwap(nil, &failure)
	}
}

func (s *stream) err() error {
	if failure := s.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}
