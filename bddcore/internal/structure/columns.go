package structure

import (
	"cmp"
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
)

// A Scan conjoins the parts a column at a time into one BDD, the state.
type Scan struct {
	Columns []Column
	Order   []Var // the variables that occur, in a BDD order that runs across the columns
	Width   int   // the most variables that the state has
}

// A Column is one step of a scan: conjoin Parts, quantify Own, conjoin the
// result with the state, and quantify Finished.
type Column struct {
	Parts    []int
	Own      []Var // in no other column
	Finished []Var // in earlier columns too, and in no later one
}

// FindScan finds the columns of each connected component, and the order across
// them. The cheapest component comes first, since one refutation is enough.
func (g *Graph) FindScan(spend halt.Meter) Scan {
	hubs := g.hubs()
	f := newFinder(g.without(hubs), spend)
	var components []layering
	done := make([]bool, len(g.groups))
	for id := range g.groups {
		if done[id] {
			continue
		}
		best := f.bestLayering(groupID(id))
		for _, member := range best.groups() {
			done[member] = true
		}
		components = append(components, best)
	}
	slices.SortStableFunc(components, func(a, b layering) int { return cmp.Compare(a.cost, b.cost) })
	scan := Scan{Order: hubs}
	var layers []layer
	for _, component := range components {
		scan.Order = append(scan.Order, f.orderAcross(component)...)
		layers = append(layers, f.withoutStubs(component.layers)...)
	}
	scan.Columns, scan.Width = g.columns(layers)
	return scan
}

// withoutStubs merges a first layer that passes all its variables on, and a
// last one that is only a remnant, into their neighbours.
func (g *Graph) withoutStubs(layers []layer) []layer {
	if first := layers[0]; len(layers) > 1 && len(first.groups) == 1 && len(first.frontier) == len(g.groups[first.groups[0]].vars) {
		layers = layers[1:]
		layers[0].groups = append(layers[0].groups, first.groups...)
	}
	if n := len(layers); n > 1 && 4*len(layers[n-1].groups) < len(layers[n-2].groups) {
		layers[n-2].groups = append(layers[n-2].groups, layers[n-1].groups...)
		layers = layers[:n-1]
	}
	return layers
}

// columns quantifies each variable in the last layer that has it.
func (g *Graph) columns(layers []layer) (columns []Column, width int) {
	first, left := make([]int, len(g.groupsOf)), make([]int, len(g.groupsOf))
	open := 0
	for k, layer := range layers {
		var column Column
		for _, id := range layer.groups {
			column.Parts = append(column.Parts, g.groups[id].parts...)
			for _, v := range g.groups[id].vars {
				if left[v] == 0 {
					first[v], left[v] = k, len(g.groupsOf[v])
					open++
				}
				if left[v]--; left[v] == 0 && first[v] == k {
					column.Own = append(column.Own, v)
				} else if left[v] == 0 {
					column.Finished = append(column.Finished, v)
				}
			}
		}
		open -= len(column.Own) + len(column.Finished)
		columns, width = append(columns, column), max(width, open)
	}
	return columns, width
}

// A layer is a column in the making. Each variable is in one layer or in two
// that follow each other.
type layer struct {
	groups   []groupID
	frontier []Var // shared with the next layer
}

// A layering divides a connected component into layers.
type layering struct {
	layers []layer
	cost   float64
}

func (l layering) groups() []groupID {
	var all []groupID
	for _, layer := range l.layers {
		all = append(all, layer.groups...)
	}
	return all
}

// widest returns the first layer with the largest frontier.
func (l layering) widest() int {
	best := 0
	for k, layer := range l.layers {
		if len(layer.frontier) > len(l.layers[best].frontier) {
			best = k
		}
	}
	return best
}

// A finder holds the tables that the searches share, so that each search takes
// time by the size of its component and not of the formula.
type finder struct {
	*Graph
	spend halt.Meter

	seenVar   marks[Var]
	seenGroup marks[groupID]
	touched   marks[groupID]
	unseen    []int32 // of a touched group, the number of variables not seen yet
	distance  []int32 // by variable
	parent    []groupID
	placer
}

func newFinder(g *Graph, spend halt.Meter) *finder {
	vars, groups := len(g.groupsOf), len(g.groups)
	return &finder{
		Graph: g, spend: spend,
		seenVar: newMarks[Var](vars), seenGroup: newMarks[groupID](groups), touched: newMarks[groupID](groups),
		unseen: make([]int32, groups), distance: make([]int32, vars), parent: make([]groupID, vars),
		placer: newPlacer(vars, groups),
	}
}

