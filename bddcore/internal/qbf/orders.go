package qbf

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/structure"
)

func givenOrder(p *Problem, _ halt.Meter) []Var { return p.Order }

// gatesAtInputs is the present order with each gate moved up to its top input.
// A script can order its own variables, but its gates go last.
func gatesAtInputs(p *Problem, _ halt.Meter) (order []Var) {
	occurs, gatesAt := make([]bool, len(p.Places)), map[Var][]Var{}
	for _, v := range p.Order {
		occurs[v] = true
	}
	var pending []Var
	for _, v := range slices.Backward(p.Order) {
		if input, isGate := p.Gates[v]; isGate && occurs[input] {
			gatesAt[input] = append(gatesAt[input], v)
		} else {
			pending = append(pending, v)
		}
	}
	for len(pending) > 0 {
		v := pending[len(pending)-1]
		order, pending = append(order, v), append(pending[:len(pending)-1], gatesAt[v]...)
	}
	return order
}

// firstAppearance follows the clauses, which encoders write gate by gate or step by step.
func firstAppearance(p *Problem, _ halt.Meter) (order []Var) {
	seen := make([]bool, len(p.Places))
	for _, term := range p.Terms {
		for _, v := range term.Variables() {
			if !seen[v] {
				seen[v], order = true, append(order, v)
			}
		}
	}
	return order
}

func minFillOrder(p *Problem, spend halt.Meter) []Var {
	return graphOf(p, spend).MinFill(spend).Order
}

func scanOrder(p *Problem, spend halt.Meter) []Var {
	return graphOf(p, spend).FindScan(spend).Order
}

func graphOf(p *Problem, spend halt.Meter) *structure.Graph {
	var shape structure.Shape
	for _, term := range p.Terms {
		shape.Add(term.Variables())
	}
	return structure.NewGraph(&shape, spend)
}
