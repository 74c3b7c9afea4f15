package structure

import (
	"cmp"
	"math"
	"slices"
)

// A placer builds the BDD order of a scan as a ring of variables through 0.
type placer struct {
	next, previous []Var
	linked         marks[Var]

	// Positions are measured along the frontier that was placed last, whose
	// variables are at 0, 1, 2, ...
	varPosition, groupPosition []float64
	window                     marks[groupID]
}

func newPlacer(vars, groups int) placer {
	return placer{
		next: make([]Var, vars), previous: make([]Var, vars), linked: newMarks[Var](vars),
		varPosition: make([]float64, vars), groupPosition: make([]float64, groups),
		window: newMarks[groupID](groups),
	}
}

func (p *placer) insertAfter(at, v Var) {
	p.previous[v], p.next[v] = at, p.next[at]
	p.previous[p.next[at]], p.next[at] = v, v
	p.linked.add(v)
}

// orderAcross orders a component's variables so that each layer is local: it
// lines up the widest frontier, and from there in both directions puts each
// layer's variables beside those that they share groups with.
func (f *finder) orderAcross(l layering) []Var {
	middle := l.widest()
	maxSize := f.longestShort(l, len(l.layers[middle].frontier))
	f.next[0], f.previous[0] = 0, 0
	start := f.lineUp(l.layers[middle].frontier, maxSize)
	for _, v := range start {
		f.insertAfter(f.previous[0], v)
	}
	const lookahead = 4 // layers; enough to see around a small hole
	for k, frontier := middle+1, start; k < len(l.layers); k++ {
		placed := f.place(frontier, l.layers[k], l.layers[k:min(k+lookahead, len(l.layers))], maxSize, +1)
		frontier = f.restrict(placed, l.layers[k].frontier)
	}
	for k, frontier := middle, start; k >= 0; k-- {
		placed := f.place(frontier, l.layers[k], l.layers[max(k+1-lookahead, 0):k+1], maxSize, -1)
		if k > 0 {
			frontier = f.restrict(placed, l.layers[k-1].frontier)
		}
	}
	var order []Var
	for v := f.next[0]; v != 0; v = f.next[v] {
		order = append(order, v)
	}
	return order
}

// longestShort returns the size above which a group runs along a whole column,
// as a pigeon's clause does, and so says nothing of what is near what.
func (f *finder) longestShort(l layering, width int) int {
	groups := l.groups()
	slices.Sort(groups)
	median := len(f.groups[groups[len(groups)/2]].vars)
	return max(2*median, width/4)
}

// restrict returns the members of a set in the order that they have in a list.
func (f *finder) restrict(list, set []Var) []Var {
	f.seenVar.clear()
	for _, v := range set {
		f.seenVar.add(v)
	}
	return slices.DeleteFunc(list, func(v Var) bool { return !f.seenVar.has(v) })
}

// lineUp orders a frontier: component by component of the short groups, and in
// each from one end to the other.
func (f *finder) lineUp(frontier []Var, maxSize int) []Var {
	waiting := make(map[Var]bool, len(frontier))
	for _, v := range frontier {
		waiting[v] = true
	}
	var line []Var
	for _, first := range frontier {
		if !waiting[first] {
			continue
		}
		members := slices.DeleteFunc(f.measure([]Var{first}, maxSize), func(v Var) bool { return !waiting[v] })
		_, other := f.ends(members, maxSize)
		for _, v := range members {
			waiting[v], f.varPosition[v] = false, float64(f.distance[v])
		}
		f.measure([]Var{other}, maxSize)
		for _, v := range members {
			f.varPosition[v] -= float64(f.distance[v])
		}
		slices.SortStableFunc(members, func(a, b Var) int { return cmp.Compare(f.varPosition[a], f.varPosition[b]) })
		line = append(line, members...)
	}
	return line
}

// place links the new variables of a layer into the order, among those of the
// frontier, and returns them in order. The direction is +1 if the layer comes
// after the frontier, and -1 if before; where positions tie, the variables of
// earlier layers go above.
func (f *finder) place(frontier []Var, l layer, window []layer, maxSize int, direction float64) []Var {
	f.locate(frontier, window, maxSize)
	var fresh []Var
	for _, id := range l.groups {
		for _, v := range f.groups[id].vars {
			if f.linked.add(v) {
				fresh = append(fresh, v)
			}
		}
	}
	slices.SortStableFunc(fresh, func(a, b Var) int {
		return cmp.Or(cmp.Compare(f.varPosition[a], f.varPosition[b]), int(direction)*f.byDistance(a, b))
	})
	// Going up the list keeps its order among those that follow the same variable.
	for _, v := range slices.Backward(fresh) {
		slot := min(int(math.Floor(f.varPosition[v]+direction/4)), len(frontier)-1)
		if slot < 0 {
			f.insertAfter(0, v)
		} else {
			f.insertAfter(frontier[slot], v)
		}
	}
	return fresh
}

