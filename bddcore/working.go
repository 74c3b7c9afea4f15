package bddcore

import (
	"slices"

	"bdds/bddcore/internal/encode"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// The working formula starts as the formula's clauses. Define, Derive, Suppose and Assume add to it, and Simplify rewrites it.

// Number returns the number that a declared or defined variable has in the proof.
func (p *Prover) Number(v Var) Var { return p.bdds.Formula.Number(v) }

// VarNumbered undoes Number. ok is false for the extension variable of a node, and for no variable at all.
func (p *Prover) VarNumbered(number Var) (v Var, ok bool) { return p.bdds.Formula.VarNumbered(number) }

// Clause returns the BDD of a clause of the formula, or of one that was added to the working formula.
func (p *Prover) Clause(id ClauseID) (BDD, bool) {
	ref, ok := p.bdds.Formula.WithID(id)
	if !ok {
		return False, false
	}
	return p.bdds.Clause(ref), true
}

// AsClause undoes Clause. The caller must not change the literals.
func (p *Prover) AsClause(b BDD) (ClauseID, []Lit, bool) {
	f := &p.bdds.Formula.Stated
	if id, ok := b.ClauseID(); ok && id >= 1 && int(id) <= f.Len() {
		return id, f.Clause(id), true
	}
	if origin := manager.Origin(b); manager.RefOf(b) != 0 && origin != nil && p.Proved(b) {
		id, lits := origin.Clause()
		return id, lits, true
	}
	return 0, nil, false
}

// Occurrences lists the working clauses that hold v, in rising order, but for those of Define
// and Derive. Until Simplify they are the formula's. The first call reads them all.
func (p *Prover) Occurrences(v Var) []ClauseID { return p.ids(p.bdds.Formula.Occurrences(v)) }

// Mentioning is Occurrences for any of vars.
func (p *Prover) Mentioning(vars []Var) []ClauseID { return p.ids(p.bdds.Formula.Mentioning(vars)) }

func (p *Prover) ids(refs []working.Ref) []ClauseID { return slice.Map(refs, p.bdds.Formula.FirstID) }

// ByHand lists the clauses that were defined or derived, oldest first.
func (p *Prover) ByHand() (clauses []BDD) {
	f := &p.bdds.Formula
	for ref := working.Ref(f.Stated.Len() + 1); ref < f.End(); ref++ {
		if kind := f.Added(ref).Kind; (kind == working.Defined || kind == working.Derived) && !f.HasLapsed(ref) {
			clauses = append(clauses, p.bdds.Clause(ref))
		}
	}
	return clauses
}

// Working lists the clauses of the working formula.
func (p *Prover) Working() []BDD {
	return slice.Map(p.bdds.Formula.Clauses(working.Working), p.bdds.Clause)
}

// Remaining lists those that have gone into no entry of the stack.
func (p *Prover) Remaining() []BDD {
	m := p.bdds
	return slice.Map(m.Remaining(m.Formula.Clauses(working.Working)), m.Clause)
}

// Rewritten tells whether the working clauses, those of Define and Derive aside, may be others than the formula's.
func (p *Prover) Rewritten() bool { return p.bdds.Formula.Rewritten() }

// Progress counts the working clauses, those of Define and Derive aside, and those among them that have gone into the stack.
func (p *Prover) Progress() (used, all int) {
	m := p.bdds
	if !m.Formula.Rewritten() {
		return m.Used().Len(), m.Formula.Stated.Len()
	}
	clauses := m.Formula.Clauses(working.Needed)
	return len(clauses) - len(m.Remaining(clauses)), len(clauses)
}

// Define is the extension rule. It returns a new variable e at the bottom of
// the order, and the prime clauses of e ↔ b, at most maxClauses for each direction.
func (p *Prover) Define(b BDD, maxClauses int) (e Var, clauses []BDD, err error) {
	defer halt.Catch(&err)
	p.close()
	m := p.bdds
	u := m.Look(b)
	inputs := m.Order.Vars(m.Table.Support(u))
	e, clauses = m.Define(encode.Primes(m, u, maxClauses), encode.Primes(m, m.Table.Not(u), maxClauses))
	p.prefix.define(inputs)
	return e, clauses, nil
}

// Derive adds a clause that follows by unit propagation from the clauses in
// from, or if that is nil, from the formula and all that was added to it. It
// returns the clause and its hints. If it does not follow, the error is a *StuckError.
func (p *Prover) Derive(lits []Lit, from []BDD) (clause BDD, hints []ClauseID, err error) {
	defer halt.Catch(&err)
	for _, lit := range lits {
		p.bdds.CheckVar(lit.Var())
	}
	lits, tautology := working.Distinct(slices.Clone(lits))
	if tautology {
		return False, nil, ErrTautology
	}
	p.bdds.CheckProved(from)
	p.close()
	clause, hints = p.bdds.Derive(lits, from)
	return clause, hints, nil
}
