package strategy

import (
	"slices"

	"bdds/bddcore/internal/circuit"
)

// A simulation is symbolic simulation with proof. For each gate g it proves the
// BDD of g ↔ F, where F is over the circuit's inputs: that is g's clauses and its
// fan-ins' BDDs, with the fan-ins quantified. As the gates' variables lie above the
// inputs, this BDD is one node over F and ¬F. The constraints become BDDs over
// the inputs in the same way, and go to bucket elimination.
//
// A gate's variable is quantified once for each of its users. Nothing is lost by
// that, as the inputs determine its value or, if it is one-sided, its best value.
type simulation struct {
	e       Engine
	items   []BDD
	circuit *circuit.Circuit
	proved  map[Var]BDD // by gate
	uses    map[Var]int // those that are still to come
	levels  []int       // by variable
	steps   int
}

func newSimulation(e Engine, items []BDD, c *circuit.Circuit) *simulation {
	return &simulation{e: e, items: items, circuit: c, proved: map[Var]BDD{}, uses: map[Var]int{}}
}

// run returns the BDDs for a Result. The inputs take the given order.
func (s *simulation) run(inputs []Var) (results []BDD) {
	e := s.e
	for _, g := range s.prepare(inputs) { // only a model needs these steps
		results = append(results, e.AndExists(s.clauses(g), []Var{g.Output}))
	}
	for _, constraint := range slices.Backward(s.circuit.Constraints) {
		b := s.substitute([]BDD{s.items[constraint.Clause]}, constraint.Vars)
		if e.IsFalse(b) {
			return []BDD{b}
		}
		results = append(results, b)
	}
	return Eliminate(e, results, e.Order(nil))
}

// prepare sets the order and counts the uses. It returns the gates on which no constraint depends.
func (s *simulation) prepare(inputs []Var) (unused []*circuit.Gate) {
	c := s.circuit
	var order []Var
	for _, g := range slices.Backward(c.Gates) {
		order = append(order, g.Output)
	}
	s.e.Reorder(append(order, inputs...))
	s.levels = positions(s.e.Order(nil))
	for _, constraint := range c.Constraints {
		s.countUses(constraint.Vars)
	}
	for _, v := range order {
		if g := c.Gate(v); s.uses[v] == 0 {
			unused = append(unused, g)
		} else {
			s.eachPart(g, func(_ []BDD, inputs []Var) { s.countUses(inputs) })
		}
	}
	return unused
}

// eachPart divides a gate for substitution. A one-sided one goes clause by clause: it
// may be a long disjunction of products, as in a totalizer, whose own BDD is huge.
func (s *simulation) eachPart(g *circuit.Gate, visit func(clauses []BDD, inputs []Var)) {
	if g.Kind != circuit.OneSided {
		visit(s.clauses(g), g.Inputs)
		return
	}
	for _, clause := range s.clauses(g) {
		vars := slices.Compact(slices.Sorted(slices.Values(s.e.Vars(clause))))
		visit([]BDD{clause}, slices.DeleteFunc(vars, func(v Var) bool { return v == g.Output }))
	}
}

func (s *simulation) countUses(vars []Var) {
	for _, v := range vars {
		s.uses[v]++
	}
}

func (s *simulation) clauses(g *circuit.Gate) []BDD {
	clauses := make([]BDD, len(g.Clauses))
	for k, i := range g.Clauses {
		clauses[k] = s.items[i]
	}
	return clauses
}

// substitute returns the conjunction of bs, with the gates among vars replaced
// by their functions. It takes one at a time, as a gate may have thousands of fan-ins.
func (s *simulation) substitute(bs []BDD, vars []Var) BDD {
	for _, v := range vars {
		if _, done := s.proved[v]; !done && s.circuit.Gate(v) != nil {
			var parts []BDD
			s.eachPart(s.circuit.Gate(v), func(clauses []BDD, inputs []Var) { parts = append(parts, s.substitute(clauses, inputs)) })
			s.proved[v] = s.substitute(parts, nil)
		}
	}
	// From the root down, an output of a miter that is false costs nothing but its own node.
	for _, v := range slices.SortedFunc(slices.Values(vars), func(a, b Var) int { return s.levels[a] - s.levels[b] }) {
		fanIn, isGate := s.proved[v]
		if !isGate {
			continue
		}
		next := s.e.AndExists(append(bs, fanIn), []Var{v})
		s.e.Release(bs...)
		if s.uses[v]--; s.uses[v] == 0 {
			s.e.Release(fanIn)
		}
		bs = []BDD{next}
		s.steps++
	}
	if len(bs) > 1 {
		defer s.e.Release(bs...)
		return s.e.AndExists(bs, nil)
	}
	return bs[0]
}
