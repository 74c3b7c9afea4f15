package bddcore

import "bdds/bddcore/internal/kernel"

// Looking at a BDD does not change the proof. A lazy conjunction gets a preview,
// which is its result from the kernel alone, and stays lazy.

// view returns a BDD with b's function whose root can be read. It may collect.
func (p *Prover) view(b BDD) BDD {
	p.check(b)
	switch {
	case b.kind != computed:
	case p.skipsProof() || !p.Proved(b):
		p.force(b)
	case p.lacksPreview(b):
		scope := p.Scope()
		result := p.evaluate(b, nil, nil)
		c := p.edit(b.h)
		c.node, c.hasNode = result.h.node, true
		scope.release(result)
		// The short form waits even for false: a run of conjunctions that is cut short has another proof.
		if c.node == kernel.False && !p.proof.Fold {
			p.force(b)
		}
	case p.stale(b.h):
		b = p.wrap(b.h.node, nil)
		p.rebuild([]*handle{b.h})
	}
	return b
}

func (p *Prover) lacksPreview(b BDD) bool { return b.isLazy() && (!b.h.hasNode || p.stale(b.h)) }

// look returns b's root, for reading only.
func (p *Prover) look(b BDD) kernel.Node { return p.node(p.view(b)) }

// lookAll is look for several BDDs, whose roots are all valid at once.
func (p *Prover) lookAll(bs ...BDD) []kernel.Node {
	return mapSlice(mapSlice(bs, p.view), p.node)
}
