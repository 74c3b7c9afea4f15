package kernel

import "math/bits"

// Hash mixes three numbers into a word whose upper bits make a good table index.
func Hash(a, b, c uint32) uint64 {
	return ((uint64(a)<<32 | uint64(b)) + uint64(c)*0xD6E8FEB86659FD93) * 0x9E3779B97F4A7C15
}

// Shift says how far to shift a Hash to index a table whose size is a power of two.
func Shift(size int) uint8 { return uint8(64 - bits.TrailingZeros(uint(size))) }

// An Index gives the slots of a hash table whose keys begin with a node.
//
// A recursion meets an operand's nodes in about the order in which they were
// made. So in a large table each node has a window of slots that follows the
// window of the node before it, and memory is read from end to end and not at
// random. Nodes with many keys overfill their windows, and then the index
// falls back on scattering the keys over the whole table.
type Index struct {
	Collisions int64 // counted by the table's owner, less those that were allowed

	stride, mask uint64 // the stride is 0 if the keys are scattered
	shift        uint8
	overfilled   bool
}

const (
	largeTable   = 1 << 17 // slots; a smaller table fits the processor's cache
	windowSize   = 32
	windowStride = 16
)

// Resize fits the index to size slots, a power of two.
func (x *Index) Resize(size int) {
	x.stride, x.mask, x.shift = 0, uint64(size-1), Shift(size)
	if size >= largeTable && !x.overfilled {
		x.stride, x.shift = windowStride, Shift(windowSize)
	}
}

// Slot returns the place of a key.
func (x *Index) Slot(u, v Node, rest uint32) uint64 {
	return (uint64(u)*x.stride + Hash(uint32(u), uint32(v), rest)>>(x.shift&63)) & x.mask
}

// Allow permits n more collisions, and gives up the windows if there were more
// than that in all. It reports whether the slots have changed.
func (x *Index) Allow(n int64) bool {
	if x.Collisions -= n; x.Collisions <= 0 {
		return false
	}
	hadWindows := x.stride != 0
	x.overfilled = true
	x.Resize(int(x.mask + 1))
	return hadWindows
}
