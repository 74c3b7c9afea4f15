package manager

import (
	"cmp"
	"errors"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
	"bdds/proofout/cnf"
)

// addClause writes a step, and adds its clause to the working formula. Where proofs are skipped it is only numbered.
func (m *Manager) addClause(kind working.Kind, tag proofout.Tag, lits []literal, hints []cnf.ClauseID) BDD {
	id := m.Log.Last() + 1
	switch {
	case m.SkipsProof():
	case kind == working.Defined:
		id = m.Proof.Extend(tag, m.numbered(lits), hints)
	default:
		id = m.Proof.Step(tag, m.numbered(lits), hints)
	}
	b := m.Clause(m.Formula.Add(kind, lits, id))
	m.noteRefutation(b.h.origin)
	return b
}

// Define is the extension rule (the paper's section 2.3), given the clauses of a function
// and of its negation. It returns a new variable at the bottom of the order, and its clauses.
func (m *Manager) Define(whenTrue, whenFalse [][]literal) (e variable, clauses []BDD) {
	count := len(whenTrue) + len(whenFalse)
	if limit := m.Limits.Steps; limit > 0 && !m.Proof.Refuted && m.Steps()+count > limit {
		exceeded(Steps, int64(limit))
	}
	m.ensureLevels(m.Formula.NumVars())
	m.Proof.LastVar++
	e = m.Formula.Define(m.Proof.LastVar.Var(), count)
	m.appendVar(m.Proof.LastVar)
	// A clause of the function and one of its negation always clash, so each of the second kind is blocked.
	var opposed []cnf.ClauseID
	for _, clause := range whenTrue {
		added := m.addClause(working.Defined, justify.Define, slices.Insert(clause, 0, -e.Lit()), nil)
		clauses, opposed = append(clauses, added), append(opposed, -m.ID(added))
	}
	for _, clause := range whenFalse {
		clauses = append(clauses, m.addClause(working.Defined, justify.Define, slices.Insert(clause, 0, e.Lit()), opposed))
	}
	return e, clauses
}

// The errors of Derive, besides *StuckError.
var (
	ErrTautology = errors.New("this clause holds a literal and its negation, so there is nothing to derive")
	ErrNoClause  = errors.New("only clauses of the formula, and defined or derived ones, can be hints")
)

// Propagated is a literal that unit propagation made true.
type Propagated struct {
	Lit    cnf.Lit
	Reason cnf.ClauseID // 0 if it is assumed, as the negation of a literal to derive
}

// StuckError is the error of a clause that does not follow by unit propagation.
type StuckError struct{ Units []Propagated }

func (*StuckError) Error() string { return "unit propagation stops without a conflict" }

// Derive adds a clause that follows by unit propagation from the clauses in
// from, or if that is nil, from all that there are. It returns the clause and its hints.
func (m *Manager) Derive(lits []literal, from []BDD) (clause BDD, hints []cnf.ClauseID) {
	return m.deriveBy(lits, m.reasons(lits, from))
}

// Propagate derives the empty clause, if unit propagation alone meets a conflict.
func (m *Manager) Propagate() {
	if m.Proof.Refuted {
		return
	}
	propagator, refAt := m.propagatorOf(nil)
	if places, _ := propagator.Derive(nil); places != nil {
		m.deriveBy(nil, slice.Map(places, refAt))
	}
}

// reasons lists the clauses from which a clause follows, or halts with a *StuckError.
func (m *Manager) reasons(lits []literal, from []BDD) []working.Ref {
	propagator, refAt := m.propagatorOf(from)
	places, stuck := propagator.Derive(lits)
	if places == nil {
		units := make([]Propagated, len(stuck))
		for i, unit := range stuck {
			if units[i].Lit = unit.Lit; unit.Reason >= 0 {
				units[i].Reason = m.Formula.FirstID(refAt(unit.Reason))
			}
		}
		halt.On(&StuckError{units})
	}
	return slice.Map(places, refAt)
}

