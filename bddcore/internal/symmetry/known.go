package symmetry

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// A permutation lists the variables that it moves, rising, with their images.
type permutation []redundancy.Pair

// pair has a variable first.
func pair(from, to cnf.Lit) redundancy.Pair {
	if from < 0 {
		from, to = -from, -to
	}
	return redundancy.Pair{From: from, To: to}
}

func sorted(p permutation) permutation {
	slices.SortFunc(p, func(a, b redundancy.Pair) int { return cmp.Compare(a.From, b.From) })
	return p
}

func (p permutation) of(lit cnf.Lit) cnf.Lit {
	i, moved := slices.BinarySearchFunc(p, lit.Var().Lit(), func(a redundancy.Pair, v cnf.Lit) int { return cmp.Compare(a.From, v) })
	switch {
	case !moved:
		return lit
	case lit < 0:
		return -p[i].To
	}
	return p[i].To
}

// renamed returns the conjugate by s.
func (p permutation) renamed(s permutation) permutation {
	return sorted(slice.Map(p, func(part redundancy.Pair) redundancy.Pair { return pair(s.of(part.From), s.of(part.To)) }))
}

// known holds the symmetries of a formula that has since been narrowed. Most of
// those that it has now are among them or their conjugates, and need no search.
type known struct {
	sending map[redundancy.Pair]permutation
	moving  map[cnf.Var][]permutation
}

func (k *known) add(p permutation) {
	if k.sending == nil {
		k.sending, k.moving = map[redundancy.Pair]permutation{}, map[cnf.Var][]permutation{}
	}
	for _, part := range p {
		k.sending[part], k.moving[part.From.Var()] = p, append(k.moving[part.From.Var()], p)
	}
}

// send returns a symmetry that maps one literal to another, or nil. If s swaps 1 with 2
// and t swaps 1 with 3, then t with its literals renamed by s swaps 2 with 3.
func (g *graph) send(from, to cnf.Lit) (p permutation) {
	if !g.alike(from, to) {
		return nil
	}
	tries, k := maxChoices, g.known
	defer func() { k.add(p) }()
	if p = g.restrict(k.sending[pair(from, to)]); p != nil {
		return p
	}
	for _, s := range slices.Backward(k.moving[from.Var()]) {
		if t := k.sending[pair(s.of(from), s.of(to))]; t != nil && tries > 0 {
			tries--
			if p = g.restrict(t.renamed(s)); p.of(from) == to {
				return p
			}
		}
	}
	if p = g.find([]cnf.Lit{from}, []cnf.Lit{to}); p != nil {
		if g.found[from] = append(g.found[from], p); len(g.found[from]) > 1 && len(g.coarse.cellOf(g.of(from))) > maxChoices {
			g.spread(from)
		}
	}
	return p
}

// spread renames the symmetries that were found for a literal by one that keeps
// it in place and stirs all else. That sends it to much of its orbit, for one search.
func (g *graph) spread(from cnf.Lit) {
	g.stir = rand.New(rand.NewPCG(uint64(len(g.found[from])), 0))
	s := g.find([]cnf.Lit{from}, []cnf.Lit{from})
	g.stir = nil
	reached := map[cnf.Lit]bool{}
	for _, p := range g.found[from] {
		reached[p.of(from)] = true
	}
	for i := 0; i < len(g.found[from]); i++ {
		if p := g.found[from][i]; !reached[s.of(p.of(from))] {
			g.spend(32 * len(p))
			p = p.renamed(s)
			reached[p.of(from)], g.found[from] = true, append(g.found[from], p)
			g.known.add(p)
		}
	}
}

// restrict returns what a permutation does to the graph's variables, if that is a symmetry.
func (g *graph) restrict(p permutation) permutation {
	p = slices.DeleteFunc(slices.Clone(p), func(part redundancy.Pair) bool { return g.vertex[part.From] == 0 })
	if len(p) == 0 || slices.ContainsFunc(p, func(part redundancy.Pair) bool { return !g.alike(part.From, part.To) }) {
		return nil
	}
	for v := range g.literals() {
		g.image[v] = v
	}
	for _, part := range p {
		g.image[g.of(part.From)], g.image[g.of(-part.From)] = g.of(part.To), g.of(-part.To)
	}
	if !g.keepsClauses() {
		return nil
	}
	return p
}
