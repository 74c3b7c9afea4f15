package qbf

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/kernel"
)

// firstTable is the size that a table starts with, and the least garbage that is worth a collection.
const firstTable = 1 << 12

// terms holds the BDDs of a problem in one order, in a table of their own.
type terms struct {
	table         *kernel.Table
	order         []Var
	levels        []kernel.Level // by variable
	nodes         []kernel.Node  // by term; True for one that is used up
	collectAt     int
	kept, settled int // the table's length after the last collection, and after the last step
}

func newTerms(p *Problem, order []Var) terms {
	t := terms{table: kernel.New(firstTable), order: order, levels: make([]kernel.Level, len(p.Places)), collectAt: firstTable}
	t.table.Reserve = p.Limits.Reserve
	for level, v := range order {
		t.levels[v] = kernel.Level(level)
	}
	return t
}

func (t *terms) level(v Var) kernel.Level { return t.levels[v] }

// build returns the BDD of one of the problem's terms.
func (t *terms) build(term Term) kernel.Node {
	if term.Build != nil {
		return term.Build(t.table, t.level)
	}
	deepestFirst := func(a, b Lit) int { return cmp.Compare(t.level(b.Var()), t.level(a.Var())) }
	u := kernel.False
	for _, lit := range slices.SortedFunc(slices.Values(term.Clause), deepestFirst) {
		u = t.table.Or(t.table.Literal(t.level(lit.Var()), lit > 0), u)
	}
	return u
}

// operands returns the BDDs of a step's terms. For a step on one term, v is True.
func (t *terms) operands(s Step) (u, v kernel.Node) {
	if len(s.Terms) == 1 {
		return t.nodes[s.Terms[0]], kernel.True
	}
	return t.nodes[s.Terms[0]], t.nodes[s.Terms[1]]
}

func (t *terms) forall(u kernel.Node, x kernel.Level) kernel.Node {
	return t.table.And(t.table.Restrict(u, x, true), t.table.Restrict(u, x, false))
}

// roots hands the terms to a collection.
func (t *terms) roots(visit func(*kernel.Node)) {
	for i := range t.nodes {
		visit(&t.nodes[i])
	}
}

// maybeCollect follows each step. It calls collect once as many nodes were made as the last collection had to look at.
func (t *terms) maybeCollect(collect func()) {
	if t.table.Len() >= t.collectAt {
		collect()
		t.kept = t.table.Len()
		t.collectAt = 2*t.kept + len(t.nodes) + firstTable
	}
	t.settled = t.table.Len()
}

// live estimates the nodes that are no garbage: those that the last collection kept, and those of the running step.
func (t *terms) live() int { return t.kept + t.table.Len() - t.settled }
