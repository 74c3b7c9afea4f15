package bddcore

import (
	"cmp"
	"errors"
	"slices"

	"bdds/bddcore/internal/kernel"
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

// pivot is an equation that elimination dropped, and the variable that it defines.
type pivot struct {
	v        Var
	equation *Constraint
}

// maxSum keeps the sums of a Constraint from overflowing.
const maxSum = 1 << 60

// Constrain returns the BDD of c as a proved one, if from implies it. If not, the error is a *Counterexample.
func (p *Prover) Constrain(c Constraint, from BDD) (b BDD, err error) {
	defer catch(&err)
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
	d := p.derivation(OpConstrain, from)
	d.Constraint = &c
	return p.follow([]BDD{from}, d, func() kernel.Node { return p.constraintNode(&c) }), nil
}

// constraintNode builds c's BDD. A node stands for what the terms from its level on still have to add up to.
func (p *Prover) constraintNode(c *Constraint) kernel.Node {
	terms := slices.SortedFunc(slices.Values(c.Terms), func(a, b Term) int {
		return cmp.Compare(p.order.level(a.Var), p.order.level(b.Var))
	})
	merged := terms[:0]
	for _, term := range terms {
		if n := len(merged); n > 0 && merged[n-1].Var == term.Var {
			merged[n-1].Coefficient += term.Coefficient
		} else {
			merged = append(merged, term)
		}
	}
	n := len(merged)
	least, most := make([]int64, n+1), make([]int64, n+1)
	for i, term := range slices.Backward(merged) {
		least[i], most[i] = least[i+1]+min(term.Coefficient, 0), most[i+1]+max(term.Coefficient, 0)
	}
	known := map[[2]int64]kernel.Node{}
	var build func(i int, rest int64) kernel.Node
	build = func(i int, rest int64) kernel.Node {
		if c.Modulus != 0 {
			rest = (rest%c.Modulus + c.Modulus) % c.Modulus
		}
		switch {
		case c.Relation == AtLeast && rest <= least[i], i == n && rest == 0:
			return kernel.True
		case i == n, c.Modulus == 0 && (rest > most[i] || rest < least[i]):
			return kernel.False
		}
		key := [2]int64{int64(i), rest}
		u, ok := known[key]
		if !ok {
			if len(known)%1024 == 1023 {
				p.poll()
			}
			u = p.table.Make(p.order.level(merged[i].Var), build(i+1, rest-merged[i].Coefficient), build(i+1, rest))
			known[key] = u
		}
		return u
	}
	return build(0, c.Bound)
}
