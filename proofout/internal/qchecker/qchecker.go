// Package qchecker decides whether the steps of a QPROOF proof hold: the proof
// system of Bryant and Heule, "Dual Proof Generation for Quantified Boolean
// Formulas with a BDD-Based Solver" (CADE 2021). A verdict rests on it and on
// the LRAT checker's clause store, and it imports nothing else from bdds.
//
// Invariants: until a clause is added without a reason, the live clauses are
// true under the prefix if the formula is. Until one is deleted without a
// reason, the formula is true if they are. Every variable in them has a rank.
//
// A proof may put a new variable at any level, so the level is held against
// each use: a blocked clause and an elimination may rest only on variables
// whose values are known when the pivot's is chosen.
package qchecker

import (
	"errors"
	"fmt"
	"slices"

	"bdds/proofout/internal/checker"
)

// Checker holds the prefix and the live clauses. After an error it must not be used again.
type Checker struct {
	Steps   int64 // the clauses that the proof has added
	MaxLive int

	prefix
	clauses *checker.Checker
	last    int64 // the highest id so far

	refuted                    bool
	addedFreely, deletedFreely bool

	lits, other []int64
	sides       [2][]span
}

// New returns a checker for a formula with this many variables. Quantify and
// Assume give it the formula, before any step.
func New(vars int) *Checker {
	return &Checker{
		prefix:  prefix{inputs: int64(vars), placed: map[int64]int64{}, scattered: map[int64]rank{}},
		clauses: checker.New(),
	}
}

// Assume adds a clause of the formula, under the next id.
func (c *Checker) Assume(id int64, lits []int64) {
	c.clauses.Assume(id, lits)
	c.last, c.MaxLive = id, max(c.MaxLive, c.clauses.Live())
	c.refuted = c.refuted || len(lits) == 0 && !c.addedFreely
}

// Refuted reports whether the steps so far show that the formula is false.
func (c *Checker) Refuted() bool { return c.refuted }

// Proved reports whether they show that it is true.
func (c *Checker) Proved() bool { return c.clauses.Live() == 0 && !c.deletedFreely }

// Conclude returns nil if the steps so far decide the formula, and else says why they do not.
func (c *Checker) Conclude() error {
	switch err := c.fix(); {
	case err != nil:
		return err
	case c.Refuted() || c.Proved():
		return nil
	case c.addedFreely:
		return fmt.Errorf("every step holds, but a proof of truth must delete all clauses, and this one leaves %d", c.clauses.Live())
	case c.deletedFreely:
		return errors.New("every step holds, but the proof ends without the empty clause")
	}
	return fmt.Errorf("every step holds, but the proof has no empty clause, and leaves %d of the clauses undeleted", c.clauses.Live())
}

// A BadChain is the error of a clause that does not follow from its hints.
type BadChain struct {
	Clauses     *checker.Checker // as they were at the step
	Fault       *checker.Fault
	ID          int64
	Lits, Hints []int64
}

func (b *BadChain) Error() string {
	return fmt.Sprintf("clause %d does not follow from its hints", b.ID)
}

func (c *Checker) checkChain(id int64, lits, hints []int64) error {
	if fault := c.clauses.Implied(lits, hints); fault != nil {
		return &BadChain{c.clauses, fault, id, lits, hints}
	}
	return nil
}

// admit checks what every new clause must meet.
func (c *Checker) admit(id int64, lits []int64) error {
	if err := c.fix(); err != nil {
		return err
	}
	if id <= c.last {
		return fmt.Errorf("ids must rise, and %d follows %d: is this the formula that the proof was made for?", id, c.last)
	}
	for _, l := range lits {
		if _, known := c.rank(l); !known {
			return fmt.Errorf("variable %d is neither in the formula nor in an `x` line", max(l, -l))
		}
	}
	return nil
}

func (c *Checker) store(id int64, lits []int64) {
	c.Assume(id, lits)
	c.Steps++
}

// read appends the literals of a clause that must be live.
func (c *Checker) read(lits []int64, id int64) ([]int64, error) {
	lits, live := c.clauses.AppendClause(lits, id)
	if !live {
		return lits, fmt.Errorf("clause %d is not live", id)
	}
	return lits, c.fix()
}

var errBothKinds = errors.New("`a` belongs to a proof of truth and `d` to a refutation, and this proof has both")

// Add is the rule `a`, which any proof of truth may use.
func (c *Checker) Add(id int64, lits []int64) error {
	if err := c.admit(id, lits); err != nil {
		return err
	}
	if c.addedFreely = true; c.deletedFreely {
		return errBothKinds
	}
	c.store(id, lits)
	return nil
}

// Delete is the rule `d`, which any refutation may use.
func (c *Checker) Delete(ids []int64) (err error) {
	if c.deletedFreely = true; c.addedFreely {
		return errBothKinds
	}
	for _, id := range ids {
		if !c.clauses.Delete(id) {
			return fmt.Errorf("clause %d is not live", id)
		}
	}
	return c.fix()
}

// AddImplied is the rule `ar`.
func (c *Checker) AddImplied(id int64, lits, hints []int64) error {
	err := c.admit(id, lits)
	if err == nil {
		err = c.checkChain(id, lits, hints)
	}
	if err == nil {
		c.store(id, lits)
	}
	return err
}

// DeleteImplied is the rule `dr`. The clause goes first, so that it cannot be its own hint.
func (c *Checker) DeleteImplied(id int64, hints []int64) (err error) {
	if c.lits, err = c.read(c.lits[:0], id); err != nil {
		return err
	}
	c.clauses.Delete(id)
	return c.checkChain(id, c.lits, hints)
}

// Reduce is the rule `u`, universal reduction.
func (c *Checker) Reduce(id, lit, old int64) (err error) {
	if err := c.admit(id, []int64{lit}); err != nil {
		return err
	}
	if c.lits, err = c.read(c.lits[:0], old); err != nil {
		return err
	}
	own, _ := c.rank(lit)
	if !own.universal() {
		return fmt.Errorf("%d cannot be reduced: it is existential", lit)
	}
	c.lits = slices.DeleteFunc(c.lits, func(l int64) bool { return l == lit })
	for _, l := range c.lits {
		if r, _ := c.rank(l); l == -lit {
			return fmt.Errorf("%d cannot be reduced: clause %d holds %d", lit, old, l)
		} else if r > own && !r.universal() {
			return fmt.Errorf("%d cannot be reduced: clause %d holds the existential %d inside it", lit, old, l)
		}
	}
	c.store(id, c.lits)
	return nil
}
