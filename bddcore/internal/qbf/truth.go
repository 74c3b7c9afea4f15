package qbf

import (
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/slice"
	"bdds/proofout"
)

// A truthProof repeats a plan so that each step's result is asserted, and its
// operands are then deleted as implied. In the end no clause is left.
type truthProof struct {
	terms
	problem *Problem
	proof   *justify.Justifier
	log     *proofout.Log
	holders map[proofout.ClauseID]int // for each unit clause, the terms that are its BDD
}

// ProveTrue writes the proof for a true plan to a log that has started a proof
// of truth. The problem's terms must be the formula's clauses, and the proof's
// new variables follow lastVar.
func ProveTrue(p *Problem, plan *Plan, log *proofout.Log, lastVar Lit) {
	t := &truthProof{terms: newTerms(p, plan.Order), problem: p, log: log, holders: map[proofout.ClauseID]int{}}
	t.table.Poll = func() {
		halt.On(p.Limits.Hold(t.live()))
		halt.On(p.Limits.Poll())
	}
	t.proof = justify.New(t.table, log)
	t.proof.Fold, t.proof.LastVar, t.proof.Admit = true, lastVar, p.Limits.Admit
	t.proof.Numbers = slice.Map(plan.Order, Var.Lit)

	// A clause gets its BDD when a step needs it, which keeps the live clauses few.
	t.nodes = make([]kernel.Node, len(p.Terms), len(p.Terms)+len(plan.Steps))
	for i, term := range p.Terms {
		if t.build(term) == kernel.True { // no step takes a tautology
			t.load(i)
		}
	}
	for _, step := range plan.Steps {
		for _, term := range step.Terms {
			t.load(term)
		}
		t.repeat(step)
	}
	t.proof.Collect(t.roots)
}

// load replaces a clause by its BDD, unless that is done. Until then its term is False.
func (t *truthProof) load(term int) {
	if t.nodes[term] == kernel.False {
		t.nodes[term] = t.hold(t.build(t.problem.Terms[term]))
		t.proof.RetractClause(t.nodes[term], proofout.ClauseID(term+1))
	}
}

// hold asserts u for one more term.
func (t *truthProof) hold(u kernel.Node) kernel.Node {
	if u != kernel.True {
		if t.proof.UnitClause(u) == 0 {
			t.proof.Assert(u)
		}
		t.holders[t.proof.UnitClause(u)]++
	}
	return u
}

// release undoes hold, and tells whether u's unit clause must now be deleted.
func (t *truthProof) release(u kernel.Node) (last bool) {
	unit := t.proof.UnitClause(u)
	if t.holders[unit]--; t.holders[unit] > 0 {
		return false
	}
	delete(t.holders, unit)
	return u != kernel.True
}

// replace gives up the operands for the held BDDs s and w, which imply each.
func (t *truthProof) replace(operands [2]kernel.Node, s, w kernel.Node) {
	for _, u := range operands {
		if t.release(u) {
			t.proof.Retract(s, w, u)
		}
	}
}

// repeat takes a step, and adds its result as the last term.
func (t *truthProof) repeat(step Step) {
	u, v := t.operands(step)
	for _, term := range step.Terms {
		t.nodes[term] = kernel.True
	}
	result := len(t.nodes)
	t.nodes = append(t.nodes, kernel.True)
	keep := func(w kernel.Node) kernel.Node {
		t.nodes[result] = w
		t.maybeCollect(func() { t.proof.Collect(t.roots) })
		return t.nodes[result]
	}
	if len(step.Vars) > 0 && !t.problem.Places[step.Vars[0]].Universal() {
		for _, x := range step.Vars {
			u, v = keep(t.exists(u, v, t.level(x))), kernel.True
		}
		return
	}
	w := t.table.And(u, v)
	for _, x := range step.Vars {
		w = t.forall(w, t.level(x))
	}
	t.replace([2]kernel.Node{u, v}, kernel.True, t.hold(w))
	keep(w)
}

// exists replaces u and v by w = ∃x: u ∧ v. It picks a Skolem function f, a
// value of x that satisfies both wherever w holds. Then w and x ↔ f imply u
// and v, and x ↔ f is a mere definition.
func (t *truthProof) exists(u, v kernel.Node, x kernel.Level) kernel.Node {
	k := t.table
	w, _ := k.AndExists(u, v, []kernel.Level{x})
	f := t.skolem(u, v, x, w)
	s := k.Xor(k.Literal(x, false), f)
	t.replace([2]kernel.Node{u, v}, t.hold(s), t.hold(w))
	t.release(s)
	t.proof.Skolemize(s, x, f)
	return w
}

// skolem prefers a small function. The general one is "true if that will do".
func (t *truthProof) skolem(u, v kernel.Node, x kernel.Level, w kernel.Node) kernel.Node {
	k := t.table
	u1, u0 := k.Restrict(u, x, true), k.Restrict(u, x, false)
	if k.And(u1, u0) == kernel.False {
		return u1 // the smaller operand leaves no choice, as a gate's clauses do
	}
	whenTrue := k.And(u1, k.Restrict(v, x, true))
	switch w {
	case whenTrue:
		return kernel.True
	case k.And(u0, k.Restrict(v, x, false)):
		return kernel.False
	}
	return whenTrue
}
