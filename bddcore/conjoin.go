package bddcore

import "slices"

// And returns the conjunction, in an order of its own choice. If all operands
// are proved, so is the result, and it is put off until somebody looks at it.
func (p *Prover) And(bs ...BDD) (b BDD, err error) {
	defer catch(&err)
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
		// What somebody has looked at is worked out: they may look at every step.
		if part.kind == computed && part.h.known {
			p.force(part)
		}
		p.spend(part)
	}
	b := p.wrap(0, p.derivation(OpAnd, parts...))
	b.h.known, b.h.parts = false, parts
	p.pending = append(p.pending, b.h)
	return b
}

// spend notes that b goes into an operation. A conjunction is put off for one
// use only, or its operands would be conjoined again and again.
func (p *Prover) spend(b BDD) {
	switch {
	case b.kind != computed || b.h.parts == nil:
	case b.h.spent:
		p.force(b)
	default:
		p.edit(b.h).spent = true
	}
}

// Exists quantifies vars out of b. The result is proved if b is.
func (p *Prover) Exists(vars []Var, b BDD) (result BDD, err error) {
	defer catch(&err)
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
	if b.kind == computed && b.h.spent {
		p.force(b)
	}
	result := p.evaluate(b, vars, d)
	p.spend(b)
	return result
}

// flatten appends the operands of b, looking through conjunctions that are put off.
func (p *Prover) flatten(operands []BDD, b BDD) []BDD {
	if b.kind != computed || b.h.parts == nil {
		return append(operands, b)
	}
	for _, part := range b.h.parts {
		operands = p.flatten(operands, part)
	}
	return operands
}

// evaluate works out ∃ vars: b for a b that may be put off.
//
// Nobody saw the results in the middle, so all operands are conjoined from the
// bottom up, as one list. That is nearly always best, but a schedule may owe
// its small BDDs to its order: once the work is out of all proportion to the
// operands, the conjunctions are done as they were written.
func (p *Prover) evaluate(b BDD, vars []Var, origin *Derivation) BDD {
	if !p.Proved(b) {
		origin = nil
	}
	operands := p.flatten(nil, b)
	if b.kind != computed || len(operands) <= max(2, len(b.h.parts)) {
		return p.product(operands, vars, origin)
	}
	if result, ok := p.chain(p.deepestFirst(operands), vars, origin, true); ok {
		return result
	}
	for _, part := range b.h.parts {
		p.forceAsWritten(part)
	}
	return p.product(b.h.parts, vars, origin)
}

func (p *Prover) forceAsWritten(b BDD) {
	if b.kind == computed && b.h.parts != nil {
		for _, part := range b.h.parts {
			p.forceAsWritten(part)
		}
		p.force(b)
	}
}

func (p *Prover) forceConjunction(h *handle) {
	scope := p.Scope()
	if p.dry && h.serial <= p.memory.dryScope {
		panic("bddcore: a dry run would force a BDD from outside it")
	}
	result := p.evaluate(BDD{h: h, kind: computed}, nil, h.origin)
	c := p.edit(h)
	c.node, c.known, c.parts = result.h.node, true, nil
	scope.release(result)
}

// peek computes, without proving it, a conjunction of two BDDs that is put off.
// Its size may be all that is wanted before it is quantified. It tells whether h.node can be read.
func (p *Prover) peek(h *handle) bool {
	if len(h.parts) != 2 || p.stale(h) || slices.ContainsFunc(h.parts, func(b BDD) bool { return b.kind == computed && b.h.parts != nil }) {
		return false
	}
	if !h.known {
		operands := p.lookAll(h.parts...)
		w := p.table.And(operands[0], operands[1])
		c := p.edit(h)
		c.node, c.known = w, true
		p.tidy()
	}
	return h.node != 0 // false is proved as soon as it is seen
}

// Settle works out every conjunction that is put off and has not gone into
// another operation. Only then do Stats and Verdict show all that was asked for.
func (p *Prover) Settle() (err error) {
	defer catch(&err)
	p.settle()
	return nil
}

func (p *Prover) settle() { p.settleIf(func(*handle) bool { return true }) }

func (p *Prover) settleIf(due func(*handle) bool) {
	waiting := func(h *handle) bool { return h.parts != nil && !h.spent }
	var still []*handle
	for _, h := range p.pending {
		if waiting(h) && due(h) {
			p.forceConjunction(h)
		} else if waiting(h) {
			still = append(still, h)
		}
	}
	p.pending = still
}
