package strategy

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/recovery"
	"bdds/bddcore/internal/working"
)

// The functions in this file divide a formula's needed clauses into groups. Each
// clause is in exactly one group, and each group lists its clauses in rising order.

// Columns returns the columns of a scan, and an order across them unless the present one is as good.
func Columns(v View) (groups [][]working.Ref, order []Var) {
	spend, clauses := Meter(v), v.Formula().Clauses(working.Needed)
	graph := graphOf(v, itemsOf(clauses), spend)
	scan := graph.FindScan(spend)
	for _, column := range scan.Columns {
		ids := make([]working.Ref, len(column.Parts))
		for i, part := range column.Parts {
			ids[i] = clauses[part]
		}
		slices.Sort(ids)
		groups = append(groups, ids)
	}
	if tangle(graph, scan, v.Order(scan.Order)) < tangle(graph, scan, v.Order(nil)) {
		order = scan.Order
	}
	return groups, order
}

// Constraints gives each clause to the first recovered constraint that has it.
func Constraints(v View) [][]working.Ref {
	f, spend := v.Formula(), Meter(v)
	owner := make([]int, f.End()) // a constraint, counted from 1
	found := recovery.Find(f.Clauses(working.Needed), f.Lits, spend)
	for i, c := range slices.Backward(found) {
		for _, id := range c.Clauses {
			owner[id] = i + 1
		}
	}
	return groupBy(f, func(id working.Ref) int { return cmp.Or(owner[id], -int(id)) })
}

// Components groups the clauses that are linked by shared variables.
func Components(f *working.Formula) [][]working.Ref {
	components := make(forest, f.NumVars()+1)
	for _, id := range f.Clauses(working.Needed) {
		for _, lit := range f.Lits(id) {
			components.join(lit.Var(), f.Lits(id)[0].Var())
		}
	}
	return groupBy(f, func(id working.Ref) int {
		if lits := f.Lits(id); len(lits) > 0 {
			return int(components.root(lits[0].Var()))
		}
		return -int(id)
	})
}

// A forest is a union-find structure. It holds each variable's parent, or 0 at a root.
type forest []Var

func (parent forest) root(v Var) Var {
	for parent[v] != 0 {
		v, parent[v] = parent[v], cmp.Or(parent[parent[v]], parent[v])
	}
	return v
}

func (parent forest) join(u, v Var) {
	if u, v = parent.root(u), parent.root(v); u != v {
		parent[u] = v
	}
}

// groupBy puts clauses with one key together. The groups follow each other as their first clauses do.
func groupBy(f *working.Formula, key func(working.Ref) int) (groups [][]working.Ref) {
	place := map[int]int{}
	for _, id := range f.Clauses(working.Needed) {
		k := key(id)
		if _, ok := place[k]; !ok {
			place[k], groups = len(groups), append(groups, nil)
		}
		groups[place[k]] = append(groups[place[k]], id)
	}
	return groups
}
