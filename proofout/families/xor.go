package families

import (
	"math/bits"
	"slices"

	"bdds/proofout/cnf"
)

// xor says that the number of true literals is odd, or that it is even.
func (b *builder) xor(odd bool, lits ...lit) {
	clause := make([]lit, len(lits))
	for forbidden := range uint(1) << len(lits) {
		if (bits.OnesCount(forbidden)%2 == 1) == odd {
			continue
		}
		for i, l := range lits {
			if forbidden>>i&1 == 1 {
				l = -l
			}
			clause[i] = l
		}
		b.clause(clause...)
	}
}

// Parity returns Chew and Heule's formula on n ≥ 3 variables: two chains of
// XORs add them up, in their own order and in a random one. With odd, the two
// sums must differ and the formula is unsatisfiable (the paper's figure 10).
func Parity(n int, odd bool, seed uint64) cnf.Formula {
	var b builder
	b.AddVars(n)
	inOrder, permuted := make([]lit, n), make([]lit, n)
	for i, v := range newRandom(seed).Perm(n) {
		inOrder[i], permuted[i] = lit(i+1), lit(v+1)
	}
	b.xorChain(false, inOrder)
	b.xorChain(odd, permuted)
	return b.Formula
}

func (b *builder) xorChain(odd bool, vars []lit) {
	sum, rest := vars[0], vars[1:]
	for ; len(rest) > 2; rest = rest[1:] {
		next := b.newVar()
		b.xor(false, rest[0], sum, next)
		sum = next
	}
	b.xor(odd, append([]lit{sum}, rest...)...)
}

// A graph lists the edges at each vertex. An edge is a variable.
type graph [][]lit

func (g graph) connect(b *builder, u, v int) {
	edge := b.newVar()
	g[u], g[v] = append(g[u], edge), append(g[v], edge)
}

// tseitin gives each vertex a random charge, with an odd or an even sum, and
// says that the parity of its edges is its charge.
func (b *builder) tseitin(g graph, odd bool, seed uint64) cnf.Formula {
	random := newRandom(seed)
	for v, edges := range g {
		charge := random.IntN(2) == 1
		if v == len(g)-1 {
			charge = odd
		}
		odd = odd != charge
		b.xor(charge, edges...)
	}
	return b.Formula
}

// TseitinGrid returns Tseitin's formula on a grid, which is unsatisfiable if odd.
func TseitinGrid(rows, columns int, odd bool, seed uint64) cnf.Formula {
	var b builder
	g := make(graph, rows*columns)
	for v := range g {
		if (v+1)%columns != 0 {
			g.connect(&b, v, v+1)
		}
		if v+columns < len(g) {
			g.connect(&b, v, v+columns)
		}
	}
	return b.tseitin(g, odd, seed)
}

// TseitinCubic returns Tseitin's formula on a random connected graph with an
// even number of vertices, three edges at each. It is unsatisfiable if odd.
func TseitinCubic(vertices int, odd bool, seed uint64) cnf.Formula {
	var b builder
	random := newRandom(seed)
	g := make(graph, vertices)
	cycle, matching := random.Perm(vertices), random.Perm(vertices)
	for i, v := range cycle {
		g.connect(&b, v, cycle[(i+1)%vertices])
	}
	for pair := range slices.Chunk(matching[:vertices&^1], 2) {
		g.connect(&b, pair[0], pair[1])
	}
	return b.tseitin(g, odd, random.Uint64())
}

// Urquhart returns Li's form of Urquhart's formula, for m ≥ 2: Tseitin's
// formula on Margulis's expander with 2m² vertices, each replaced by a ring of
// vertices of degree three. It is unsatisfiable if odd (the paper's figure 11).
func Urquhart(m int, odd bool, seed uint64) cnf.Formula {
	var b builder
	type pair [2]int
	edges := make(map[pair]lit)
	var rings graph
	for u, neighbours := range margulis(m) {
		var first, previous lit
		for i, v := range neighbours {
			ends := pair{min(u, v), max(u, v)}
			if edges[ends] == 0 {
				edges[ends] = b.newVar()
			}
			next := first
			if i < len(neighbours)-1 {
				next = b.newVar()
			}
			if i == 0 {
				first = b.newVar()
				previous = first
			}
			rings = append(rings, []lit{edges[ends], previous, next})
			previous = next
		}
	}
	return b.tseitin(rings, odd, seed)
}

// margulis lists each vertex's neighbours in the bipartite expander on two
// copies of Zm × Zm, with a cycle through each side.
func margulis(m int) [][]int {
	side := m * m
	neighbours := make([][]int, 2*side)
	connect := func(u, v int) {
		if !slices.Contains(neighbours[u], v) {
			neighbours[u], neighbours[v] = append(neighbours[u], v), append(neighbours[v], u)
		}
	}
	for u := range side {
		connect(u, (u+1)%side)
		connect(side+u, side+(u+1)%side)
	}
	for u := range side {
		x, y := u/m, u%m
		for _, to := range [][2]int{{x, y}, {x, x + y}, {x + y, y}, {x, x + y + 1}, {x + y + 1, y}} {
			connect(u, side+to[0]%m*m+to[1]%m)
		}
	}
	return neighbours
}
