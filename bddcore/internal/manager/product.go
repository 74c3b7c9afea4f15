package manager

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/slice"
)

// operand is a prepared BDD, with what its place in a conjunction depends on.
type operand struct {
	bdd          BDD
	root, second kernel.Level // second is known for clauses only
	size         int          // 0 until it is needed
	isClause     bool
}

// Product returns ∃ vars: the conjunction of bs, at once. With an origin the
// operands must be proved, and so is the result; without one it is plain.
func (m *Manager) Product(bs []BDD, vars []variable, origin *derivation.Derivation) BDD {
	result, _ := m.chain(m.deepestFirst(m.Prepare(bs, origin != nil)), vars, origin, false)
	return result
}

// AndExists is one step of a strategy: it proves ∃ vars: the conjunction of bs,
// at once. The operands are taken small first, or else deepest first.
func (m *Manager) AndExists(bs []BDD, vars []variable, smallFirst bool) BDD {
	d := m.Record(derivation.And, bs...)
	if len(vars) > 0 {
		notes := derivation.NotesOf(d)
		d.Op, d.Vars, notes.SmallFirst, notes.Planned = derivation.Exists, vars, smallFirst, true
	}
	if !smallFirst {
		return m.Product(bs, vars, d)
	}
	result, _ := m.chain(m.smallFirst(m.Prepare(bs, true)), vars, d, false)
	return result
}

// Prepare makes the roots of bs readable: with their proofs if proved is set, and else as views.
func (m *Manager) Prepare(bs []BDD, proved bool) []BDD {
	if !proved {
		return slice.Map(bs, m.View)
	}
	for _, b := range bs {
		m.Force(b)
	}
	return bs
}

func (m *Manager) operand(b BDD) operand {
	lits, isClause := m.Lits(b)
	o := operand{bdd: b, root: kernel.LeafLevel, second: kernel.LeafLevel, size: len(lits), isClause: isClause}
	for _, lit := range lits {
		level := m.Order.Level(lit.Var())
		o.root, o.second = min(o.root, level), min(o.second, max(o.root, level))
	}
	if !isClause {
		o.root = m.Table.Level(m.Node(b))
	}
	return o
}

func (m *Manager) sizeOf(o *operand) int {
	if o.size == 0 && !o.isClause {
		o.size = len(m.Table.Reach(m.Node(o.bdd)))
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
func (m *Manager) deepestFirst(bs []BDD) []operand {
	operands := slice.Map(bs, m.operand)
	if len(operands) <= 2 {
		return operands
	}
	slices.SortStableFunc(operands, byPlace)
	// Sizes cost a walk each, so they are taken only to break ties.
	for i := 1; i < len(operands); i++ {
		if a, b := &operands[i-1], &operands[i]; a.root == b.root && !a.isClause {
			m.sizeOf(a)
			m.sizeOf(b)
		}
	}
	slices.SortStableFunc(operands, byPlace)
	return operands
}

// smallFirst orders operands by size, the clauses before all others.
func (m *Manager) smallFirst(bs []BDD) []operand {
	operands := slice.Map(bs, m.operand)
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
			m.sizeOf(&others[i])
		}
		slices.SortStableFunc(others, func(a, b operand) int { return cmp.Compare(a.size, b.size) })
	}
	return append(clauses, others...)
}

// callsPerNode is how many recursive calls an operand's node may cause in a budgeted chain.
const callsPerNode = 64

// chain conjoins operands from first to last, and quantifies vars in the last
// step. A budgeted chain gives up if the steps before that one exceed the budget.
func (m *Manager) chain(operands []operand, vars []variable, origin *derivation.Derivation, budgeted bool) (BDD, bool) {
	scope, levels, proved := m.Scope(), m.Levels(vars), origin != nil
	result, group := m.Wrap(kernel.True, origin), m.Wrap(kernel.True, nil)
	defer Release(scope, group)
	root := m.Node
	if proved {
		root = m.ProvedNode
	}
	if proved && m.Proof.Fold && !m.SkipsProof() {
		w, n := m.proveLeadingClauses(operands, vars)
		result.h.node, operands = w, operands[n:]
		m.noteRefutation(origin)
	}
	allowed := m.Table.Work() + 1<<12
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
			group.h.node = m.Apply(group.h.node, root(o.bdd), nil, proved)
			m.MaybeCollect()
		}
		if n == len(operands) {
			result.h.node = m.Apply(result.h.node, group.h.node, levels, proved)
		} else {
			result.h.node = m.Apply(result.h.node, group.h.node, nil, proved)
			for i := 0; budgeted && i < n; i++ {
				allowed += callsPerNode * int64(m.sizeOf(&operands[i]))
			}
			if budgeted && m.Table.Work() > allowed {
				Release(scope, result)
				return False, false
			}
		}
		operands = operands[n:]
		group.h.node = kernel.True
		m.noteRefutation(origin)
		m.MaybeCollect()
	}
	if proved {
		m.Observe(result.h.node)
	}
	return result, true
}

// Apply computes ∃ levels: u ∧ v, and then justifies it if u and v are proved.
func (m *Manager) Apply(u, v kernel.Node, levels []kernel.Level, proved bool) kernel.Node {
	proved = proved && !m.SkipsProof()
	k, before := m.Table, m.Table.Work()
	var w kernel.Node
	switch {
	case len(levels) == 0:
		w = k.And(u, v)
	case proved && m.substitutes(u, v, levels):
		w = k.Substitute(u, v)
	case proved && m.substitutes(v, u, levels):
		w = k.Substitute(v, u)
	default:
		w, cost := k.AndExists(u, v, levels)
		if proved {
			m.Proof.AndExists(u, v, w, cost)
		}
		return w
	}
	if proved {
		m.Proof.Direct(u, v, w, k.Work()-before)
	}
	return w
}

// substitutes tells whether ∃ levels: u ∧ v only puts u's definition of the top variable into v.
func (m *Manager) substitutes(u, v kernel.Node, levels []kernel.Level) bool {
	top := m.Table.Level(u)
	return len(levels) == 1 && levels[0] == top && top <= m.Table.Level(v) && m.Proof.DefinesRoot(u)
}

// Fold combines BDDs by a plain operation, deepest first.
func (m *Manager) Fold(bs []BDD, unit kernel.Node, op func(u, v kernel.Node) kernel.Node) BDD {
	operands := m.deepestFirst(slice.Map(bs, m.View))
	result := m.Wrap(unit, nil)
	for _, o := range operands {
		result.h.node = op(result.h.node, m.Node(o.bdd))
		m.MaybeCollect()
	}
	return result
}
