package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/working"
)

// Proofs by cases, and without loss of generality.

type (
	// Assumption is a Clause, and the Map that turns any solution which falsifies it into one that satisfies it.
	Assumption = redundancy.Step
	// Pair is a part of a map: the literal From takes the value that To had. To may be TrueLit or its negation.
	Pair = redundancy.Pair
	// BrokenError is the error of an Assumption that does not hold. The clause with this ID,
	// or the new one if that is 0, has these Lits, and its Image does not follow.
	BrokenError = redundancy.BrokenError
	// StackError is the error of a map that moves a Var which an entry of the stack mentions.
	StackError = manager.StackError
	// Helper is the Guard of a supposition, a copy Of a variable with so many Primes, or else says that an assumed clause is false.
	Helper = working.Helper
)

// TrueLit stands for true in a Pair.
const TrueLit = redundancy.True

// The errors of Suppose.
var (
	ErrContrary  = errors.New("these literals contradict each other, so there is nothing to suppose")
	ErrUndecided = errors.New("the supposition has led neither to false nor to a model")
	ErrSupposing = errors.New("this cannot be done under a supposition")
)

// distinct checks literals, and closes the formula. ok is false if one is the opposite of another.
func (p *Prover) distinct(lits []Lit) (_ []Lit, ok bool) {
	if p.Quantified() {
		halt.On(ErrQuantified)
	}
	for _, lit := range lits {
		p.bdds.CheckVar(lit.Var())
	}
	p.close()
	lits, opposite := working.Distinct(slices.Clone(lits))
	return lits, !opposite
}

// Suppose calls body on an empty stack, with the literals as unit clauses. If that or unit propagation then proves
// false, the clause of their negations joins the working formula and is returned, and units are propagated.
// If a model is known instead, it returns True. Stack, order and working formula are otherwise as before, and the
// BDDs that body made are plain. body must end in the state that it began in, or one that came of that.
func (p *Prover) Suppose(lits []Lit, body func() error) (lemma BDD, err error) {
	defer halt.Catch(&err)
	lits, ok := p.distinct(lits)
	if !ok {
		return False, ErrContrary
	}
	if lemma, ok = p.bdds.Suppose(lits, func() { halt.On(body()) }); ok {
		return lemma, nil
	} else if p.Verdict() == Satisfiable {
		return True, nil
	}
	return False, ErrUndecided
}

// Supposing tells whether the body of a Suppose is running.
func (p *Prover) Supposing() bool { return p.bdds.Supposing() }

// Assume adds a clause without loss of generality, and returns it. Take the image of a working clause, or of the
// new one: with that and the new clause both false, unit propagation must reach a conflict. If not, the error is a
// *BrokenError. Proved BDDs that mention a moved variable become plain, unless they are working clauses.
func (p *Prover) Assume(a Assumption) (clause BDD, err error) {
	defer halt.Catch(&err)
	for _, pair := range a.Map {
		if p.bdds.CheckVar(pair.From.Var()); pair.To.Var().Lit() != TrueLit {
			p.bdds.CheckVar(pair.To.Var())
		}
	}
	var ok bool
	if a.Clause, ok = p.distinct(a.Clause); !ok {
		return False, ErrTautology
	}
	return p.bdds.Assume(a, manager.ByHand), nil
}

// HelperNumbered tells what an extension variable of Suppose or Assume stands for.
func (p *Prover) HelperNumbered(number Var) (Helper, bool) {
	return p.bdds.Formula.HelperNumbered(number)
}

// HasMoved tells whether the proof writes some variable as a copy.
func (p *Prover) HasMoved() bool { return p.bdds.Formula.LastCopy() != 0 }
