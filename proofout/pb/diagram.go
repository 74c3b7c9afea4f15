package pb

import (
	"math/big"
	"slices"

	"bdds/proofout/cnf"
)

// A diagram is the reduced BDD of "the sum is at most a bound". Each node knows the interval of
// all bounds that give it, so the work follows the nodes and not the numbers (Abío,
// Nieuwenhuis, Oliveras and Rodríguez-Carbonell, JAIR 2012).
type diagram struct {
	terms  []Term
	rest   []*big.Int // the sum of the terms from each one on
	levels [][]*node  // by term, with rising intervals
	nodes  []*node    // children first
	limit  int
}

// A node says that the terms from one on add up to at most any number in from..to. nil is no end.
type node struct {
	from, to  *big.Int
	lit       cnf.Lit // 0 for a leaf
	high, low *node
	helper    cnf.Lit
}

var exceeded = &node{to: big.NewInt(-1)}

const (
	// A diagram may have so many nodes, in all and for each term.
	maxNodes     = 1 << 18
	maxWeighted  = 1 << 16 // if its coefficients differ
	nodesPerTerm = 1 << 9
	// The variables' own order suits a proof by BDDs, so it is kept unless it takes so many times the nodes.
	worthSorting = 4
)

// chooseDiagram returns one with the terms in either order, or nil if both are too large.
func chooseDiagram(terms, falling []Term, bound *big.Int) *diagram {
	limit := min(maxNodes, nodesPerTerm*min(len(terms), maxNodes))
	if falling[0].Coef.Cmp(falling[len(terms)-1].Coef) != 0 {
		limit = min(limit, maxWeighted)
	}
	sorted := newDiagram(falling, bound, limit)
	if sorted == nil || slices.Equal(terms, falling) {
		return sorted
	}
	if own := newDiagram(terms, bound, min(limit, worthSorting*len(sorted.nodes))); own != nil {
		return own
	}
	return sorted
}

func newDiagram(terms []Term, bound *big.Int, limit int) *diagram {
	d := &diagram{terms: terms, rest: make([]*big.Int, len(terms)+1), levels: make([][]*node, len(terms)), limit: limit}
	d.rest[len(terms)] = zero
	for i, t := range slices.Backward(terms) {
		d.rest[i] = new(big.Int).Add(d.rest[i+1], t.Coef)
	}
	if len(terms) > limit || d.build(0, bound) == nil {
		return nil
	}
	return d
}

// build returns nil at the limit.
func (d *diagram) build(i int, bound *big.Int) *node {
	switch {
	case bound.Sign() < 0:
		return exceeded
	case bound.Cmp(d.rest[i]) >= 0:
		return &node{from: d.rest[i]}
	}
	place, _ := slices.BinarySearchFunc(d.levels[i], bound, func(u *node, bound *big.Int) int { return u.to.Cmp(bound) })
	if place < len(d.levels[i]) && d.levels[i][place].from.Cmp(bound) <= 0 {
		return d.levels[i][place]
	}
	coef := d.terms[i].Coef
	u := &node{lit: d.terms[i].Lit}
	if u.high = d.build(i+1, new(big.Int).Sub(bound, coef)); u.high == nil {
		return nil
	}
	if u.low = d.build(i+1, bound); u.low == nil || len(d.nodes) == d.limit {
		return nil
	}
	// The low child is not false and the high one not true, so each gives one end.
	u.from, u.to = u.low.from, new(big.Int).Add(u.high.to, coef)
	if u.high.from != nil {
		if from := new(big.Int).Add(u.high.from, coef); from.Cmp(u.from) > 0 {
			u.from = from
		}
	}
	if u.low.to != nil && u.low.to.Cmp(u.to) < 0 {
		u.to = u.low.to
	}
	d.levels[i], d.nodes = slices.Insert(d.levels[i], place, u), append(d.nodes, u)
	return u
}

// defineNodes gives each node a helper that implies it, and returns the root's. As the high
// child implies the low one, a node is low ∧ (¬lit ∨ high), and takes two clauses.
func (e Encoder) defineNodes(d *diagram) (root cnf.Lit) {
	for _, u := range d.nodes {
		if u.helper = u.low.helper; u.high == u.low {
			continue
		}
		u.helper = e.helper()
		g, high, low := u.helper, u.high.helper, u.low.helper // 0 for a false high child and a true low one
		if low != 0 {
			e.state([]cnf.Lit{-g, low})
		}
		e.state(withoutZeros(-g, -u.lit, high))
		if e.Exact {
			e.state(withoutZeros(g, u.lit, -low))
		}
		if e.Exact && high != 0 {
			e.state([]cnf.Lit{g, -high})
		}
	}
	return d.nodes[len(d.nodes)-1].helper
}

func withoutZeros(lits ...cnf.Lit) []cnf.Lit {
	return slices.DeleteFunc(lits, func(lit cnf.Lit) bool { return lit == 0 })
}
