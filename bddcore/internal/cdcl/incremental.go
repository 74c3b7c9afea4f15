package cdcl

import (
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A Solver without a Simplifier can be asked again and again, under different
// assumptions and with more clauses. It keeps what it has learned (Eén and Sörensson, BMC 2003).

// Add adds a clause, whose variables may be new. No proof can rest on it.
func (s *Solver) Add(clause ...cnf.Lit) {
	s.load()
	s.backtrack(0)
	distinct, tautology := working.Distinct(clause)
	lits := s.internal(nil, distinct)
	if tautology || s.db.Refuted || slices.ContainsFunc(lits, s.trail.isTrue) {
		return
	}
	lits = slices.DeleteFunc(lits, s.trail.isFalse)
	if c := s.store(0, 0, lits); len(lits) > 1 {
		s.watches.add(c, lits)
	}
}

// internal appends literals, and makes room for their variables.
func (s *Solver) internal(to []lit, lits []cnf.Lit) []lit {
	for _, l := range lits {
		if int(l.Var()) > s.db.Vars() {
			s.grow(int(l.Var()))
		}
	}
	return working.AppendLits(to, lits)
}

// SolveUnder tells whether there is a model in which these literals are true.
// With the same literals as before it goes on from where it was.
func (s *Solver) SolveUnder(assumed ...cnf.Lit) bool {
	s.load()
	if !slices.EqualFunc(assumed, s.assumed, func(l cnf.Lit, k lit) bool { return l == k.Dimacs() }) {
		s.backtrack(0)
		s.assumed = s.internal(s.assumed[:0], assumed)
	}
	return s.search()
}

// Core returns, after SolveUnder has found no model, a clause that follows: the negations of
// the assumed literals that were to blame. It is empty if there is no model at all.
func (s *Solver) Core() []cnf.Lit {
	if s.db.Refuted {
		s.cores = append(s.cores, s.db.Trace.Next()-1)
		return nil
	}
	e, clause := &s.explainer, []lit{s.failed.Not()}
	if reason := s.trail.of(s.failed).reason; reason == none {
		clause = append(clause, s.failed) // its negation was assumed too
	} else {
		e.explain(reason, clause, &s.db.Arena, &s.trail)
		clause = append(clause, e.decisions...)
		s.cores = append(s.cores, s.db.Trace.Add(clause, e.hints))
	}
	return slice.Map(clause, lit.Dimacs)
}

// ProveCores writes the steps of the clauses that Core has returned, tautologies
// aside, and returns their ids. It does nothing if the hints have outgrown their memory.
func (s *Solver) ProveCores(proof working.Proof) []cnf.ClauseID {
	if !s.db.Trace.Recording() {
		return nil
	}
	return s.db.Trace.Write(proof, s.cores...)
}

// Declare makes room for a literal's variable, which will first be tried with this sign.
func (s *Solver) Declare(l cnf.Lit) {
	if s.load(); int(l.Var()) > s.db.Vars() {
		s.grow(int(l.Var()))
	}
	s.phases.saved[l.Var()] = working.LitOf(l).Sign()
}

// Holds evaluates a literal after SolveUnder has found a model.
func (s *Solver) Holds(l cnf.Lit) bool { return s.trail.isTrue(working.LitOf(l)) }
