// Package circuit finds the combinational circuit that some clauses encode, and
// proposes BDD orders for its inputs.
//
// It goes by meaning and not by patterns, so a gate may be any function in any
// clauses, whatever the numbering and the signs. Gates are taken off from the
// outputs down: once a variable's users are gone, the clauses that remain of it
// are its definition.
//
// Invariants: each clause is a constraint or belongs to one gate. A gate's
// clauses can be satisfied by its output, whatever its inputs are.
package circuit

import (
	"cmp"
	"slices"

	"bdds/proofout"
)

// Var is a variable of the clauses.
type Var = proofout.Var

// Lit is a variable or its negation.
type Lit = proofout.Lit

// A Kind is a family of functions, up to the signs of the inputs and the output.
type Kind uint8

// The kinds.
const (
	Constant Kind = iota
	Buffer
	And
	Xor
	IfThenElse
	Other
	// OneSided is half a definition, as in the Plaisted-Greenbaum encoding: a literal implies
	// a function, and no other clause has that literal's negation.
	OneSided
)

func (k Kind) String() string {
	return [...]string{"constant", "buffer", "AND", "XOR", "if-then-else", "other", "one-sided"}[k]
}

// A Gate defines a variable.
type Gate struct {
	Kind    Kind
	Output  Var
	Inputs  []Var // the deepest first
	Clauses []int // by index
	Depth   int   // the most gates on a path that ends here
}

// A Constraint is a clause that belongs to no gate, such as one that asserts an output.
type Constraint struct {
	Clause int
	Vars   []Var // the deepest first
}

// A Circuit divides some clauses into gates and constraints.
type Circuit struct {
	Gates       []Gate       // each after those of its inputs
	Constraints []Constraint // the deepest first
	Inputs      []Var        // what the gates read and no gate defines, rising
	Depth       int

	gateOf []*Gate // by variable
}

// Gate returns the gate whose output is v, or nil.
func (c *Circuit) Gate(v Var) *Gate {
	if int(v) >= len(c.gateOf) {
		return nil
	}
	return c.gateOf[v]
}

func (c *Circuit) depthOf(v Var) int {
	if g := c.Gate(v); g != nil {
		return g.Depth
	}
	return 0
}

// Find returns the circuit in the clauses, in time near their size. A tautology
// is always a constraint. It tells spend of its work, and spend may panic to stop it.
// If the inputs are given, any other variable that has one sign only is taken for an unused gate.
func Find(clauses [][]Lit, spend func(work int), inputs ...Var) *Circuit {
	f := newFinder(clauses, spend)
	for _, v := range inputs {
		f.pure, f.used[index(v.Lit())], f.used[index(-v.Lit())] = true, 1, 1
	}
	f.peel()
	c := &Circuit{Gates: f.gates, gateOf: make([]*Gate, len(f.defined))}
	// An input that a unit clause fixes keeps the BDDs smaller as a constant.
	for _, i := range f.constraints {
		if clause := f.clauses[i]; len(clause) == 1 && !f.defined[clause[0].Var()] {
			f.defined[clause[0].Var()] = true
			c.Gates = append(c.Gates, Gate{Kind: Constant, Output: clause[0].Var(), Clauses: []int{i}})
		} else {
			c.Constraints = append(c.Constraints, Constraint{i, f.variables([]int{i}, 0)})
		}
	}
	slices.Reverse(c.Gates)
	deepestFirst := func(a, b Var) int { return c.depthOf(b) - c.depthOf(a) }
	for i := range c.Gates {
		g := &c.Gates[i]
		slices.SortStableFunc(g.Inputs, deepestFirst)
		for _, v := range g.Inputs {
			if g.Depth = max(g.Depth, c.depthOf(v)+1); c.Gate(v) == nil {
				c.Inputs = append(c.Inputs, v)
			}
		}
		c.gateOf[g.Output], c.Depth = g, max(c.Depth, g.Depth)
	}
	slices.Sort(c.Inputs)
	c.Inputs = slices.Compact(c.Inputs)
	for _, constraint := range c.Constraints {
		slices.SortStableFunc(constraint.Vars, deepestFirst)
	}
	slices.SortStableFunc(c.Constraints, func(a, b Constraint) int {
		if len(a.Vars) == 0 || len(b.Vars) == 0 {
			return len(b.Vars) - len(a.Vars)
		}
		return deepestFirst(a.Vars[0], b.Vars[0])
	})
	return c
}

// DepthFirstOrder lists the variables that the constraints depend on and no gate
// defines, as a walk meets them that takes the deepest branch first. Inputs that
// meet in a gate stay together.
func (c *Circuit) DepthFirstOrder() (order []Var) {
	seen := make([]bool, len(c.gateOf))
	var descend func(vars []Var)
	descend = func(vars []Var) {
		for _, v := range vars {
			if seen[v] {
				continue
			}
			if seen[v] = true; c.Gate(v) != nil {
				descend(c.Gate(v).Inputs)
			} else {
				order = append(order, v)
			}
		}
	}
	for _, constraint := range c.Constraints {
		descend(constraint.Vars)
	}
	return order
}

// InfluenceOrder lists the same variables by falling influence: each constraint
// has one unit, and each gate divides its own among its inputs.
// Control inputs come before the data that they select.
func (c *Circuit) InfluenceOrder() []Var {
	weights := make([]float64, len(c.gateOf))
	divide := func(weight float64, vars []Var) {
		for _, v := range vars {
			weights[v] += weight / float64(len(vars))
		}
	}
	for _, constraint := range c.Constraints {
		divide(1, constraint.Vars)
	}
	for _, g := range slices.Backward(c.Gates) {
		divide(weights[g.Output], g.Inputs)
	}
	order := c.DepthFirstOrder()
	slices.SortStableFunc(order, func(a, b Var) int { return cmp.Compare(weights[b], weights[a]) })
	return order
}

// LevelOrder lists the same variables by their longest path to a constraint,
// the shortest first. It interleaves the operands of arithmetic circuits.
func (c *Circuit) LevelOrder() []Var {
	heights := make([]int, len(c.gateOf))
	for _, g := range slices.Backward(c.Gates) {
		for _, v := range g.Inputs {
			heights[v] = max(heights[v], heights[g.Output]+1)
		}
	}
	order := c.DepthFirstOrder()
	slices.Reverse(order)
	slices.SortStableFunc(order, func(a, b Var) int { return heights[a] - heights[b] })
	return order
}
