// Package aig holds machines as and-inverter graphs, and says what it takes to
// decide one: a run that reaches a bad state when it is simulated, or an
// invariant whose [Flaws] have a refutation. It is trusted, and the engines that find either are not.
package aig

import "slices"

// A Lit is twice a variable, plus one if it is negated. Variable 0 is false.
type Lit uint32

// The constants.
const (
	False Lit = iota
	True
)

// Signed returns the literal that says that v has this value.
func Signed(v int, value bool) Lit {
	if value {
		return Lit(2 * v)
	}
	return Lit(2*v + 1)
}

// Var returns the literal's variable.
func (l Lit) Var() int { return int(l >> 1) }

// Negated reports whether the literal is the negation of its variable.
func (l Lit) Negated() bool { return l&1 == 1 }

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// A Latch is one bit of the state.
type Latch struct {
	Next  Lit
	Reset Lit // its first value: False, True, or its own literal for either
}

// A Circuit numbers its variables from 1: the inputs, the latches, and then the AND gates, each after its operands.
type Circuit struct {
	Inputs      int
	Latches     []Latch
	Gates       [][2]Lit
	Constraints []Lit // they hold in every frame of a run, the last included
	Bad         Lit
}

// Leaves is the highest variable that is no gate.
func (c *Circuit) Leaves() int { return c.Inputs + len(c.Latches) }

// Vars is the highest variable.
func (c *Circuit) Vars() int { return c.Leaves() + len(c.Gates) }

// IsLatch tells a latch from an input and a gate.
func (c *Circuit) IsLatch(v int) bool { return c.Inputs < v && v <= c.Leaves() }

// Latch returns the latch that a variable is.
func (c *Circuit) Latch(v int) *Latch { return &c.Latches[v-c.Inputs-1] }

// Operands returns those of the gate that a variable is.
func (c *Circuit) Operands(v int) [2]Lit { return c.Gates[v-c.Leaves()-1] }

// Start lists the literals that hold in the first frame.
func Start(c *Circuit) (lits []Lit) {
	for i, latch := range c.Latches {
		if latch.Reset <= True {
			lits = append(lits, Signed(c.Inputs+1+i, latch.Reset == True))
		}
	}
	return lits
}

// Cone marks, by variable, what the roots depend on within one frame.
func Cone(c *Circuit, roots ...Lit) []bool {
	in := make([]bool, c.Vars()+1)
	for _, l := range roots {
		in[l.Var()] = true
	}
	for i, operands := range slices.Backward(c.Gates) {
		if in[c.Leaves()+1+i] {
			in[operands[0].Var()], in[operands[1].Var()] = true, true
		}
	}
	return in
}

// A Frame gives the values of the variables at one moment, by variable.
type Frame []bool

// Holds evaluates a literal.
func (f Frame) Holds(l Lit) bool { return f[l.Var()] != l.Negated() }

// Evaluate extends a frame of inputs and latches to the gates.
func (c *Circuit) Evaluate(leaves Frame) Frame {
	f := append(make(Frame, 0, c.Vars()+1), leaves[:c.Leaves()+1]...)
	for _, operands := range c.Gates {
		f = append(f, f.Holds(operands[0]) && f.Holds(operands[1]))
	}
	return f
}

// Simulate takes the inputs of a run, and the first values of the latches that start either way.
// It fills in the other latches, and returns the run up to its first bad frame, or nil if there is none.
func Simulate(c *Circuit, run []Frame) []Frame {
	state := Start(c)
	for t, leaves := range run {
		for _, l := range append(state, True) {
			leaves[l.Var()] = !l.Negated()
		}
		f := c.Evaluate(leaves)
		if slices.ContainsFunc(c.Constraints, func(l Lit) bool { return !f.Holds(l) }) {
			return nil
		} else if f.Holds(c.Bad) {
			return run[:t+1]
		}
		state = state[:0]
		for i, latch := range c.Latches {
			state = append(state, Signed(c.Inputs+1+i, f.Holds(latch.Next)))
		}
	}
	return nil
}
