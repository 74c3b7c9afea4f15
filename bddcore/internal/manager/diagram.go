package manager

import (
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/working"
)

// FromDiagrams proves a row from clauses that encode it by BDDs, with a helper for each node and a unit
// clause for each root. That takes two steps a node if they have the present order. It writes
// nothing and returns false if the clauses are of another kind.
func (m *Manager) FromDiagrams(row linear.Row, clauses []working.Ref, origin *derivation.Derivation) (BDD, bool) {
	d := diagrams{m: m, terms: row.Terms, implied: map[literal][]working.Ref{}, places: map[literal]int{}}
	var premises []BDD
	var units []working.Ref
	all := kernel.True
	for _, ref := range clauses {
		switch lits := m.Formula.Lits(ref); {
		case len(lits) == 0 || d.isOwn(lits[0]):
			premises, all = append(premises, m.Clause(ref)), m.Table.And(all, m.ClauseNode(lits))
		case len(lits) == 1:
			units = append(units, ref)
		default:
			d.implied[-lits[0]] = append(d.implied[-lits[0]], ref)
		}
	}
	var roots []justify.Root
	for _, ref := range units {
		place := d.read(m.Formula.Lits(ref)[0])
		if d.failed {
			return False, false
		}
		roots, all = append(roots, justify.Root{Place: place, Unit: m.Formula.ID(ref)}), m.Table.And(all, d.nodes[place].New)
	}
	if m.Table.And(all, m.RowNode(row)) != all {
		return False, false
	}
	m.Proof.Carry(d.nodes, roots, true)
	scope := m.Scope()
	for _, root := range roots {
		premises = append(premises, m.Wrap(d.nodes[root.Place].New, origin))
	}
	defer Release(scope, premises...)
	return m.ProveImplied(premises, origin, func() kernel.Node { return m.RowNode(row) }), true
}

// diagrams reads nodes off their clauses.
type diagrams struct {
	m       *Manager
	terms   []linear.Term
	implied map[literal][]working.Ref // by a helper's literal: the clauses that begin with its negation
	places  map[literal]int
	nodes   []justify.Branching
	failed  bool
}

func (d *diagrams) isOwn(lit literal) bool { return working.HasVar(d.terms, lit.Var()) }

// read returns the place of the node that a literal implies.
func (d *diagrams) read(lit literal) int {
	if place, known := d.places[lit]; known || d.failed {
		return place
	}
	m := d.m
	n := justify.Branching{Lit: lit, Children: [2]int{justify.ToTrue, justify.ToTrue}}
	if d.isOwn(lit) {
		n.Level = m.Order.Level(lit.Var())
		n.New = m.Table.Literal(n.Level, lit > 0)
	} else {
		d.readBranches(&n)
	}
	d.places[lit], d.nodes = len(d.nodes), append(d.nodes, n)
	return len(d.nodes) - 1
}

func (d *diagrams) readBranches(n *justify.Branching) {
	m, refs := d.m, d.implied[n.Lit]
	x := d.split(refs)
	if d.failed = x == 0; d.failed {
		return
	}
	children := [2]kernel.Node{kernel.True, kernel.True}
	for s, value := range [...]literal{x, -x} {
		// A clause that asks for this value says more than one that holds for both.
		for _, ref := range refs {
			lits := m.Formula.Lits(ref)[1:]
			rest := slices.DeleteFunc(slices.Clone(lits), func(l literal) bool { return l == -value })
			if len(rest) > 1 || slices.Contains(lits, value) || n.Down[s] != 0 && len(rest) == len(lits) {
				continue
			}
			n.Down[s], n.Children[s], children[s] = m.Formula.ID(ref), justify.ToFalse, kernel.False
			if len(rest) == 0 {
				break
			}
			if d.failed = d.failed || rest[0].Var() >= n.Lit.Var(); d.failed {
				return
			}
			n.Children[s] = d.read(rest[0])
			children[s] = d.nodes[n.Children[s]].New
		}
	}
	n.Level = m.Order.Level(x.Var())
	n.New = m.Table.Ite(m.Table.Literal(n.Level, true), children[0], children[1])
	d.failed = d.failed || n.New <= kernel.True || slices.Contains(children[:], n.New)
}

// split returns a node's variable. A child may be a literal of the row too, but then has one sign only, or either will do.
func (d *diagrams) split(refs []working.Ref) (x literal) {
	var own []literal
	for _, ref := range refs {
		for _, lit := range d.m.Formula.Lits(ref) {
			if slices.Contains(own, -lit) {
				return lit.Var().Lit()
			} else if d.isOwn(lit) {
				own = append(own, lit)
			}
		}
	}
	return append(own, 0)[0].Var().Lit()
}
