package bddcore

import (
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
)

// Counterexample is the error of a claim that does not follow. Under these
// literals the premises are true and the claim is false, whatever the other variables are.
type Counterexample struct{ Lits []Lit }

func (*Counterexample) Error() string { return "this does not follow" }

// Prove returns goal as a proved BDD, if the proved BDDs in from imply it
// together. If not, the error is a *Counterexample.
func (p *Prover) Prove(goal BDD, from ...BDD) (b BDD, err error) {
	defer halt.Catch(&err)
	p.checkProved(from)
	p.close()
	d := p.derivation(OpProve, from...)
	goal = p.view(goal)
	d.goal = p.graph(p.node(goal))
	return p.proveImplied(from, d, func() kernel.Node { return p.node(goal) }), nil
}

// proveImplied proves goal from BDDs that should imply it.
// The premises' last conjunction is never justified, unless it is false.
func (p *Prover) proveImplied(from []BDD, origin *Derivation, goal func() kernel.Node) BDD {
	scope := p.Scope()
	var premises []BDD
	for _, b := range from {
		if b.kind == computed && b.h.consumed {
			p.force(b)
		}
		if premises = flatten(premises, b, BDD.isLazy); len(premises) > maxFlatPremises {
			premises = from
			break
		}
	}
	operands := p.deepestFirst(p.prepare(premises, true))
	last := True
	if n := len(operands); n > 0 {
		last, operands = operands[n-1].bdd, operands[:n-1]
	}
	others, _ := p.chain(operands, nil, origin, false)
	defer scope.release(others)

	u, v := others.h.node, p.provedNode(last)
	if p.table.And(u, v) == kernel.False {
		p.apply(u, v, nil, true)
	}
	w := goal()
	if path, ok := p.imply(u, v, w); !ok {
		halt.On(&Counterexample{p.literals(path)})
	}
	result := p.wrap(w, origin)
	for _, b := range from {
		if b.kind == computed && b.h.parts != nil {
			p.edit(b.h).consumed = true
		}
	}
	p.maybeCollect()
	return result
}

// maxFlatPremises is the most operands that proveImplied takes out of the order in which they were written.
const maxFlatPremises = 64

// imply checks u ∧ v → w for proved u and v, and proves w unless proofs are skipped.
func (p *Prover) imply(u, v, w kernel.Node) ([]justify.Choice, bool) {
	if p.skipsProof() {
		path, refuted := p.proof.Refute(u, v, w)
		return path, !refuted
	}
	return p.proof.Imply(u, v, w)
}

func (p *Prover) literals(path []justify.Choice) []Lit {
	lits := make([]Lit, len(path))
	for i, choice := range path {
		lits[i] = signed(p.order.vars[choice.Level], choice.Value)
	}
	return lits
}
