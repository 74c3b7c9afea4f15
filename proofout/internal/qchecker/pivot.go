package qchecker

import (
	"fmt"
	"slices"
)

// The two rules in this file change what an existential variable, the pivot, may be.

// pivotRank returns the rank of a literal that must be existential.
func (c *Checker) pivotRank(pivot int64) (rank, error) {
	r, known := c.rank(pivot)
	if !known || r.universal() {
		return 0, fmt.Errorf("%d is no existential variable", max(pivot, -pivot))
	}
	return r, nil
}

// AddBlocked is the rule `ab`. opposed has the negated ids of all clauses with
// the negation of the first literal.
func (c *Checker) AddBlocked(id int64, lits, opposed []int64) error {
	if err := c.admit(id, lits); err != nil {
		return err
	}
	if len(lits) == 0 {
		return fmt.Errorf("clause %d is not blocked: it is empty", id)
	}
	pivot := lits[0]
	own, err := c.pivotRank(pivot)
	if err != nil {
		return err
	}
	c.other = c.other[:0]
	for _, listed := range opposed {
		c.other = append(c.other, max(listed, -listed))
	}
	slices.Sort(c.other)
	found := 0
	for _, partner := range slices.Compact(c.other) {
		if c.lits, err = c.read(c.lits[:0], partner); err != nil {
			return err
		}
		if !slices.Contains(c.lits, -pivot) {
			continue
		}
		found++
		clashes := func(l int64) bool {
			r, _ := c.rank(l)
			return l != pivot && l != -pivot && r <= own && slices.Contains(c.lits, -l)
		}
		if !slices.ContainsFunc(lits, clashes) {
			return fmt.Errorf("clause %d is not blocked on %d: it does not clash with clause %d at or outside the level of %d", id, pivot, partner, pivot)
		}
	}
	if uses := c.clauses.Uses(-pivot); uses != found {
		return fmt.Errorf("clause %d is not blocked on %d: it lists %d of the %d clauses that hold %d", id, pivot, found, uses, -pivot)
	}
	c.store(id, lits)
	return nil
}

// A span is a clause of an elimination, with its literals in Checker.lits.
type span struct {
	id       int64
	from, to int
}

// Eliminate is the rule `dd`, Davis-Putnam elimination. It deletes ids, which
// must be all the clauses on v. Each resolvent that is no tautology must be
// subsumed by one of the live clauses in resolvents.
func (c *Checker) Eliminate(v int64, ids, resolvents []int64) error {
	if err := c.takeClausesOn(v, ids); err != nil {
		return err
	}
	if left := c.clauses.Uses(v) + c.clauses.Uses(-v); left > 0 {
		return fmt.Errorf("%d cannot be eliminated: the list lacks %d of the clauses that hold it", v, left)
	}
	var kept []span
	for _, id := range resolvents {
		from := len(c.lits)
		var err error
		if c.lits, err = c.read(c.lits, id); err != nil {
			return err
		}
		kept = append(kept, span{id, from, len(c.lits)})
	}
	for _, p := range c.sides[0] {
		for _, n := range c.sides[1] {
			if !c.covered(v, c.lits[p.from:p.to], c.lits[n.from:n.to], kept) {
				return fmt.Errorf("%d cannot be eliminated: the resolvent of clauses %d and %d is not listed", v, p.id, n.id)
			}
		}
	}
	return nil
}

// takeClausesOn deletes the clauses, and sorts them into sides by the sign of v.
func (c *Checker) takeClausesOn(v int64, ids []int64) error {
	if err := c.fix(); err != nil {
		return err
	}
	own, err := c.pivotRank(v)
	if err != nil {
		return err
	}
	c.lits, c.sides[0], c.sides[1] = c.lits[:0], c.sides[0][:0], c.sides[1][:0]
	for _, id := range ids {
		from := len(c.lits)
		if c.lits, err = c.read(c.lits, id); err != nil {
			return err
		}
		c.clauses.Delete(id)
		clause := c.lits[from:]
		// An existential variable behind a universal one is as bad as that: it can copy its value.
		for _, l := range clause {
			if r, _ := c.rank(l); r > own {
				return fmt.Errorf("%d cannot be eliminated: clause %d holds %d, which is inside it", v, id, l)
			}
		}
		switch positive, negative := slices.Contains(clause, v), slices.Contains(clause, -v); {
		case positive && negative: // a tautology asks nothing of v
		case positive:
			c.sides[0] = append(c.sides[0], span{id, from, len(c.lits)})
		case negative:
			c.sides[1] = append(c.sides[1], span{id, from, len(c.lits)})
		default:
			return fmt.Errorf("%d cannot be eliminated: clause %d does not hold it", v, id)
		}
	}
	return nil
}

// covered tells whether the resolvent of p and n on v is a tautology, or is subsumed by one of kept.
func (c *Checker) covered(v int64, p, n []int64, kept []span) bool {
	has := func(l int64) bool { return slices.Contains(p, l) || slices.Contains(n, l) }
	clashes := func(l int64) bool { return l != v && l != -v && has(-l) }
	if slices.ContainsFunc(p, clashes) || slices.ContainsFunc(n, clashes) {
		return true
	}
	return slices.ContainsFunc(kept, func(k span) bool {
		return !slices.ContainsFunc(c.lits[k.from:k.to], func(l int64) bool { return !has(l) })
	})
}
