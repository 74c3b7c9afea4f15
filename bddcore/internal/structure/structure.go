// Package structure reads schedules and orders off the shape of a formula.
//
// It sees a formula as a list of parts, clauses or BDDs, and of each part only
// its variables. Signs are never looked at, and numbering only breaks ties, so
// a shuffled formula gets a result as good as the original's. Nothing here
// bears on soundness: a poor result only makes large BDDs.
package structure

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/proofout"
)

// Var is a variable of the formula.
type Var = proofout.Var

// A Shape lists the variables of each part. Parts count from 0.
type Shape struct {
	vars    []Var
	ends    []int
	highest Var
}

// Add appends a part, whose variables may repeat and come in any order.
func (s *Shape) Add(vars []Var) {
	start := len(s.vars)
	s.vars = append(s.vars, vars...)
	slices.Sort(s.vars[start:])
	s.vars = s.vars[:start+len(slices.Compact(s.vars[start:]))]
	s.ends = append(s.ends, len(s.vars))
	if len(s.vars) > start {
		s.highest = max(s.highest, s.vars[len(s.vars)-1])
	}
}

// part returns a part's variables in rising order.
func (s *Shape) part(k int) []Var {
	if k == 0 {
		return s.vars[:s.ends[0]]
	}
	return s.vars[s.ends[k-1]:s.ends[k]]
}

// A group is a part together with those whose variables it covers, such as the
// clauses of one XOR or of one square of a board.
type group struct {
	vars  []Var
	parts []int
}

type groupID int32

// A Graph has the groups of a formula. Those that share a variable are neighbours.
type Graph struct {
	groups   []group     // the largest first
	groupsOf [][]groupID // by variable, in rising order
	size     int         // the sum of the groups' sizes
}

// NewGraph sorts the parts of a shape into groups.
func NewGraph(s *Shape, spend halt.Meter) *Graph {
	var bySize [][]int
	for k := range s.ends {
		size := len(s.part(k))
		bySize = slice.Grown(bySize, size+1)
		bySize[size] = append(bySize[size], k)
	}
	g := &Graph{groupsOf: make([][]groupID, s.highest+1)}
	for _, parts := range slices.Backward(bySize) {
		for _, k := range parts {
			home, tried := g.cover(s.part(k))
			g.groups[home].parts = append(g.groups[home].parts, k)
			spend(20*len(s.part(k)) + 4*tried)
		}
	}
	return g
}

// cover returns a group that has all of vars, and makes one if it finds none.
func (g *Graph) cover(vars []Var) (home groupID, tried int) {
	const tries = 32 // keeps the time linear when every variable is in many groups
	if len(vars) > 0 {
		rarest := slices.MinFunc(vars, func(a, b Var) int { return len(g.groupsOf[a]) - len(g.groupsOf[b]) })
		for _, id := range g.groupsOf[rarest][:min(tries, len(g.groupsOf[rarest]))] {
			if tried++; subset(vars, g.groups[id].vars) {
				return id, tried
			}
		}
	}
	id := groupID(len(g.groups))
	g.groups = append(g.groups, group{vars: vars})
	g.size += len(vars)
	for _, v := range vars {
		g.groupsOf[v] = append(g.groupsOf[v], id)
	}
	return id, tried
}

func subset(vars, sorted []Var) bool {
	for _, v := range vars {
		if _, found := slices.BinarySearch(sorted, v); !found {
			return false
		}
	}
	return true
}

// hubs returns the few variables, if any, that are in far more groups than the
// average. Such a variable would make everything a neighbour of everything.
func (g *Graph) hubs() []Var {
	const most, timesAverage = 16, 20
	used := 0
	for _, groups := range g.groupsOf {
		used += min(len(groups), 1)
	}
	var hubs []Var
	for v, groups := range g.groupsOf {
		if len(groups)*used > timesAverage*g.size {
			hubs = append(hubs, Var(v))
		}
	}
	slices.SortStableFunc(hubs, func(a, b Var) int { return len(g.groupsOf[b]) - len(g.groupsOf[a]) })
	return hubs[:min(len(hubs), most)]
}

// without returns the graph with the same groups, less the given variables.
func (g *Graph) without(vars []Var) *Graph {
	if len(vars) == 0 {
		return g
	}
	rest := &Graph{groups: slices.Clone(g.groups), groupsOf: slices.Clone(g.groupsOf), size: g.size}
	for _, v := range vars {
		for _, id := range g.groupsOf[v] {
			group := &rest.groups[id]
			group.vars = slices.DeleteFunc(slices.Clone(group.vars), func(u Var) bool { return u == v })
			rest.size--
		}
		rest.groupsOf[v] = nil
	}
	return rest
}

// A marks is a set of small numbers that is emptied in constant time.
type marks[T ~int32 | ~int64] struct {
	stamps []uint32
	now    uint32
}

func newMarks[T ~int32 | ~int64](n int) marks[T] { return marks[T]{stamps: make([]uint32, n), now: 1} }

func (m *marks[T]) clear()       { m.now++ }
func (m *marks[T]) has(x T) bool { return m.stamps[x] == m.now }

// add reports whether x is new.
func (m *marks[T]) add(x T) bool {
	isNew := !m.has(x)
	m.stamps[x] = m.now
	return isNew
}
