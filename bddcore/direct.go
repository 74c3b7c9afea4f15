package bddcore

import (
	"slices"

	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
)

// proveLeadingClauses serves a chain in the short form. It computes the
// conjunction of the clauses that lead the operands, quantified if they are all
// that there is, and proves it from them at once. It returns how many they
// are, or 0 if they must be conjoined one by one.
func (p *Prover) proveLeadingClauses(operands []operand, vars []Var) (kernel.Node, int) {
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
	scope := p.Scope()
	plain, ok := p.chain(operands[:n], vars, nil, true)
	defer scope.release(plain)
	clauses := func(yield func(ClauseID, []justify.Literal) bool) {
		for _, o := range operands[:n] {
			lits, _ := p.clauseLits(o.bdd)
			if !yield(p.clauseID(o.bdd), p.byLevel(lits)) {
				return
			}
		}
	}
	if ok && p.proof.FromClauses(plain.h.node, clauses) {
		return plain.h.node, n
	}
	p.table.ClearCache() // the chain steers by the kernel's work, which must not seem small the second time
	return kernel.True, 0
}

// byLevel sorts a clause from the top of the order down. The result is valid until the next call.
func (p *Prover) byLevel(lits []Lit) []justify.Literal {
	sorted := p.scratch[:0]
	for _, lit := range lits {
		sorted = append(sorted, justify.LiteralAt(p.order.level(lit.Var()), lit > 0))
	}
	slices.Sort(sorted)
	p.scratch = sorted
	return sorted
}
