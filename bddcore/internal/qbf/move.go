package qbf

import (
	"slices"

	"bdds/bddcore/internal/kernel"
)

// Every step keeps the formula's value under each assignment to the variables
// outside those that it quantifies. So a move that wins on the terms that are
// left for the outermost block wins on the formula.

// refuteByMove notes a move that falsifies a term whose innermost variable x is universal, if that is outermost.
func (t *trial) refuteByMove(term int, x kernel.Level) {
	if t.place(x).Block == t.problem.Outermost && t.plan.Move == nil {
		t.plan.Move = t.pathTo(t.nodes[term], kernel.False)
	}
}

// pathTo lists the true variables on a path from u to a leaf that it reaches.
func (t *trial) pathTo(u, leaf kernel.Node) []Var {
	vars := []Var{}
	for u != leaf {
		high, low := t.table.Children(u)
		if low == leaf || low > kernel.True {
			u = low
		} else {
			vars, u = append(vars, t.order[t.table.Level(u)]), high
		}
	}
	return vars
}

// A choice is a step that quantified variables of the outermost block.
type choice struct {
	operands [2]kernel.Node
	levels   []kernel.Level
}

// chooseMove goes back through the choices of a true formula. Each has a model
// that agrees with the values from the later ones.
func (t *trial) chooseMove() {
	isTrue := make([]bool, len(t.order))
	for _, c := range slices.Backward(t.choices) {
		t.table.Project(c.operands[:], c.levels, func(level kernel.Level) bool { return isTrue[level] })
		for _, v := range t.pathTo(t.table.And(c.operands[0], c.operands[1]), kernel.True) {
			isTrue[t.level(v)], t.plan.Move = true, append(t.plan.Move, v)
		}
	}
}
