package bddcore

import (
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/sift"
)

// SiftedOrder returns an order of all variables, for Reorder, in which the
// stack and the BDDs in living together are no larger than now, and often far
// smaller. Variables on which they do not depend keep their places.
func (p *Prover) SiftedOrder(living []BDD) (order []Var, err error) {
	defer halt.Catch(&err)
	roots := p.lookAll(append(p.Stack(), living...)...)
	support := p.varsAt(p.table.Support(roots...))
	graph, table := p.graph(roots...), sift.NewTable(support)
	refs := []sift.Ref{sift.False, sift.True}
	for _, n := range graph.Nodes[2:] {
		refs = append(refs, table.Add(n.Var, refs[n.High], refs[n.Low]))
	}
	for _, root := range graph.Roots {
		table.Root(refs[root])
	}
	sifted, _, err := table.Sift(halt.Meter(p.pollError))
	halt.On(err)
	order = p.Order()
	for i, v := range support {
		order[p.Level(v)] = sifted[i]
	}
	return order, nil
}
