package bddcore

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// And returns the conjunction, in an order of its own choice. If all operands
// are proved, so is the result, and it is lazy.
func (p *Prover) And(bs ...BDD) (b BDD, err error) {
	defer halt.Catch(&err)
	return p.and(bs), nil
}

func (p *Prover) and(bs []BDD) BDD {
	proved := true
	for _, b := range bs {
		p.check(b)
		proved = proved && p.Proved(b)
	}
	if !proved {
		return p.product(bs, nil, nil)
	}
	parts := slices.DeleteFunc(slices.Clone(bs), func(b BDD) bool { return b == True })
	if len(parts) == 0 {
		return True
	}
	p.close()
	for _, part := range parts {
		p.consume(part)
	}
	b := p.wrap(0, p.derivation(OpAnd, parts...))
	b.h.hasNode, b.h.parts = false, parts
	p.lazy = append(p.lazy, b.h)
	return b
}

// consume notes that b goes into an operation. A conjunction stays lazy for one
// use only, or its operands would be conjoined again and again.
func (p *Prover) consume(b BDD) {
	switch {
	case b.kind != computed || b.h.parts == nil:
	case b.h.consumed:
		p.force(b)
	default:
		p.edit(b.h).consumed = true
	}
}

// Exists quantifies vars out of b. The result is proved if b is.
func (p *Prover) Exists(vars []Var, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	return p.exists(vars, b), nil
}

func (p *Prover) exists(vars []Var, b BDD) BDD {
	p.check(b)
	for _, v := range vars {
		p.checkVar(v)
	}
	switch {
	case b == True:
		return b
	case !p.Proved(b):
		return p.product([]BDD{b}, vars, nil)
	}
	p.close()
	if len(vars) == 0 {
		return b
	}
	d := p.derivation(OpExists, b)
	d.Vars = slices.Clone(vars)
	if b.kind == computed && b.h.consumed {
		p.force(b)
	}
	result := p.evaluate(b, vars, d)
	p.consume(b)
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

// evaluate computes ∃ vars: b for a b that may be lazy. With an origin it
// justifies the result. Without one it starts from the previews that there are.
//
// All operands are conjoined from the bottom up, as one list. That is nearly
// always best, but a schedule may owe its small BDDs to its order: once the
// work is out of all proportion to the operands, the conjunctions are done as
// they were written.
func (p *Prover) evaluate(b BDD, vars []Var, origin *Derivation) BDD {
	open, compute := BDD.isLazy, p.force
	if origin == nil || !p.Proved(b) {
		origin, open, compute = nil, p.lacksPreview, func(b BDD) { p.view(b) }
	}
	if !b.isLazy() {
		return p.product([]BDD{b}, vars, origin)
	}
	var operands []BDD
	for _, part := range b.h.parts {
		operands = flatten(operands, part, open)
	}
	if len(operands) <= max(2, len(b.h.parts)) {
		return p.product(operands, vars, origin)
	}
	if result, ok := p.chain(p.deepestFirst(p.prepare(operands, origin != nil)), vars, origin, true); ok {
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
	return p.product(b.h.parts, vars, origin)
}

func (p *Prover) forceConjunction(h *handle) {
	scope := p.Scope()
	result := p.evaluate(BDD{h: h, kind: computed}, nil, h.origin)
	c := p.edit(h)
	c.node, c.hasNode, c.parts = result.h.node, true, nil
	scope.release(result)
}

// Settle justifies every lazy conjunction that has not gone into another
// operation. Only then do Stats and Verdict show all that was asked for.
func (p *Prover) Settle() (err error) {
	defer halt.Catch(&err)
	for _, h := range p.lazy {
		if h.isUnused() {
			p.forceConjunction(h)
		}
	}
	p.lazy = nil
	return nil
}

// isUnused tells whether h is a lazy conjunction that no operation has consumed.
func (h *handle) isUnused() bool { return h.parts != nil && !h.consumed }

// settleFor justifies the unused lazy conjunctions among bs, and abandons all others.
func (p *Prover) settleFor(bs []BDD) {
	needed := map[*handle]bool{}
	for _, b := range bs {
		if b.isLazy() {
			needed[b.h] = true
		}
	}
	for _, h := range p.lazy {
		if h.isUnused() && needed[h] {
			p.forceConjunction(h)
		} else {
			p.abandon(h)
		}
	}
	p.lazy = nil
}

// abandon looks at a lazy conjunction that nothing may ever use, as it might be
// false. Justifying any other would make the proof depend on when it was freed.
func (p *Prover) abandon(h *handle) {
	if b := (BDD{h: h, kind: computed}); h.isUnused() && p.look(b) == kernel.False {
		p.force(b)
	}
}
