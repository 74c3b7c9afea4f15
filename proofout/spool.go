package proofout

import (
	"fmt"
	"os"
	"slices"
	"unsafe"
)

// tailWords is how much of a spool waits in memory. Short sessions never
// touch the disk.
const tailWords = 1 << 17

const wordBytes = 8

// A spool holds a tree of proofs as one growing sequence of words: first those
// in the file, then those in the tail. A proof is a chain of chunks, and the
// chunks that a mark can reach are never overwritten.
type spool struct {
	file   *os.File
	inFile int64
	tail   []int64
	kept   int64  // the words that marks may refer to
	tip    *chunk // the last chunk of the current proof

	cached      *chunk // the chunk last looked into
	cachedWords batch
}

// A chunk is an immutable batch in the spool.
type chunk struct {
	parent *chunk
	jump   *chunk // a far ancestor, as in a skew-binary list: searches are logarithmic
	depth  int
	offset int64
	words  int
	last   ClauseID // the last id used at its end
}

// add appends b to the current proof. If the file fails, the words stay in the
// tail, so every chunk can still be read.
func (s *spool) add(b batch, last ClauseID) error {
	if len(b) == 0 {
		return nil
	}
	c := &chunk{parent: s.tip, offset: s.size(), words: len(b), last: last}
	c.jump = c
	if p := s.tip; p != nil {
		c.depth, c.jump = p.depth+1, p
		if p.depth-p.jump.depth == p.jump.depth-p.jump.jump.depth {
			c.jump = p.jump.jump
		}
	}
	s.tip = c
	s.tail = append(s.tail, b...)
	if len(s.tail) < tailWords {
		return nil
	}
	if err := s.writeTail(); err != nil {
		return fmt.Errorf("cannot keep the proof in a temporary file (TMPDIR names its folder): %w", err)
	}
	return nil
}

func (s *spool) size() int64 { return s.inFile + int64(len(s.tail)) }

func (s *spool) writeTail() error {
	if s.file == nil {
		file, err := os.CreateTemp("", "bdds-spool-")
		if err != nil {
			return err
		}
		s.file = file
		_ = os.Remove(file.Name()) // where an open file cannot go, close tries again
	}
	if _, err := s.file.WriteAt(bytesOf(s.tail), wordBytes*s.inFile); err != nil {
		return err
	}
	s.inFile, s.tail = s.size(), s.tail[:0]
	return nil
}

// rewind gives back what no mark refers to, and makes tip the current proof.
func (s *spool) rewind(tip *chunk) {
	s.tip, s.cached = tip, nil
	if s.kept < s.inFile {
		s.inFile = s.kept
		_ = s.file.Truncate(wordBytes * s.kept) // only frees space: the words are overwritten anyway
	}
	s.tail = s.tail[:s.kept-s.inFile]
}

// find returns the chunk of the current proof that holds step id.
func (s *spool) find(id ClauseID) *chunk {
	c := s.tip
	for c.parent != nil && c.parent.last >= id {
		if c.jump.last >= id {
			c = c.jump
		} else {
			c = c.parent
		}
	}
	return c
}

// read copies c's words into the memory of b.
func (s *spool) read(c *chunk, b batch) (batch, error) {
	b = slices.Grow(b[:0], c.words)[:c.words]
	if c.offset >= s.inFile {
		copy(b, s.tail[c.offset-s.inFile:])
	} else if _, err := s.file.ReadAt(bytesOf(b), wordBytes*c.offset); err != nil {
		return nil, fmt.Errorf("cannot read the proof back from its temporary file: %w", err)
	}
	return b, nil
}

// look is read for those who come back to the same chunk. The result holds
// until the next look.
func (s *spool) look(c *chunk) (b batch, err error) {
	if s.cached != c {
		s.cached = nil
		if s.cachedWords, err = s.read(c, s.cachedWords); err != nil {
			return nil, err
		}
		s.cached = c
	}
	return s.cachedWords, nil
}

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}

// bytesOf views words as bytes. The file never leaves this process, so the
// machine's byte order will do.
func bytesOf(words []int64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), wordBytes*len(words))
}
