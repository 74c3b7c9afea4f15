package replay

import (
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/proofout/cnf"
)

// Explain replays the clause with the given number, from 1 to Last.
func (p *Proof) Explain(id cnf.ClauseID) (Replay, error) {
	c, err := p.read(id)
	if err != nil {
		return Replay{}, err
	}
	r := Replay{Step: p.inWords(c)}
	if r.About, err = p.about(c); err != nil || c.rule == ruleInput || c.rule == bddcore.RuleAssert {
		return r, err
	}
	hints := make([]clause, len(c.hints))
	for i, hint := range c.hints {
		if hints[i], err = p.read(max(hint, -hint)); err != nil {
			return r, err
		}
	}
	if c.rule == bddcore.RuleReduce {
		p.reduce(&r, c, hints[0])
		return r, nil
	}
	if c.defining() != "" || c.extends() {
		return r, p.block(&r, c, hints)
	}
	return r, p.propagate(&r, c, hints)
}

// An assignment is the set of literals that are true.
type assignment map[cnf.Lit]bool

func (p *Proof) row(c clause, role string, units assignment) Row {
	row := Row{Step: p.inWords(c), Role: role}
	for _, lit := range c.lits {
		row.Literals = append(row.Literals, Literal{p.literal(lit), units[-lit]})
	}
	return row
}

// propagate does a checker's work on a RUP step, and notes each move.
func (p *Proof) propagate(r *Replay, c clause, hints []clause) error {
	units := assignment{}
	target := p.row(c, "Target", units)
	var assumed []cnf.Lit
	for _, lit := range c.lits {
		units[-lit], assumed = true, append(assumed, -lit)
	}
	target.Gives = p.join(assumed, ", ")
	r.Rows = append(r.Rows, target)

	var split cnf.Lit // the variable of the defining clauses so far
	for _, hint := range hints {
		if hint.defining() != "" {
			split = hint.lits[1].Var().Lit()
		}
		row := p.row(hint, role(c, hint, units[split]), units)
		open := slices.Compact(slices.DeleteFunc(slices.Clone(hint.lits), func(lit cnf.Lit) bool { return units[-lit] }))
		switch len(open) {
		case 0:
			row.Gives, row.Conflict = "conflict", true
			r.Rows = append(r.Rows, row)
			r.Conclusion = "The target cannot be false, so it follows."
			if len(c.lits) == 0 {
				r.Conclusion = "Nothing was supposed, so the clauses themselves contradict each other."
			}
			return nil
		case 1:
			row.Gives, units[open[0]] = p.literal(open[0]), true
			r.Rows = append(r.Rows, row)
		default:
			return fmt.Errorf("step %d does not hold: hint %d gives no unit", c.id, hint.id)
		}
	}
	return fmt.Errorf("step %d does not hold: its hints end without a conflict", c.id)
}

// reduce shows a universal reduction. The old clause has the universal literal first.
func (p *Proof) reduce(r *Replay, c, old clause) {
	dropped := old.lits[0]
	row := p.row(old, "", assignment{-dropped: true})
	row.Gives = r.Clause
	r.Rows = append(r.Rows, row)
	if len(c.lits) == 0 {
		r.Conclusion = fmt.Sprintf("The universal player can make %s false, so the formula is false.", p.literal(dropped))
		return
	}
	r.Conclusion = fmt.Sprintf("%s depends only on variables outside %s. The universal player sees its value, and can then make %s false, so it must hold by itself.",
		r.Clause, p.literal(dropped.Var().Lit()), p.literal(dropped))
}

// block shows that a defining clause is blocked on its first literal:
// each earlier clause with the opposite literal resolves with it to a tautology.
func (p *Proof) block(r *Replay, c clause, opposed []clause) error {
	pivot := c.lits[0]
	r.Blocked = true
	if len(opposed) == 0 {
		r.Conclusion = fmt.Sprintf("It is blocked on %s: the variable is new, and no earlier clause holds %s, so there is no resolvent.",
			p.literal(pivot), p.literal(-pivot))
		return nil
	}
	r.Rows = append(r.Rows, p.row(c, "Target", nil))
	for _, other := range opposed {
		resolvent := slices.Clone(c.lits[1:])
		var clash cnf.Lit
		for _, lit := range other.lits {
			if lit != -pivot && !slices.Contains(resolvent, lit) {
				resolvent = append(resolvent, lit)
			}
			if lit != -pivot && slices.Contains(c.lits, -lit) {
				clash = lit.Var().Lit()
			}
		}
		if clash == 0 {
			return fmt.Errorf("step %d is not blocked: its resolvent with clause %d is no tautology", c.id, other.id)
		}
		row := p.row(other, "", nil)
		row.Gives = fmt.Sprintf("%s (tautology on %s)", p.join(resolvent, " | "), p.literal(clash))
		r.Rows = append(r.Rows, row)
	}
	r.Conclusion = fmt.Sprintf("It is blocked on %s: no other earlier clause holds %s, and each resolvent is a tautology.",
		p.literal(pivot), p.literal(-pivot))
	return nil
}

// Stuck shows how far unit propagation got for a clause that does not follow:
// the target, and each clause that gave a unit.
func (p *Proof) Stuck(propagated []bddcore.Propagated) []Row {
	var target clause
	var assumed []cnf.Lit
	rows, units := []Row{{}}, assignment{}
	for _, unit := range propagated {
		lit := p.numbered(unit.Lit)
		if unit.Reason == 0 {
			target.lits, assumed = append(target.lits, -lit), append(assumed, lit)
		} else {
			reason := p.working(unit.Reason)
			row := p.row(reason, "", units)
			row.Gives = p.literal(lit)
			rows = append(rows, row)
		}
		units[lit] = true
	}
	rows[0] = p.row(target, "Target", nil)
	rows[0].Gives = p.join(assumed, ", ")
	return rows
}
