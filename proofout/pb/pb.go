// Package pb states pseudo-Boolean constraints and objectives, and encodes them as clauses.
//
// The encoder is trusted: a proof speaks of its clauses, and nothing checks them against the constraint.
// Stored proofs refer to those clauses by number, so they must never change.
package pb

import (
	"cmp"
	"math/big"
	"slices"

	"bdds/proofout/cnf"
)

// A Term is a coefficient times a literal that counts as 0 or 1. No function here changes a number that it is given.
type Term struct {
	Coef *big.Int
	Lit  cnf.Lit
}

// A Relation says how a sum compares with a bound.
type Relation uint8

// The relations.
const (
	AtLeast Relation = iota
	AtMost
	Equal
	SameParity
)

// A Constraint compares a sum with a bound. A variable may occur in several terms.
type Constraint struct {
	Terms    []Term
	Relation Relation
	Bound    *big.Int
}

// An Objective is a sum that is to be made small, or large.
type Objective struct {
	Terms    []Term
	Constant *big.Int // may be nil
	Maximize bool
}

var zero, one = new(big.Int), big.NewInt(1)

// Value returns the sum under a model, which has a literal for each variable in turn.
func (o Objective) Value(model []cnf.Lit) *big.Int {
	sum := new(big.Int).Set(cmp.Or(o.Constant, zero))
	for _, t := range o.Terms {
		if model[t.Lit.Var()-1] == t.Lit {
			sum.Add(sum, t.Coef)
		}
	}
	return sum
}

// Better returns the constraint that the objective is better than a value.
func (o Objective) Better(than *big.Int) Constraint {
	bound := new(big.Int).Sub(than, cmp.Or(o.Constant, zero))
	if o.Maximize {
		return Constraint{o.Terms, AtLeast, bound.Add(bound, one)}
	}
	return Constraint{o.Terms, AtMost, bound.Sub(bound, one)}
}

// Costs returns terms with positive coefficients, over distinct variables, whose sum is smaller where the objective is better.
func (o Objective) Costs() []Term {
	terms, _ := normalize(o.Terms, zero, o.Maximize)
	return terms
}

// normalize rewrites both sides of a comparison, negated if so asked, so that the coefficients are
// positive and the variables rise.
func normalize(given []Term, bound *big.Int, negate bool) ([]Term, *big.Int) {
	given = slices.Clone(given)
	slices.SortFunc(given, func(a, b Term) int { return cmp.Compare(a.Lit.Var(), b.Lit.Var()) })
	terms, rest := given[:0], new(big.Int).Set(bound)
	if negate {
		rest.Neg(rest)
	}
	for i := 0; i < len(given); {
		v, coef := given[i].Lit.Var(), new(big.Int)
		for ; i < len(given) && given[i].Lit.Var() == v; i++ {
			a := given[i].Coef
			if negate {
				a = new(big.Int).Neg(a)
			}
			if given[i].Lit > 0 {
				coef.Add(coef, a)
			} else { // ¬x is 1 - x
				coef.Sub(coef, a)
				rest.Sub(rest, a)
			}
		}
		switch coef.Sign() {
		case 1:
			terms = append(terms, Term{coef, v.Lit()})
		case -1:
			rest.Sub(rest, coef)
			terms = append(terms, Term{coef.Neg(coef), -v.Lit()})
		}
	}
	return terms, rest
}

func total(terms []Term) *big.Int {
	sum := new(big.Int)
	for _, t := range terms {
		sum.Add(sum, t.Coef)
	}
	return sum
}

func negations(terms []Term) []cnf.Lit {
	lits := make([]cnf.Lit, len(terms))
	for i, t := range terms {
		lits[i] = -t.Lit
	}
	return lits
}

// Bounded returns a copy of f with the constraint that the objective is better than a value.
// That is the formula which the proof of an optimum refutes.
func (o Objective) Bounded(f cnf.Formula, than *big.Int) cnf.Formula {
	f.Clip()
	Encoder{Formula: &f}.Add(o.Better(than))
	return f
}
