package bddcore

import (
	"bdds/bddcore/internal/sift"
)

// narrow is the most variables over which even a BDD with no structure is affordable.
const narrow = 24

// AutoOrder reads an order off the formula, for Reorder. It
// is the min-fill order, which suits Bucket. Where that would make wide buckets
// and a column scan is narrower, it is the order across the scan's columns.
func (p *Prover) AutoOrder() (order []Var, err error) {
	defer catch(&err)
	clauses := make([]BDD, p.formula.Len())
	for i := range clauses {
		clauses[i] = Input(ClauseID(i + 1))
	}
	spend := p.patiently()
	graph := p.structureOf(clauses, spend)
	elimination, err := graph.MinFill(spend)
	must(err)
	if elimination.Width > narrow {
		scan, err := graph.FindScan(spend)
		must(err)
		if scan.Width < elimination.Width && p.tangle(graph, scan, scan.Order) <= neat {
			return p.completeOrder(scan.Order), nil
		}
	}
	return p.completeOrder(elimination.Order), nil
}

// SiftedOrder returns an order of all variables, for Reorder, in which the
// stack and the living BDDs together are no larger than now, and often far
// smaller. Variables on which they do not depend keep their places.
func (p *Prover) SiftedOrder(living []BDD) (order []Var, err error) {
	defer catch(&err)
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
	sifted, _, err := table.Sift(p.patiently())
	must(err)
	order = p.Order()
	for i, v := range support {
		order[p.Level(v)] = sifted[i]
	}
	return order, nil
}
