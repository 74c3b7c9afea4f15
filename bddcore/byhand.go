package bddcore

import (
	"cmp"
	"errors"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/qbf"
	"bdds/proofout"
)

// addedClause is a clause that Define or Derive added. It is never deleted.
type addedClause struct {
	id    ClauseID
	lits  []Lit
	place int // in the Prover's list
	bdd   BDD
}

// definedVar is a variable of Define.
type definedVar struct {
	number               Var // in the proof
	firstPlace, endPlace int // its clauses among the added ones
	place                qbf.Place
}

func (p *Prover) isDefined(v Var) bool { return int(v) > p.formula.NumVars() }

// Number returns the number that a declared or defined variable has in the proof.
func (p *Prover) Number(v Var) Var {
	if p.isDefined(v) {
		return p.defined[int(v)-p.formula.NumVars()-1].number
	}
	return v
}

// VarNumbered undoes Number. ok is false for the extension variable of a node, and for no variable at all.
func (p *Prover) VarNumbered(number Var) (v Var, ok bool) {
	if !p.isDefined(number) {
		return number, number > 0
	}
	i, ok := slices.BinarySearchFunc(p.defined, number, func(d definedVar, n Var) int { return cmp.Compare(d.number, n) })
	return Var(p.formula.NumVars() + 1 + i), ok
}

// addClause writes a clause and keeps it. Where proofs are skipped it is only numbered.
func (p *Prover) addClause(op Op, tag proofout.Tag, lits []Lit, hints []ClauseID) BDD {
	e := &addedClause{lits: lits, place: len(p.addedClauses), id: p.log.Last() + 1}
	if p.skipsProof() && e.place > 0 {
		e.id = max(e.id, p.addedClauses[e.place-1].id+1)
	}
	if !p.skipsProof() {
		numbered := make([]Lit, len(lits))
		for i, lit := range lits {
			numbered[i] = signed(p.Number(lit.Var()), lit > 0)
		}
		p.proof.Step(tag, numbered, hints)
	}
	origin := p.derivation(op)
	origin.added = e
	e.bdd = BDD{h: &handle{origin: origin, added: e, owner: p.now}, kind: computed}
	p.addedClauses = append(p.addedClauses, e)
	p.noteRefutation(origin)
	return e.bdd
}

// ByHand lists the clauses that were defined or derived, oldest first.
func (p *Prover) ByHand() []BDD {
	clauses := make([]BDD, len(p.addedClauses))
	for i, e := range p.addedClauses {
		clauses[i] = e.bdd
	}
	return clauses
}

// Define is the extension rule. It returns a new variable e at the bottom of
// the order, and the prime clauses of e ↔ b, at most maxClauses for each direction.
func (p *Prover) Define(b BDD, maxClauses int) (e Var, clauses []BDD, err error) {
	defer halt.Catch(&err)
	p.close()
	u := p.look(b)
	whenTrue, whenFalse := p.primes(u, maxClauses), p.primes(p.table.Not(u), maxClauses)
	first, count := len(p.addedClauses), len(whenTrue)+len(whenFalse)
	if limit := p.limits.Steps; limit > 0 && !p.proof.Refuted && p.steps()+count > limit {
		exceeded(Steps, int64(limit))
	}

	p.ensureLevels(p.NumVars())
	p.proof.LastVar++
	p.defined = append(p.defined, definedVar{p.proof.LastVar.Var(), first, first + count, p.placeInside(u)})
	p.appendVar(p.proof.LastVar)
	e = Var(p.NumVars())
	// A clause of b and one of ¬b always clash, so each of the second kind is blocked.
	var opposed []ClauseID
	for _, clause := range whenTrue {
		added := p.addClause(OpDefine, justify.Define, slices.Insert(clause, 0, -Lit(e)), nil)
		clauses, opposed = append(clauses, added), append(opposed, -added.h.added.id)
	}
	for _, clause := range whenFalse {
		clauses = append(clauses, p.addClause(OpDefine, justify.Define, slices.Insert(clause, 0, Lit(e)), opposed))
	}
	return e, clauses, nil
}

// The errors of Derive, besides *StuckError.
var (
	ErrTautology = errors.New("this clause holds a literal and its negation, so there is nothing to derive")
	ErrNoClause  = errors.New("only clauses of the formula, and defined or derived ones, can be hints")
)

// Propagated is a literal that unit propagation made true.
type Propagated struct {
	Lit    Lit
	Reason ClauseID // 0 if it is assumed, as the negation of a literal to derive
}

// StuckError is the error of a clause that does not follow by unit propagation.
type StuckError struct{ Units []Propagated }

func (*StuckError) Error() string { return "unit propagation stops without a conflict" }

// Derive adds a clause that follows by unit propagation from the clauses in
// from, or if that is nil, from the formula and all that was defined or
// derived. It returns the clause and its hints.
func (p *Prover) Derive(lits []Lit, from []BDD) (clause BDD, hints []ClauseID, err error) {
	defer halt.Catch(&err)
	for _, lit := range lits {
		p.checkVar(lit.Var())
	}
	lits, tautology := cdcl.Distinct(slices.Clone(lits))
	if tautology {
		return False, nil, ErrTautology
	}
	p.checkProved(from)
	p.close()
	engine, clauseAt := p.propagator(from)
	places, stuck := engine.Derive(lits)
	if places == nil {
		units := make([]Propagated, len(stuck))
		for i, unit := range stuck {
			if units[i].Lit = unit.Lit; unit.Reason >= 0 {
				units[i].Reason = p.clauseID(clauseAt(unit.Reason))
			}
		}
		return False, nil, &StuckError{units}
	}
	for _, place := range places {
		b := clauseAt(place)
		id := p.clauseID(b)
		if b.kind == input && !p.proof.Refuted {
			written := p.formula.Clause(id)
			if distinct, _ := cdcl.Distinct(written); len(distinct) < len(written) {
				id = p.cleanCopy(id, written)
			}
		}
		hints = append(hints, id)
	}
	return p.addClause(OpDerive, justify.Derive, lits, hints), hints, nil
}

// propagator returns an engine with the clauses for Derive, and the way from their places back to them.
func (p *Prover) propagator(from []BDD) (*cdcl.Propagator, func(int) BDD) {
	engine, count, clauseAt := new(cdcl.Propagator), len(from), func(i int) BDD { return from[i] }
	if from == nil {
		if p.unitCache == nil {
			p.unitCache = engine
		}
		engine, count = p.unitCache, p.formula.Len()+len(p.addedClauses)
		clauseAt = func(i int) BDD {
			if i < p.formula.Len() {
				return Input(ClauseID(i + 1))
			}
			return p.addedClauses[i-p.formula.Len()].bdd
		}
	}
	for engine.Len() < count {
		lits, ok := p.clauseLits(clauseAt(engine.Len()))
		if !ok {
			halt.On(ErrNoClause)
		}
		engine.Add(lits...)
	}
	return engine, clauseAt
}
