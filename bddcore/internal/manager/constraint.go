package manager

import (
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// Constrain proves a row from a BDD that should imply it.
func (m *Manager) Constrain(row linear.Row, from BDD, origin *derivation.Derivation) BDD {
	if from.isLazy() {
		b, ok := m.ByCases(row, Conjuncts(from), origin, true)
		if refs := slice.Map(Conjuncts(from), RefOf); !ok && m.Formula.Stated.Encoded() != nil && !m.SkipsProof() && !m.Formula.HasDefined() && !slices.Contains(refs, 0) {
			slices.Sort(refs)
			b, ok = m.FromDiagrams(row, refs, origin)
		}
		if ok {
			m.edit(from.h).consumed = true
			return b
		}
	}
	return m.ProveImplied([]BDD{from}, origin, func() kernel.Node { return m.RowNode(row) })
}

// ByCases proves a row from clauses without conjoining them, if
// that is easy. With checkConsistent it refuses clauses that may be
// contradictory, as the row would hide that.
func (m *Manager) ByCases(row linear.Row, clauses []BDD, origin *derivation.Derivation, checkConsistent bool) (BDD, bool) {
	if m.SkipsProof() || slices.ContainsFunc(clauses, func(b BDD) bool { return RefOf(b) == 0 }) {
		return False, false
	}
	w := m.RowNode(row)
	if w == kernel.True {
		return False, false
	}
	premises := make([]justify.Premise, 0, len(clauses))
	for _, b := range clauses {
		premise := justify.Premise{ID: m.ID(b), Lits: m.Formula.Lits(RefOf(b))}
		if distinct, tautology := working.Distinct(premise.Lits); tautology {
			continue
		} else if len(distinct) < len(premise.Lits) {
			premise = justify.Premise{ID: m.cleanCopy(premise.ID, premise.Lits), Lits: distinct}
			defer m.Log.Delete(premise.ID, 1)
		}
		premises = append(premises, justify.Premise{ID: premise.ID, Lits: m.numbered(premise.Lits)})
	}
	if w == kernel.False && !m.refuteByCases(premises) ||
		w != kernel.False && !m.Proof.ByCases(w, premises, m.splitsOf(row), checkConsistent) {
		return False, false
	}
	b := m.Wrap(w, origin)
	m.MaybeCollect()
	return b, true
}

// splitsOf lists a row's variables from the root down, as literals of the proof.
// The value that uses up a bound decides the most, so it is tried first.
func (m *Manager) splitsOf(row linear.Row) []literal {
	splits := make([]literal, len(row.Terms))
	for i, t := range row.Terms {
		splits[i] = t.Var.Signed(t.Coef > 0 != row.AtLeast)
	}
	slices.SortFunc(splits, func(a, b literal) int { return m.Order.Place(a.Var()) - m.Order.Place(b.Var()) })
	return m.numbered(splits)
}

// refuteByCases proves False, which has no node to prove, as a literal and its
// negation. It never fails on contradictory clauses of two literals, such as
// at-most-one constraints whose auxiliary variables close cycles.
func (m *Manager) refuteByCases(premises []justify.Premise) bool {
	if len(premises) == 0 {
		return false
	}
	v, _ := m.Formula.VarNumbered(premises[0].Lits[0].Var())
	level := m.Order.Level(v)
	x, notX := m.Table.Literal(level, true), m.Table.Literal(level, false)
	if !m.Proof.ByCases(x, premises, nil, false) || !m.Proof.ByCases(notX, premises, nil, false) {
		return false
	}
	m.Apply(x, notX, nil, true)
	return true
}

// RowNode builds the BDD of a linear constraint.
func (m *Manager) RowNode(r linear.Row) kernel.Node {
	terms := make([]kernel.Term, len(r.Terms))
	for i, t := range r.Terms {
		terms[i] = kernel.Term{Level: m.Order.Level(t.Var), Coef: t.Coef}
	}
	switch {
	case r.AtLeast:
		return m.Table.SumAtLeast(terms, r.Const)
	case r.Modulus != 0:
		return m.Table.SumModulo(terms, r.Const, r.Modulus)
	}
	return m.Table.SumEquals(terms, r.Const)
}
