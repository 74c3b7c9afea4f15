package recovery

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout"
)

// A graph has an edge between two literals that a binary clause forbids to be
// true together. At most one literal of a clique is true.
type graph struct {
	first   []int32 // by literal: where its arcs begin
	arcs    []arc   // of each literal, by rising variable
	clauses []clause
	covered []bool  // by clause: whether it is in a clique
	mark    []int32 // by literal: scratch
	stamp   int32
	work    int // what the search for large cliques may still spend
	report  func(work int)
}

type arc struct {
	to     proofout.Lit
	clause int32
}

// A group is a set of literals of which at most one is true, and why.
type group struct {
	lits    []proofout.Lit
	clauses []working.Ref
}

func newGraph(binary []clause, vars int, report func(work int)) *graph {
	g := &graph{
		first: make([]int32, 2*vars+1), arcs: make([]arc, 2*len(binary)), clauses: binary,
		covered: make([]bool, len(binary)), mark: make([]int32, 2*vars), work: 1<<24 + 64*len(binary), report: report,
	}
	for _, c := range binary {
		g.first[index(-c.lits[0])]++
		g.first[index(-c.lits[1])]++
	}
	for i := 1; i < len(g.first); i++ {
		g.first[i] += g.first[i-1]
	}
	for i, c := range binary {
		for k, l := range c.lits {
			g.first[index(-l)]--
			g.arcs[g.first[index(-l)]] = arc{-c.lits[1-k], int32(i)}
		}
	}
	for i := range 2 * vars {
		report(int(g.first[i+1] - g.first[i]))
		slices.SortFunc(g.arcs[g.first[i]:g.first[i+1]], func(a, b arc) int {
			return cmp.Or(byVariable(a.to, b.to), cmp.Compare(a.clause, b.clause))
		})
	}
	return g
}

// spend reports whether the search for large cliques may go on.
func (g *graph) spend(work int) bool {
	g.report(work)
	g.work -= work
	return g.work >= 0
}

// from returns the arcs to the literals that l excludes.
func (g *graph) from(l proofout.Lit) []arc { return g.arcs[g.first[index(l)]:g.first[index(l)+1]] }

// between returns the arcs from a to b: several if their clause is repeated.
func (g *graph) between(a, b proofout.Lit) []arc {
	arcs := g.from(a)
	i, _ := slices.BinarySearchFunc(arcs, b, func(x arc, b proofout.Lit) int { return byVariable(x.to, b) })
	end := i
	for end < len(arcs) && arcs[end].to == b {
		end++
	}
	return arcs[i:end]
}

// excludesAll reports whether l has an edge to each of the literals.
func (g *graph) excludesAll(l proofout.Lit, lits []proofout.Lit) bool {
	return !slices.ContainsFunc(lits, func(k proofout.Lit) bool { return len(g.between(l, k)) == 0 })
}

func (g *graph) isClique(lits []proofout.Lit) bool {
	for i, l := range lits {
		if !g.excludesAll(l, lits[i+1:]) {
			return false
		}
	}
	return true
}

// cover takes the edges of a clique.
func (g *graph) cover(clique []proofout.Lit) group {
	taken := group{lits: clique, clauses: make([]working.Ref, 0, len(clique)*(len(clique)-1)/2+1)}
	for i, a := range clique {
		for _, b := range clique[i+1:] {
			for _, x := range g.between(a, b) {
				g.covered[x.clause] = true
				taken.clauses = append(taken.clauses, g.clauses[x.clause].id)
			}
		}
	}
	g.spend(len(taken.clauses))
	return taken
}

// coverRest covers the remaining edges by cliques, greedily.
func (g *graph) coverRest() (groups []group) {
	for i, c := range g.clauses {
		if !g.covered[i] {
			groups = append(groups, g.cover(g.grow(-c.lits[0], -c.lits[1])))
		}
	}
	return groups
}

// grow extends an edge to a clique. Of the common neighbours it prefers those
// with the most edges to the others, and so passes by a stray triangle.
func (g *graph) grow(a, b proofout.Lit) []proofout.Lit {
	clique := []proofout.Lit{a, b}
	if len(g.from(a)) > len(g.from(b)) {
		a, b = b, a
	}
	if !g.spend(len(g.from(a))) {
		return clique
	}
	type candidate struct {
		lit   proofout.Lit
		edges int
	}
	var common []candidate
	g.stamp++
	for _, x := range g.from(a) {
		if g.mark[index(x.to)] != g.stamp && len(g.between(b, x.to)) > 0 {
			g.mark[index(x.to)] = g.stamp
			common = append(common, candidate{lit: x.to})
		}
	}
	if len(common) > 2 {
		for i, c := range common {
			g.spend(len(g.from(c.lit)))
			for _, x := range g.from(c.lit) {
				if g.mark[index(x.to)] == g.stamp {
					common[i].edges++
				}
			}
		}
		slices.SortStableFunc(common, func(c, d candidate) int { return d.edges - c.edges })
	}
	for _, c := range common {
		if g.excludesAll(c.lit, clique[2:]) {
			clique = append(clique, c.lit)
		}
	}
	return clique
}
