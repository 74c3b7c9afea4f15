package cdcl

import (
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// An Enumerator lists the models of a problem that differ on some variables,
// by adding a clause against each one that it has met.
type Enumerator struct {
	s           *Solver
	shown       []bool // by variable
	blocking    []ref  // the latest clauses against models, until the next collection
	collections int64
	dropped     int // the words of those that were subsumed since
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
		e.block(against)
	}
	return model
}

// block adds a clause against the present decisions. The search goes through the models depth first,
// so that subsumes the latest such clauses, which would otherwise slow down every later model.
func (e *Enumerator) block(against []lit) {
	s := e.s
	if e.collections != s.collections { // the places have moved
		e.blocking, e.dropped, e.collections = nil, 0, s.collections
	}
	for ; len(e.blocking) > 0; e.blocking = e.blocking[:len(e.blocking)-1] {
		c := e.blocking[len(e.blocking)-1]
		if slices.ContainsFunc(against, func(l lit) bool { return !slices.Contains(s.db.Lits(c), l) }) {
			break
		}
		s.db.Set(c, garbage)
		e.dropped += s.db.Size(c)
	}
	if len(against) > 1 {
		e.blocking = append(e.blocking, s.db.End())
	}
	s.assert(0, 0, against)
	if 2*e.dropped > len(s.db.Words)+minDropped {
		s.backtrack(0)
		s.collect()
	}
}

const minDropped = 1 << 12
