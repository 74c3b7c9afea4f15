package bddcore

import (
	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/sift"
	"bdds/bddcore/internal/strategy"
)

// Order lists all variables, the root first.
func (p *Prover) Order() []Var {
	vars := p.bdds.Order.List()
	for len(vars) < p.NumVars() {
		vars = append(vars, Var(len(vars)+1))
	}
	return vars
}

// Level returns the place of a declared variable in the order, from 0 at the root.
func (p *Prover) Level(v Var) int { return p.bdds.Order.Place(v) }

// Reorder puts these variables at the root in this order; the others follow as
// they were. The stack and the BDDs in living are rebuilt now, and stay proved.
// Any other BDD is rebuilt when it is next used.
func (p *Prover) Reorder(root []Var, living []BDD) (err error) {
	defer halt.Catch(&err)
	p.bdds.Reorder(root, living)
	return nil
}

// SiftedOrder returns an order of all variables, for Reorder, in which the
// stack and the BDDs in living together are no larger than now, and often far
// smaller. Variables on which they do not depend keep their places.
func (p *Prover) SiftedOrder(living []BDD) (order []Var, err error) {
	defer halt.Catch(&err)
	roots := p.bdds.LookAll(append(p.Stack(), living...)...)
	support := p.bdds.Order.Vars(p.bdds.Table.Support(roots...))
	graph, table := p.bdds.Graph(roots...), sift.NewTable(support)
	refs := []sift.Ref{sift.False, sift.True}
	for _, n := range graph.Nodes[2:] {
		refs = append(refs, table.Add(n.Var, refs[n.High], refs[n.Low]))
	}
	for _, root := range graph.Roots {
		table.Root(refs[root])
	}
	sifted, _ := table.Sift(p.bdds.Meter())
	order = p.Order()
	for i, v := range support {
		order[p.Level(v)] = sifted[i]
	}
	return order, nil
}

// AutoOrder reads an order off the formula, for Reorder. It
// is the min-fill order, which suits Bucket. Where that would make wide buckets
// and a column scan is narrower, it is the order across the scan's columns.
func (p *Prover) AutoOrder() (order []Var, err error) {
	defer halt.Catch(&err)
	return strategy.AutoOrder(engine.New(p.bdds)), nil
}
