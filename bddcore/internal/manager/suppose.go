package manager

import (
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A block is a proof under a supposition. A guard g is defined as the conjunction of the
// supposed literals, and its clauses g → l serve as their units: see [justify.State.Guards].
// So false inside the block is ¬g outside, and nothing is proved twice. A block does not change.
type block struct {
	outside  state
	guards   []literal // of the blocks around it
	refuted  bool      // the proof around it had ended
	scope    Scope
	last     cnf.ClauseID // the step before it
	converse cnf.ClauseID // the literals imply the guard
}

// A keeper holds the content that a BDD from outside had when a block first changed it.
type keeper struct {
	of   *handle
	copy BDD
	next *keeper
}

// Supposing tells whether a block is open.
func (m *Manager) Supposing() bool { return m.block != nil }

// Suppose runs body on an empty stack, with these literals, of distinct variables, as unit
// clauses. If that ends in false, it returns the clause of their negations, which it has added.
func (m *Manager) Suppose(lits []literal, body func()) (lemma BDD, refuted bool) {
	m.Settle()
	m.BringBack(slice.Map(lits, literal.Var))
	b := &block{outside: m.state, guards: m.Proof.Guards, refuted: m.Proof.Refuted, scope: m.Scope(), last: m.Log.Last()}
	var spent []cnf.ClauseID
	var contradiction cnf.ClauseID
	defer func() { m.Proof.Delete(spent...) }()
	func() {
		defer func() { spent = m.leave(b) }()
		m.enter(b, lits)
		body()
		m.SettleFor(nil)
		m.Propagate()
		refuted, contradiction = m.Proof.Refuted, m.Log.Last()
	}()
	if !refuted {
		return False, false
	}
	lemma = m.addClause(working.Concluded, justify.Conclude, slice.Map(lits, func(lit literal) literal { return -lit }), []cnf.ClauseID{b.converse, contradiction})
	m.Propagate()
	return lemma, true
}

func (m *Manager) enter(b *block, lits []literal) {
	ids := make([]cnf.ClauseID, len(lits))
	if !m.SkipsProof() {
		var guard literal
		guard, ids = m.Proof.DefineAnd(justify.DefineGuard, m.numbered(lits))
		m.Formula.AddHelper(working.Helper{Number: guard.Var(), Guard: true})
		b.converse, m.Proof.Guards = ids[len(lits)], append(slices.Clip(b.guards), -guard)
	}
	for i, lit := range lits {
		m.Formula.Add(working.Supposed, []literal{lit}, max(ids[i], b.last+1))
	}
	m.block, m.keepers, m.Stack = b, nil, Stack{}
	m.run = &derivation.Run{Stated: m.run.Stated, Outer: m.run}
}

// leave returns to the state outside, and lists the block's steps that are still live.
func (m *Manager) leave(b *block) (spent []cnf.ClauseID) {
	out, f := &b.outside, &m.Formula
	for k := m.keepers; k != nil && m.block == b; k = k.next {
		if h := k.of; h.owner != nil {
			edited := m.journaled(h).edited
			h.content = k.copy.h.content
			h.edited = edited
		}
	}
	first, last := out.Formula.End(), m.Log.Last()
	if f.LastCopy() != out.Formula.LastCopy() {
		first = 1
	}
	for ref := first; ref < f.End(); ref++ {
		if id := f.ID(ref); b.last < id && id <= last {
			spent = append(spent, id)
		}
	}
	if spent = append(spent, m.Proof.ForgetUnits(b.last)...); b.converse != 0 {
		spent = append(spent, b.converse)
	}
	m.Proof.Guards, m.Proof.Refuted = b.guards, b.refuted
	m.block, m.keepers, m.Stack, m.run, m.Refutation, m.lazy = out.block, out.keepers, out.Stack, out.run, out.Refutation, nil
	m.retract(&out.Formula, m.Order.Complete(out.Order.List()))
	return spent
}

// keep is called before h changes.
func (m *Manager) keep(h *handle) {
	if b := m.block; b != nil && h.serial <= b.scope.serial && h.keptIn != b {
		k := &keeper{h, m.Wrap(h.node, nil), m.keepers}
		k.copy.h.content = h.content
		m.keepers, m.journaled(h).keptIn = k, b
	}
}

// outerRoots visits the BDDs that the open blocks will return to.
func (m *Manager) outerRoots(visit func(BDD)) {
	for s := &m.state; s.block != nil; s = &s.block.outside {
		for k := s.keepers; k != nil; k = k.next {
			visit(k.copy)
		}
		for e := s.block.outside.Stack.top; e != nil; e = e.below {
			visit(e.bdd)
			visit(e.nodes)
		}
	}
}
