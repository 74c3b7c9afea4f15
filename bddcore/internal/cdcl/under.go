package cdcl

import (
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// Skip takes a number for a clause that must not be used.
func (p *Propagator) Skip() { p.store(nil) }

// A Refutation is unit propagation that ends in a conflict.
type Refutation struct {
	Denied []cnf.Lit // the literals of the outer clause whose being false it needs
	Hints  []int     // may be empty: then the last of Denied is the opposite of an inner literal
}

// Under keeps the outer clause false while it calls use, which may refute inner clauses on top of that. So
// the outer one is propagated only once. If it has a conflict by itself, Under returns the hints instead.
func (p *Propagator) Under(outer []cnf.Lit, use func(refute func(inner []cnf.Lit) (Refutation, bool))) (hints []int) {
	defer p.trail.backtrack(0)
	if conflict := p.falsify(outer); conflict != none {
		return p.refutation(conflict, nil).Hints
	}
	use(p.refute)
	return nil
}

// refute needs a clause whose variables are distinct.
func (p *Propagator) refute(clause []cnf.Lit) (Refutation, bool) {
	t, lits := &p.trail, p.internal(clause)
	defer t.backtrack(1)
	// The earliest true literal rests on no other true one.
	if satisfied := slices.DeleteFunc(slices.Clone(lits), func(l lit) bool { return !t.isTrue(l) }); len(satisfied) > 0 {
		l := slices.MaxFunc(satisfied, t.latestFirst)
		if reason := t.of(l).reason; reason != none {
			return p.refutation(reason, lits), true
		}
		return Refutation{Denied: []cnf.Lit{l.Not().Dimacs()}}, true
	}
	t.openLevel()
	for _, l := range lits {
		if !t.assigned(l) {
			t.assign(l.Not(), none)
		}
	}
	conflict := p.watches.propagate(&p.clauses, t)
	if conflict == none {
		return Refutation{}, false
	}
	return p.refutation(conflict, lits), true
}

func (p *Propagator) refutation(conflict ref, known []lit) Refutation {
	e := &p.explainer
	e.explain(conflict, known, &p.clauses, &p.trail)
	return Refutation{slice.Map(e.decisions, working.Lit.Dimacs), slice.Map(e.hints, func(n name) int { return int(n) })}
}
