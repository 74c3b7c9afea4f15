// Package lrat reads LRAT proofs, in text and binary, as batches of numbers.
// It checks their syntax only: in a batch, ids are positive, and no literal or
// hint is 0 or beyond MaxNumber in size.
package lrat

import (
	"errors"
	"fmt"
	"io"
)

// MaxNumber bounds ids and variables.
const MaxNumber = 1<<63 - 1

// maxStepNumbers bounds the literals and hints of one step, which is held
// whole. A deletion has no bound.
const maxStepNumbers = 1 << 27

// A Batch is a run of whole records. Each has four words, and then its numbers:
//
//	line, id, number of literals, number of hints
//	line, 0, number of deleted ids, 0
//
// In a binary proof, the lines are its steps and deletions, counted from 1.
type Batch []int64

const (
	headerWords = 4
	batchWords  = 1 << 15
)

// Cut returns the first record of b, and the others. A deletion has id 0, and
// its ids in lits.
func (b Batch) Cut() (line, id int64, lits, hints []int64, rest Batch) {
	hintsAt := headerWords + b[2]
	end := hintsAt + b[3]
	return b[0], b[1], b[headerWords:hintsAt], b[hintsAt:end], b[end:]
}

// SyntaxError is a place where a file is not LRAT.
type SyntaxError struct {
	Line    int64
	Message string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// lookahead is how many bytes a reader buffers before it parses a number.
const lookahead = 64

// Reader reads a proof up to its first empty clause.
type Reader struct {
	r       io.Reader
	binary  bool
	buf     []byte // buf[at:] is read but not taken
	at      int
	readErr error // io.EOF at the end

	line      int64
	startLine int64 // where the current step or deletion begins
	deleting  bool  // a deletion goes on in the next record
	err       error
}

// NewReader returns a reader of r. Text must have "\n" for line ends.
func NewReader(r io.Reader, binary bool) *Reader {
	reader := &Reader{r: r, binary: binary, buf: make([]byte, 0, 1<<17)}
	if !binary {
		reader.line = 1
	}
	return reader
}

// Read fills the memory of b with the next records. They are good also if an
// error comes with them: io.EOF, a *SyntaxError, or the underlying reader's.
func (r *Reader) Read(b Batch) (Batch, error) {
	b = b[:0]
	for len(b) < batchWords && r.err == nil {
		start := len(b)
		if b = r.record(b); r.err != nil {
			return b[:start], r.err
		}
		if b[start+1] != 0 && b[start+2] == 0 {
			r.drain()
		}
	}
	return b, r.err
}

// drain skips what follows the empty clause. It has no meaning, but a damaged
// stream shows only at its end.
func (r *Reader) drain() {
	for r.at = len(r.buf); r.fill(); r.at = len(r.buf) {
	}
	r.err = r.readErr
}

// record appends one record, or sets r.err.
func (r *Reader) record(b Batch) Batch {
	var id int64
	if !r.deleting {
		if r.binary {
			id = r.binaryStart()
		} else {
			id = r.textStart()
		}
		if r.err != nil {
			return b
		}
	}
	start := len(b)
	b = append(b, r.startLine, id, 0, 0)
	numbers := len(b)
	if id == 0 {
		b, ended := r.list(b, numbers+batchWords)
		b[start+2], r.deleting = int64(len(b)-numbers), !ended
		for _, deleted := range b[numbers:] {
			if deleted < 0 {
				r.fail("a deletion names clause %d, but ids are positive", deleted)
			}
		}
		return b
	}
	b, ended := r.list(b, numbers+maxStepNumbers)
	hints := len(b)
	if ended {
		b, ended = r.list(b, numbers+maxStepNumbers)
	}
	if !ended {
		r.fail("step %d has more than %d literals and hints, the most that bdds takes", id, maxStepNumbers)
	}
	b[start+2], b[start+3] = int64(hints-numbers), int64(len(b)-hints)
	return b
}

// list appends numbers until it meets the 0 that ends them, or b has the
// length limit, or r.err is set.
func (r *Reader) list(b Batch, limit int) (_ Batch, ended bool) {
	if r.binary {
		return r.binaryList(b, limit)
	}
	return r.textList(b, limit)
}

// skipSolverLines skips the `c` and `s` lines of a solver that prints them on
// the proof's stream, and reports whether there were any.
func (r *Reader) skipSolverLines() (skipped bool) {
	for IsSolverLine(r.ahead()) {
		for r.at < len(r.buf) && r.buf[r.at] != '\n' {
			if r.at++; r.at == len(r.buf) {
				r.fill()
			}
		}
		r.at, skipped = min(r.at+1, len(r.buf)), true
		if !r.binary {
			r.line++
		}
	}
	return skipped
}

// IsSolverLine reports whether text begins with a solver's comment or verdict.
func IsSolverLine(text []byte) bool {
	return len(text) > 1 && (text[0] == 'c' && text[1] <= ' ' || text[0] == 's' && text[1] == ' ')
}

// fill reads more into buf, keeps what is not taken, and reports success.
func (r *Reader) fill() bool {
	r.buf, r.at = append(r.buf[:0], r.buf[r.at:]...), 0
	for r.readErr == nil {
		var n int
		if n, r.readErr = r.r.Read(r.buf[len(r.buf):cap(r.buf)]); n > 0 {
			r.buf = r.buf[:len(r.buf)+n]
			return true
		}
	}
	return false
}

// ahead returns at least lookahead bytes, or all that is left.
func (r *Reader) ahead() []byte {
	for len(r.buf)-r.at < lookahead && r.fill() {
	}
	return r.buf[r.at:]
}

// fail notes the first syntax error.
func (r *Reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = &SyntaxError{r.line, fmt.Sprintf(format, args...)}
	}
}

// cutOff notes that the input has ended in the middle of a line.
func (r *Reader) cutOff() {
	if !errors.Is(r.readErr, io.EOF) {
		r.err = r.readErr
	}
	r.fail("the proof is cut off: its last line lacks a closing 0")
}
