package justify

import (
	"math"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// This file has the steps that only quantified formulas need. A refutation adds
// Reduce to the usual ones. A proof of truth runs the other way: a unit clause
// is asserted for free, and retracted once the others imply it. It needs the short form.

// Reduce proves w, which is the proved BDD u with a universal variable set to a
// value. That variable must be inside all others of u.
func (j *Justifier) Reduce(u kernel.Node, level kernel.Level, value bool, w kernel.Node) {
	if j.isProved(w) {
		return
	}
	cases := []valueCase{{literal: j.table.Literal(level, value), v: u, reason: j.UnitClause(u)}}
	j.planCases(cases, w)
	first := j.writeValueCases(cases, w)
	j.beginUnit(proofout.TagReduce, w)
	last := j.log.Last()
	j.log.Hint(last)
	j.endUnit(w)
	j.deleteRange(first, last)
}

// A valueCase is one value of a variable, with a BDD that holds under it.
type valueCase struct {
	literal, v kernel.Node
	reason     proofout.ClauseID // gives v once the literal is true
	lemma      ref               // literal ∧ v → w
	id         proofout.ClauseID // literal → w
}

// planCases plans the lemmas, and defines all their nodes.
func (j *Justifier) planCases(cases []valueCase, w kernel.Node) {
	j.plan.reset(0, math.MaxInt)
	j.define(w)
	for i := range cases {
		c := &cases[i]
		j.define(c.literal)
		j.define(c.v)
		if !trivial(c.literal, c.v, w) {
			// The step assigns the variable before it comes to the lemma, so that cannot be folded.
			c.lemma = j.plan.keepAsStep(j.plan.mustProve(c.literal, c.v, w, false))
		}
	}
}

// writeValueCases writes the lemmas and a step for each case, and returns the number of the first.
func (j *Justifier) writeValueCases(cases []valueCase, w kernel.Node) proofout.ClauseID {
	first := j.writePlan()
	for i := range cases {
		c := &cases[i]
		x, s := j.literalOf(c.literal)
		j.log.Begin(Cofactor)
		j.log.Lit(-x)
		if w != kernel.False {
			j.log.Lit(j.defs[w].lit)
		}
		j.log.Hints()
		if c.v != kernel.True {
			j.log.Hint(c.reason)
		}
		if c.v != kernel.False {
			j.log.Hint(j.defs[c.literal].up(s))
			j.hintLemma(c.lemma)
		}
		c.id = j.log.End()
	}
	return first
}

// literalOf returns the literal that leads from a node to the leaf 1, and its side.
func (j *Justifier) literalOf(u kernel.Node) (proofout.Lit, side) {
	x := j.Numbers[j.table.Level(u)]
	if u1, _ := j.table.Children(u); u1 == kernel.True {
		return x, high
	}
	return -x, low
}

// Assert adds the unit clause of an inner node that has none.
func (j *Justifier) Assert(u kernel.Node) {
	j.cover()
	j.define(u)
	j.beginUnit(proofout.TagAssert, u)
	j.endUnit(u)
}

// Retract deletes the unit clause of w, which the asserted u and v imply.
func (j *Justifier) Retract(u, v, w kernel.Node) {
	j.plan.reset(0, math.MaxInt)
	root := j.plan.mustProve(u, v, w, false)
	first := j.writePlan()
	u, v = normal(u, v)
	j.beginUnit(Restate, w)
	j.hintProved(u)
	j.hintProved(v)
	j.hintLemma(root)
	j.endRetraction(w, first)
}

// endRetraction ends a second copy of w's unit clause. It deletes the first, and then the steps from first on.
func (j *Justifier) endRetraction(w kernel.Node, first proofout.ClauseID) {
	last := j.log.End()
	j.log.Delete(j.defs[w].unit, 1)
	j.edit(w).unit = 0
	j.deleteRange(first, last)
}

// RetractClause deletes a clause of the formula, whose BDD u is asserted: if its
// literals are false, the down clauses lead from u to the leaf 0.
func (j *Justifier) RetractClause(u kernel.Node, id proofout.ClauseID) {
	var lits []proofout.Lit
	hints := []proofout.ClauseID{j.UnitClause(u)}
	for u > kernel.True {
		lit, satisfied := j.literalOf(u)
		lits, hints = append(lits, lit), append(hints, j.defs[u].down(1-satisfied))
		u = j.children(u)[1-satisfied]
	}
	if u == kernel.True { // a tautology needs no reason
		j.log.Delete(id, 1)
		return
	}
	copied := j.Step(Restate, lits, hints)
	j.log.Delete(id, 1)
	j.log.Delete(copied, 1)
}

// Skolemize deletes the unit clause of s, the BDD of x ↔ f, by making that the
// definition of x. No other unit clause may depend on x, and f on no variable inside it.
func (j *Justifier) Skolemize(s kernel.Node, level kernel.Level, f kernel.Node) {
	k, x := j.table, j.Numbers[level]
	cases := []valueCase{{literal: k.Literal(level, true), v: f}, {literal: k.Literal(level, false), v: k.Not(f)}}
	j.planCases(cases, s)
	// ¬f shares the variable of f, so the two clauses resolve to a tautology.
	defined := j.log.Last() + 1
	for i, lit := range []proofout.Lit{-x, x} {
		switch c := &cases[i]; c.v {
		case kernel.True:
		case kernel.False:
			c.reason = j.log.Add(Define, []proofout.Lit{lit}, nil)
		default:
			c.reason = j.log.Add(Define, []proofout.Lit{lit, j.defs[c.v].lit}, nil)
		}
	}
	first := j.writeValueCases(cases, s)
	j.beginUnit(Restate, s)
	j.log.Hint(cases[0].id)
	j.log.Hint(cases[1].id)
	j.endRetraction(s, first)
	j.deleteRange(defined, first-1)
}

func (j *Justifier) children(u kernel.Node) [2]kernel.Node {
	u1, u0 := j.table.Children(u)
	return [2]kernel.Node{high: u1, low: u0}
}
