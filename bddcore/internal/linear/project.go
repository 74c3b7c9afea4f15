package linear

import (
	"math"

	"bdds/bddcore/internal/halt"
	"bdds/proofout"
)

// A Projection is a system of equations modulo 2 with some variables eliminated.
type Projection struct {
	// Plan derives the equations that remain, or a contradiction alone.
	Plan *Plan
	// Definitions are the equations that were dropped, in that order. Each has a
	// variable that no later one has, nor any that remains.
	Definitions []Definition
}

// A Definition is an equation that gives a variable's value from the others'.
type Definition struct {
	Var proofout.Var
	Row Row
}

// Project eliminates the internal variables from rows that all imply equations
// modulo 2. With jordan it goes on until each remaining equation has a variable
// of its own. Without, it gives up with nil if the equations grow dense.
func Project(rows []Row, internal func(proofout.Var) bool, jordan bool, meter halt.Meter) *Projection {
	_, terms := extent(rows)
	e := newEchelon(rows, 2, &budget{modularWork + workPerTerm*int64(terms), meter})
	if jordan {
		e.budget.left = math.MaxInt64
	}
	if !e.eliminate(internal, false) || jordan && e.absurd < 0 && !e.eliminate(anyVariable, true) {
		return nil
	}
	if e.absurd >= 0 {
		if plan := e.refutation(); plan != nil {
			return &Projection{Plan: plan}
		}
		e.plan.results = []node{e.slots[e.absurd].node}
		return &Projection{Plan: &e.plan}
	}
	projection := &Projection{Plan: &e.plan}
	for _, p := range e.pivots {
		if s := e.slots[p.slot]; s.dropped {
			projection.Definitions = append(projection.Definitions, Definition{p.v, s.row})
		}
	}
	for _, s := range e.slots {
		if !s.dropped && len(s.row.Terms) > 0 {
			e.plan.results = append(e.plan.results, s.node)
		}
	}
	return projection
}
