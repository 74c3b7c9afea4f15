package linear

// A Poll is told of work as it is done, counted in terms visited.
// An error from it ends the work.
type Poll func(work int) error

// A poller keeps the first error of a Poll, for all the budgets that share it.
type poller struct {
	poll Poll
	err  error
}

// A budget bounds one method's work. It counts no time, so that runs repeat.
type budget struct {
	left int64
	*poller
}

func (m *poller) allow(work int64) *budget { return &budget{work, m} }

// spend takes n from the budget, and reports whether the work may go on.
func (b *budget) spend(n int) bool {
	b.left -= int64(n)
	if b.err == nil {
		b.err = b.poll(n)
	}
	return b.left >= 0 && b.err == nil
}
