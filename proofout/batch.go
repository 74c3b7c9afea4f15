package proofout

// A batch is a run of whole records. Each begins with three words:
//
//	tag, number of literals, number of hints   and then the literals and hints
//	deletion, first id, number of ids
//
// Steps carry no id, because ids have no gaps.
type batch []int32

const (
	headerWords = 3
	deletion    = -1

	// batchWords is large enough to make a hand-over between goroutines rare,
	// and small enough for a batch to stay in the processor's cache.
	batchWords = 1 << 15
)

// newBatch leaves room for the step that crosses batchWords.
func newBatch() batch { return make(batch, 0, batchWords+256) }

// step splits off the record at the front of b, which must be a step.
func (b batch) step() (lits, hints []int32, rest batch) {
	hintsAt := headerWords + int(b[1])
	end := hintsAt + int(b[2])
	return b[headerWords:hintsAt], b[hintsAt:end], b[end:]
}

// Sink is where a proof goes: a writer or the checker. A sink takes one proof.
type Sink interface {
	// start is called once, before any batch.
	start(f *Formula) error
	// take must not keep or change b. It is not called again after an error.
	take(b batch) error
	// finish is called once after start, also after an error.
	finish() error
}
