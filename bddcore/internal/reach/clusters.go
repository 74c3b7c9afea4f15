package reach

import (
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/slice"
)

// The transition relation is never built whole. An image conjoins its parts one
// by one, and quantifies each variable after the last part that has it (Burch,
// Clarke and Long, VLSI 1991). The order of the parts and their
// clustering follow Ranjan, Aziz, Brayton, Plessier and Pixley, IWLS 1995.

// clusterNodes is the size up to which neighbouring parts are conjoined in advance.
const clusterNodes = 1000

// cluster puts the parts, which are those of these latches, in a good order, and joins the small ones.
func (s *System) cluster(latches []int) {
	k, single := s.k, slices.Clone(s.parts[1:])
	sequence := s.sequence(slice.Map(single, func(u kernel.Node) []kernel.Level { return k.Support(u) }))
	s.parts = append(s.parts[:1], slice.Map(sequence, func(i int) kernel.Node { return single[i] })...)
	last := 0
	for at, i := range sequence {
		part := s.parts[at+1]
		s.parts[at+1] = kernel.True
		if last > 0 && len(k.Reach(s.parts[last], part)) <= clusterNodes {
			if both := k.And(s.parts[last], part); len(k.Reach(both)) <= clusterNodes {
				s.parts[last], s.clusters[last-1] = both, append(s.clusters[last-1], latches[i])
				s.tidy()
				continue
			}
		}
		last++
		s.parts[last], s.clusters = part, append(s.clusters, []int{latches[i]})
		s.tidy()
	}
	s.parts = s.parts[:last+1]
}

// sequence orders parts by their supports. It takes next the part that brings most variables near their
// last use, for the size of its support.
func (s *System) sequence(supports [][]kernel.Level) (sequence []int) {
	users, entered := make([]int, 2*len(s.order)), make([]bool, 2*len(s.order))
	left := make([]int, len(supports))
	for i, support := range supports {
		left[i] = i
		for _, level := range support {
			users[level]++
		}
	}
	for len(left) > 0 {
		best, bestScore := 0, 0.0
		for at, i := range left {
			score := 0.0
			for _, level := range supports[i] {
				if level%2 == 0 {
					score += 1 / float64(users[level]*users[level])
				}
				if !entered[level] && !s.circuit.IsLatch(s.order[level/2]) {
					score -= 0.5
				}
			}
			if s.account.Meter(len(supports[i])); at == 0 || score > bestScore {
				best, bestScore = at, score
			}
		}
		for _, level := range supports[left[best]] {
			users[level]--
			entered[level] = true
		}
		sequence, left = append(sequence, left[best]), slices.Delete(left, best, best+1)
	}
	return sequence
}

// lastUses lists, for each of some BDDs, the levels that no later one has. The first also gets those that none has.
func lastUses(k *kernel.Table, terms []kernel.Node, quantified []kernel.Level) [][]kernel.Level {
	last := map[kernel.Level]int{}
	for i, u := range terms {
		for _, level := range k.Support(u) {
			last[level] = i
		}
	}
	uses := make([][]kernel.Level, len(terms))
	for _, level := range quantified {
		uses[last[level]] = append(uses[last[level]], level)
	}
	return uses
}
