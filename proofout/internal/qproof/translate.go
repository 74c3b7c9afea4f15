package qproof

import (
	"fmt"
	"slices"

	"bdds/proofout/cnf"
)

// A Translator turns the steps of a proof log, which are those of LRAT and
// universal reductions, into QPROOF. Ids stay as they are.
//
// Each universal variable gets a level of its own, in the order in which the
// prefix lists them. The formula's levels are odd, and a new variable gets the
// even one just inside the innermost variable of its definition.
type Translator struct {
	out     Rules
	truth   bool
	clauses store
	vars    []varState
	level   int32 // the last that the prefix has used
	last    int64 // the latest id
	stamp   int64

	// The definition that is being read, which must be whole before its variable's level is known.
	defining, firstDefining int64

	released map[int64]int64 // see release
	ids      []int64
}

type varState struct {
	level    int32
	mentions int32 // in the definitions of other variables, for a proof of truth
	mark     int64 // the stamp of the resolvent that holds it, with the literal's sign
}

// NewTranslator starts a proof of truth or a refutation, for a formula with
// this many variables. Quantify and Assume give it the formula, before any step.
func NewTranslator(out Rules, vars int, truth bool) *Translator {
	return &Translator{out: out, truth: truth, vars: make([]varState, vars+1), level: -1, released: map[int64]int64{}}
}

// Quantify gives the next line of the prefix. The first must have the free variables.
func (t *Translator) Quantify(universal bool, vars []int64) error {
	size := max(len(vars), 1)
	if universal {
		size = 1
	}
	for group := range slices.Chunk(vars, size) {
		t.level += 2
		for _, v := range group {
			t.vars[v].level = t.level
		}
		if err := t.out.Place(int64(t.level), group); err != nil {
			return err
		}
	}
	return nil
}

// Assume gives a clause of the formula.
func (t *Translator) Assume(id int64, lits []int64) { t.clauses.add(id, lits, nil, false) }

// Step takes a clause that follows from its hints, or else one of a definition.
// Those stand together, have their variable first, and have no positive hint.
func (t *Translator) Step(id int64, lits, hints []int64) error {
	if len(lits) > 0 && (len(hints) == 0 || hints[0] < 0) {
		return t.define(id, lits, hints)
	}
	err := t.Flush()
	if err == nil {
		hints, err = t.chain(id, hints)
	}
	if err != nil {
		return err
	}
	if t.last = id; t.truth {
		t.clauses.add(id, lits, hints, false)
		return t.out.Add(id, lits)
	}
	t.clauses.add(id, lits, nil, false)
	return t.out.AddImplied(id, lits, hints)
}

// chain leaves out the hints that the conflict does not need: QPROOF resolves
// them from the last to the first, and each must clash with the resolvent so far.
func (t *Translator) chain(id int64, hints []int64) ([]int64, error) {
	t.stamp++
	t.ids = t.ids[:0]
	for _, hint := range slices.Backward(hints) {
		c, live := t.clauses.find(hint)
		if !live {
			return nil, fmt.Errorf("hint %d of step %d is no live clause", hint, id)
		}
		pivot := slices.IndexFunc(c.lits, func(l int64) bool { return t.vars[variable(l)].mark == t.markOf(-l) })
		if pivot < 0 && len(t.ids) > 0 {
			continue
		}
		for _, l := range c.lits {
			t.vars[variable(l)].mark = t.markOf(l)
		}
		if pivot >= 0 {
			t.vars[variable(c.lits[pivot])].mark = 0
		}
		t.ids = append(t.ids, hint)
	}
	slices.Reverse(t.ids)
	return t.ids, nil
}

func (t *Translator) markOf(lit int64) int64 {
	if lit < 0 {
		return -t.stamp
	}
	return t.stamp
}

func (t *Translator) define(id int64, lits, opposed []int64) error {
	if v := variable(lits[0]); v != t.defining {
		if err := t.Flush(); err != nil {
			return err
		}
		t.defining, t.firstDefining = v, id
	}
	t.clauses.add(id, lits, opposed, true)
	t.last = id
	return nil
}

