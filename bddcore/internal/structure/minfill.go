package structure

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/queue"
)

// An Elimination is an order in which to quantify the variables that occur.
type Elimination struct {
	Order []Var
	// Width is the most variables that a bucket passes on. It is a lower bound
	// where the search was cut short, which happens only on wide formulas.
	Width int
}

const (
	// A longer part is left out of the graph: its clique would cost the cube of
	// its length, and would hide all other structure.
	longestClique = 100
	// The search may take this much work, and workPerVariable for each place
	// where a variable occurs.
	baseWork, workPerVariable = 50_000_000, 500
)

// MinFill repeatedly eliminates the variable whose neighbours lack the fewest
// edges to be a clique, and of those the one with the fewest neighbours. When
// its budget runs out, the variables that are left follow by their last scores.
func (g *Graph) MinFill(spend halt.Meter) Elimination {
	hubs := g.hubs()
	g = g.without(hubs)
	e := newEliminator(g)
	left := baseWork + workPerVariable*g.size
	settle := func() {
		spend(e.work)
		e.work, left = 0, left-e.work
	}
	for i := 0; i < len(g.groups) && left > 0; i++ {
		if vars := g.groups[i].vars; len(vars) <= longestClique {
			e.makeClique(vars)
		}
		settle()
	}
	var result Elimination
	eliminated := 0
	for e.requeue(); e.queue.Len() > 0; e.requeue() {
		next, _ := e.queue.Pop()
		v := Var(next)
		result.Order = append(result.Order, v)
		if left > 0 {
			result.Width = max(result.Width, len(e.neighbours[v])+len(hubs))
			e.eliminate(v)
			eliminated++
		}
		settle()
	}
	result.Order = append(e.postorder(result.Order, eliminated), hubs...)
	return result
}

// postorder rearranges an order, of which the first few variables were
// eliminated, so that each bucket comes right after those that flow into it,
// the largest tree of them first. The buckets stay the same, but related
// variables come together, which makes it a fair BDD order too.
func (e *eliminator) postorder(order []Var, eliminated int) []Var {
	turn, size := make([]int, len(e.neighbours)), make([]int, len(e.neighbours))
	for i, v := range order {
		turn[v] = i
	}
	children := make([][]Var, len(e.neighbours)) // 0 is the parent of all roots
	for i, v := range order {
		var parent Var
		if i < eliminated && len(e.neighbours[v]) > 0 {
			parent = slices.MinFunc(e.neighbours[v], func(a, b Var) int { return turn[a] - turn[b] })
		} else if i >= eliminated && i+1 < len(order) {
			parent = order[i+1]
		}
		size[v]++
		size[parent] += size[v]
		children[parent] = append(children[parent], v)
	}
	order = order[:0]
	for stack := children[0]; len(stack) > 0; {
		v := stack[len(stack)-1]
		slices.SortStableFunc(children[v], func(a, b Var) int { return size[b] - size[a] })
		order, stack = append(order, v), append(stack[:len(stack)-1], children[v]...)
	}
	slices.Reverse(order)
	return order
}

// An eliminator is the graph on the variables that are left. It keeps each
// one's fill exact as edges come and go, which is far cheaper than recounting.
type eliminator struct {
	neighbours [][]Var          // an eliminated variable keeps those that it had last
	fill       []int            // pairs of neighbours that are not neighbours themselves
	queue      queue.Min[int64] // by fill, and then by degree
	adjacent   marks[Var]       // the neighbours of the variable that is gaining edges
	changed    []Var            // variables whose place in the queue is out of date
	isChanged  marks[Var]
	work       int
}

func newEliminator(g *Graph) *eliminator {
	n := len(g.groupsOf)
	e := &eliminator{
		neighbours: make([][]Var, n),
		fill:       make([]int, n),
		adjacent:   newMarks[Var](n),
		isChanged:  newMarks[Var](n),
	}
	for v, groups := range g.groupsOf {
		if len(groups) > 0 {
			e.queue.Set(int32(v), 0)
		}
	}
	return e
}

func (e *eliminator) eliminate(v Var) {
	clique := e.neighbours[v]
	if e.fill[v] > 0 {
		e.makeClique(clique)
	}
	for _, a := range clique {
		// The pairs that go are those of v with a neighbour of a outside the clique.
		e.addFill(a, len(clique)-len(e.neighbours[a]))
		i := slices.Index(e.neighbours[a], v)
		e.neighbours[a] = slices.Delete(e.neighbours[a], i, i+1)
		e.work += len(e.neighbours[a])
	}
}

func (e *eliminator) makeClique(vars []Var) {
	for i, a := range vars {
		e.adjacent.clear()
		for _, b := range e.neighbours[a] {
			e.adjacent.add(b)
		}
		e.work += len(e.neighbours[a]) + i
		for _, b := range vars[:i] {
			if !e.adjacent.has(b) {
				e.connect(a, b)
			}
		}
	}
}

// connect adds an edge. The neighbours of a must be marked as adjacent.
func (e *eliminator) connect(a, b Var) {
	common := 0
	for _, c := range e.neighbours[b] {
		if e.adjacent.has(c) {
			common++
			e.addFill(c, -1)
		}
	}
	e.work += len(e.neighbours[b]) + common
	e.addFill(a, len(e.neighbours[a])-common)
	e.addFill(b, len(e.neighbours[b])-common)
	e.neighbours[a], e.neighbours[b] = append(e.neighbours[a], b), append(e.neighbours[b], a)
	e.adjacent.add(b)
}

func (e *eliminator) addFill(v Var, change int) {
	e.fill[v] += change
	if e.isChanged.add(v) {
		e.changed = append(e.changed, v)
	}
}

func (e *eliminator) requeue() {
	for _, v := range e.changed {
		if e.queue.Has(int32(v)) {
			e.queue.Set(int32(v), int64(e.fill[v])<<24+int64(len(e.neighbours[v])))
		}
	}
	e.work += 20 * len(e.changed)
	e.changed = e.changed[:0]
	e.isChanged.clear()
}
