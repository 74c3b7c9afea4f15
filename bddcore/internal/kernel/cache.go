package kernel

import "math"

// operation is the third part of a cache key. Values below opAnd are nodes,
// the third operand of Ite. Values after opRestrict each stand for a single
// call with its own set of levels.
type operation uint32

const (
	opAnd operation = MaxNodes + iota
	opOr
	opXor
	opRestrict
)

type entry struct {
	u, v   Node
	op     operation
	result Node
}

// cache is the paper's operation cache. A collision overwrites an entry. Its
// size follows the largest recent operation, so that it fits the processor's cache.
type cache struct {
	entries []entry
	index   Index
	latest  operation
	start   int64 // the table's work when the running operation began
	largest int64 // the most work in one recent operation
}

func (c *cache) reset(size int) {
	c.entries, c.index, c.latest = Cleared(c.entries, size), Index{}, opRestrict
	c.index.Resize(size)
}

func (c *cache) slot(op operation, u, v Node) *entry {
	return &c.entries[c.index.Slot(u, v, uint32(op))]
}

func (e *entry) holds(op operation, u, v Node) bool { return e.u == u && e.v == v && e.op == op }

func (c *cache) store(op operation, u, v, result Node) Node {
	e := c.slot(op, u, v)
	c.index.Collisions += int64(min(e.u, 1)) // an empty entry has u = 0
	*e = entry{u, v, op, result}
	return result
}

// begin marks the start of an operation.
func (t *Table) begin() {
	t.cache.largest = max(t.cache.largest, t.work-t.cache.start)
	t.cache.start = t.work
}

// miss counts a recursive call.
func (t *Table) miss() {
	if t.work++; t.work%pollInterval == 0 {
		t.poll()
	}
}

// poll also doubles a cache that the running operation has outgrown: with too
// small a one, the Apply algorithm takes exponential time.
func (t *Table) poll() {
	t.Poll()
	c := &t.cache
	c.index.Allow(pollInterval / 2) // entries that are then out of place are only forgotten
	size := 2 * len(c.entries)
	if 4*(t.work-c.start) < int64(size) || size > MaxNodes {
		return
	}
	t.Reserve(size * nodeBytes)
	old := c.entries
	c.entries = make([]entry, size)
	c.index.Resize(size)
	for _, e := range old {
		if e.op != 0 || e.u != False {
			*c.slot(e.op, e.u, e.v) = e
		}
	}
}

// ClearCache empties the operation cache, and shrinks it if recent operations were small.
func (t *Table) ClearCache() {
	t.begin()
	c := &t.cache
	c.reset(min(len(c.entries), max(t.minSize, powerOfTwo(int(4*c.largest)))))
	// A slow decay keeps the cache from shrinking and growing at every column of a scan.
	c.largest -= c.largest / 8
}

// renew resets the cache to that of a new table. The work that an operation
// takes decides how it is proved, and must not depend on what was undone.
func (t *Table) renew() {
	t.cache.reset(t.minSize)
	t.work += pollInterval - t.work%pollInterval
	t.cache.start, t.cache.largest = t.work, 0
}

// choose begins an operation on a set of levels.
func (t *Table) choose(levels []Level) {
	t.begin()
	if t.choice == math.MaxInt32 {
		t.choice = 0
		clear(t.chosen)
		t.ClearCache()
	}
	t.choice++
	t.cache.latest++
	t.deepest = 0
	for _, level := range levels {
		t.deepest = max(t.deepest, level)
	}
	if lack := int(t.deepest) + 1 - len(t.chosen); lack > 0 {
		t.chosen = append(t.chosen, make([]int32, lack)...)
	}
	for _, level := range levels {
		t.chosen[level] = t.choice
	}
}

// Chosen tells whether the latest AndExists quantified this level.
func (t *Table) Chosen(level Level) bool {
	return level <= t.deepest && t.chosen[level] == t.choice
}
