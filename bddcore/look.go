package bddcore

import (
	"slices"

	"bdds/bddcore/internal/kernel"
)

// Looking at a BDD takes only its nodes. In the short form they come from the
// kernel alone: a lazy conjunction gets a preview, which is its result with no
// proof, and stays lazy. In the paper's form, what is looked at is justified.

// SetShortForm chooses the form of the steps from now on. A streamed log starts
// in the short form, and a spooled one in the paper's. The choice is no part of a checkpoint.
//
// In the short form, a lemma that is used once is folded into the step that
// uses it, and looking does not change the proof. Only Settle, UnitStep and the
// operations that prove something justify a lazy conjunction, even one that
// was seen to be false.
func (p *Prover) SetShortForm(on bool) { p.proof.Fold = on }

func (p *Prover) shortForm() bool { return p.proof.Fold }

// view returns a BDD with b's function whose root can be read. It may collect.
func (p *Prover) view(b BDD) BDD {
	p.check(b)
	switch {
	case b.kind != computed:
	case !p.shortForm() || p.silent() || !p.Proved(b):
		p.force(b)
	case p.lacksPreview(b):
		scope := p.Scope()
		result := p.evaluate(b, nil, nil)
		c := p.edit(b.h)
		c.node, c.known = result.h.node, true
		scope.release(result)
	case p.stale(b.h):
		b = p.wrap(b.h.node, nil)
		p.rebuild([]*handle{b.h})
	}
	return b
}

func (p *Prover) lacksPreview(b BDD) bool { return b.isLazy() && (!b.h.known || p.stale(b.h)) }

// peek is view, but in the paper's form it previews a conjunction of two BDDs
// too, unless that is false. Its size may be all that is wanted before it is quantified.
func (p *Prover) peek(b BDD) BDD {
	p.check(b)
	if p.shortForm() || !b.isLazy() || len(b.h.parts) != 2 || p.stale(b.h) || slices.ContainsFunc(b.h.parts, BDD.isLazy) {
		return p.view(b)
	}
	if !b.h.known {
		operands := p.lookAll(b.h.parts...)
		w := p.table.And(operands[0], operands[1])
		c := p.edit(b.h)
		c.node, c.known = w, true
		p.tidy()
	}
	if b.h.node == kernel.False {
		p.force(b)
	}
	return b
}

// look returns b's root, for reading only.
func (p *Prover) look(b BDD) kernel.Node { return p.node(p.peek(b)) }

// lookAll is look for several BDDs, whose roots are all valid at once.
func (p *Prover) lookAll(bs ...BDD) []kernel.Node {
	bs = slices.Clone(bs)
	for i, b := range bs {
		bs[i] = p.peek(b)
	}
	nodes := make([]kernel.Node, len(bs))
	for i, b := range bs {
		nodes[i] = p.node(b)
	}
	return nodes
}

// viewAll is view for each BDD.
func (p *Prover) viewAll(bs []BDD) []BDD {
	views := make([]BDD, len(bs))
	for i, b := range bs {
		views[i] = p.view(b)
	}
	return views
}
