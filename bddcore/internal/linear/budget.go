package linear

import "bdds/bddcore/internal/halt"

// A budget bounds one method's work, counted in terms visited. It counts no time, so that runs repeat.
type budget struct {
	left  int64
	meter halt.Meter
}

// allow returns another budget on the same meter.
func (b *budget) allow(work int64) *budget { return &budget{work, b.meter} }

// spend takes n from the budget, and reports whether the work may go on.
func (b *budget) spend(n int) bool {
	b.meter(n)
	b.left -= int64(n)
	return b.left >= 0
}
