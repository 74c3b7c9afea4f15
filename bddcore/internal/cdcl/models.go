package cdcl

import (
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// An Enumerator lists the models of a problem that differ on some variables,
// by adding a clause against each one that it has met.
type Enumerator struct {
	s     *Solver
	shown []bool // by variable
}

// NewEnumerator returns an Enumerator of the models that differ on the shown variables.
func NewEnumerator(problem working.Problem, shown []cnf.Var, options Options) *Enumerator {
	e := &Enumerator{s: New(problem, options), shown: make([]bool, problem.Vars+1)}
	for _, v := range shown {
		e.shown[v] = true
	}
	return e
}

// Skip leaves out a model that is known, and has the search go on near it.
func (e *Enumerator) Skip(model []bool) {
	var against []cnf.Lit
	for v := 1; v < len(model); v++ {
		if e.shown[v] {
			against = append(against, cnf.Var(v).Signed(!model[v]))
		}
	}
	e.s.Add(against...)
	for v := 1; v < len(model); v++ {
		e.s.phases.saved[v] = working.LitOf(cnf.Var(v).Signed(model[v])).Sign()
	}
}

// Next returns a new model in which these literals are true, or nil if there is none.
func (e *Enumerator) Next(assumed []cnf.Lit) []bool {
	s := e.s
	if !s.SolveUnder(assumed...) {
		return nil
	}
	model := s.Model()
	// The decisions imply all the rest, so if they are shown, they alone make the clause.
	var against []lit
	for level := s.trail.level(); level > 0; level-- {
		against = append(against, s.trail.decision(level).Not())
	}
	if slices.ContainsFunc(against, func(l lit) bool { return !e.shown[l>>1] }) {
		e.Skip(model)
	} else {
		s.assert(0, 0, against)
	}
	return model
}
