// Package checker decides whether the steps of an LRAT proof hold. It is all
// that a verdict rests on, so it imports nothing from the rest of bdds.
//
// Invariants: if the formula is satisfiable, so are the live clauses. No live
// clause repeats a literal. A literal and its negation are never both false.
// Memory follows the live clauses, not the size of ids or variable numbers.
package checker

import "slices"

// Problem is why a step does not hold.
type Problem uint8

// The problems.
const (
	NotLive    Problem = iota + 1 // a hint names no live clause
	NotUnit                       // a hint has several open literals
	NoConflict                    // the hints end without a conflict
	Unlisted                      // a resolution candidate is not accounted for
	IDInUse                       // a live clause has the step's id
)

// Fault locates a step's problem.
type Fault struct {
	Problem   Problem
	At        int   // the index of the hint at which checking stopped
	Candidate int64 // the resolution candidate being checked, or 0
}

// Checker holds the live clauses. Literals are DIMACS numbers other than 0 and
// the least int64, and ids are positive.
type Checker struct {
	vars    variables
	clauses clauses
	ids     idHistory
	index   occurrences // nil until a step needs it

	// A literal is false if its falseAt equals stamp, so that a new stamp
	// undoes all assignments at once.
	stamp  uint32
	trail  []lit          // made false in this step, in order
	short  [shortSize]lit // a short step's literals, padded
	listed []int64
}

// New returns a checker with no clauses.
func New() *Checker { return &Checker{vars: newVariables(), clauses: newClauses()} }

// Expect sets memory aside for a formula of n clauses. Call it before any is added, or not at all.
func (c *Checker) Expect(n int) { c.clauses.formula = make([]clause, 0, n) }

// Assume adds a clause of the formula, under a new id.
func (c *Checker) Assume(id int64, lits []int64) {
	c.negate(lits)
	c.store(id, len(c.trail))
}

// Add checks a step, and adds its clause if it holds. The clause must follow
// by unit propagation along the hints, or be a RAT on its first literal.
func (c *Checker) Add(id int64, lits, hints []int64) *Fault {
	if id <= c.ids.highest && c.clauses.find(id) != nil {
		return &Fault{Problem: IDInUse}
	}
	tautology := c.negate(lits)
	size := len(c.trail)
	if !tautology {
		at, problem := c.propagate(hints, 0)
		if problem == NoConflict && size > 0 {
			if fault := c.checkRAT(c.trail[0], hints, at); fault != nil {
				return fault
			}
		} else if problem != 0 {
			return &Fault{Problem: problem, At: at}
		}
	}
	c.store(id, size)
	return nil
}

// negate begins a step: it makes just the clause's literals false, and leaves
// them in the trail, each once. After a tautology the assignment is not usable.
func (c *Checker) negate(clause []int64) (tautology bool) {
	if c.stamp++; c.stamp == 0 {
		c.vars.unassign()
		c.stamp = 1
	}
	c.trail = slices.Grow(c.trail[:0], len(clause))[:len(clause)]
	c.vars.translate(c.trail, clause)
	state, stamp, size := c.vars.state, c.stamp, uint(0)
	state[padding].falseAt = stamp
	clear(c.short[:])
	for _, l := range c.trail {
		if state[l].falseAt == stamp {
			continue
		}
		if state[l.not()].falseAt == stamp {
			tautology = true
		}
		state[l].falseAt, c.trail[size], c.short[size%shortSize] = stamp, l, l
		size++
	}
	c.trail = c.trail[:size]
	return tautology
}

func (c *Checker) isFalse(l lit) bool { return c.vars.state[l].falseAt == c.stamp }
func (c *Checker) isTrue(l lit) bool  { return c.isFalse(l.not()) }

func (c *Checker) falsify(l lit) {
	c.vars.state[l].falseAt = c.stamp
	c.trail = append(c.trail, l)
}

// propagate follows the positive hints from hints[at] on. It returns where it
// stopped, and no problem if that hint is a conflict.
func (c *Checker) propagate(hints []int64, at int) (int, Problem) {
	state, stamp := c.vars.state, c.stamp
	for ; at < len(hints) && hints[at] > 0; at++ {
		hint := c.clauses.find(hints[at])
		if hint == nil {
			return at, NotLive
		}
		// Which literal is left cannot be predicted, so count without branches.
		// If just one is not false, it is the sum of those that are not.
		var left, unit lit
		if hint.size <= shortSize {
			l := &hint.lits
			n0, n1 := notFalse(state[l[0]], stamp), notFalse(state[l[1]], stamp)
			n2, n3 := notFalse(state[l[2]], stamp), notFalse(state[l[3]], stamp)
			left, unit = n0+n1+n2+n3, n0*l[0]+n1*l[1]+n2*l[2]+n3*l[3]
		} else {
			for _, l := range c.clauses.literals(hint) {
				n := notFalse(state[l], stamp)
				left, unit = left+n, unit+n*l
			}
		}
		switch {
		case left == 0:
			return at, 0
		case left == 1:
			if state[unit.not()].falseAt != stamp {
				c.falsify(unit.not())
			}
		case !slices.ContainsFunc(c.clauses.literals(hint), c.isTrue):
			return at, NotUnit
		}
	}
	return at, NoConflict
}

// notFalse returns 1 or 0.
func notFalse(s litState, stamp uint32) lit {
	if s.falseAt != stamp {
		return 1
	}
	return 0
}

// store adds the clause that negate was given, whose literals begin the trail.
func (c *Checker) store(id int64, size int) {
	added, state := c.clauses.add(id), c.vars.state
	added.size, added.lits = uint32(size), c.short
	if l := &c.short; size <= shortSize {
		// Padding is counted too, which spares a loop. Nobody reads its count.
		state[l[0]].uses++
		state[l[1]].uses++
		state[l[2]].uses++
		state[l[3]].uses++
	} else {
		added.long = c.clauses.addLong(c.trail[:size])
		for _, l := range c.trail[:size] {
			state[l].uses++
		}
	}
	c.ids.add(id)
	if c.index != nil {
		c.indexClause(id, c.trail[:size])
	}
}

// Delete deletes a clause, and reports whether it was live.
func (c *Checker) Delete(id int64) bool {
	gone, state := c.clauses.find(id), c.vars.state
	if gone == nil {
		return false
	}
	if l := &gone.lits; gone.size <= shortSize {
		state[l[0]].uses--
		state[l[1]].uses--
		state[l[2]].uses--
		state[l[3]].uses--
	} else {
		for _, l := range c.clauses.literals(gone) {
			state[l].uses--
		}
		c.clauses.freeLong(gone.long)
	}
	c.clauses.remove(gone)
	return true
}

// Live returns the number of live clauses.
func (c *Checker) Live() int { return c.clauses.live }

// NeverAdded reports that no clause has had the id.
func (c *Checker) NeverAdded(id int64) bool { return !c.ids.mayHave(id) }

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
