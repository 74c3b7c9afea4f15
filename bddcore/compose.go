package bddcore

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// Compose returns b with each of vars replaced by its BDD in by, all at once. With
// constants that is a restriction, and with variables a renaming. The result is plain.
func (p *Prover) Compose(b BDD, vars []Var, by []BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	if distinct := len(slices.Compact(slices.Sorted(slices.Values(vars)))); distinct != len(vars) || distinct != len(by) {
		return False, fmt.Errorf("%d different variables cannot be replaced by %d BDDs", distinct, len(by))
	}
	nodes := p.lookAll(append(slices.Clip(by), b)...)
	subs := make([]kernel.Substitution, len(vars))
	for i, level := range p.levelsOf(vars) {
		subs[i] = kernel.Substitution{Level: level, By: nodes[i]}
	}
	return p.plain(p.table.Compose(nodes[len(by)], subs)), nil
}

// AndExists is Exists of And. It does not build the conjunction, be it plain or proved.
func (p *Prover) AndExists(vars []Var, bs ...BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	if !slices.ContainsFunc(bs, func(b BDD) bool { return !p.Proved(b) }) {
		return p.exists(vars, p.and(bs)), nil
	}
	return p.product(bs, vars, nil), nil
}

// Root returns b's top variable and its two children, which are plain. The variable of a constant is 0.
func (p *Prover) Root(b BDD) (v Var, high, low BDD, err error) {
	defer halt.Catch(&err)
	u := p.look(b)
	if u > kernel.True {
		v = p.order.vars[p.table.Level(u)]
	}
	u1, u0 := p.table.Children(u)
	high = p.wrap(u1, nil)
	return v, high, p.plain(u0), nil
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
	k, nodes := p.table, p.lookAll(bs...)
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
	return p.plain(k.Compose(sum(terms, bound), subs)), nil
}
