package structure

import (
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
)

// PathOrder returns the variables that occur, in an order for the BDD of all
// parts together. A level of that BDD has at most 2^k nodes if only k variables
// on one side of it have a neighbour on the other, so the order aims at a small
// pathwidth. Each connected component is walked greedily from several starts.
func (g *Graph) PathOrder(spend halt.Meter) []Var {
	const mostStarts = 32
	order := g.hubs()
	w := newWalker(g.without(order), spend)
	done := make([]bool, len(w.neighbours))
	for _, v := range order {
		done[v] = true
	}
	for v, groups := range g.groupsOf {
		if done[v] || len(groups) == 0 {
			continue
		}
		var first, last, best []Var
		start, bestCost := Var(v), math.Inf(1)
		for i := 0; i == 0 || i < min(mostStarts, len(first)) && w.work < baseWork; i++ {
			// A walk ends far from where it began, which is mostly a good place to begin.
			if i%2 == 1 {
				start = last[len(last)-1]
			} else if i > 0 {
				start = first[i*len(first)/min(mostStarts, len(first))]
			}
			var cost float64
			last, cost = w.walk(start)
			if i == 0 {
				first = last
			}
			if i == 0 || cost < bestCost {
				best, bestCost = last, cost
			}
		}
		for _, u := range best {
			done[u] = true
		}
		order = append(order, best...)
	}
	return order
}

// A walker has the graph on the variables, and the state of one walk over it.
type walker struct {
	neighbours   [][]Var
	open         []int      // of a variable that was seen: its neighbours that are not placed
	seen, placed marks[Var] // a variable is seen once a neighbour is placed
	spend        halt.Meter
	work         int
}

// newWalker leaves out the long parts: a clause at most doubles the levels that it spans.
func newWalker(g *Graph, spend halt.Meter) *walker {
	n := len(g.groupsOf)
	w := &walker{neighbours: make([][]Var, n), open: make([]int, n), seen: newMarks[Var](n), placed: newMarks[Var](n), spend: spend}
	for v, groups := range g.groupsOf {
		w.seen.clear()
		w.seen.add(Var(v))
		work := 0
		for _, id := range groups {
			if vars := g.groups[id].vars; len(vars) <= longestClique {
				work += len(vars)
				for _, u := range vars {
					if w.seen.add(u) {
						w.neighbours[v] = append(w.neighbours[v], u)
					}
				}
			}
		}
		spend(work)
	}
	return w
}

// walk orders the component of start. Its cost is a guess at the BDD's size.
func (w *walker) walk(start Var) (order []Var, cost float64) {
	w.seen.clear()
	w.placed.clear()
	var waiting []Var // seen, and not placed
	see := func(v Var) {
		if w.seen.add(v) {
			w.open[v], waiting = len(w.neighbours[v]), append(waiting, v)
		}
	}
	frontier := 0 // placed, with a neighbour that is not
	for see(start); len(waiting) > 0; {
		next, work := w.choose(waiting)
		v := waiting[next]
		waiting, order = slices.Delete(waiting, next, next+1), append(order, v)
		w.placed.add(v)
		frontier += min(1, w.open[v])
		for _, u := range w.neighbours[v] {
			see(u)
			if w.open[u]--; w.open[u] == 0 && w.placed.has(u) {
				frontier--
			}
		}
		// Real levels have nearer the square root of the bound.
		width := min(frontier, len(waiting))
		cost += math.Ldexp(float64(2+width%2), width/2)
		w.work += work
		w.spend(work)
	}
	return order, cost
}

// choose prefers the variable that brings the fewest new ones into view, and
// then one that helps placed variables to leave the frontier.
func (w *walker) choose(waiting []Var) (best, work int) {
	const newcomer = 1 << 20
	bestScore := int64(math.MaxInt64)
	for i, v := range waiting {
		var score int64
		for _, u := range w.neighbours[v] {
			if w.placed.has(u) {
				score -= int64(newcomer / 2 / w.open[u])
			} else if !w.seen.has(u) {
				score += newcomer
			}
		}
		if work += 1 + len(w.neighbours[v]); score < bestScore {
			best, bestScore = i, score
		}
	}
	return best, work
}
