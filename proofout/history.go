package proofout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// ErrNotSpooled is the error of reading earlier steps from a streamed log.
var ErrNotSpooled = errors.New("the proof's steps were not kept")

// Mark is a position in a spooled log's tree of proofs. It stays valid
// whatever happens to the log.
type Mark struct {
	tip *chunk
	progress
}

// Step is a step of a proof as it was written.
type Step struct {
	ID    ClauseID
	Tag   Tag
	Lits  []Lit
	Hints []ClauseID
}

// Mark returns the current position of a spooled log.
func (l *Log) Mark() Mark {
	// What cannot be written to the file stays in memory, so the mark is valid either way.
	_ = l.spool.add(l.buf, l.last)
	l.buf = l.buf[:0]
	l.spool.kept = l.spool.size()
	return Mark{l.spool.tip, l.progress}
}

// Restore takes a spooled log to any of its marks: back, forward, or on an
// abandoned branch. What was written since the last Mark or Restore is lost,
// and so is a failure since m.
func (l *Log) Restore(m Mark) {
	l.buf = l.buf[:0]
	l.spool.rewind(m.tip)
	l.progress = m.progress
}

// Step returns a step of a spooled log, whether its clause is live or deleted.
func (l *Log) Step(id ClauseID) (Step, error) {
	for step, err := range l.Steps(id, id) {
		return step, err
	}
	return Step{}, fmt.Errorf("the proof has no step %d", id)
}

// Steps yields the steps of a spooled log whose ids are in from..to, both
// included. The caller may keep them, and may call Step meanwhile.
func (l *Log) Steps(from, to ClauseID) iter.Seq2[Step, error] {
	return func(yield func(Step, error) bool) {
		if l.spool == nil {
			yield(Step{}, ErrNotSpooled)
			return
		}
		l.flush()
		next, end := max(from, ClauseID(l.formula.Len()+1)), min(to, l.last)
		for next <= end {
			c := l.spool.find(next)
			steps, err := l.spool.stepsIn(c, next, end)
			if err != nil {
				yield(Step{}, err)
				return
			}
			for _, step := range steps {
				if !yield(step, nil) {
					return
				}
			}
			next = c.last + 1
		}
	}
}

// stepsIn decodes the steps of c whose ids are in from..to.
func (s *spool) stepsIn(c *chunk, from, to ClauseID) ([]Step, error) {
	b, err := s.look(c)
	var steps []Step
	for r := range b.records() {
		id := ClauseID(r.id)
		if r.deleted > 0 || id < from {
			continue
		}
		if id > to {
			break
		}
		steps = append(steps, Step{id, r.tag, convert[Lit](r.lits), convert[ClauseID](r.hints)})
	}
	return steps, err
}

func convert[To, From ~int64](numbers []From) []To {
	converted := make([]To, len(numbers))
	fill(converted, numbers)
	return converted
}

// Replay sends the current proof of a spooled log to the sinks, and waits
// until they have finished. The log stays as it is.
func (l *Log) Replay(ctx context.Context, sinks ...Sink) error {
	if l.spool == nil {
		return ErrNotSpooled
	}
	out := &stream{sinks: sinks}
	err := l.err
	if err == nil {
		err = l.spool.sendTo(ctx, out, l.formula)
	}
	if err == nil {
		err = out.send(l.formula, l.buf, 0)
	}
	return cmp.Or(err, out.close())
}

// sendTo sends the current proof, which is one of f.
func (s *spool) sendTo(ctx context.Context, out *stream, f claim) (err error) {
	var chunks []*chunk
	for c := s.tip; c != nil; c = c.parent {
		chunks = append(chunks, c)
	}
	var b batch
	for _, c := range slices.Backward(chunks) {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err == nil {
			b, err = s.read(c, b)
		}
		if err == nil {
			err = out.send(f, b, 0)
		}
	}
	return err
}
