package reach

import (
	"slices"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/slice"
)

// A Direction is that of the images. As a number it is the offset of the levels from which a step begins.
type Direction kernel.Level

// The directions.
const (
	Forward  Direction = iota // from the start
	Backward                  // from the bad states
)

// Explore adds images until they bring no new state, or meet the other end. It then returns a
// run from the start to a bad state, or else nil. It tells image the nodes of all states so far, after each.
func (s *System) Explore(d Direction, image func(nodes int)) []aig.Frame {
	k := s.k
	frontier := s.start()
	if d == Backward {
		frontier, _ = k.AndExists(s.bad, kernel.True, s.inputLevels())
	}
	var uses [][]kernel.Level
	var sorted []int // the order in which uses was made
	for frontier != kernel.False {
		s.rings, s.reached = append(s.rings, frontier), k.Or(s.reached, frontier)
		if d == Forward && k.And(frontier, s.bad) != kernel.False || d == Backward && k.And(frontier, s.start()) != kernel.False {
			return s.run(d)
		}
		s.tidy()
		nodes := len(k.Reach(s.reached))
		image(nodes)
		if s.account.Meter(2 * nodes); uses == nil || !slices.Equal(sorted, s.order) {
			sorted, uses = s.order, lastUses(k, s.parts, append(s.inputLevels(), s.latchLevels(d)...))
		}
		// The older states may go in too, as their image is there already.
		if frontier = s.rings[len(s.rings)-1]; nodes < len(k.Reach(frontier)) {
			frontier = s.reached
		}
		frontier = s.move(frontier, Forward, d)
		for i, part := range s.parts {
			frontier, _ = k.AndExists(frontier, part, uses[i])
		}
		frontier = k.Ite(s.reached, kernel.False, s.move(frontier, 1-d, Forward))
	}
	return nil
}

// start returns the initial states.
func (s *System) start() kernel.Node {
	u := kernel.True
	for _, v := range slices.Backward(s.latches()) {
		if reset := s.circuit.Latch(v).Reset; reset <= aig.True {
			u = s.k.And(s.k.Literal(s.levels[v], reset == aig.True), u)
		}
	}
	return u
}

func (s *System) inputLevels() (levels []kernel.Level) {
	for _, v := range s.order {
		if !s.circuit.IsLatch(v) {
			levels = append(levels, s.levels[v])
		}
	}
	return levels
}

func (s *System) latchLevels(side Direction) []kernel.Level {
	return slice.Map(s.latches(), func(v int) kernel.Level { return s.levels[v] + kernel.Level(side) })
}

// move takes a set of states from the levels of one side of a step to those of the other.
func (s *System) move(u kernel.Node, from, to Direction) kernel.Node {
	if from == to {
		return u
	}
	return s.k.Compose(u, slice.Map(s.latchLevels(from), func(level kernel.Level) kernel.Substitution {
		return kernel.Substitution{Level: level, By: s.k.Literal(level^1, true)}
	}))
}

// run walks through the rings from the last to the first, and picks one state in each.
func (s *System) run(d Direction) []aig.Frame {
	last, run := len(s.rings)-1, []aig.Frame{}
	if d == Forward {
		now, _ := s.pick(s.k.And(s.rings[last], s.bad))
		for run = append(run, now); last > 0; run = append(run, now) {
			last--
			now, _ = s.pick(s.given(now, Backward, s.rings[last], s.parts))
		}
		slices.Reverse(run)
		return run
	}
	state, _ := s.pick(s.k.And(s.rings[last], s.start()))
	for ; last >= 0; last-- {
		goal, parts := s.bad, []kernel.Node{}
		if last > 0 {
			goal, parts = s.move(s.rings[last-1], Forward, Backward), s.parts
		}
		now, next := s.pick(s.given(state, Forward, goal, parts))
		copy(now[s.circuit.Inputs+1:], state[s.circuit.Inputs+1:])
		run, state = append(run, now), next
	}
	return run
}

// given returns the conjunction of u and the parts, with the latches on one side set to a state.
func (s *System) given(state aig.Frame, side Direction, u kernel.Node, parts []kernel.Node) kernel.Node {
	values := slice.Map(s.latchLevels(side), func(level kernel.Level) kernel.Substitution {
		if state[s.order[level/2]] {
			return kernel.Substitution{Level: level, By: kernel.True}
		}
		return kernel.Substitution{Level: level, By: kernel.False}
	})
	u = s.k.Compose(u, values)
	for _, part := range parts {
		u = s.k.And(u, s.k.Compose(part, values))
	}
	return u
}

// pick returns a model of u, in which a variable is false where it may be.
func (s *System) pick(u kernel.Node) (now, next aig.Frame) {
	frames := [2]aig.Frame{make(aig.Frame, len(s.levels)), make(aig.Frame, len(s.levels))}
	for u > kernel.True {
		level := s.k.Level(u)
		high, low := s.k.Children(u)
		if u = low; low == kernel.False {
			u, frames[level%2][s.order[level/2]] = high, true
		}
	}
	return frames[0], frames[1]
}

// Invariant returns, after Explore has found no run, the states that were reached, or going backward those that were not.
func (s *System) Invariant(d Direction) aig.Invariant {
	b := aig.States(s.circuit)
	holds := Fold(s, s.reached, aig.False, aig.True, func(v int, high, low aig.Lit) aig.Lit { return b.Ite(aig.Signed(v, true), high, low) })
	return aig.Invariant{Gates: b.Gates, Holds: holds ^ aig.Lit(d)}
}

// Allowed returns the reached states in which the constraints can hold.
func (s *System) Allowed() kernel.Node {
	u, _ := s.k.AndExists(s.reached, s.parts[0], s.inputLevels())
	return u
}

// Fold builds something else from a set of states, node by node from the bottom up.
func Fold[T any](s *System, u kernel.Node, zero, one T, ite func(v int, high, low T) T) T {
	built := map[kernel.Node]T{kernel.False: zero, kernel.True: one}
	for _, w := range s.k.BottomUp(u) {
		high, low := s.k.Children(w)
		built[w] = ite(s.order[s.k.Level(w)/2], built[high], built[low])
	}
	return built[u]
}
