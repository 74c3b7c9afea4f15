package lrat

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"
	"strconv"
)

// safeDigits is the most digits that cannot overflow.
const safeDigits = 18

// textStart reads `ID` or `ID d`, and returns the id of a step or 0.
func (r *Reader) textStart() int64 {
	for r.skipSpace() && r.skipSolverLines() {
	}
	if r.at == len(r.buf) {
		r.err = r.readErr
		return 0
	}
	r.startLine = r.line
	if r.buf[r.at] == 'd' { // some leave out a deletion's id, which means nothing
		r.at++
		return 0
	}
	id := r.textNumber()
	switch {
	case r.err != nil:
	case id > 0 && r.at+1 < len(r.buf) && r.buf[r.at+1] >= '-' && r.buf[r.at+1] <= '9':
		// A number follows. Its space stays, for plainNumbers.
	case r.skipSpace() && r.buf[r.at] == 'd' && id >= 0:
		r.at++
		return 0
	case id <= 0:
		r.line = r.startLine
		r.fail("a step begins with its id, which is positive, not with %d", id)
	}
	return id
}

func (r *Reader) textList(b Batch, limit int) (_ Batch, ended bool) {
	for len(b) < limit {
		if b, ended = r.plainNumbers(b, limit); ended {
			return b, true
		}
		line := r.line
		if !r.skipSpace() {
			r.line = line
			r.cutOff()
			break
		}
		n := r.textNumber()
		if n == 0 {
			return b, r.err == nil
		}
		b = append(b, n)
	}
	return b, false
}

// plainNumbers is the fast path for a list. It takes numbers as programs
// write them, each after a single space, and stops at anything else.
func (r *Reader) plainNumbers(b Batch, limit int) (_ Batch, ended bool) {
	buf, at := r.buf, r.at
	for at+32 <= len(buf) && len(b) < limit {
		text := (*[32]byte)(buf[at:])
		start := uint(1)
		if text[1] == '-' {
			start = 2
		}
		n, size := leadingDigits(binary.LittleEndian.Uint64(text[start:]))
		end := start + size
		if size == 8 {
			for ; end < safeDigits && text[end]-'0' <= 9; end++ {
				n = 10*n + int64(text[end]-'0')
			}
		}
		if after := text[end%32]; text[0] != ' ' || size == 0 || after != ' ' && after != '\n' {
			break
		}
		at += int(end)
		if n == 0 {
			ended = true
			break
		}
		b = append(b, n*(3-2*int64(start)))
	}
	r.at = at
	return b, ended
}

// leadingDigits returns the value and the count of the decimal digits at the
// start of eight bytes of text. It works on all eight at once.
func leadingDigits(text uint64) (value int64, count uint) {
	text ^= 0x3030303030303030
	others := (text + 0x7676767676767676 | text) & 0x8080808080808080
	count = uint(bits.TrailingZeros64(others)) / 8
	text <<= (64 - 8*count) & 63 // zeros move in front of the digits
	text = text * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	text = text * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return int64(text * (10000<<32 + 1) >> 32), count
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }

const noBreakSpace = "\u00a0"

// skipSpace skips spaces, line ends and comments. It reports whether anything follows.
func (r *Reader) skipSpace() bool {
	comment := false
	for ; r.at < len(r.buf) || r.fill(); r.at++ {
		switch b := r.buf[r.at]; {
		case b == '\n':
			r.line++
			comment = false
		case comment || isSpace(b):
		case b == 'c' || b == 'C':
			comment = true
		case b == noBreakSpace[0] && bytes.HasPrefix(r.ahead(), []byte(noBreakSpace)):
			r.at++
		default:
			return true
		}
	}
	return false
}

// textNumber reads a number of any form, or fails and returns 0.
func (r *Reader) textNumber() int64 {
	text := r.ahead()
	if len(text) >= lookahead {
		n, size := leadingDigits(binary.LittleEndian.Uint64(text))
		for ; size < safeDigits && text[size]-'0' <= 9; size++ {
			n = 10*n + int64(text[size]-'0')
		}
		if size > 0 && text[size] == ' ' {
			r.at += int(size)
			return n
		}
	}
	size := 0
	for size < min(len(text), lookahead) && !isSpace(text[size]) && !bytes.HasPrefix(text[size:], []byte(noBreakSpace)) {
		size++
	}
	n, err := strconv.ParseInt(string(text[:size]), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		r.fail("%.24q is not a number: a step is `ID LITERALS 0 HINTS 0`, and a deletion `ID d IDS 0`", text[:size])
	case err != nil || n < -MaxNumber || size == lookahead:
		r.fail("the number %.24s is out of range: the most that bdds takes is %d", text[:size], int64(MaxNumber))
	default:
		r.at += size
		return n
	}
	return 0
}
