package models

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// An Oracle finds models of the stated formula under assumptions, and keeps what
// its search has learned. The formula may grow between two questions, but not go back. The zero value is ready.
type Oracle struct {
	solver *cdcl.Solver
	next   working.Ref // the first clause that it has not seen
}

// Ask returns a model in which these literals are true, or nil. A defined variable follows its definition.
func (o *Oracle) Ask(m *manager.Manager, assumed []literal) []literal {
	f, solver, next := &m.Formula, o.solver, o.next
	*o = Oracle{} // a search that is stopped cannot go on
	if solver == nil {
		stated := working.Formula{Stated: f.Snapshot().Stated}
		problem := stated.Problem(stated.Clauses(working.Needed), m.Order.Len())
		solver, next = cdcl.New(problem, cdcl.Options{Poll: func(int, int64) error { return m.PollError() }}), stated.End()
	}
	for ; next < f.End(); next++ {
		if c := f.Added(next); c == nil || c.Kind == working.Defined {
			solver.Add(f.Lits(next)...)
		}
	}
	found := solver.SolveUnder(assumed...)
	if *o = (Oracle{solver, next}); !found {
		return nil
	}
	values := solver.Model()
	model, falsified := evaluated(&f.Stated, values)
	if falsified != 0 || slices.ContainsFunc(assumed, func(l literal) bool { return values[l.Var()] != (l > 0) }) {
		panic("models: the search has found no model")
	}
	return model
}

// evaluated is the only place where an assignment becomes a model. If it is none, it returns a clause that is false.
func evaluated(f *cnf.Formula, values []bool) (model []literal, falsified cnf.ClauseID) {
	isTrue := func(lit literal) bool { return (int(lit.Var()) < len(values) && values[lit.Var()]) == (lit > 0) }
	for id := range cnf.ClauseID(f.Len()) {
		if !slices.ContainsFunc(f.Clause(id+1), isTrue) {
			return nil, id + 1
		}
	}
	model = make([]literal, f.NumVars())
	for i := range model {
		model[i] = variable(i + 1).Signed(isTrue(literal(i + 1)))
	}
	return model, 0
}
