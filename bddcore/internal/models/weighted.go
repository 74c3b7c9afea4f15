package models

import (
	"cmp"
	"math/big"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
)

// Weight adds up, over u's models, the product of their literals' weights. A literal that has none weighs 1. The
// models are over so many variables, among them u's own and all that have weights.
func Weight(m *manager.Manager, u kernel.Node, vars int, weights map[literal]*big.Rat) *big.Rat {
	k, levels := m.Table, m.Table.Support(u)
	// Each variable's weights are brought to one denominator, so that the nodes need integers only.
	scale := big.NewInt(1)
	numerators := func(v variable) (high, low *big.Int) {
		a, b := cmp.Or(weights[v.Lit()], big.NewRat(1, 1)), cmp.Or(weights[-v.Lit()], big.NewRat(1, 1))
		scale.Mul(scale, a.Denom()).Mul(scale, b.Denom())
		return new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	}
	highs, lows, sums := make([]*big.Int, len(levels)), make([]*big.Int, len(levels)), make([]*big.Int, len(levels))
	for i, level := range levels {
		highs[i], lows[i] = numerators(m.Order.Var(level))
		sums[i] = new(big.Int).Add(highs[i], lows[i])
	}
	// A node's weight is over the levels from some rank on, and takes in those above as its parents come.
	type partial struct {
		weight        *big.Int
		rank, parents int
	}
	partials := map[kernel.Node]*partial{kernel.False: {weight: new(big.Int)}, kernel.True: {weight: big.NewInt(1), rank: len(levels)}}
	use := func(v kernel.Node, rank int) *big.Int {
		p := partials[v]
		for ; p.rank > rank; p.rank-- {
			p.weight.Mul(p.weight, sums[p.rank-1])
		}
		if p.parents--; p.parents == 0 {
			delete(partials, v)
		}
		return p.weight
	}
	nodes := k.BottomUp(u)
	for _, v := range nodes {
		high, low := k.Children(v)
		partials[v] = new(partial)
		partials[high].parents++
		partials[low].parents++
	}
	slices.SortStableFunc(nodes, func(v, w kernel.Node) int { return cmp.Compare(k.Level(w), k.Level(v)) })
	for _, v := range nodes {
		m.Poll()
		high, low := k.Children(v)
		i, _ := slices.BinarySearch(levels, k.Level(v))
		weight := new(big.Int).Mul(highs[i], use(high, i+1))
		partials[v].weight, partials[v].rank = weight.Add(weight, new(big.Int).Mul(lows[i], use(low, i+1))), i
	}
	total, free := use(u, 0), vars-len(levels)
	own := among(m.Order.Vars(levels))
	for lit := range weights {
		if m.Poll(); lit > 0 && !own(lit.Var()) {
			high, low := numerators(lit.Var())
			total.Mul(total, high.Add(high, low))
			free--
		}
	}
	return new(big.Rat).SetFrac(total.Lsh(total, uint(free)), scale)
}
