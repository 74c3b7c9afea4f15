package proofout

import "iter"

// A batch is a run of whole records. Each begins with four words:
//
//	tag, id, number of literals, number of hints   and then the literals and hints
//	deletion, first id, number of ids, 0
//	definition, first id, first tag, e             and then x, high, low
//
// A definition stands for the steps of [Log.DefineIte].
type batch []int64

const (
	deletion   = -1
	definition = -2

	headerWords     = 4
	definitionWords = headerWords + 3

	// batchWords is large enough to make a hand-over between goroutines rare,
	// and small enough for a batch to stay in the processor's cache.
	batchWords = 1 << 14
)

// newBatch leaves room for the step that crosses batchWords.
func newBatch() batch { return make(batch, 0, batchWords+256) }

// A record is one step, or the deletion of some clauses from id on.
type record struct {
	id          int64
	deleted     int64 // 0 for a step
	tag         Tag
	lits, hints []int64
}

// records yields the steps and deletions of b. Each is valid until the next.
func (b batch) records() iter.Seq[*record] {
	return func(yield func(*record) bool) {
		var r record
		var lits [3]int64
		var opposed [2]int64
		for len(b) > 0 {
			switch b[0] {
			case deletion:
				r.id, r.deleted, b = b[1], b[2], b[headerWords:]
			case definition:
				d := (*[definitionWords]int64)(b)
				r.id, r.deleted, b = d[1], 0, b[definitionWords:]
				downs := 0
				for k := range 4 {
					if r.lits = iteClause(&lits, k, d[3], d[4], d[5], d[6]); r.lits == nil {
						continue
					}
					if r.tag, r.hints = Tag(d[2])+Tag(k), opposed[:downs]; k < 2 {
						r.hints, opposed[downs] = nil, -r.id
						downs++
					}
					if !yield(&r) {
						return
					}
					r.id++
				}
				continue
			default:
				hintsAt := headerWords + b[2]
				end := hintsAt + b[3]
				r.id, r.deleted, r.tag = b[1], 0, Tag(b[0])
				r.lits, r.hints, b = b[headerWords:hintsAt], b[hintsAt:end], b[end:]
			}
			if !yield(&r) {
				return
			}
		}
	}
}

// iteClause puts clause k of [Log.DefineIte] into lits. It returns nil for a tautology.
func iteClause(lits *[3]int64, k int, e, x, high, low int64) []int64 {
	if k%2 == 1 {
		x, high = -x, low
	}
	if k >= 2 {
		e, high = -e, -high
	}
	lits[0], lits[1], lits[2] = -e, -x, high
	switch Lit(high) {
	case TrueLit:
		return nil
	case -TrueLit:
		return lits[:2]
	}
	return lits[:]
}

// A claim is what a proof shows: that its formula is false, or with truth that it is true.
type claim struct {
	Formula
	truth bool
}

// Sink is where a proof goes: a writer or the checker. A sink takes one proof.
type Sink interface {
	// start is called once, before any batch.
	start(f *claim) error
	// take must not keep or change b. It is not called again after an error.
	take(b batch) error
	// finish is called once after start, also after an error.
	finish() error
}

// A choice is a sink that is one of two, by whether the formula has a prefix.
type choice struct {
	sink, quantified Sink
}

func (c *choice) start(f *claim) error {
	if f.Quantified() {
		c.sink = c.quantified
	}
	return c.sink.start(f)
}

func (c *choice) take(b batch) error { return c.sink.take(b) }
func (c *choice) finish() error      { return c.sink.finish() }
