package qproof

import "bdds/proofout/cnf"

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
