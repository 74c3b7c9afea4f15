package bddcore

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/qbf"
)

// Reduce is universal reduction: it returns ∀ vars: b as a proved BDD. b must be
// proved, and may depend on no other variable in a block inside one of vars. If it
// does, or one of vars is not universal, the error is a *PrefixError.
func (p *Prover) Reduce(vars []Var, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	p.checkProved([]BDD{b})
	p.close()
	listed := map[Var]bool{}
	for _, v := range vars {
		if p.checkVar(v); !p.place(v).Universal() {
			return False, &PrefixError{Fault: NotUniversal, Var: v}
		}
		listed[v] = true
	}
	support := p.support(b)
	slices.SortStableFunc(support, func(v, w Var) int { return qbf.Compare(p.place(v), p.place(w)) })
	first := slices.IndexFunc(support, func(v Var) bool { return listed[v] })
	if first < 0 {
		return b, nil
	}
	inner := support[first:]
	for _, v := range slices.Backward(inner) {
		if !listed[v] && p.place(v).Block > p.place(inner[0]).Block {
			return False, &PrefixError{Fault: NotInnermost, Var: inner[0], Inner: v}
		}
	}
	return p.reduce(b, inner, slices.DeleteFunc(slices.Clone(inner), func(v Var) bool { return !listed[v] })), nil
}

// Reducible lists, from the root down, the universal variables that Reduce can take out of b at once.
func (p *Prover) Reducible(b BDD) (vars []Var, err error) {
	defer halt.Catch(&err)
	if !p.Quantified() || !p.Closed() || !p.Proved(b) {
		return nil, nil
	}
	return p.innermost(p.support(b), true), nil
}

// innermost keeps the variables of one kind that have none of the other kind inside them.
func (p *Prover) innermost(vars []Var, universal bool) []Var {
	if !p.Quantified() || !p.Closed() {
		return vars
	}
	other := int32(-1)
	for _, v := range vars {
		if place := p.place(v); place.Universal() != universal {
			other = max(other, place.Block)
		}
	}
	return slices.DeleteFunc(vars, func(v Var) bool { return p.place(v).Block <= other })
}

// reduce proves ∀ vars: b. The proof has one order for each block, so it takes
// all of inner: b's variables from the first of vars inward. If those are more
// than vars, the result is stronger than what was asked for, and implies it.
func (p *Prover) reduce(b BDD, inner, vars []Var) BDD {
	origin := p.derivation(OpReduce, b)
	origin.Vars = vars
	p.force(b)
	k := p.table
	result := p.wrap(p.provedNode(b), origin)
	for _, x := range slices.Backward(p.levelsOf(inner)) {
		u := result.h.node
		u1, u0 := k.Restrict(u, x, true), k.Restrict(u, x, false)
		if u1 == u {
			continue // it went with an inner variable
		}
		if !p.skipsProof() && u0 != kernel.False {
			p.proof.Reduce(u, x, true, u1)
		}
		if !p.skipsProof() {
			p.proof.Reduce(u, x, false, u0)
		}
		result.h.node = p.apply(u1, u0, nil, true)
		p.noteRefutation(origin)
		p.observe(result.h.node)
		p.maybeCollect()
	}
	if len(inner) > len(vars) {
		negated, _ := k.AndExists(k.Not(p.node(b)), kernel.True, p.levelsOf(vars))
		weaker := k.Not(negated)
		p.imply(result.h.node, kernel.True, weaker)
		result.h.node = weaker
	}
	return result
}