func (m *Manager) deriveBy(lits []literal, reasons []working.Ref) (clause BDD, hints []cnf.ClauseID) {
	for _, ref := range reasons {
		id, written := m.Formula.ID(ref), m.Formula.Lits(ref)
		if distinct, _ := working.Distinct(written); len(distinct) < len(written) && !m.Proof.Refuted {
			id = m.cleanCopy(id, written)
		}
		hints = append(hints, id)
	}
	return m.addClause(working.Derived, justify.Derive, lits, hints), hints
}

// Replace is Derive for a strategy. The clause takes the place of the needed
// clauses among its hints, so these count as used. A fork takes it on trust. The strategy
// keeps the propagator, which gets no retired clause: those may be many units.
func (m *Manager) Replace(lits []literal, propagator *cdcl.Propagator) BDD {
	if m.SkipsProof() {
		return m.addClause(working.Derived, justify.Derive, lits, nil)
	}
	for ref := working.Ref(propagator.Len() + 1); ref < m.Formula.End(); ref++ {
		if m.Formula.Role(ref)&working.Working == 0 {
			propagator.Skip()
		} else {
			propagator.Add(m.Formula.Lits(ref)...)
		}
	}
	places, stuck := propagator.Derive(lits)
	reasons := slice.Map(places, func(i int) working.Ref { return working.Ref(i + 1) })
	if stuck != nil { // it rests on a retired clause that is on the stack
		reasons = m.reasons(lits, nil)
	}
	clause, _ := m.deriveBy(lits, reasons)
	var replaced []BDD
	for _, ref := range reasons {
		if m.Formula.Role(ref) == working.Needed {
			replaced = append(replaced, m.Clause(ref))
		}
	}
	operands := m.Record(derivation.And, replaced...)
	clause.h.origin.Clauses, clause.h.origin.Parts = operands.Clauses, operands.Parts
	return clause
}

// propagatorOf returns one with the clauses for Derive, and the way from their places back to them.
func (m *Manager) propagatorOf(from []BDD) (*cdcl.Propagator, func(int) working.Ref) {
	propagator, count, refAt := new(cdcl.Propagator), len(from), func(i int) working.Ref { return RefOf(from[i]) }
	if from == nil {
		m.propagator = cmp.Or(m.propagator, propagator)
		propagator, count, refAt = m.propagator, int(m.Formula.End())-1, func(i int) working.Ref { return working.Ref(i + 1) }
	}
	for propagator.Len() < count {
		ref := refAt(propagator.Len())
		if ref == 0 {
			halt.On(ErrNoClause)
		}
		if m.Formula.HasLapsed(ref) {
			propagator.Skip()
		} else {
			propagator.Add(m.Formula.Lits(ref)...)
		}
	}
	return propagator, refAt
}

// Rewrite puts what passes have made of a draft into the working formula, and writes the steps.
func (m *Manager) Rewrite(d working.Draft) {
	if m.checker = nil; m.SkipsProof() {
		m.Formula.Rewrite(d, nil)
		return
	}
	m.Formula.Rewrite(d, draftProof{m, d})
	if d.Refuted {
		m.noteRefutation(Origin(m.Clause(m.Formula.End() - 1)))
	}
}

// draftProof is a [working.Proof] for the steps of a draft.
type draftProof struct {
	m     *Manager
	draft working.Draft
}

func (p draftProof) Given(i int) cnf.ClauseID { return p.m.Formula.ID(p.draft.Given(i)) }
func (p draftProof) Delete(id cnf.ClauseID)   { p.m.Log.Delete(id, 1) }

func (p draftProof) Add(lits []literal, hints []cnf.ClauseID) cnf.ClauseID {
	if p.m.Steps()%256 == 0 {
		p.m.Poll()
	}
	return p.m.Proof.Step(justify.Simplify, p.m.numbered(lits), hints)
}
