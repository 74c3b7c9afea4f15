package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
)

// These operations make proved BDDs of proved operands.

// Proved tells whether b is shown to follow from the formula.
func (p *Prover) Proved(b BDD) bool { return p.bdds.Proved(b) }

// closeFor closes the formula if an operation on these operands will prove something.
func (p *Prover) closeFor(bs ...BDD) {
	if p.Closed() {
		return
	}
	for _, b := range bs {
		if p.bdds.Check(b); !p.Proved(b) {
			return
		}
	}
	if slices.ContainsFunc(bs, func(b BDD) bool { return b != True }) {
		p.close()
	}
}

// And returns the conjunction, in an order of its own choice. If all operands
// are proved, so is the result, and it is lazy.
func (p *Prover) And(bs ...BDD) (b BDD, err error) {
	defer halt.Catch(&err)
	p.closeFor(bs...)
	return p.bdds.And(bs), nil
}

// Exists quantifies vars out of b. The result is proved if b is.
func (p *Prover) Exists(vars []Var, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	p.bdds.Levels(vars)
	p.closeFor(b)
	return p.bdds.Exists(vars, b), nil
}

// AndExists is Exists of And. It does not build the conjunction, be it plain or proved.
func (p *Prover) AndExists(vars []Var, bs ...BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	if slices.ContainsFunc(bs, func(b BDD) bool { return !p.Proved(b) }) {
		return p.bdds.Product(bs, vars, nil), nil
	}
	p.closeFor(bs...)
	return p.bdds.Exists(vars, p.bdds.And(bs)), nil
}

// Settle justifies every lazy conjunction that has not gone into another
// operation. Only then do Stats and Verdict show all that was asked for.
func (p *Prover) Settle() (err error) {
	defer halt.Catch(&err)
	p.bdds.Settle()
	return nil
}

// Prove returns goal as a proved BDD, if the proved BDDs in from imply it
// together. If not, the error is a *Counterexample.
func (p *Prover) Prove(goal BDD, from ...BDD) (b BDD, err error) {
	defer halt.Catch(&err)
	p.bdds.CheckProved(from)
	p.close()
	d := p.bdds.Record(OpProve, from...)
	goal = p.bdds.View(goal)
	derivation.NotesOf(d).Goal = p.bdds.Graph(p.bdds.Node(goal))
	return p.bdds.ProveImplied(from, d, func() kernel.Node { return p.bdds.Node(goal) }), nil
}

// maxSum keeps the sums of a Constraint from overflowing.
const maxSum = 1 << 60

// Constrain returns the BDD of c as a proved one, if from implies it. If not, the error is a *Counterexample.
func (p *Prover) Constrain(c Constraint, from BDD) (b BDD, err error) {
	defer halt.Catch(&err)
	p.bdds.CheckProved([]BDD{from})
	if c.Modulus < 0 || c.Modulus > maxSum || c.Modulus != 0 && c.Relation != Equal {
		return False, errors.New("the modulus is out of range")
	}
	sum := uint64(max(c.Bound, -c.Bound))
	for _, term := range c.Terms {
		p.bdds.CheckVar(term.Var)
		sum = min(sum, maxSum+1) + uint64(max(term.Coefficient, -term.Coefficient))
	}
	if sum > maxSum {
		return False, errors.New("the numbers of this constraint add up to more than 2^60")
	}
	p.close()
	c.Terms = slices.Clone(c.Terms)
	d := p.bdds.Record(OpConstrain, from)
	d.Constraint = &c
	return p.bdds.Constrain(derivation.Row(&c), from, d), nil
}

// Derivation returns how b was made, or nil if it is plain. True and a clause
// of the formula are conjunctions of no operand and of one.
func (p *Prover) Derivation(b BDD) *Derivation {
	if !p.Proved(b) {
		return nil
	}
	if origin := manager.Origin(b); origin != nil {
		return origin
	}
	return p.bdds.Record(OpAnd, b)
}

// Refutation returns the derivation in which false was first proved, or nil.
func (p *Prover) Refutation() *Derivation { return p.bdds.Refutation }
