package circuit

import (
	"cmp"
	"slices"
)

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
