package ic3

import (
	"slices"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A solver is a search over one frame of the circuit. It gets the clauses of a
// gate when a question first needs them, as a search gives every variable a value.
type solver struct {
	*cdcl.Solver
	*encoding
	numbers []cnf.Lit // by the circuit's variable; 0 until it is needed
	leaves  []int     // the inputs and latches that have one
	vars    cnf.Lit
	guard   cnf.Lit // of the clause that served the last question, or 0
	guards  int
	assumed []cnf.Lit
}

// An encoding is what the solvers of one circuit share.
type encoding struct {
	circuit *aig.Circuit
	shared  []bool // by variable: it is read more than once
	spend   func(ticks int) error
}

func newEncoding(c *aig.Circuit, spend func(ticks int) error) *encoding {
	e, read := &encoding{c, make([]bool, c.Vars()+1), spend}, make([]bool, c.Vars()+1)
	reads := func(lits ...aig.Lit) {
		for _, l := range lits {
			e.shared[l.Var()], read[l.Var()] = read[l.Var()], true
		}
	}
	for _, operands := range c.Gates {
		reads(operands[:]...)
	}
	for _, latch := range c.Latches {
		reads(latch.Next)
	}
	return e
}

// The questions are many and easy, and gain nothing from the upkeep that a long search needs.
const pace = 10_000

func (e *encoding) newSolver() *solver {
	none := working.Problem{Clauses: func(func([]cnf.Lit) bool) {}}
	poll := func(ticks int, _ int64) error { return e.spend(ticks) }
	halt.On(e.spend(e.circuit.Vars() / 16))
	s := &solver{Solver: cdcl.New(none, cdcl.Options{Poll: poll, Pace: pace}), encoding: e, numbers: make([]cnf.Lit, e.circuit.Vars()+1)}
	s.Add(s.lit(aig.True))
	return s
}

// lit returns the search's literal, and adds the clauses that define it.
func (s *solver) lit(l aig.Lit) cnf.Lit {
	if s.numbers[l.Var()] == 0 {
		s.define(l.Var())
	}
	if l.Negated() {
		return -s.numbers[l.Var()]
	}
	return s.numbers[l.Var()]
}

// ticksPerVariable is about what it takes to add a variable and its clauses, which the search does not count.
const ticksPerVariable = 64

func (s *solver) fresh() cnf.Lit {
	halt.On(s.spend(ticksPerVariable))
	s.vars++
	return s.vars
}

// define gives a multiplexer, and a tree of conjunctions, one variable and not one for each gate.
func (s *solver) define(v int) {
	c := s.circuit
	if v <= c.Leaves() {
		s.numbers[v], s.leaves = s.fresh(), append(s.leaves, v)
		s.Declare(-s.numbers[v])
		return
	}
	if x, high, low, ok := s.multiplexer(v); ok {
		x, high, low, g := s.lit(x), s.lit(high), s.lit(low), s.fresh()
		s.Add(-g, -x, high)
		s.Add(-g, x, low)
		s.Add(g, -x, -high)
		s.Add(g, x, -low)
		s.numbers[v] = g
		return
	}
	long, operands := []cnf.Lit{0}, c.Operands(v)
	for todo := operands[:]; len(todo) > 0; todo = todo[1:] {
		l := todo[0]
		if _, _, _, isMux := s.multiplexer(l.Var()); !isMux && !l.Negated() && l.Var() > c.Leaves() && !s.shared[l.Var()] {
			more := c.Operands(l.Var())
			todo = append(todo, more[:]...)
		} else {
			long = append(long, -s.lit(l))
		}
	}
	g := s.fresh()
	for _, l := range long[1:] {
		s.Add(-g, -l)
	}
	long[0], s.numbers[v] = g, g
	s.Add(long...)
}

// multiplexer tells whether v is ¬(x ∧ ¬high) ∧ ¬(¬x ∧ ¬low).
func (e *encoding) multiplexer(v int) (x, high, low aig.Lit, ok bool) {
	c := e.circuit
	if v <= c.Leaves() {
		return 0, 0, 0, false
	}
	if o := c.Operands(v); o[0].Negated() && o[1].Negated() && min(o[0], o[1]).Var() > c.Leaves() {
		left, right := c.Operands(o[0].Var()), c.Operands(o[1].Var())
		for i, x := range left {
			if j := slices.Index(right[:], x.Not()); j >= 0 {
				return x, left[1-i].Not(), right[1-j].Not(), true
			}
		}
	}
	return 0, 0, 0, false
}

// exclude adds the clause that one of the literals is false, or one of the guards true.
func (s *solver) exclude(lits []aig.Lit, guards ...cnf.Lit) {
	clause := append(make([]cnf.Lit, 0, len(lits)+1), guards...)
	for _, l := range lits {
		clause = append(clause, -s.lit(l))
	}
	s.Add(clause...)
}

// solve tells whether all of assumed can hold, while not all of excluded do. That may be nil.
func (s *solver) solve(assumed, excluded []aig.Lit) bool {
	if s.assumed = s.assumed[:0]; s.guard != 0 {
		s.Add(-s.guard)
		s.guard = 0
	}
	if excluded != nil {
		s.guard, s.guards = s.fresh(), s.guards+1
		s.exclude(excluded, -s.guard)
		s.assumed = append(s.assumed, s.guard)
	}
	for _, l := range assumed {
		s.assumed = append(s.assumed, s.lit(l))
	}
	return s.SolveUnder(s.assumed...)
}

// core returns, after solve has failed, those literals whose image under as was an assumption to blame.
func (s *solver) core(lits []aig.Lit, as func(aig.Lit) aig.Lit) cube {
	blamed := s.Core()
	return slices.DeleteFunc(slices.Clone(lits), func(l aig.Lit) bool { return !slices.Contains(blamed, -s.lit(as(l))) })
}

// frame returns the inputs and latches after solve has succeeded. One that the search does not have is false.
func (s *solver) frame() aig.Frame {
	f := make(aig.Frame, s.circuit.Leaves()+1)
	for _, v := range s.leaves {
		f[v] = s.Holds(s.numbers[v])
	}
	return f
}
