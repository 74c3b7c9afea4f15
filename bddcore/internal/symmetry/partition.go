package symmetry

import (
	"cmp"
	"slices"
)

// A vertex of the graph is a literal, or after those a clause.
type vertex = int32

// A partition divides the vertices into cells, of which a symmetry keeps each
// together. A cell is a run of the list, and is known by its start.
type partition struct {
	list   []vertex
	place  []int32 // by vertex
	cell   []int32 // by vertex
	end    []int32 // by cell
	splits []int32 // the cells, in the order of their making
}

func (p *partition) clone() *partition {
	return &partition{slices.Clone(p.list), slices.Clone(p.place), slices.Clone(p.cell), slices.Clone(p.end), slices.Clone(p.splits)}
}

func (p *partition) members(cell int32) []vertex { return p.list[cell:p.end[cell]] }
func (p *partition) cellOf(v vertex) []vertex    { return p.members(p.cell[v]) }
func (p *partition) alone(v vertex) bool         { return len(p.cellOf(v)) == 1 }

func (p *partition) moveTo(v vertex, at int32) {
	other := p.list[at]
	p.list[p.place[v]], p.place[other] = other, p.place[v]
	p.list[at], p.place[v] = v, at
}

// split makes a cell of the part of one that begins at a place.
func (p *partition) split(cell, at int32) {
	p.end[at], p.end[cell], p.splits = p.end[cell], at, append(p.splits, at)
	for _, v := range p.members(at) {
		p.cell[v] = at
	}
}

// undo takes back all but the first n splits.
func (p *partition) undo(n int) {
	for _, at := range slices.Backward(p.splits[n:]) {
		cell := p.cell[p.list[at-1]]
		for _, v := range p.members(at) {
			p.cell[v] = cell
		}
		p.end[cell] = p.end[at]
	}
	p.splits = p.splits[:n]
}

// refiner is the scratch memory of refine.
type refiner struct {
	queue   []int32 // the cells that may yet tell others apart
	queued  []bool  // by cell
	count   []int64 // by vertex: its neighbours in the cell at hand
	reached []int32 // by cell: its vertices with a count, which stand at its end
	touched []vertex
	cells   []int32
}

// negationWeight tells the edge to a literal's negation from that of a binary clause.
const negationWeight = 1 << 32

func (r *refiner) enqueue(cell int32) {
	if !r.queued[cell] {
		r.queued[cell], r.queue = true, append(r.queue, cell)
	}
}

// single gives a vertex a cell of its own.
func (g *graph) single(p *partition, v vertex) {
	if cell := p.cell[v]; !p.alone(v) {
		p.moveTo(v, p.end[cell]-1)
		p.split(cell, p.place[v])
		g.enqueue(p.cell[v])
	}
}

// individualise singles out a vertex, and draws the consequences.
func (g *graph) individualise(p *partition, v vertex) (trace uint64) {
	g.single(p, v)
	return g.refine(p)
}

// refine splits cells until any two vertices of one have equally many neighbours in each. Nothing
// in it depends on the vertices' numbers, so partitions that a symmetry relates leave the same trace.
func (g *graph) refine(p *partition) (trace uint64) {
	for ; len(g.queue) > 0; g.queue = g.queue[1:] {
		g.queued[g.queue[0]] = false
		g.countNeighbours(p.members(g.queue[0]))
		g.cells = g.cells[:0]
		for _, v := range g.touched {
			cell := p.cell[v]
			if g.reached[cell]++; g.reached[cell] == 1 {
				g.cells = append(g.cells, cell)
			}
			p.moveTo(v, p.end[cell]-g.reached[cell])
		}
		slices.Sort(g.cells)
		for _, cell := range g.cells {
			trace = g.divide(p, cell, trace)
		}
		for _, v := range g.touched {
			g.count[v] = 0
		}
	}
	return trace
}

func (g *graph) countNeighbours(vertices []vertex) {
	touched, count, work := g.touched[:0], g.count, 0
	add := func(w vertex, n int64) {
		if count[w] == 0 {
			touched = append(touched, w)
		}
		count[w] += n
	}
	for _, v := range vertices {
		neighbours := g.neighbours(v)
		for _, w := range neighbours {
			add(w, 1)
		}
		if work += 1 + len(neighbours); g.isLiteral(v) {
			add(v^1, negationWeight)
		}
	}
	g.touched = touched
	g.spend(8 + work + 6*len(touched))
}

// divide splits a cell by its vertices' counts. The largest part tells nothing that the others do not (Hopcroft).
func (g *graph) divide(p *partition, cell int32, trace uint64) uint64 {
	end := p.end[cell]
	first := end - g.reached[cell]
	g.reached[cell] = 0
	part := p.list[first:end]
	if slices.ContainsFunc(part, func(v vertex) bool { return g.count[v] != g.count[part[0]] }) {
		slices.SortFunc(part, func(v, w vertex) int { return cmp.Compare(g.count[v], g.count[w]) })
		for i, v := range part {
			p.place[v] = first + int32(i)
		}
	}
	for at := end - 1; at >= first; at-- {
		if count := g.count[p.list[at]]; at == first || count != g.count[p.list[at-1]] {
			if trace = (trace^trace>>29+uint64(count))*0x9e3779b97f4a7c15 + uint64(at); at > cell {
				p.split(cell, at)
			}
		}
	}
	largest := cell
	for at := cell; at < end && !g.queued[cell]; at = p.end[at] {
		if p.end[at]-at > p.end[largest]-largest {
			largest = at
		}
	}
	for at := cell; at < end; at = p.end[at] {
		if at != largest {
			g.enqueue(at)
		}
	}
	return trace
}
