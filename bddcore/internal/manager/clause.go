package manager

import (
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A clause is a proved BDD that keeps no nodes: they are built when an operation needs them.

// Clause returns the BDD of a clause of the working formula.
func (m *Manager) Clause(ref working.Ref) BDD {
	c := m.Formula.Added(ref)
	if c == nil {
		return Input(cnf.ClauseID(ref))
	}
	i := int(ref) - m.Formula.Stated.Len() - 1
	m.clauses = slice.Grown(m.clauses, i+1)
	if h := m.clauses[i]; h == nil || h.added != c || !h.owner.active {
		origin := m.Record(opOf[c.Kind])
		derivation.NotesOf(origin).Added = c
		m.clauses[i] = &handle{origin: origin, added: c, owner: m.now}
	}
	return BDD{h: m.clauses[i], kind: computed}
}

var opOf = [...]derivation.Op{
	working.Defined: derivation.Define, working.Derived: derivation.Derive, working.Simplified: derivation.Simplify,
	working.Supposed: derivation.Suppose, working.Concluded: derivation.Conclude, working.Assumed: derivation.Assume,
}

// RefOf undoes Clause. It is 0 for a BDD that is no clause.
func RefOf(b BDD) working.Ref {
	switch {
	case b.kind == input:
		return working.Ref(b.n)
	case b.kind == computed && b.h.added != nil:
		return b.h.added.Ref
	}
	return 0
}

// Lits returns b's literals, if b is a clause. The caller must not change them.
func (m *Manager) Lits(b BDD) ([]literal, bool) {
	switch {
	case b.kind == input:
		return m.Formula.Stated.Clause(cnf.ClauseID(b.n)), true
	case b.kind == computed && b.h.added != nil:
		return b.h.added.Lits, true
	}
	return nil, false
}

// numbered returns literals as the proof has them. It copies them only if that differs.
func (m *Manager) numbered(lits []literal) []literal {
	if !m.Formula.HasDefined() && m.Formula.LastCopy() == 0 {
		return lits
	}
	return slice.Map(lits, m.Formula.Numbered)
}

// ID returns the step that proves a clause.
func (m *Manager) ID(b BDD) cnf.ClauseID {
	if m.Formula.HasLapsed(RefOf(b)) {
		halt.On(ErrNotProved)
	}
	return m.Formula.ID(RefOf(b))
}

// ClauseNode builds the chain of nodes for a clause, from the bottom up (the paper's figure 2).
func (m *Manager) ClauseNode(lits []literal) kernel.Node {
	u := kernel.False
	for _, lit := range slices.Backward(slices.Compact(m.byLevel(lits))) {
		switch level := lit.Level(); {
		case level == m.Table.Level(u):
			return kernel.True
		case lit.Positive():
			u = m.Table.Make(level, kernel.True, u)
		default:
			u = m.Table.Make(level, u, kernel.True)
		}
	}
	return u
}

// proveClause gives u, the BDD of a clause, its unit clause.
func (m *Manager) proveClause(u kernel.Node, id cnf.ClauseID, lits []literal) {
	if u == kernel.True || m.Proof.UnitClause(u) != 0 {
		return
	}
	length := 0
	for v := u; v != kernel.False; length++ {
		high, low := m.Table.Children(v)
		if v = low; low == kernel.True {
			v = high
		}
	}
	if length < len(lits) {
		id = m.cleanCopy(id, lits)
		defer m.Log.Delete(id, 1)
	}
	m.Proof.Clause(u, id)
}

// cleanCopy restates a clause of the formula without its repeated literals, which some checkers trip over.
func (m *Manager) cleanCopy(id cnf.ClauseID, lits []literal) cnf.ClauseID {
	distinct, _ := working.Distinct(lits)
	return m.Proof.Step(justify.Copy, m.numbered(distinct), []cnf.ClauseID{id})
}
