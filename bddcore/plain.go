package bddcore

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// These operations make plain BDDs, and cost no proof step.

// Plain returns b's function as a plain BDD, so that operations on it cost no proof step.
func (p *Prover) Plain(b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.bdds.Plain(p.bdds.Look(b)), nil
}

// Not returns ¬b. That of a Literal is a Literal.
func (p *Prover) Not(b BDD) (result BDD, err error) {
	if lit, ok := b.Lit(); ok {
		return Literal(-lit), nil
	}
	defer halt.Catch(&err)
	return p.bdds.Plain(p.bdds.Table.Not(p.bdds.Look(b))), nil
}

// Or returns the disjunction.
func (p *Prover) Or(bs ...BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.bdds.Fold(bs, kernel.False, p.bdds.Table.Or), nil
}

// Xor returns the odd parity.
func (p *Prover) Xor(bs ...BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.bdds.Fold(bs, kernel.False, p.bdds.Table.Xor), nil
}

// Ite returns (c ∧ a) ∨ (¬c ∧ b).
func (p *Prover) Ite(c, a, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	n := p.bdds.LookAll(c, a, b)
	return p.bdds.Plain(p.bdds.Table.Ite(n[0], n[1], n[2])), nil
}

// Forall quantifies vars out of b universally.
func (p *Prover) Forall(vars []Var, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	k := p.bdds.Table
	counter, _ := k.AndExists(k.Not(p.bdds.Look(b)), kernel.True, p.bdds.Levels(vars))
	return p.bdds.Plain(k.Not(counter)), nil
}

// Between says that at least least and at most most of bs are true.
func (p *Prover) Between(least, most int, bs []BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	k, n := p.bdds.Table, len(bs)
	nodes := p.bdds.LookAll(bs...)
	least, most = max(least, 0), min(most, n)
	if least > most {
		return p.bdds.Plain(kernel.False), nil
	}
	slices.SortStableFunc(nodes, func(u, v kernel.Node) int { return cmp.Compare(k.Level(u), k.Level(v)) })
	// row[c] is the function of nodes[i:], given that c of those before them
	// are true. Counts past top all have the same future.
	top := most + 1
	if most == n {
		top = least
	}
	row := make([]kernel.Node, top+1)
	for c := least; c <= min(most, top); c++ {
		row[c] = kernel.True
	}
	for i := n - 1; i >= 0; i-- {
		for c := max(0, least-(n-i)); c <= min(i, top-1); c++ {
			row[c] = k.Ite(nodes[i], row[c+1], row[c])
		}
	}
	return p.bdds.Plain(row[0]), nil
}

// Compose returns b with each of vars replaced by its BDD in by, all at once. With
// constants that is a restriction, and with variables a renaming. The result is plain.
func (p *Prover) Compose(b BDD, vars []Var, by []BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	if distinct := len(slices.Compact(slices.Sorted(slices.Values(vars)))); distinct != len(vars) || distinct != len(by) {
		return False, fmt.Errorf("%d different variables cannot be replaced by %d BDDs", distinct, len(by))
	}
	nodes := p.bdds.LookAll(append(slices.Clip(by), b)...)
	subs := make([]kernel.Substitution, len(vars))
	for i, level := range p.bdds.Levels(vars) {
		subs[i] = kernel.Substitution{Level: level, By: nodes[i]}
	}
	return p.bdds.Plain(p.bdds.Table.Compose(nodes[len(by)], subs)), nil
}

// WeightedSum says that the weights of those bs that are true add up to at least bound, or to just that.
func (p *Prover) WeightedSum(bs []BDD, weights []int64, relation Relation, bound int64) (result BDD, err error) {
	defer halt.Catch(&err)
	if len(bs) != len(weights) {
		return False, fmt.Errorf("%d BDDs cannot have %d weights", len(bs), len(weights))
	}
	var total int64
	for _, weight := range weights {
		if total += max(weight, -weight); weight > maxSum || weight < -maxSum || total > maxSum {
			return False, errors.New("the weights add up to more than 2^60")
		}
	}
	bound = max(-total-1, min(bound, total+1))
	k, nodes := p.bdds.Table, p.bdds.LookAll(bs...)
	places := make([]int, len(bs))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(i, j int) int { return cmp.Compare(k.Level(nodes[i]), k.Level(nodes[j])) })
	// The sum is built over the levels 0, 1, 2 and so on, which the operands then replace.
	var terms []kernel.Term
	var subs []kernel.Substitution
	for _, i := range places {
		if level := kernel.Level(len(terms)); weights[i] != 0 {
			terms, subs = append(terms, kernel.Term{Level: level, Coef: weights[i]}), append(subs, kernel.Substitution{Level: level, By: nodes[i]})
		}
	}
	sum := k.SumEquals
	if relation == AtLeast {
		sum = k.SumAtLeast
	}
	return p.bdds.Plain(k.Compose(sum(terms, bound), subs)), nil
}
