package manager

import (
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/kernel"
)

// And returns the conjunction. If all operands are proved, so is the result, and it is lazy.
func (m *Manager) And(bs []BDD) BDD {
	proved := true
	for _, b := range bs {
		m.Check(b)
		proved = proved && m.Proved(b)
	}
	if !proved {
		return m.Product(bs, nil, nil)
	}
	parts := slices.DeleteFunc(slices.Clone(bs), func(b BDD) bool { return b == True })
	if len(parts) == 0 {
		return True
	}
	for _, part := range parts {
		m.consume(part)
	}
	b := m.Wrap(0, m.Record(derivation.And, parts...))
	b.h.hasNode, b.h.parts = false, parts
	m.lazy = append(m.lazy, b.h)
	return b
}

// consume notes that b goes into an operation. A conjunction stays lazy for one
// use only, or its operands would be conjoined again and again.
func (m *Manager) consume(b BDD) {
	switch {
	case b.kind != computed || b.h.parts == nil:
	case b.h.consumed:
		m.Force(b)
	default:
		m.edit(b.h).consumed = true
	}
}

// Exists quantifies vars out of b. The result is proved if b is.
func (m *Manager) Exists(vars []variable, b BDD) BDD {
	m.Check(b)
	for _, v := range vars {
		m.CheckVar(v)
	}
	switch {
	case b == True:
		return b
	case !m.Proved(b):
		return m.Product([]BDD{b}, vars, nil)
	}
	if len(vars) == 0 {
		return b
	}
	d := m.Record(derivation.Exists, b)
	d.Vars = slices.Clone(vars)
	if b.kind == computed && b.h.consumed {
		m.Force(b)
	}
	result := m.evaluate(b, vars, d)
	m.consume(b)
	return result
}

// flatten appends the operands of b, looking through the conjunctions for which open is true.
func flatten(operands []BDD, b BDD, open func(BDD) bool) []BDD {
	if !open(b) {
		return append(operands, b)
	}
	for _, part := range b.h.parts {
		operands = flatten(operands, part, open)
	}
	return operands
}

// Conjuncts lists the operands of a lazy conjunction, and of those among them. Any other BDD is its own.
func Conjuncts(b BDD) []BDD { return flatten(nil, b, BDD.isLazy) }

// evaluate computes ∃ vars: b for a b that may be lazy. With an origin it
// justifies the result. Without one it starts from the previews that there are.
//
// All operands are conjoined from the bottom up, as one list. That is nearly
// always best, but a schedule may owe its small BDDs to its order: once the
// work is out of all proportion to the operands, the conjunctions are done as
// they were written.
func (m *Manager) evaluate(b BDD, vars []variable, origin *derivation.Derivation) BDD {
	open, compute := BDD.isLazy, m.Force
	if origin == nil || !m.Proved(b) {
		origin, open, compute = nil, m.lacksPreview, func(b BDD) { m.View(b) }
	}
	if !b.isLazy() {
		return m.Product([]BDD{b}, vars, origin)
	}
	var operands []BDD
	for _, part := range b.h.parts {
		operands = flatten(operands, part, open)
	}
	if len(operands) <= max(2, len(b.h.parts)) {
		return m.Product(operands, vars, origin)
	}
	if result, ok := m.chain(m.deepestFirst(m.Prepare(operands, origin != nil)), vars, origin, true); ok {
		return result
	}
	var asWritten func(BDD)
	asWritten = func(b BDD) {
		for _, part := range b.h.parts {
			if open(part) {
				asWritten(part)
				compute(part)
			}
		}
	}
	asWritten(b)
	return m.Product(b.h.parts, vars, origin)
}

func (m *Manager) forceConjunction(h *handle) {
	b, scope := BDD{h: h, kind: computed}, m.Scope()
	result, proved := m.evaluate(b, nil, h.origin), m.Proved(b)
	c := m.edit(h)
	c.node, c.hasNode, c.parts, c.lapsed = result.h.node, true, nil, !proved
	Release(scope, result)
}

// Settle justifies every lazy conjunction that has not gone into another operation.
func (m *Manager) Settle() {
	for _, h := range m.lazy {
		if h.isUnused() {
			m.forceConjunction(h)
		}
	}
	m.lazy = nil
}

// isUnused tells whether h is a lazy conjunction that no operation has consumed.
func (h *handle) isUnused() bool { return h.parts != nil && !h.consumed }

// SettleFor justifies the unused lazy conjunctions among bs, and abandons all others.
func (m *Manager) SettleFor(bs []BDD) {
	needed := map[*handle]bool{}
	for _, b := range bs {
		if b.isLazy() {
			needed[b.h] = true
		}
	}
	for _, h := range m.lazy {
		if h.isUnused() && needed[h] {
			m.forceConjunction(h)
		} else {
			m.abandon(h)
		}
	}
	m.lazy = nil
}

// abandon looks at a lazy conjunction that nothing may ever use, as it might be
// false. Justifying any other would make the proof depend on when it was freed.
func (m *Manager) abandon(h *handle) {
	if b := (BDD{h: h, kind: computed}); h.isUnused() && m.Look(b) == kernel.False {
		m.Force(b)
	}
}
