package manager

import (
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/proofout/cnf"
)

// Counterexample is the error of a claim that does not follow. Under these
// literals the premises are true and the claim is false, whatever the other variables are.
type Counterexample struct{ Lits []cnf.Lit }

func (*Counterexample) Error() string { return "this does not follow" }

// ProveImplied proves goal from BDDs that should imply it.
// The premises' last conjunction is never justified, unless it is false.
func (m *Manager) ProveImplied(from []BDD, origin *derivation.Derivation, goal func() kernel.Node) BDD {
	scope := m.Scope()
	var premises []BDD
	for _, b := range from {
		if b.kind == computed && b.h.consumed {
			m.Force(b)
		}
		if premises = flatten(premises, b, BDD.isLazy); len(premises) > maxFlatPremises {
			premises = from
			break
		}
	}
	operands := m.deepestFirst(m.Prepare(premises, true))
	last := True
	if n := len(operands); n > 0 {
		last, operands = operands[n-1].bdd, operands[:n-1]
	}
	others, _ := m.chain(operands, nil, origin, false)
	defer Release(scope, others)

	u, v := others.h.node, m.ProvedNode(last)
	if m.Table.And(u, v) == kernel.False {
		m.Apply(u, v, nil, true)
	}
	w := goal()
	if path, ok := m.imply(u, v, w); !ok {
		halt.On(&Counterexample{m.literals(path)})
	}
	result := m.Wrap(w, origin)
	for _, b := range from {
		if b.kind == computed && b.h.parts != nil {
			m.edit(b.h).consumed = true
		}
	}
	m.MaybeCollect()
	return result
}

// maxFlatPremises is the most operands that ProveImplied takes out of the order in which they were written.
const maxFlatPremises = 64

// imply checks u ∧ v → w for proved u and v, and proves w unless proofs are skipped.
func (m *Manager) imply(u, v, w kernel.Node) ([]justify.Choice, bool) {
	if m.SkipsProof() {
		path, refuted := m.Proof.Refute(u, v, w)
		return path, !refuted
	}
	return m.Proof.Imply(u, v, w)
}

func (m *Manager) literals(path []justify.Choice) []literal {
	lits := make([]literal, len(path))
	for i, choice := range path {
		lits[i] = m.Order.Var(choice.Level).Signed(choice.Value)
	}
	return lits
}

// Reduce proves ∀ vars: b. The proof has one order for each block, so it takes
// all of inner: b's variables from the first of vars inward. If those are more
// than vars, the result is stronger than what was asked for, and implies it.
func (m *Manager) Reduce(b BDD, inner, vars []variable) BDD {
	origin := m.Record(derivation.Reduce, b)
	origin.Vars = vars
	m.Force(b)
	k := m.Table
	result := m.Wrap(m.ProvedNode(b), origin)
	for _, x := range slices.Backward(m.Levels(inner)) {
		u := result.h.node
		u1, u0 := k.Restrict(u, x, true), k.Restrict(u, x, false)
		if u1 == u {
			continue // it went with an inner variable
		}
		if !m.SkipsProof() && u0 != kernel.False {
			m.Proof.Reduce(u, x, true, u1)
		}
		if !m.SkipsProof() {
			m.Proof.Reduce(u, x, false, u0)
		}
		result.h.node = m.Apply(u1, u0, nil, true)
		m.noteRefutation(origin)
		m.Observe(result.h.node)
		m.MaybeCollect()
	}
	if len(inner) > len(vars) {
		negated, _ := k.AndExists(k.Not(m.Node(b)), kernel.True, m.Levels(vars))
		weaker := k.Not(negated)
		m.imply(result.h.node, kernel.True, weaker)
		result.h.node = weaker
	}
	return result
}
