package checker

import "math/bits"

// buckets are the list heads of a hash table whose keys mostly come in rising
// order, as extension variables do.
type buckets struct {
	heads []uint32 // a power of two of them
	shift uint8
}

func newBuckets(n int) buckets {
	return buckets{make([]uint32, n), uint8(bits.TrailingZeros(uint(n)))}
}

// of keeps neighbouring keys in neighbouring buckets, where they share cache
// lines and do not collide. Each lap round the table starts at another place,
// so that keys with a large common stride spread too.
func (b *buckets) of(key int64) *uint32 {
	return &b.heads[(key+(key>>(b.shift&63)*0x1e3779b97f4a7c15)>>32)&int64(len(b.heads)-1)]
}
