// Package symmetry finds symmetries of clauses, and the steps "without loss of generality" that they allow.
//
// A symmetry is an automorphism of the graph of literals and clauses, so names and signs do not
// matter. It is found by colour refinement with individualisation (McKay), on two partitions that
// should differ little (Darga, Sakallah and Markov, DAC 2008). The search gives up early, and may
// miss some. Nothing here is trusted: package redundancy checks each step.
package symmetry

import (
	"math/rand/v2"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// A graph joins each literal to its negation and to its clauses. A binary clause is only an edge.
type graph struct {
	vars    []cnf.Var   // by half a literal's vertex
	vertex  []vertex    // by variable: that of its negation, or 0
	long    [][]cnf.Lit // the clauses that are vertices
	has     map[uint64]bool
	starts  []int32 // by vertex
	edges   []vertex
	spend   halt.Meter
	coarse  *partition // tells apart what no symmetry relates
	from    *partition // a symmetry maps each cell of this to the same cell of the next
	to      *partition
	image   []vertex // by literal
	retries int
	known   *known
	found   map[cnf.Lit][]permutation // that move a literal
	stir    *rand.Rand                // if set, a search moves much
	refiner
}

// newGraph takes clauses that repeat no variable. It has the named variables even if no clause does.
// No symmetry moves a frozen one; that slice has all variables.
func newGraph(clauses [][]cnf.Lit, named []cnf.Lit, frozen []bool, spend halt.Meter) *graph {
	g := &graph{vertex: make([]vertex, len(frozen)), has: make(map[uint64]bool), found: map[cnf.Lit][]permutation{}, spend: spend}
	var binary [][]cnf.Lit
	for _, lits := range clauses {
		spend(32 + 8*len(lits))
		if hash := redundancy.Hash(lits); g.has[hash] {
			continue
		} else if g.has[hash] = true; len(lits) == 2 {
			binary = append(binary, lits)
		} else {
			g.long = append(g.long, lits)
		}
		g.enter(lits)
	}
	g.enter(named)
	n := g.literals() + vertex(len(g.long))
	g.link(n, func(edge func(v, w vertex)) {
		for _, lits := range binary {
			edge(g.of(lits[0]), g.of(lits[1]))
		}
		for i, lits := range g.long {
			for _, lit := range lits {
				edge(g.of(lit), g.literals()+vertex(i))
			}
		}
	})
	g.refiner = refiner{queued: make([]bool, n+1), count: make([]int64, n), reached: make([]int32, n)}
	p := &partition{list: make([]vertex, n), cell: make([]int32, n), end: make([]int32, n+1)}
	for v := range n {
		p.list[v] = v
	}
	p.place, p.end[0] = slices.Clone(p.list), n
	if g.enqueue(0); 0 < g.literals() && g.literals() < n {
		p.split(0, g.literals())
		g.enqueue(g.literals())
	}
	for _, v := range g.vars {
		if frozen[v] {
			g.single(p, g.of(v.Lit()))
		}
	}
	g.refine(p)
	g.coarse, g.image = p, make([]vertex, g.literals())
	return g
}

func (g *graph) enter(lits []cnf.Lit) {
	for _, lit := range lits {
		if v := lit.Var(); g.vertex[v] == 0 {
			g.vertex[v], g.vars = g.literals()+1, append(g.vars, v)
		}
	}
}

func (g *graph) link(vertices vertex, each func(edge func(v, w vertex))) {
	g.starts = make([]int32, vertices+1)
	each(func(v, w vertex) { g.starts[v]++; g.starts[w]++ })
	for v := range vertices {
		g.starts[v+1] += g.starts[v]
	}
	g.edges = make([]vertex, g.starts[vertices])
	each(func(v, w vertex) {
		g.starts[v]--
		g.starts[w]--
		g.edges[g.starts[v]], g.edges[g.starts[w]] = w, v
	})
}

func (g *graph) literals() vertex             { return vertex(2 * len(g.vars)) }
func (g *graph) isLiteral(v vertex) bool      { return v < g.literals() }
func (g *graph) lit(v vertex) cnf.Lit         { return g.vars[v/2].Signed(v%2 == 0) }
func (g *graph) neighbours(v vertex) []vertex { return g.edges[g.starts[v]:g.starts[v+1]] }

func (g *graph) of(lit cnf.Lit) vertex {
	if lit > 0 {
		return g.vertex[lit] - 1
	}
	return g.vertex[-lit]
}

// alike tells whether a symmetry may map one literal to the other.
func (g *graph) alike(a, b cnf.Lit) bool {
	return g.vertex[a.Var()] != 0 && g.vertex[b.Var()] != 0 && g.coarse.cell[g.of(a)] == g.coarse.cell[g.of(b)]
}

// classes lists the lowest vertex of each cell that has these vertices, those of the largest cells first.
func classes(p *partition, vertices []vertex) (lowest []vertex) {
	seen := map[int32]bool{}
	for _, v := range slices.Sorted(slices.Values(vertices)) {
		if !seen[p.cell[v]] {
			seen[p.cell[v]], lowest = true, append(lowest, v)
		}
	}
	slices.SortStableFunc(lowest, func(v, w vertex) int { return len(p.cellOf(w)) - len(p.cellOf(v)) })
	return lowest
}

// movable lists the literals that are like some other.
func (g *graph) movable() []vertex {
	return slices.DeleteFunc(slices.Clone(g.coarse.list[:g.literals()]), g.coarse.alone)
}

// maxRetries is how many dead ends one search may meet.
const maxRetries = 16

// find returns a symmetry that maps each of some literals to its counterpart, and moves little else, or nil.
func (g *graph) find(from, to []cnf.Lit) (symmetry permutation) {
	if g.from == nil {
		g.from, g.to = g.coarse.clone(), g.coarse.clone()
	}
	defer g.undo(len(g.coarse.splits))
	for i := range from {
		if !g.alike(from[i], to[i]) || !g.match(g.of(from[i]), g.of(to[i])) {
			return nil
		}
	}
	if g.retries = maxRetries; !g.extend(0, 0) {
		return nil
	}
	for v := vertex(0); v < g.literals(); v += 2 {
		if g.image[v] != v {
			symmetry = append(symmetry, pair(g.lit(v), g.lit(g.image[v])))
		}
	}
	return sorted(symmetry)
}

func (g *graph) undo(splits int) {
	g.from.undo(splits)
	g.to.undo(splits)
}

// match has v go to w, and reports whether the two partitions still look alike.
func (g *graph) match(v, w vertex) bool {
	return g.from.cell[v] == g.to.cell[w] && g.individualise(g.from, v) == g.individualise(g.to, w) && len(g.from.splits) == len(g.to.splits)
}

// extend goes through the variables twice, from a cursor on. First it leaves
// in place those that can stay, and then it chooses images for the others.
func (g *graph) extend(cursor vertex, depth int) bool {
	if g.stir == nil && depth&(depth-1) == 0 && g.isSymmetry() {
		return true
	}
	splits := len(g.from.splits)
	try := func(v, w vertex) bool {
		if g.match(v, w) {
			if g.extend(cursor+2, depth+1) {
				return true
			}
			g.retries--
		}
		g.undo(splits)
		return false
	}
	for ; cursor < 2*g.literals() && g.retries > 0; cursor += 2 {
		switch v := cursor % g.literals(); {
		case g.from.alone(v), cursor < g.literals() && g.stir != nil:
		case cursor < g.literals():
			if try(v, v) {
				return true
			}
		default:
			images := slices.Clone(g.to.members(g.from.cell[v]))
			// An image that goes back to v makes a swap, which moves least.
			i := slices.Index(images, g.from.list[g.to.cell[v]])
			if g.stir != nil {
				i = g.stir.IntN(len(images))
			}
			if i > 0 {
				images[0], images[i] = images[i], images[0]
			}
			return slices.ContainsFunc(images, func(w vertex) bool { return g.retries > 0 && try(v, w) })
		}
	}
	return g.isSymmetry()
}

// isSymmetry tests the map that follows the cells of one vertex, and leaves all else in place.
func (g *graph) isSymmetry() bool {
	g.spend(int(g.literals()))
	for v := range g.literals() {
		switch cell := g.from.cell[v]; {
		case g.from.alone(v):
			g.image[v] = g.to.list[cell]
		case cell == g.to.cell[v]:
			g.image[v] = v
		default:
			return false
		}
	}
	return g.keepsClauses()
}

// keepsClauses tells whether the image of each clause is a clause.
func (g *graph) keepsClauses() bool {
	var lits []cnf.Lit
	for v := range g.literals() {
		if g.image[v] == v {
			continue
		}
		for _, w := range g.neighbours(v) {
			if w < v && g.image[w] != w {
				continue // it was tested from its other end
			} else if g.isLiteral(w) {
				lits = append(lits[:0], g.lit(v), g.lit(w))
			} else {
				lits = append(lits[:0], g.long[w-g.literals()]...)
			}
			for i, lit := range lits {
				lits[i] = g.lit(g.image[g.of(lit)])
			}
			if g.spend(8 + len(lits)); !g.has[redundancy.Hash(lits)] {
				return false
			}
		}
	}
	return true
}

func (g *graph) lits(vertices []vertex) []cnf.Lit { return slice.Map(vertices, g.lit) }
