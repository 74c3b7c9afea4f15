// Package race runs several searches side by side under a growing budget, and
// tells which finishes first.
//
// The runners are coroutines: one runs at a time, and is paused when it has
// used up the budget, so no work is done twice. One more, the rival, keeps pace
// with them all on a second core. Budget and pace count work and nodes and
// never time, so the same race always has the same winner.
package race

import (
	"cmp"
	"errors"
	"iter"

	"bdds/bddcore/internal/halt"
)

const (
	firstBudget = 1 << 16
	// A node costs as much as this much work. A search that blows up keeps
	// nearly every node that it makes, and so falls behind one that does not.
	nodeCost = 48
	// UnitsPerCall is how many units of a meter take as long as a recursive call of the kernel.
	UnitsPerCall = 8
)

// ErrLost is what Spend returns to a runner that has to stop, because the race is over.
var ErrLost = errors.New("another runner has won")

// ErrWithdrawn is what a runner gives up with if it has nothing to try.
var ErrWithdrawn = errors.New("every runner has withdrawn")

// A Runner is one search. It reports to its Lane as it goes, and returns
// when it has found the answer, or halts to give up.
type Runner func(*Lane)

// A Race is run once.
type Race struct {
	Runners []Runner
	Rival   Rival // may be nil
	Lead    int64 // work that the rival does before the runners begin
	// Poll is called often, on the goroutine of Run. An error from it ends the race.
	Poll func() error
	// Discouraged, if set, is called before each round once the budget has come
	// to Patience nodes, until it reports that it has told the user.
	Discouraged func() (told bool)
	Patience    int

	track       track
	work, nodes int64 // of all lanes
	stopped     error
}

// Tell returns a Discouraged that says this to note, which may be nil.
func Tell(note func(string), text string) func() bool {
	return func() bool {
		if note != nil {
			note(text)
		}
		return true
	}
}

// A Lane is a runner's account.
type Lane struct {
	// Handicap multiplies all that the runner has spent. It starts at 1, and
	// the runner may change it as it learns how good its chances are.
	Handicap float64
	// Team, if set, is a further handicap that several runners share.
	Team *float64

	race        *Race
	work, nodes int
	budget      float64
	pause       func(struct{}) bool
}

// Spend adds to the runner's work, and waits while that is over budget.
func (l *Lane) Spend(work int) error {
	l.Concede(work)
	return l.Idle(work)
}

// Idle is Spend for work that the runner has not done, and leaves to the others.
func (l *Lane) Idle(work int) error {
	l.work += work
	l.race.keepPace()
	for l.race.over() || l.spent() > l.budget {
		if err := l.Wait(); err != nil {
			return err
		}
	}
	return nil
}

func (l *Lane) spent() float64 {
	spent := l.Handicap * float64(max(l.work, nodeCost*l.nodes))
	if l.Team != nil {
		spent *= *l.Team
	}
	return spent
}

// Concede lets the rival do more work, for a runner that is slower than it counts.
func (l *Lane) Concede(work int) { l.race.work += int64(work) }

// Wait lets the others run until the next round.
func (l *Lane) Wait() error {
	if !l.pause(struct{}{}) {
		return ErrLost
	}
	return nil
}

// Await returns what another runner computes, once it is there.
func Await[T any](l *Lane, result **T) *T {
	for *result == nil {
		halt.On(l.Wait())
	}
	return *result
}

// Withdraw gives up, for a runner that has nothing to try.
func Withdraw() { halt.On(ErrWithdrawn) }

// Hold says how many nodes the runner has now. The most that it ever had counts.
func (l *Lane) Hold(nodes int) {
	if nodes > l.nodes {
		l.race.nodes += int64(nodes - l.nodes)
		l.nodes = nodes
	}
}

// Meter returns a meter that charges work outside the kernel to the lane.
func (l *Lane) Meter() halt.Meter {
	return halt.NewMeter(func(work int) error { return l.Spend(work / UnitsPerCall) })
}

// Watch returns a function that charges a BDD table to the lane, given its nodes and its recursive calls so far.
func (l *Lane) Watch() func(nodes int, calls int64) error {
	var charged int64
	return func(nodes int, calls int64) error {
		// A poll that comes with little work stands for many small operations.
		more := max(int(calls-charged), halt.Interval/UnitsPerCall)
		charged = calls
		l.Hold(nodes)
		return l.Spend(more)
	}
}

// clock is the work that the rival may do while the lanes do theirs. A node is
// slow to make, as it misses the cache. Nodes count ever more, so that while the
// rival runs, the lanes' memory grows only as the root of the time.
func (r *Race) clock() int64 { return r.work + 20*r.nodes + r.nodes*r.nodes>>17 }

// keepPace polls, and waits until the rival has come as far as the lanes.
func (r *Race) keepPace() {
	for r.polls() && !r.track.ended && r.track.met+lap <= r.clock() {
		r.track.meet()
	}
}

// polls reports whether the race may go on.
func (r *Race) polls() bool {
	if r.stopped == nil {
		r.stopped = r.Poll()
	}
	return r.stopped == nil
}

func (r *Race) rivalHasWon() bool { return r.track.ended && r.track.result == nil }

func (r *Race) over() bool { return r.stopped != nil || r.rivalHasWon() }

// Run returns the index of the winner, which for the rival is len(Runners). If all
// give up, it halts with the error of the last runner that did not withdraw, or else the rival's.
func (r *Race) Run() int {
	r.track = track{rival: r.Rival, met: headStart * lap}
	if r.Rival == nil {
		r.track.ended, r.track.result = true, ErrWithdrawn
	}
	defer r.track.stop()
	r.work = r.Lead
	r.keepPace()
	winner, failure := r.runLanes()
	if failure == nil {
		return winner
	}
	for !r.track.ended && r.polls() {
		r.track.meet()
	}
	if r.rivalHasWon() || errors.Is(failure, ErrWithdrawn) {
		failure = r.track.result
	}
	halt.On(cmp.Or(r.stopped, failure))
	return len(r.Runners)
}

// runLanes returns when a runner has won, all have given up, or the race is over.
func (r *Race) runLanes() (winner int, failure error) {
	lanes := make([]Lane, len(r.Runners))
	resume := make([]func() (struct{}, bool), len(lanes))
	var result error // of the runner that ended last
	running, failure := len(lanes), ErrWithdrawn
	for i, runner := range r.Runners {
		next, stop := iter.Pull(func(yield func(struct{}) bool) {
			lanes[i].pause = yield
			result = halt.Try(func() { runner(&lanes[i]) })
		})
		defer stop()
		lanes[i].Handicap, lanes[i].race, resume[i] = 1, r, next
	}
	for budget := float64(firstBudget); running > 0 && !r.over(); budget *= 1.25 {
		if r.Discouraged != nil && budget/nodeCost >= float64(r.Patience) && r.Discouraged() {
			r.Discouraged = nil
		}
		for i := range lanes {
			if r.over() {
				return 0, ErrLost
			}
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
			r.nodes -= int64(lanes[i].nodes)
			if resume[i], running = nil, running-1; !errors.Is(result, ErrWithdrawn) {
				failure = result
			}
		}
	}
	return 0, failure
}
