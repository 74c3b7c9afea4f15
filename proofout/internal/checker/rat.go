package checker

import "slices"

// checkRAT checks that every live clause with the pivot's negation, a
// candidate, has a resolvent that follows by unit propagation. The step's
// clause is false and its shared hints are propagated; hints[at:] holds each
// listed candidate's negated id, and then its own hints.
func (c *Checker) checkRAT(pivot lit, hints []int64, at int) *Fault {
	c.listed = c.listed[:0]
	for at < len(hints) {
		id := -hints[at]
		candidate := c.clauses.find(id)
		if candidate == nil {
			return &Fault{Problem: NotLive, At: at}
		}
		// Others list clauses that are no candidates. These need no check, and must not count.
		if lits := c.clauses.literals(candidate); slices.Contains(lits, pivot.not()) {
			if stop, problem := c.checkResolvent(pivot, lits, hints, at+1); problem != 0 {
				return &Fault{Problem: problem, At: stop, Candidate: id}
			}
			c.listed = append(c.listed, id)
		}
		for at++; at < len(hints) && hints[at] > 0; at++ {
		}
	}
	if len(c.listed) > 1 {
		slices.Sort(c.listed)
		c.listed = slices.Compact(c.listed)
	}
	if len(c.listed) == int(c.vars.state[pivot.not()].uses) {
		return nil
	}
	for _, id := range c.clausesWith(pivot.not()) {
		if _, listed := slices.BinarySearch(c.listed, id); listed {
			continue
		}
		if _, problem := c.checkResolvent(pivot, c.clauses.literals(c.clauses.find(id)), nil, 0); problem != 0 {
			return &Fault{Problem: Unlisted, At: at, Candidate: id}
		}
	}
	return nil
}

// checkResolvent makes the rest of the candidate false as well, and follows
// hints[at:] to a conflict. It leaves the assignment as it was.
func (c *Checker) checkResolvent(pivot lit, candidate []lit, hints []int64, at int) (stop int, problem Problem) {
	shared := len(c.trail)
	if c.falsifyRest(pivot, candidate) {
		stop, problem = c.propagate(hints, at)
	}
	for _, l := range c.trail[shared:] {
		c.vars.state[l].falseAt = 0
	}
	c.trail = c.trail[:shared]
	return stop, problem
}

// falsifyRest reports false if the candidate holds whatever the pivot's value:
// another of its literals is true, or it is a tautology.
func (c *Checker) falsifyRest(pivot lit, candidate []lit) bool {
	for _, l := range candidate {
		switch {
		case l == pivot.not():
		case l == pivot || c.isTrue(l):
			return false
		case !c.isFalse(l):
			c.falsify(l)
		}
	}
	return true
}

// occurrences lists for each literal the ids of all live clauses that hold it,
// and some ids that no longer do. Counting the candidates is enough for a
// proof that lists them all; only one that does not pays for this index.
type occurrences map[lit][]int64

// clausesWith returns the ids of the live clauses that hold l, rising.
func (c *Checker) clausesWith(l lit) []int64 {
	if c.index == nil {
		c.index = occurrences{}
		for live := range c.clauses.all() {
			for _, member := range c.clauses.literals(live) {
				c.index[member] = append(c.index[member], live.id)
			}
		}
	}
	c.prune(l)
	return c.index[l]
}

func (c *Checker) indexClause(id int64, lits []lit) {
	for _, l := range lits {
		ids := append(c.index[l], id)
		if c.index[l] = ids; len(ids) > 2*int(c.vars.state[l].uses)+8 {
			c.prune(l)
		}
	}
}

// prune makes the list of l exact.
func (c *Checker) prune(l lit) {
	ids := slices.DeleteFunc(c.index[l], func(id int64) bool {
		found := c.clauses.find(id)
		return found == nil || !slices.Contains(c.clauses.literals(found), l)
	})
	slices.Sort(ids)
	if ids = slices.Compact(ids); len(ids) != int(c.vars.state[l].uses) {
		panic("checker: the index of occurrences disagrees with their count")
	}
	c.index[l] = ids
}
