package proofout

import (
	"encoding/binary"
	"math/bits"
	"strconv"
	"sync"
)

const (
	blockBytes  = 1 << 18
	numberBytes = 12 // "-2147483647 "
)

// A block is a piece of a proof file. Numbers begin below blockBytes; the rest
// is for marks, and for stores that are wider than what they write.
type block [blockBytes + 32]byte

// put stores eight bytes, the lowest first. The remainder never changes at,
// but spares a bounds check.
func (b *block) put(at uint, word uint64) { binary.LittleEndian.PutUint64(b[at%blockBytes:], word) }

// A spelling is a few bytes of text, the first lowest, with their number in
// the top byte.
type spelling uint64

func spell(text []byte) spelling {
	var bytes [8]byte
	bytes[7] = byte(copy(bytes[:], text))
	return spelling(binary.LittleEndian.Uint64(bytes[:]))
}

func (b *block) putSpelling(at uint, s spelling) uint {
	b.put(at, uint64(s))
	return at + uint(s>>56)
}

const group = 10000

// A digitTable spells numbers in groups of four digits.
type digitTable struct {
	head [group]spelling // "12", and "" for 0
	// The last group: "0012 " after a head, and from alone on "12 ".
	tail [2 * alone]spelling
}

const alone = 1 << 14

var digits = sync.OnceValue(func() *digitTable {
	t := new(digitTable)
	var buf [8]byte
	for i := range int64(group) {
		padded := append(strconv.AppendInt(buf[:0], group+i, 10), ' ')[1:]
		t.tail[i] = spell(padded)
		plain := append(strconv.AppendInt(buf[:0], i, 10), ' ')
		t.tail[alone+i], t.head[i] = spell(plain), spell(plain[:len(plain)-1])
	}
	t.head[0] = 0
	return t
})

// putDecimals writes each number and a space, and returns the new end. Signs
// and lengths are computed and not branched on, since they are unpredictable.
func (t *digitTable) putDecimals(b *block, at uint, numbers []int32) uint {
	_, _ = t.head[0], b[0] // one nil check, before the loop
	for _, number := range numbers {
		sign := int(number) >> 63
		n := uint32(int(number) ^ sign - sign)
		b[at%blockBytes] = '-'
		at -= uint(sign)
		high, low := n/group, n%group
		if high < group {
			at = b.putSpelling(at, t.head[high])
		} else {
			at = b.putSpelling(at, t.head[high/group])
			b.put(at, uint64(t.tail[high%group]))
			at += 4
		}
		low |= (high - 1) >> 31 * alone // if high is 0
		at = b.putSpelling(at, t.tail[low%(2*alone)])
	}
	return at
}

// putVarints writes each number as 2|x| + (1 if x < 0), in groups of 7 bits,
// and returns the new end.
func putVarints(b *block, at uint, numbers []int32) uint {
	_ = b[0]
	for _, number := range numbers {
		sign := int64(number) >> 63
		n := uint64(2*(int64(number)^sign-sign) - sign)
		// Adding a part to itself moves it up by one bit.
		n += n &^ (1<<7 - 1)
		n += n &^ (1<<15 - 1)
		n += n &^ (1<<23 - 1)
		n += n &^ (1<<31 - 1)
		last := uint(bits.Len64(n|1)-1) / 8
		b.put(at, n|continuations[last%8])
		at += last + 1
	}
	return at
}

// continuations holds the top bits of the bytes before the last one.
var continuations = [8]uint64{0, 0x80, 0x8080, 0x808080, 0x80808080}
