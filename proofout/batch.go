package proofout

// A batch is a run of whole records. Each begins with three words:
//
//	tag, number of literals, length of the line   and then the line
//	deletion, first id, number of ids
//
// A step's line is its id, its literals, 0 and its hints, as in LRAT, so that
// a writer can spell it in one loop.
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

// line splits off the record at the front of b, which must be a step.
func (b batch) line() (line []int32, rest batch) {
	end := headerWords + int(b[2])
	return b[headerWords:end], b[end:]
}

// step is line, with the line taken apart.
func (b batch) step() (id int32, lits, hints []int32, rest batch) {
	line, rest := b.line()
	return line[0], line[1 : 1+b[1]], line[2+b[1]:], rest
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