// Flush writes the definition that is being read. It must follow the last step.
func (t *Translator) Flush() error {
	v := t.defining
	if v == 0 {
		return nil
	}
	t.defining = 0
	var level int32
	for id := t.firstDefining; id <= t.last; id++ {
		c, _ := t.clauses.find(id)
		for _, l := range c.lits[1:] {
			other := &t.vars[variable(l)]
			level = max(level, other.level)
			other.mentions++
		}
	}
	var err error
	if lack := int(v) + 1 - len(t.vars); lack > 0 {
		t.vars = append(t.vars, make([]varState, lack)...)
		t.vars[v].level = level + level%2
		err = t.out.Extend(int64(t.vars[v].level), append(t.ids[:0], v))
	}
	for id := t.firstDefining; id <= t.last && err == nil; id++ {
		if c, _ := t.clauses.find(id); t.truth {
			err = t.out.Add(id, c.lits)
		} else {
			err = t.out.AddBlocked(id, c.lits, c.hints)
		}
	}
	return err
}

// Reduce takes a clause that is an older one less a universal literal.
func (t *Translator) Reduce(id int64, lits []int64, old int64) error {
	if err := t.Flush(); err != nil {
		return err
	}
	c, _ := t.clauses.find(old)
	dropped := slices.IndexFunc(c.lits, func(l int64) bool { return !slices.Contains(lits, l) })
	if dropped < 0 {
		return fmt.Errorf("step %d is no reduction of clause %d", id, old)
	}
	lit := c.lits[dropped]
	t.clauses.add(id, lits, nil, false)
	t.last = id
	return t.out.Reduce(id, lit, old)
}

// Delete deletes the n clauses from first on.
func (t *Translator) Delete(first, n int64) error {
	if err := t.Flush(); err != nil {
		return err
	}
	for id := first; id < first+n; id++ {
		if _, live := t.clauses.find(id); !live {
			return fmt.Errorf("the proof deletes clause %d, which is not live", id)
		}
	}
	if t.truth {
		return t.justifyDeletion(first, n)
	}
	t.ids = t.ids[:0]
	for id := first; id < first+n; id++ {
		t.clauses.remove(id)
		t.ids = append(t.ids, id)
	}
	return t.out.Delete(t.ids)
}

// In a proof of truth, adding is free and each deletion needs a reason. The log
// has none with its deletions, so they follow from how a clause came:
//
//   - A lemma goes by the hints that it was added with.
//   - A definition goes by elimination of its variable: all resolvents are tautologies.
//   - An asserted clause, or one of the formula, goes because the latest step subsumes it.

// Assert takes a clause that a proof of truth adds with no reason.
func (t *Translator) Assert(id int64, lits []int64) error {
	if err := t.Flush(); err != nil {
		return err
	}
	t.clauses.add(id, lits, nil, false)
	t.last = id
	return t.out.Add(id, lits)
}

// justifyDeletion takes the newest clause first, whose hints are then still live.
func (t *Translator) justifyDeletion(first, n int64) (err error) {
	for id := first + n - 1; id >= first && err == nil; id-- {
		c, _ := t.clauses.find(id)
		if c.defining {
			if v := variable(c.lits[0]); !t.defines(id-1, v) {
				err = t.release(v, id)
			}
			continue
		}
		if len(c.hints) == 0 && !cnf.IsTautology(c.lits) {
			c.hints = append(t.ids[:0], t.last)
		}
		err = t.out.DeleteImplied(id, c.hints)
		t.clauses.remove(id)
	}
	return err
}

func (t *Translator) defines(id, v int64) bool {
	c, _ := t.clauses.find(id)
	return c.defining && variable(c.lits[0]) == v
}

// release deletes the definition of v, which begins at first. While other
// definitions mention v it waits in t.released, and goes with the last of them.
func (t *Translator) release(v, first int64) error {
	if t.vars[v].mentions > 0 {
		t.released[v] = first
		return nil
	}
	t.ids = t.ids[:0]
	var buf [4]int64
	freed := buf[:0]
	for id := first; t.defines(id, v); id++ {
		c, _ := t.clauses.find(id)
		for _, l := range c.lits[1:] {
			other := &t.vars[variable(l)]
			if other.mentions--; other.mentions == 0 {
				freed = append(freed, variable(l))
			}
		}
		t.clauses.remove(id)
		t.ids = append(t.ids, id)
	}
	err := t.out.Eliminate(v, t.ids, nil)
	for _, other := range freed {
		if first, waits := t.released[other]; waits && err == nil {
			delete(t.released, other)
			err = t.release(other, first)
		}
	}
	return err
}
