package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
)

// Relation is the kind of a Constraint.
type Relation uint8

// The relations.
const (
	Equal   Relation = iota // the sum is Bound, modulo Modulus unless that is 0
	AtLeast                 // the sum is at least Bound
)

// Term is a coefficient times a variable that counts as 0 or 1.
type Term struct {
	Coefficient int64
	Var         Var
}

// Constraint is a linear equation or inequality.
type Constraint struct {
	Relation Relation
	Modulus  int64
	Bound    int64
	Terms    []Term
}

func (c *Constraint) row() linear.Row {
	r := linear.Row{Terms: make([]linear.Term, len(c.Terms)), Const: c.Bound, Modulus: c.Modulus, AtLeast: c.Relation == AtLeast}
	for i, t := range c.Terms {
		r.Terms[i] = linear.Term{Var: t.Var, Coef: t.Coefficient}
	}
	return r.Normalize()
}

func constraintOf(r linear.Row) *Constraint {
	c := &Constraint{Modulus: r.Modulus, Bound: r.Const, Terms: make([]Term, len(r.Terms))}
	if r.AtLeast {
		c.Relation = AtLeast
	}
	for i, t := range r.Terms {
		c.Terms[i] = Term{t.Coef, t.Var}
	}
	return c
}

// maxSum keeps the sums of a Constraint from overflowing.
const maxSum = 1 << 60

// Constrain returns the BDD of c as a proved one, if from implies it. If not, the error is a *Counterexample.
func (p *Prover) Constrain(c Constraint, from BDD) (b BDD, err error) {
	defer halt.Catch(&err)
	p.checkProved([]BDD{from})
	if c.Modulus < 0 || c.Modulus > maxSum || c.Modulus != 0 && c.Relation != Equal {
		return False, errors.New("the modulus is out of range")
	}
	sum := uint64(max(c.Bound, -c.Bound))
	for _, term := range c.Terms {
		p.checkVar(term.Var)
		sum = min(sum, maxSum+1) + uint64(max(term.Coefficient, -term.Coefficient))
	}
	if sum > maxSum {
		return False, errors.New("the numbers of this constraint add up to more than 2^60")
	}
	p.close()
	c.Terms = slices.Clone(c.Terms)
	d, row := p.derivation(OpConstrain, from), c.row()
	d.Constraint = &c
	if from.isLazy() {
		if b, ok := p.byCases(row, flatten(nil, from, BDD.isLazy), d, true); ok {
			p.edit(from.h).consumed = true
			return b, nil
		}
	}
	return p.proveImplied([]BDD{from}, d, func() kernel.Node { return p.rowNode(row) }), nil
}

// byCases proves a row from clauses of the formula without conjoining them, if
// that is easy. With checkConsistent it refuses clauses that may be
// contradictory, as the row would hide that.
func (p *Prover) byCases(row linear.Row, clauses []BDD, origin *Derivation, checkConsistent bool) (BDD, bool) {
	if p.skipsProof() || slices.ContainsFunc(clauses, func(b BDD) bool { return b.kind != input }) {
		return False, false
	}
	w := p.rowNode(row)
	if w == kernel.True {
		return False, false
	}
	premises := make([]justify.Premise, 0, len(clauses))
	for _, b := range clauses {
		premise := justify.Premise{ID: ClauseID(b.n), Lits: p.formula.Clause(ClauseID(b.n))}
		if distinct, tautology := cdcl.Distinct(premise.Lits); tautology {
			continue
		} else if len(distinct) < len(premise.Lits) {
			premise = justify.Premise{ID: p.cleanCopy(premise.ID, premise.Lits), Lits: distinct}
			defer p.log.Delete(premise.ID, 1)
		}
		premises = append(premises, premise)
	}
	if w == kernel.False && !p.refuteByCases(premises) ||
		w != kernel.False && !p.proof.ByCases(w, premises, p.splitsOf(row), checkConsistent) {
		return False, false
	}
	b := p.wrap(w, origin)
	p.maybeCollect()
	return b, true
}

// splitsOf lists a row's variables from the root down, as literals of the proof.
// The value that uses up a bound decides the most, so it is tried first.
func (p *Prover) splitsOf(row linear.Row) []Lit {
	splits := make([]Lit, len(row.Terms))
	for i, t := range row.Terms {
		splits[i] = signed(t.Var, t.Coef > 0 != row.AtLeast)
	}
	slices.SortFunc(splits, func(a, b Lit) int { return p.Level(a.Var()) - p.Level(b.Var()) })
	for i, l := range splits {
		splits[i] = signed(p.Number(l.Var()), l > 0)
	}
	return splits
}

// refuteByCases proves False, which has no node to prove, as a literal and its
// negation. It never fails on contradictory clauses of two literals, such as
// at-most-one constraints whose auxiliary variables close cycles.
func (p *Prover) refuteByCases(premises []justify.Premise) bool {
	if len(premises) == 0 {
		return false
	}
	level := p.order.level(premises[0].Lits[0].Var())
	x, notX := p.table.Literal(level, true), p.table.Literal(level, false)
	if !p.proof.ByCases(x, premises, nil, false) || !p.proof.ByCases(notX, premises, nil, false) {
		return false
	}
	p.apply(x, notX, nil, true)
	return true
}

func (p *Prover) constraintNode(c *Constraint) kernel.Node { return p.rowNode(c.row()) }

func (p *Prover) rowNode(r linear.Row) kernel.Node {
	terms := make([]kernel.Term, len(r.Terms))
	for i, t := range r.Terms {
		terms[i] = kernel.Term{Level: p.order.level(t.Var), Coef: t.Coef}
	}
	switch {
	case r.AtLeast:
		return p.table.SumAtLeast(terms, r.Const)
	case r.Modulus != 0:
		return p.table.SumModulo(terms, r.Const, r.Modulus)
	}
	return p.table.SumEquals(terms, r.Const)
}
