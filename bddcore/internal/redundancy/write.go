package redundancy

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A writer writes the steps of one plan.
type writer struct {
	*Checker
	f     *working.Formula
	proof *justify.Justifier
	plan  *Plan

	derived cnf.ClauseID // the new clause over the old variables, if it follows
	on      cnf.Lit
	denies  map[cnf.Lit]cnf.ClauseID     // for each literal of the new clause: on → ¬literal
	orElse  cnf.ClauseID                 // on, or the new clause
	clean   map[working.Ref]cnf.ClauseID // for a clause that repeats a literal
	spent   []cnf.ClauseID               // to be deleted at the end
	hints   []cnf.ClauseID
}

// copied is x' = ite(on, σ(x), x). By the sign of a literal l of x, its clauses
// say on ∧ σ(l) → l' and ¬on ∧ l → l'. The first is missing where σ(l) is false.
type copied struct {
	number        cnf.Var
	mapped, stays [2]cnf.ClauseID
}

func sign(lit cnf.Lit) int { return int(working.LitOf(lit) & 1) }

// Write proves a plan, and moves its variables in f. It returns the id of the new
// clause, which the caller adds. Steps up to keep are not deleted.
func (c *Checker) Write(f *working.Formula, proof *justify.Justifier, plan *Plan, keep cnf.ClauseID, spend halt.Meter) cnf.ClauseID {
	w := writer{Checker: c, f: f, proof: proof, plan: plan, clean: map[working.Ref]cnf.ClauseID{}}
	defer func() { proof.Delete(w.spent...) }()
	if len(plan.follows) > 0 {
		if w.derived = proof.Step(justify.Derive, slice.Map(plan.Clause, f.Numbered), slice.Map(plan.follows, w.id)); plan.carried == nil {
			return w.derived
		}
		w.spent = append(w.spent, w.derived)
	}
	defer c.uninstall(plan.Map)
	c.install(plan.Map)
	moved := plan.Moves()
	w.defineOn()
	defer func() {
		for _, v := range moved {
			c.copies[v] = nil
		}
	}()
	numbers := slice.Map(moved, w.defineCopy)
	ids := slice.Map(plan.carried, func(d carried) cnf.ClauseID {
		spend(8 * len(d.lits))
		return w.carryOver(d)
	})
	last := len(ids) - 1
	refs := slice.Map(plan.carried[:last], func(d carried) working.Ref { return d.ref })
	for _, ref := range slices.Concat(refs, plan.Lapsing) {
		if f.ID(ref) > keep {
			w.spent = append(w.spent, f.ID(ref))
		}
	}
	f.Restate(refs, func(i int) cnf.ClauseID { return ids[i] })
	f.Move(moved, numbers)
	return ids[last]
}

// id returns a hint for a clause. Some checkers trip over one that repeats a literal.
func (w *writer) id(ref working.Ref) cnf.ClauseID {
	if !w.repeats[ref] {
		return w.f.ID(ref)
	}
	if w.clean[ref] == 0 {
		lits, _ := working.Distinct(w.f.Lits(ref))
		w.clean[ref] = w.proof.Step(justify.Copy, slice.Map(lits, w.f.Numbered), []cnf.ClauseID{w.f.ID(ref)})
		w.spent = append(w.spent, w.clean[ref])
	}
	return w.clean[ref]
}

func (w *writer) defineOn() {
	on, ids := w.proof.DefineAnd(justify.DefineOn, slice.Map(w.plan.Clause, func(lit cnf.Lit) cnf.Lit { return -w.f.Numbered(lit) }))
	w.f.AddHelper(working.Helper{Number: on.Var()})
	w.on, w.orElse, w.denies, w.spent = on, ids[len(ids)-1], map[cnf.Lit]cnf.ClauseID{}, append(w.spent, ids...)
	for i, lit := range w.plan.Clause {
		w.denies[lit] = ids[i]
	}
}

func (w *writer) defineCopy(v cnf.Var) cnf.Var {
	w.proof.LastVar++
	c := &copied{number: w.proof.LastVar.Var()}
	var opposed []cnf.ClauseID
	define := func(lits ...cnf.Lit) cnf.ClauseID {
		w.spent = append(w.spent, w.proof.Extend(justify.DefineCopy, lits, opposed))
		return w.spent[len(w.spent)-1]
	}
	for _, lit := range []cnf.Lit{-v.Lit(), v.Lit()} {
		first, own := len(w.spent), c.number.Signed(lit > 0)
		if to := w.image(lit); to == True {
			c.mapped[sign(lit)] = define(own, -w.on)
		} else if to != -True {
			c.mapped[sign(lit)] = define(own, -w.on, -w.f.Numbered(to))
		}
		c.stays[sign(lit)] = define(own, w.on, -w.f.Numbered(lit))
		opposed = slice.Map(w.spent[first:], func(id cnf.ClauseID) cnf.ClauseID { return -id })
	}
	w.copies[v] = c
	return c.number
}

// carryOver derives a clause over the copies.
func (w *writer) carryOver(d carried) cnf.ClauseID {
	lits := make([]cnf.Lit, len(d.lits), len(d.lits)+1)
	for i, lit := range d.lits {
		if lits[i] = w.f.Numbered(lit); w.copies[lit.Var()] != nil {
			lits[i] = w.copies[lit.Var()].number.Signed(lit > 0)
		}
	}
	half := w.proof.Step(justify.Mapped, append(lits, -w.on), w.imageHints(d))
	w.spent, w.hints = append(w.spent, half), append(w.hints[:0], half)
	for _, lit := range d.lits {
		if c := w.copies[lit.Var()]; c != nil {
			w.hints = append(w.hints, c.stays[sign(lit)])
		}
	}
	tag, old := justify.Assume, w.orElse
	if d.ref != 0 {
		tag, old = justify.Carry, w.id(d.ref)
	}
	return w.proof.Step(tag, lits, append(w.hints, old))
}

// imageHints lead from a false clause over the copies to its false image, and from there to a conflict.
func (w *writer) imageHints(d carried) []cnf.ClauseID {
	var room [16]cnf.Lit
	denied, hints := room[:0], w.hints[:0]
	defer func() { w.mark(denied, false) }()
	for _, lit := range d.lits {
		if w.copies[lit.Var()] == nil {
			denied, w.isFalse[working.LitOf(lit)] = append(denied, lit), true
		}
	}
	for _, lit := range d.lits {
		switch to := w.image(lit); {
		case to == -True:
		case to == True, w.denied(-to):
			return append(hints, w.copies[lit.Var()].mapped[sign(lit)])
		case !w.denied(to):
			hints = append(hints, w.copies[lit.Var()].mapped[sign(lit)])
			denied, w.isFalse[working.LitOf(to)] = append(denied, to), true
		}
	}
	if d.same != 0 {
		return append(hints, w.id(d.same))
	}
	for _, lit := range d.Denied {
		if w.denied(-lit) {
			return append(hints, w.denies[lit])
		} else if !w.denied(lit) {
			hints = append(hints, w.denies[lit])
		}
	}
	if w.derived != 0 {
		return append(hints, w.derived)
	}
	for _, place := range d.Hints {
		hints = append(hints, w.id(refAt(place)))
	}
	return hints
}
