// Package models reads models off derivations, and counts those of a BDD.
//
// A model is read backwards: the last result gives values to its variables, and
// each quantification before it then gives values to those that it removed.
// Keeping every operand would cost a refutation much memory, so they are
// computed again, without proof, once the result is known not to be false.
//
// Invariant: no assignment leaves this package as a model unless it was
// evaluated on every stated clause.
package models

import (
	"iter"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

type (
	variable = cnf.Var
	literal  = cnf.Lit
)

// A Source is a result that a strategy has found satisfiable.
type Source struct {
	Result *derivation.Graph
	Origin *derivation.Derivation
	// Starts yields the values of the Decided variables, if a strategy found those without BDDs. It may be nil.
	Starts  iter.Seq[[]bool]
	Decided []variable
	// Formula is the working formula that Origin's clauses belong to.
	Formula working.Formula
}

// First returns a model. If it finds none, it returns a clause that the attempt breaks.
func (source *Source) First(m *manager.Manager) (model []literal, falsified cnf.ClauseID) {
	s := newSearch(m, 1, nil)
	if s.explore(source); len(s.models) > 0 {
		return s.models[0], 0
	}
	return nil, s.falsified
}

// Several returns n models that differ on the shown variables, or all if there are fewer. nil shows all.
func (source *Source) Several(m *manager.Manager, n int, shown []variable) [][]literal {
	s := newSearch(m, n, shown)
	exhausted := s.explore(source)
	if len(s.models) == n || exhausted && source.Formula.Removed.Empty() && !source.Formula.Narrowed() && s.falsified == 0 && QuantifiedEarly(m, source.Origin) == 0 {
		return s.models
	}
	// The stages may have missed some, and so may a formula that was simplified or narrowed.
	s.removed = working.Extension{}
	stated := working.Formula{Stated: m.Formula.Stated}
	problem := stated.Problem(stated.Clauses(working.Needed), m.Order.Len())
	others := cdcl.NewEnumerator(problem, s.shown, cdcl.Options{Poll: func(int, int64) error { return m.PollError() }})
	for _, model := range s.models {
		others.Skip(append([]bool{false}, slice.Map(model[:min(len(model), m.Order.Len())], func(lit literal) bool { return lit > 0 })...))
	}
	for len(s.models) < n {
		if s.values = others.Next(nil); s.values == nil {
			break
		}
		s.evaluate()
	}
	return s.models
}

// QuantifiedEarly finds a variable that the user quantified before all its
// clauses had gone in. A strategy's may look so too, if a weaker claim has left them out.
func QuantifiedEarly(m *manager.Manager, root *derivation.Derivation) variable {
	var removals []*derivation.Derivation
	derivation.Walk(root, nil, func(d *derivation.Derivation) {
		if len(d.Vars) > 0 && !derivation.NotesOf(d).Planned {
			removals = append(removals, d)
		}
	})
	for _, d := range removals {
		m.Poll()
		set := m.CarriedBy(d)
		carried := func(ref working.Ref) bool { return derivation.Holds(set, ref) }
		for _, v := range d.Vars {
			// Quantifying a variable that is not there yet does no harm.
			if !derivation.Finished(set, &m.Formula, v) && slices.ContainsFunc(m.Formula.Occurrences(v), carried) {
				return v
			}
		}
	}
	return 0
}
