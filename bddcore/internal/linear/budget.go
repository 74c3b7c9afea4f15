package linear

// A Poll hears of the work done since its last call, counted in terms visited.
// An error from it ends the work.
type Poll func(work int) error

const pollInterval = 1 << 14

// A meter polls on behalf of several budgets.
type meter struct {
	poll     Poll
	unpolled int
	err      error
}

// A budget bounds one method's work. It counts no time, so that runs repeat.
type budget struct {
	left int64
	*meter
}

func (m *meter) allow(work int64) *budget { return &budget{work, m} }

// spend takes n from the budget, and reports whether the work may go on.
func (b *budget) spend(n int) bool {
	b.left -= int64(n)
	if b.unpolled += n; b.unpolled > pollInterval && b.err == nil {
		b.err, b.unpolled = b.poll(b.unpolled), 0
	}
	return b.left >= 0 && b.err == nil
}
