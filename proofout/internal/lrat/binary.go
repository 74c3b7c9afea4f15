package lrat

import (
	"encoding/binary"
	"math/bits"
)

// binaryStart reads `a` and an id, or `d`, and returns the id of a step or 0.
func (r *Reader) binaryStart() int64 {
	r.skipSolverLines()
	if len(r.ahead()) == 0 {
		r.err = r.readErr
		return 0
	}
	kind := r.buf[r.at]
	r.at++
	r.line++
	r.startLine = r.line
	if kind == 'd' {
		return 0
	}
	if kind != 'a' {
		r.fail("a line of binary LRAT begins with `a` or `d`, not with the byte %#02x", kind)
		return 0
	}
	id := r.binaryNumber()
	if id <= 0 {
		r.fail("a step begins with its id, which is positive, not with %d", id)
	}
	return id
}

func (r *Reader) binaryList(b Batch, limit int) (_ Batch, ended bool) {
	for len(b) < limit {
		n, size := int64(0), 0
		if r.at+8 <= len(r.buf) {
			n, size = shortVarint(binary.LittleEndian.Uint64(r.buf[r.at:]))
		}
		if size > 0 && size <= 5 {
			r.at += size
		} else {
			n = r.binaryNumber()
		}
		if n == 0 {
			return b, r.err == nil
		}
		b = append(b, n)
	}
	return b, false
}

// shortVarint decodes the number at the start of eight bytes, without
// branches. The value is right if the size is at most 5.
func shortVarint(data uint64) (value int64, size int) {
	lastBytes := ^data & 0x8080808080808080
	data &= lastBytes ^ (lastBytes - 1)
	groups := data&0x7f | data>>1&0x3f80 | data>>2&0x1fc000 | data>>3&0xfe00000 | data>>4&0x7f0000000
	return signed(groups), bits.TrailingZeros64(lastBytes)/8 + 1
}

// signed undoes 2|x| + (1 if x < 0).
func signed(n uint64) int64 {
	sign := -int64(n & 1)
	return (int64(n>>1) ^ sign) - sign
}

// binaryNumber reads a number of any size, or fails and returns 0.
func (r *Reader) binaryNumber() int64 {
	n, size := binary.Uvarint(r.ahead())
	switch {
	case size == 0:
		r.cutOff()
	case size < 0:
		r.fail("a number is out of range: the most that bdds takes is %d", int64(MaxNumber))
	default:
		r.at += size
		return signed(n)
	}
	return 0
}
