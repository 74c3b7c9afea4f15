package bddcore

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// Plain returns b's function as a plain BDD, so that operations on it cost no proof step.
func (p *Prover) Plain(b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.plain(p.look(b)), nil
}

// Not returns ¬b. That of a Literal is a Literal.
func (p *Prover) Not(b BDD) (result BDD, err error) {
	if lit, ok := b.Lit(); ok {
		return Literal(-lit), nil
	}
	defer halt.Catch(&err)
	return p.plain(p.table.Not(p.look(b))), nil
}

// Or returns the disjunction.
func (p *Prover) Or(bs ...BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.fold(bs, kernel.False, p.table.Or), nil
}

// Xor returns the odd parity.
func (p *Prover) Xor(bs ...BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.fold(bs, kernel.False, p.table.Xor), nil
}

func (p *Prover) fold(bs []BDD, unit kernel.Node, op func(u, v kernel.Node) kernel.Node) BDD {
	operands := p.deepestFirst(mapSlice(bs, p.view))
	result := p.wrap(unit, nil)
	for _, o := range operands {
		result.h.node = op(result.h.node, p.node(o.bdd))
		p.maybeCollect()
	}
	return result
}

// Ite returns (c ∧ a) ∨ (¬c ∧ b).
func (p *Prover) Ite(c, a, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	n := p.lookAll(c, a, b)
	return p.plain(p.table.Ite(n[0], n[1], n[2])), nil
}

// Forall quantifies vars out of b universally.
func (p *Prover) Forall(vars []Var, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	k := p.table
	counter, _ := k.AndExists(k.Not(p.look(b)), kernel.True, p.levelsOf(vars))
	return p.plain(k.Not(counter)), nil
}

// Between says that at least least and at most most of bs are true.
func (p *Prover) Between(least, most int, bs []BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	k, n := p.table, len(bs)
	nodes := p.lookAll(bs...)
	least, most = max(least, 0), min(most, n)
	if least > most {
		return p.plain(kernel.False), nil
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
	return p.plain(row[0]), nil
}
