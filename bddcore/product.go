package bddcore

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/kernel"
)

// operand is a prepared BDD, with what its place in a conjunction depends on.
type operand struct {
	bdd          BDD
	root, second kernel.Level // second is known for clauses only
	size         int          // 0 until it is needed
	isClause     bool
}

// product returns ∃ vars: the conjunction of bs, at once. With an origin the
// operands must be proved, and so is the result; without one it is plain.
func (p *Prover) product(bs []BDD, vars []Var, origin *Derivation) BDD {
	result, _ := p.chain(p.deepestFirst(p.prepare(bs, origin != nil)), vars, origin, false)
	return result
}

// andExists is one step of a strategy: it proves ∃ vars: the conjunction of bs,
// at once. The operands are taken small first, or else deepest first.
func (p *Prover) andExists(bs []BDD, vars []Var, smallFirst bool) BDD {
	d := p.derivation(OpAnd, bs...)
	if len(vars) > 0 {
		d.Op, d.Vars, d.smallFirst, d.planned = OpExists, vars, smallFirst, true
	}
	if !smallFirst {
		return p.product(bs, vars, d)
	}
	result, _ := p.chain(p.smallFirst(p.prepare(bs, true)), vars, d, false)
	return result
}

// prepare makes the roots of bs readable: with their proofs if proved is set, and else as views.
func (p *Prover) prepare(bs []BDD, proved bool) []BDD {
	if !proved {
		return mapSlice(bs, p.view)
	}
	for _, b := range bs {
		p.force(b)
	}
	return bs
}

func (p *Prover) operand(b BDD) operand {
	lits, isClause := p.clauseLits(b)
	o := operand{bdd: b, root: kernel.LeafLevel, second: kernel.LeafLevel, size: len(lits), isClause: isClause}
	for _, lit := range lits {
		level := p.order.level(lit.Var())
		o.root, o.second = min(o.root, level), min(o.second, max(o.root, level))
	}
	if !isClause {
		o.root = p.table.Level(p.node(b))
	}
	return o
}

func (p *Prover) sizeOf(o *operand) int {
	if o.size == 0 && !o.isClause {
		o.size = len(p.table.Reach(p.node(o.bdd)))
	}
	return o.size
}

// byPlace puts deep roots first and, under one root, clauses before other BDDs.
func byPlace(a, b operand) int {
	switch {
	case a.root != b.root:
		return cmp.Compare(b.root, a.root)
	case a.isClause && b.isClause:
		return cmp.Compare(b.second, a.second)
	case a.isClause:
		return -1
	case b.isClause:
		return 1
	}
	return cmp.Compare(a.size, b.size)
}

// deepestFirst orders operands so that each conjunction only adds to the top of the one before.
func (p *Prover) deepestFirst(bs []BDD) []operand {
	operands := mapSlice(bs, p.operand)
	if len(operands) <= 2 {
		return operands
	}
	slices.SortStableFunc(operands, byPlace)
	// Sizes cost a walk each, so they are taken only to break ties.
	for i := 1; i < len(operands); i++ {
		if a, b := &operands[i-1], &operands[i]; a.root == b.root && !a.isClause {
			p.sizeOf(a)
			p.sizeOf(b)
		}
	}
	slices.SortStableFunc(operands, byPlace)
	return operands
}

// smallFirst orders operands by size, the clauses before all others.
func (p *Prover) smallFirst(bs []BDD) []operand {
	operands := mapSlice(bs, p.operand)
	if len(operands) <= 2 {
		return operands
	}
	var clauses, others []operand
	for _, o := range operands {
		if o.isClause {
			clauses = append(clauses, o)
		} else {
			others = append(others, o)
		}
	}
	slices.SortStableFunc(clauses, byPlace)
	if len(others) > 1 {
		for i := range others {
			p.sizeOf(&others[i])
		}
		slices.SortStableFunc(others, func(a, b operand) int { return cmp.Compare(a.size, b.size) })
	}
	return append(clauses, others...)
}

// callsPerNode is how many recursive calls an operand's node may cause in a budgeted chain.
const callsPerNode = 64

// chain conjoins operands from first to last, and quantifies vars in the last
// step. A budgeted chain gives up if the steps before that one exceed the budget.
func (p *Prover) chain(operands []operand, vars []Var, origin *Derivation, budgeted bool) (BDD, bool) {
	scope, levels, proved := p.Scope(), p.levelsOf(vars), origin != nil
	result, group := p.wrap(kernel.True, origin), p.wrap(kernel.True, nil)
	defer scope.release(group)
	root := p.node
	if proved {
		root = p.provedNode
	}
	if proved && p.proof.Fold && !p.skipsProof() {
		w, n := p.proveLeadingClauses(operands, vars)
		result.h.node, operands = w, operands[n:]
		p.noteRefutation(origin)
	}
	allowed := p.table.Work() + 1<<12
	for len(operands) > 0 && result.h.node != kernel.False {
		// Clauses with one root are conjoined with each other first, so that
		// the top of the result is rebuilt once for all of them.
		n := 1
		for n < len(operands) && operands[n].isClause && operands[0].isClause && operands[n].root == operands[0].root {
			n++
		}
		if n == len(operands) && result.h.node == kernel.True {
			n = max(1, n-1) // leave an operand for the and-exists
		}
		group.h.node = root(operands[0].bdd)
		for _, o := range operands[1:n] {
			group.h.node = p.apply(group.h.node, root(o.bdd), nil, proved)
			p.maybeCollect()
		}
		if n == len(operands) {
			result.h.node = p.apply(result.h.node, group.h.node, levels, proved)
		} else {
			result.h.node = p.apply(result.h.node, group.h.node, nil, proved)
			for i := 0; budgeted && i < n; i++ {
				allowed += callsPerNode * int64(p.sizeOf(&operands[i]))
			}
			if budgeted && p.table.Work() > allowed {
				scope.release(result)
				return False, false
			}
		}
		operands = operands[n:]
		group.h.node = kernel.True
		p.noteRefutation(origin)
		p.maybeCollect()
	}
	if proved {
		p.observe(result.h.node)
	}
	return result, true
}

// apply computes ∃ levels: u ∧ v, and then justifies it if u and v are proved.
func (p *Prover) apply(u, v kernel.Node, levels []kernel.Level, proved bool) kernel.Node {
	proved = proved && !p.skipsProof()
	k, before := p.table, p.table.Work()
	var w kernel.Node
	switch {
	case len(levels) == 0:
		w = k.And(u, v)
	case proved && p.substitutes(u, v, levels):
		w = k.Substitute(u, v)
	case proved && p.substitutes(v, u, levels):
		w = k.Substitute(v, u)
	default:
		w, cost := k.AndExists(u, v, levels)
		if proved {
			p.proof.AndExists(u, v, w, cost)
		}
		return w
	}
	if proved {
		p.proof.Direct(u, v, w, k.Work()-before)
	}
	return w
}

// substitutes tells whether ∃ levels: u ∧ v only puts u's definition of the top variable into v.
func (p *Prover) substitutes(u, v kernel.Node, levels []kernel.Level) bool {
	top := p.table.Level(u)
	return len(levels) == 1 && levels[0] == top && top <= p.table.Level(v) && p.proof.DefinesRoot(u)
}
