package proofout

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

const (
	blockBytes  = 1 << 18
	numberBytes = 21 // "-9223372036854775807 "
)

// A block is a piece of a proof file. Numbers begin below blockBytes; the rest
// is for marks, and for stores that are wider than what they write.
type block [blockBytes + 32]byte

// A snippet is up to seven bytes of text, the first lowest, with their number in the top byte.
type snippet uint64

const (
	endOfList snippet = '0' | ' '<<8 | 2<<56
	endOfLine snippet = '0' | '\n'<<8 | 2<<56
)

// store writes eight bytes, the lowest first. The remainder never changes at,
// but spares a bounds check.
func (b *block) store(at uint, word uint64) { binary.LittleEndian.PutUint64(b[at%blockBytes:], word) }

// put writes s, and returns the new end.
func (b *block) put(at uint, s snippet) uint {
	b.store(at, uint64(s))
	return at + uint(s>>56)
}

const group = 10000

// A digitTable formats numbers in groups of four digits.
type digitTable struct {
	head [group]snippet // "12"
	tail [group]snippet // "0012 "
}

var digits = sync.OnceValue(func() *digitTable {
	t := new(digitTable)
	for i := range uint32(group) {
		values := i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
		zeros := min(3, bits.TrailingZeros32(values)/8)
		padded := snippet(values | 0x30303030)
		t.tail[i] = padded | ' '<<32 | 5<<56
		t.head[i] = padded>>(8*zeros) | snippet(4-zeros)<<56
	}
	return t
})

// putStep writes a whole line of text LRAT. Like the functions below, it returns the new end.
func (t *digitTable) putStep(b *block, at uint, r *record) uint {
	at = t.putIDs(b, at, []int64{r.id})
	at = b.put(t.putDecimals(b, at, r.lits), endOfList)
	return b.put(t.putIDs(b, at, r.hints), endOfLine)
}

// putIDs is putDecimals for numbers that are mostly positive and of two groups.
func (t *digitTable) putIDs(b *block, at uint, ids []int64) uint {
	_, _ = t.head[0], b[0] // one nil check, before the loop
	for i, id := range ids {
		if uint64(id-group) >= group*group-group {
			return t.putDecimals(b, at, ids[i:])
		}
		at = t.putTwoGroups(b, at, uint32(id))
	}
	return at
}

func (t *digitTable) putTwoGroups(b *block, at uint, n uint32) uint {
	high := n / group
	at = b.put(at, t.head[high])
	b.store(at, uint64(t.tail[n-high*group]))
	return at + 5
}

// putDecimals writes each number and a space. Signs are computed and not
// branched on, since they are unpredictable.
func (t *digitTable) putDecimals(b *block, at uint, numbers []int64) uint {
	_, _ = t.head[0], b[0]
	for _, number := range numbers {
		sign := number >> 63
		n := uint64(number ^ sign - sign)
		b[at%blockBytes] = '-'
		at -= uint(sign)
		if n-group < group*group-group {
			at = t.putTwoGroups(b, at, uint32(n))
			continue
		}
		var tails uint64 // the groups after the head, 16 bits each
		count := 0
		for ; n >= group; n /= group {
			tails, count = tails<<16|n%group, count+1
		}
		for at = b.put(at, t.head[n]); count > 0; count-- {
			b.store(at, uint64(t.tail[uint16(tails)]))
			at, tails = at+4, tails>>16
		}
		b[at%blockBytes] = ' '
		at++
	}
	return at
}

// putVarints writes each number as 2|x| + (1 if x < 0), in groups of 7 bits,
// and returns the new end.
func putVarints(b *block, at uint, numbers []int64) uint {
	_ = b[0]
	for _, number := range numbers {
		sign := number >> 63
		n := uint64(2*(number^sign-sign) - sign)
		for ; n >= 1<<35; n >>= 7 { // the rest takes five bytes at most
			b[at%blockBytes] = byte(n) | 0x80
			at++
		}
		// Adding a part to itself moves it up by one bit.
		n += n &^ (1<<7 - 1)
		n += n &^ (1<<15 - 1)
		n += n &^ (1<<23 - 1)
		n += n &^ (1<<31 - 1)
		last := uint(bits.Len64(n|1)-1) / 8
		b.store(at, n|continuations[last%8])
		at += last + 1
	}
	return at
}

// continuations holds the top bits of the bytes before the last one.
var continuations = [8]uint64{0, 0x80, 0x8080, 0x808080, 0x80808080}
