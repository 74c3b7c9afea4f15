package proofout

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

// These functions write numbers at buf[at:] and return the new end. They store
// whole words, so buf needs numberBytes of room for each and storeSlack beyond.
const (
	numberBytes = len("-2147483647 ")
	storeSlack  = 16
)

// A digitTable holds the four digits of each index, one to a byte, as values
// from 0 to 9 with the first in the lowest byte.
type digitTable [10000]uint32

var digits = sync.OnceValue(func() *digitTable {
	var table digitTable
	for i := range uint32(len(table)) {
		table[i] = i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
	}
	return &table
})

const asciiZeros = 0x3030303030303030

// eight returns the eight digits of n, which is below 10⁸.
func (t *digitTable) eight(n uint32) uint64 {
	return uint64(t[n/10000]) | uint64(t[n%10000])<<32
}

// putDecimals writes each number, none of which is 0, and a space after it.
// Signs and lengths are computed and not branched on: they are unpredictable.
func (t *digitTable) putDecimals(buf []byte, at int, numbers []int32) int {
	for _, number := range numbers {
		sign := number >> 31
		n := uint32((number ^ sign) - sign)
		out := (*[storeSlack]byte)(buf[at:])
		out[0] = '-'
		i := uint(sign & 1)
		if n >= 1e8 {
			high := t[n/1e8] >> 16
			skip := uint(bits.TrailingZeros32(high)) / 8 & 1
			binary.LittleEndian.PutUint16(out[i:], uint16((high|0x3030)>>(8*skip)))
			i += 2 - skip
			binary.LittleEndian.PutUint64(out[i&3:], t.eight(n%1e8)|asciiZeros)
			i += 8
		} else {
			word := t.eight(n)
			skip := uint(bits.TrailingZeros64(word)) & 56
			binary.LittleEndian.PutUint64(out[i:], (word|asciiZeros)>>skip)
			i += 8 - skip/8
		}
		out[i%storeSlack] = ' '
		at += int(i) + 1
	}
	return at
}

// putVarints writes each number as 2|x| + (1 if x < 0), in groups of 7 bits.
func putVarints(buf []byte, at int, numbers []int32) int {
	for _, number := range numbers {
		sign := number >> 31
		n := uint64((number^sign)-sign)<<1 | uint64(sign&1)
		groups := n&0x7f | n<<1&0x7f00 | n<<2&0x7f0000 | n<<3&0x7f000000 | n<<4&0x7f00000000
		top := uint(bits.Len64(groups|1)-1) & 56
		more := 0x80808080 & (uint64(1)<<top - 1)
		binary.LittleEndian.PutUint64(buf[at:], groups|more)
		at += int(top/8) + 1
	}
	return at
}
