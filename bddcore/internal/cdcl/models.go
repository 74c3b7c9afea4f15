package cdcl

import (
	"slices"

	"bdds/proofout"
)

// An Enumerator lists the models of a Problem that differ on some variables,
// by adding a clause against each one that it has met.
type Enumerator struct {
	s     *Solver
	shown []bool // by variable
	lits  []lit
}

// NewEnumerator returns an Enumerator of the models that differ on the shown variables.
func NewEnumerator(problem Problem, shown []proofout.Var, options Options) *Enumerator {
	e := &Enumerator{s: New(problem, options), shown: make([]bool, problem.Vars+1)}
	for _, v := range shown {
		e.shown[v] = true
	}
	e.s.removed.forbidden = true
	e.s.load()
	return e
}

// Skip leaves out a model that is known, and has the search go on near it.
func (e *Enumerator) Skip(model []bool) {
	s := e.s
	if s.refuted {
		return
	}
	s.backtrack(0)
	e.lits = e.lits[:0]
	for v := 1; v < len(model); v++ {
		l := positive(v)
		if !model[v] {
			l = l.not()
		}
		if s.phases.saved[v] = l.sign(); e.shown[v] && !s.trail.isTrue(l) {
			e.lits = append(e.lits, l.not())
		}
	}
	if slices.ContainsFunc(e.lits, s.trail.isTrue) {
		return
	}
	if c := s.store(0, 0, e.lits); len(e.lits) > 1 {
		s.watches.add(c, e.lits)
	}
}

// Next returns a new model in which these literals are true, or nil if there is none.
func (e *Enumerator) Next(assumed []proofout.Lit) []bool {
	s := e.s
	if e.lits = appendLits(e.lits[:0], assumed); !slices.Equal(e.lits, s.assumed) {
		s.backtrack(0)
		s.assumed = slices.Clone(e.lits)
	}
	if !s.search() {
		return nil
	}
	model := s.model()
	// The decisions imply all the rest, so if they are shown, they alone make the clause.
	e.lits = e.lits[:0]
	for level := s.trail.level(); level > 0; level-- {
		e.lits = append(e.lits, s.trail.decision(level).not())
	}
	if slices.ContainsFunc(e.lits, func(l lit) bool { return !e.shown[l>>1] }) {
		e.Skip(model)
	} else {
		s.assert(0, 0, e.lits)
	}
	return model
}
