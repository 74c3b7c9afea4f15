package aig

import (
	"slices"

	"bdds/proofout/cnf"
)

// An Invariant is a set of states: gates whose leaves are the latches of a circuit, numbered as there.
type Invariant struct {
	Gates [][2]Lit
	Holds Lit
}

// States returns a Builder with c's inputs and latches and none of its gates, in which to make an Invariant.
func States(c *Circuit) *Builder { return Extend(Circuit{Inputs: c.Inputs, Latches: c.Latches}) }

// place adds a copy of an invariant that reads these literals for the latches.
// An input is read as false, so the copy depends on the state alone.
func (b *Builder) place(inv Invariant, latch func(v int) Lit) Lit {
	wires := make([]Lit, b.Leaves()+1, b.Leaves()+1+len(inv.Gates))
	for v := b.Inputs + 1; v <= b.Leaves(); v++ {
		wires[v] = latch(v)
	}
	wire := func(l Lit) Lit { return wires[l.Var()] ^ l&1 }
	for _, operands := range inv.Gates {
		wires = append(wires, b.And(wire(operands[0]), wire(operands[1])))
	}
	return wire(inv.Holds)
}

func itself(v int) Lit { return Signed(v, true) }

// Witness returns the circuit in which a state is also bad if it is outside the invariant.
func Witness(c *Circuit, inv Invariant) *Circuit {
	b := Extend(*c)
	b.Bad = b.Or(c.Bad, b.place(inv, itself).Not())
	return &b.Circuit
}

// Flaws is the formula "this invariant misses the start, can be left, or allows a
// violation". If it has no model, then by induction no run reaches a bad state.
// Its last clause says that one of the three is so.
type Flaws struct {
	cnf.Formula
	Misses, Leaves, Allows Flaw
	// Circuit has the machine's gates, one for each latch's next value, and the invariant before
	// and after a step. Its variables are the formula's. Only the gates that a flaw depends on have clauses.
	Circuit Circuit

	firstNext int
	ends      []cnf.ClauseID // by gate, from 1: the last clause so far
}

// A Flaw has a variable that implies each of its conditions.
type Flaw struct {
	Var        cnf.Var
	Conditions []Lit
	Clauses    []cnf.ClauseID // one for each condition
}

// FlawsOf encodes the question whether an invariant shows c safe.
func FlawsOf(c *Circuit, inv Invariant) *Flaws {
	b, f := Extend(*c), &Flaws{firstNext: c.Vars() + 1, ends: []cnf.ClauseID{0}}
	for _, latch := range c.Latches {
		b.gate(latch.Next, True)
	}
	before, after := b.place(inv, itself), b.place(inv, func(v int) Lit { return itself(f.firstNext + v - c.Inputs - 1) })
	f.Circuit = b.Circuit
	f.Misses.Conditions = append(Start(c), before.Not())
	f.Leaves.Conditions = slices.Concat([]Lit{before}, c.Constraints, []Lit{after.Not()})
	f.Allows.Conditions = slices.Concat([]Lit{before}, c.Constraints, []Lit{c.Bad})

	f.AddVars(b.Vars() + 3)
	needed := Cone(&b.Circuit, slices.Concat(f.Leaves.Conditions, f.Allows.Conditions)...)
	for v := b.Leaves() + 1; v <= b.Vars(); v++ {
		if g, x := itself(v), b.Operands(v); needed[v] {
			f.add(g.Not(), x[0])
			f.add(g.Not(), x[1])
			f.add(g, x[0].Not(), x[1].Not())
		}
		f.ends = append(f.ends, cnf.ClauseID(f.Len()))
	}
	for i, flaw := range []*Flaw{&f.Misses, &f.Leaves, &f.Allows} {
		flaw.Var = cnf.Var(b.Vars() + 1 + i)
		flaw.Conditions = slices.DeleteFunc(flaw.Conditions, func(l Lit) bool { return l == True })
		for _, l := range flaw.Conditions {
			f.add(Signed(int(flaw.Var), false), l)
			flaw.Clauses = append(flaw.Clauses, cnf.ClauseID(f.Len()))
		}
	}
	f.Add([]cnf.Lit{f.Misses.Var.Lit(), f.Leaves.Var.Lit(), f.Allows.Var.Lit()})
	return f
}

// add leaves out the constants, a repeated literal, and a clause that is true.
func (f *Flaws) add(lits ...Lit) {
	clause := make([]cnf.Lit, 0, 3)
	for i, l := range lits {
		if l == True || slices.Contains(lits[:i], l.Not()) {
			return
		} else if l != False && !slices.Contains(lits[:i], l) {
			clause = append(clause, cnf.Var(l.Var()).Signed(!l.Negated()))
		}
	}
	f.Add(clause)
}

// Next returns the gate that is a latch's value after the step.
func (f *Flaws) Next(latch int) int { return f.firstNext + latch - f.Circuit.Inputs - 1 }

// Defining returns the range of a gate's clauses, which is empty if it has none.
func (f *Flaws) Defining(gate int) (first, end cnf.ClauseID) {
	i := gate - f.Circuit.Leaves()
	return f.ends[i-1] + 1, f.ends[i] + 1
}