// locate gives each variable of the window a position, as if the groups were
// springs and the frontier were nailed down.
func (f *finder) locate(frontier []Var, window []layer, maxSize int) {
	f.window.clear()
	for _, layer := range window {
		for _, id := range layer.groups {
			if len(f.groups[id].vars) <= maxSize {
				f.window.add(id)
			}
		}
	}
	f.seenVar.clear()
	f.seenGroup.clear()
	for i, v := range frontier {
		f.seenVar.add(v)
		f.varPosition[v], f.distance[v] = float64(i), 0
	}
	groups, vars := f.spread(frontier, 0)
	const rounds = 3
	for range rounds {
		for _, id := range groups {
			f.groupPosition[id] = mean(f.groups[id].vars, f.varPosition, &f.seenVar)
		}
		for _, v := range vars {
			f.varPosition[v] = mean(f.groupsOf[v], f.groupPosition, &f.seenGroup)
		}
	}
	// What the frontier does not reach is a branch of its own, and goes below.
	end := float64(len(frontier))
	for _, layer := range window {
		for _, id := range layer.groups {
			for _, v := range f.groups[id].vars {
				if f.seenVar.add(v) {
					f.varPosition[v], f.distance[v] = end, 0
					_, branch := f.spread([]Var{v}, 1)
					end += float64(len(branch) + 1)
				}
			}
		}
	}
	f.spend(50 * (len(groups) + len(vars)))
}

// spread goes out from the sources through the window in waves. It puts what
// it meets at the mean position of its neighbours in earlier waves, plus drift.
func (f *finder) spread(sources []Var, drift float64) (groups []groupID, vars []Var) {
	for wave, distance := sources, int32(1); len(wave) > 0; distance++ {
		firstGroup, firstVar := len(groups), len(vars)
		for _, v := range wave {
			for _, id := range f.groupsOf[v] {
				if f.window.has(id) && f.seenGroup.add(id) {
					f.groupPosition[id] = mean(f.groups[id].vars, f.varPosition, &f.seenVar)
					groups = append(groups, id)
				}
			}
		}
		for _, id := range groups[firstGroup:] {
			for _, v := range f.groups[id].vars {
				if f.seenVar.add(v) {
					f.varPosition[v], f.distance[v] = mean(f.groupsOf[v], f.groupPosition, &f.seenGroup)+drift, distance
					vars = append(vars, v)
				}
			}
		}
		wave = vars[firstVar:]
	}
	return groups, vars
}

// mean averages the positions of those members that have one.
func mean[T ~int32 | ~int64](members []T, position []float64, known *marks[T]) float64 {
	sum, count := 0.0, 0.0
	for _, m := range members {
		if known.has(m) {
			sum, count = sum+position[m], count+1
		}
	}
	return sum / count
}

// Tangle measures how badly a BDD order suits a scan. It is the largest number
// of a column's groups that reach across one level, which a BDD of the column
// has to keep track of all at once. Hubs do not count: one value serves all their groups.
func (g *Graph) Tangle(scan Scan, level func(Var) int) int {
	g = g.without(g.hubs())
	var parts int
	for _, column := range scan.Columns {
		parts += len(column.Parts)
	}
	leads := make([]*group, parts)
	for id := range g.groups {
		leads[g.groups[id].parts[0]] = &g.groups[id]
	}
	worst := 0
	for _, column := range scan.Columns {
		var tops, bottoms []int
		for _, k := range column.Parts {
			if leads[k] == nil || len(leads[k].vars) < 2 {
				continue
			}
			top, bottom := math.MaxInt, 0
			for _, v := range leads[k].vars {
				top, bottom = min(top, level(v)), max(bottom, level(v))
			}
			tops, bottoms = append(tops, top), append(bottoms, bottom)
		}
		slices.Sort(tops)
		slices.Sort(bottoms)
		ended := 0
		for begun, top := range tops {
			for bottoms[ended] <= top {
				ended++
			}
			worst = max(worst, begun+1-ended)
		}
	}
	return worst
}
