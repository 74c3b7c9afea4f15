package checker

// These are for checkers of other proof systems, which keep their clauses here
// but must not accept a RAT.

// Implied checks that a clause follows by unit propagation along the hints.
func (c *Checker) Implied(lits, hints []int64) *Fault {
	if tautology := c.negate(lits); tautology {
		return nil
	}
	if at, problem := c.propagate(hints, 0); problem != 0 {
		return &Fault{Problem: problem, At: at}
	}
	return nil
}

// Uses counts the live clauses that hold a literal.
func (c *Checker) Uses(literal int64) int {
	var l [1]lit
	c.vars.translate(l[:], []int64{literal})
	return int(c.vars.state[l[0]].uses)
}

// AppendClause appends the literals of a live clause to lits, without repeats.
func (c *Checker) AppendClause(lits []int64, id int64) (_ []int64, live bool) {
	found := c.clauses.find(id)
	if found == nil {
		return lits, false
	}
	for _, l := range c.clauses.literals(found) {
		lits = append(lits, c.vars.number(l))
	}
	return lits, true
}
