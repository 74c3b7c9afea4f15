package manager

import (
	"slices"

	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/proofout/cnf"
)

// proveLeadingClauses serves a chain in the short form. It computes the
// conjunction of the clauses that lead the operands, quantified if they are all
// that there is, and proves it from them at once. It returns how many they
// are, or 0 if they must be conjoined one by one.
func (m *Manager) proveLeadingClauses(operands []operand, vars []variable) (kernel.Node, int) {
	n := 0
	for n < len(operands) && operands[n].isClause {
		n++
	}
	if n < 2 {
		return kernel.True, 0
	}
	if n < len(operands) {
		vars = nil
	}
	scope := m.Scope()
	plain, ok := m.chain(operands[:n], vars, nil, true)
	defer Release(scope, plain)
	clauses := func(yield func(cnf.ClauseID, []justify.Literal) bool) {
		for _, o := range operands[:n] {
			lits, _ := m.Lits(o.bdd)
			if !yield(m.ID(o.bdd), m.byLevel(lits)) {
				return
			}
		}
	}
	if ok && m.Proof.FromClauses(plain.h.node, clauses) {
		return plain.h.node, n
	}
	m.Table.ClearCache() // the chain steers by the kernel's work, which must not seem small the second time
	return kernel.True, 0
}

// byLevel sorts a clause from the top of the order down. The result is valid until the next call.
func (m *Manager) byLevel(lits []literal) []justify.Literal {
	sorted := m.scratch[:0]
	for _, lit := range lits {
		sorted = append(sorted, justify.LiteralAt(m.Order.Level(lit.Var()), lit > 0))
	}
	slices.Sort(sorted)
	m.scratch = sorted
	return sorted
}
