package reach

import (
	"slices"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// A Plan is what a System has learned about how to compute an image.
type Plan struct {
	order     []int
	clusters  [][]int
	direction Direction
}

// Plan returns that for the present order.
func (s *System) Plan(d Direction) *Plan { return &Plan{s.order, s.clusters, d} }

// A prover has the gates at the top of the order, and below them the levels of the System. It never collects.
type prover struct {
	*manager.Manager
	flaws *aig.Flaws
	// By variable: its function of the System's levels, and the negation of that.
	functions [][2]kernel.Node
	// By gate: the proved BDD that says that it equals the function of its operands.
	definitions []kernel.Node
}

// Prove refutes the flaws of an invariant that a System has found. They must be m's formula.
// It proves each gate equal to its BDD, and then each flaw false by one run of conjunctions and quantifications.
func Prove(m *manager.Manager, f *aig.Flaws, plan *Plan) {
	c := &f.Circuit
	var below []cnf.Var
	isBelow := make([]bool, f.NumVars()+1)
	for _, v := range plan.order {
		if below, isBelow[v] = append(below, cnf.Var(v)), true; c.IsLatch(v) {
			below, isBelow[f.Next(v)] = append(below, cnf.Var(f.Next(v))), true
		}
	}
	var order []cnf.Var
	for v := f.NumVars(); v > 0; v-- {
		if !isBelow[v] {
			order = append(order, cnf.Var(v))
		}
	}
	m.Reorder(append(order, below...), nil)
	m.Close()

	p := &prover{m, f, make([][2]kernel.Node, c.Vars()+1), make([]kernel.Node, c.Vars()+1)}
	p.functions[0] = [2]kernel.Node{kernel.False, kernel.True}
	for v := 1; v <= c.Vars(); v++ {
		if p.definitions[v] = kernel.True; v > c.Leaves() {
			p.define(v)
		}
		if v <= c.Leaves() || isBelow[v] {
			p.functions[v] = [2]kernel.Node{p.literal(cnf.Var(v), true), p.literal(cnf.Var(v), false)}
		}
	}
	var relation []kernel.Node
	for _, cluster := range plan.clusters {
		part := kernel.True
		for _, latch := range cluster {
			part = m.Apply(part, p.definitions[f.Next(latch)], nil, true)
		}
		relation = append(relation, part)
	}
	step := p.conditions(f.Leaves)
	if n := len(step); n > 1 {
		if plan.direction == Backward {
			step[0], step[n-1] = step[n-1], step[0]
		}
		step = slices.Insert(step, n-1, slice.Map(relation, func(u kernel.Node) kernel.Node { return p.guarded(f.Leaves, u, kernel.True, u) })...)
	}
	some, levels := m.ProvedNode(manager.Input(cnf.ClauseID(f.Len()))), m.Levels(below)
	for _, terms := range [][]kernel.Node{p.conditions(f.Misses), p.conditions(f.Allows), step} {
		product := kernel.True
		for i, quantified := range lastUses(m.Table, terms, levels) {
			product = m.Apply(product, terms[i], quantified, true)
		}
		some = m.Apply(some, product, nil, true)
	}
	m.Wrap(some, m.Record(derivation.Search))
}

func (p *prover) literal(v cnf.Var, value bool) kernel.Node {
	return p.Table.Literal(p.Order.Level(v), value)
}

func (p *prover) function(l aig.Lit) kernel.Node { return p.functions[l.Var()][l&1] }

// imply proves w, which follows from the proved u and v.
func (p *prover) imply(u, v, w kernel.Node) kernel.Node {
	if _, ok := p.Proof.Imply(u, v, w); !ok {
		panic("reach: a gate's BDD does not follow from its clauses")
	}
	return w
}

// define conjoins a gate's clauses, and puts the functions of its operands in their places, one after the other.
func (p *prover) define(gate int) {
	first, end := p.flaws.Defining(gate)
	if first == end {
		return
	}
	k, proved, x := p.Table, kernel.True, p.flaws.Circuit.Operands(gate)
	for id := first; id < end; id++ {
		proved = p.Apply(proved, p.ProvedNode(manager.Input(id)), nil, true)
	}
	equals := func(other, notOther kernel.Node) kernel.Node {
		p.functions[gate] = [2]kernel.Node{k.And(p.function(x[0]), other), k.Or(p.function(x[0].Not()), notOther)}
		return k.Ite(p.literal(cnf.Var(gate), true), p.functions[gate][0], p.functions[gate][1])
	}
	if v := cnf.Var(x[1].Var()); p.isGate(x[0]) && p.isGate(x[1]) && x[0].Var() != x[1].Var() {
		proved = p.imply(proved, p.definitions[x[0].Var()], equals(p.literal(v, !x[1].Negated()), p.literal(v, x[1].Negated())))
	}
	last := x[1]
	if !p.isGate(last) {
		last = x[0]
	}
	p.definitions[gate] = p.imply(proved, p.definitionOf(last), equals(p.function(x[1]), p.function(x[1].Not())))
}

// isGate tells whether a literal stands for a function other than itself.
func (p *prover) isGate(l aig.Lit) bool {
	return l.Var() > p.flaws.Circuit.Leaves() && p.Table.Level(p.function(l)) != p.Order.Level(cnf.Var(l.Var()))
}

func (p *prover) definitionOf(l aig.Lit) kernel.Node {
	if p.isGate(l) {
		return p.definitions[l.Var()]
	}
	return kernel.True
}

// guarded proves, from u and v, that a flaw implies w.
func (p *prover) guarded(flaw aig.Flaw, u, v, w kernel.Node) kernel.Node {
	return p.imply(u, v, p.Table.Or(p.literal(flaw.Var, false), w))
}

// conditions proves that a flaw implies the BDD of each.
func (p *prover) conditions(flaw aig.Flaw) (terms []kernel.Node) {
	for i, l := range flaw.Conditions {
		terms = append(terms, p.guarded(flaw, p.ProvedNode(manager.Input(flaw.Clauses[i])), p.definitionOf(l), p.function(l)))
	}
	return terms
}
