// Package race runs several searches side by side under a growing budget, and
// tells which finishes first.
//
// The runners are coroutines: one runs at a time, and is paused when it has
// used up the budget, so no work is done twice. The budget counts work and
// nodes and never time, so the same race always has the same winner.
package race

import (
	"errors"
	"iter"
)

const (
	firstBudget = 1 << 16
	// A node costs as much as this much work. A search that blows up keeps
	// nearly every node that it makes, and so falls behind one that does not.
	nodeCost = 48
)

// ErrLost is what Spend returns to a runner that has to stop, because the race is over.
var ErrLost = errors.New("another runner has won")

// ErrWithdrawn is what a runner gives up with if it has nothing to try.
var ErrWithdrawn = errors.New("every runner has withdrawn")

// A Runner is one search. It reports to its Lane as it goes, and returns nil
// when it has found the answer, or an error to give up.
type Runner func(*Lane) error

// A Lane counts a runner's work against the budget.
type Lane struct {
	// Handicap multiplies all that the runner has spent. It starts at 1, and
	// the runner may change it as it learns how good its chances are.
	Handicap float64

	work, nodes int
	budget      float64
	pause       func(struct{}) bool
}

// Spend adds to the runner's work, and waits while that is over budget.
func (l *Lane) Spend(work int) error {
	l.work += work
	for l.Handicap*float64(max(l.work, nodeCost*l.nodes)) > l.budget {
		if err := l.Wait(); err != nil {
			return err
		}
	}
	return nil
}

// Wait lets the others run until the next round.
func (l *Lane) Wait() error {
	if !l.pause(struct{}{}) {
		return ErrLost
	}
	return nil
}

// Hold says how many nodes the runner has now. The most that it ever had counts.
func (l *Lane) Hold(nodes int) { l.nodes = max(l.nodes, nodes) }

// Run returns the index of the winner. If all give up, it returns the error of
// the last that did not withdraw. Before each round it calls round with the number of nodes
// that the budget has come to; an error from that ends the race.
func Run(runners []Runner, round func(nodes int) error) (int, error) {
	lanes := make([]Lane, len(runners))
	resume := make([]func() (struct{}, bool), len(runners))
	var result error // of the runner that ended last
	running, failure := len(runners), ErrWithdrawn
	for i, runner := range runners {
		next, stop := iter.Pull(func(yield func(struct{}) bool) {
			lanes[i].pause = yield
			result = runner(&lanes[i])
		})
		defer stop()
		lanes[i].Handicap, resume[i] = 1, next
	}
	for budget := float64(firstBudget); ; budget *= 1.25 {
		if err := round(int(budget / nodeCost)); err != nil {
			return 0, err
		}
		for i := range runners {
			if resume[i] == nil {
				continue
			}
			lanes[i].budget = budget
			if _, paused := resume[i](); paused {
				continue
			}
			if result == nil {
				return i, nil
			}
			if resume[i] = nil; !errors.Is(result, ErrWithdrawn) {
				failure = result
			}
			if running--; running == 0 {
				return 0, failure
			}
		}
	}
}