// bestLayering tries a few first layers for the component of its largest group.
func (f *finder) bestLayering(largest groupID) layering {
	best := f.layersFrom([]groupID{largest})
	try := func(start ...groupID) layering {
		l := f.layersFrom(start)
		if l.cost < best.cost {
			best = l
		}
		return l
	}
	// The far end of a search is peripheral, and the far end from there more so.
	for sweep, last := 0, best; sweep < 2 && len(last.layers) > 1; sweep++ {
		end := last.layers[len(last.layers)-1].groups
		if slices.Min(end) != slices.Max(end) {
			try(slices.Min(end)) // the largest, such as the last pigeon's long clause
		}
		last = try(slices.Max(end)) // the smallest, such as a corner of a board
		// From a corner the layers are diagonals, and the first that is widest
		// ends in another corner. The side between the two makes straight columns.
		frontier := last.layers[last.widest()].frontier
		if len(frontier) > 2 {
			one, other := f.ends(frontier, math.MaxInt)
			corner := last.layers[0].groups[0]
			try(f.path(corner, one)...)
			try(f.path(corner, other)...)
		}
	}
	return best
}

// layersFrom searches breadth first. A layer has the groups on the last
// frontier, and then those that bring no further variable.
func (f *finder) layersFrom(start []groupID) layering {
	f.seenVar.clear()
	f.seenGroup.clear()
	f.touched.clear()
	for _, id := range start {
		f.seenGroup.add(id)
	}
	var result layering
	for groups, incoming := start, 0; len(groups) > 0; {
		var fresh []Var
		groups, fresh = f.absorb(groups)
		// BDDs grow much faster than their support, so the widest layers count most.
		support := float64(incoming + len(fresh))
		result.cost += float64(support * support * support * support)

		frontier := slices.DeleteFunc(fresh, func(v Var) bool {
			return !slices.ContainsFunc(f.groupsOf[v], func(id groupID) bool { return !f.seenGroup.has(id) })
		})
		result.layers = append(result.layers, layer{groups, frontier})
		groups, incoming = nil, len(frontier)
		for _, v := range frontier {
			for _, id := range f.groupsOf[v] {
				if f.seenGroup.add(id) {
					groups = append(groups, id)
				}
			}
		}
	}
	return result
}

// absorb sees the variables of a layer's groups, and adds to the layer each
// group that has only variables seen by then.
func (f *finder) absorb(groups []groupID) (all []groupID, fresh []Var) {
	all = groups
	work := 0
	for _, id := range groups {
		for _, v := range f.groups[id].vars {
			if !f.seenVar.add(v) {
				continue
			}
			fresh = append(fresh, v)
			work += 10 * len(f.groupsOf[v])
			for _, other := range f.groupsOf[v] {
				if f.touched.add(other) {
					f.unseen[other] = int32(len(f.groups[other].vars))
				}
				if f.unseen[other]--; f.unseen[other] == 0 && f.seenGroup.add(other) {
					all = append(all, other)
				}
			}
		}
	}
	f.spend(work)
	return all, fresh
}

// measure sets the distance from the sources to each variable that they reach
// through groups of at most maxSize variables, and returns those, nearest first.
func (f *finder) measure(sources []Var, maxSize int) []Var {
	f.seenVar.clear()
	f.seenGroup.clear()
	reached := slices.Clone(sources)
	for _, v := range sources {
		f.seenVar.add(v)
		f.distance[v] = 0
	}
	work := 0
	for i := 0; i < len(reached); i++ {
		from := reached[i]
		work += 5 * len(f.groupsOf[from])
		for _, id := range f.groupsOf[from] {
			if len(f.groups[id].vars) > maxSize || !f.seenGroup.add(id) {
				continue
			}
			for _, v := range f.groups[id].vars {
				if f.seenVar.add(v) {
					f.distance[v], f.parent[v] = f.distance[from]+1, id
					reached = append(reached, v)
				}
			}
		}
	}
	f.spend(work)
	return reached
}

func (f *finder) byDistance(a, b Var) int { return cmp.Compare(f.distance[a], f.distance[b]) }

// ends returns two of the connected vars that are far apart, and leaves the
// distances measured from the first.
func (f *finder) ends(vars []Var, maxSize int) (one, other Var) {
	f.measure(vars[:1], maxSize)
	one = slices.MaxFunc(vars, f.byDistance)
	f.measure([]Var{one}, maxSize)
	return one, slices.MaxFunc(vars, f.byDistance)
}

// path returns the groups on a shortest path from a group to a variable.
func (f *finder) path(from groupID, to Var) []groupID {
	f.measure(f.groups[from].vars, math.MaxInt)
	var groups []groupID
	for f.distance[to] > 0 {
		id := f.parent[to]
		groups = append(groups, id)
		to = slices.MinFunc(f.groups[id].vars, f.byDistance)
	}
	return append(groups, from)
}
