package working

import (
	"math"
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// A search or a pass writes no proof. It keeps its steps in memory, and only those
// that its result rests on are written. So a satisfiable formula costs no step,
// and a refutation only a part of what was learned.

// A Name stands for a clause in hints. The given clauses are named from 0, and the derived ones after them.
type Name uint32

// A Proof takes the steps of a Trace.
type Proof interface {
	// Given returns the id of a clause of the Problem, which count from 0.
	Given(i int) cnf.ClauseID
	// Add writes a RUP step, and must keep neither slice.
	Add(lits []cnf.Lit, hints []cnf.ClauseID) cnf.ClauseID
	// Delete is called after the last use of a step, unless that was in the empty clause.
	Delete(cnf.ClauseID)
}

// A Trace holds the steps that are not yet written. The given clauses have the
// first names, then come the clauses that are written and still live, and then the steps.
type Trace struct {
	// Limit is the memory for steps, in bytes. When that is full they go to Overflow, or if that is nil, are given up.
	Limit    int
	Overflow Proof

	given   int
	written []cnf.ClauseID
	steps   [][]uint32 // each is the number of its literals, the literals, and the hints
	block   []uint32   // the memory that the next steps are cut from
	size    int        // in bytes
}

const (
	blockWords = 1 << 14
	stepBytes  = 24 // besides its words
)

// Recording tells whether all steps so far are kept.
func (t *Trace) Recording() bool { return t.size < t.Limit || t.Overflow != nil }

// Next is the name of the next step.
func (t *Trace) Next() Name { return Name(t.given + len(t.written) + len(t.steps)) }

// Add records a step and names it.
func (t *Trace) Add(lits []Lit, hints []Name) Name {
	if !t.Recording() {
		return 0
	}
	words := 1 + len(lits) + len(hints)
	if words > cap(t.block) {
		t.block = make([]uint32, 0, max(words, min(64+t.size/4, blockWords)))
	}
	step := append(t.block, uint32(len(lits)))
	for _, l := range lits {
		step = append(step, uint32(l))
	}
	for _, n := range hints {
		step = append(step, uint32(n))
	}
	n := t.Next()
	t.steps, t.block = append(t.steps, step), step[words:]
	if t.size += 4*words + stepBytes; !t.Recording() {
		t.steps = nil
	}
	return n
}

// MakeRoom writes what the clauses rest on, and renames them, if the memory is full and there is an Overflow.
func (t *Trace) MakeRoom(clauses *Arena) {
	if t.Overflow == nil || t.size < t.Limit {
		return
	}
	var live []Name
	for c := range clauses.Without(Garbage) {
		live = append(live, clauses.Name(c))
	}
	ids := t.write(t.Overflow, live)
	t.written, t.steps, t.size = nil, nil, 0
	for c := range clauses.Without(Garbage) {
		if n := int(clauses.Name(c)); n >= t.given {
			clauses.Words[c+nameWord] = Lit(t.Next())
			t.written = append(t.written, ids[n-t.given])
		}
	}
}

func hintsOf(step []uint32) []uint32 { return step[1+step[0]:] }

// forever is the last use of a clause that stays.
const forever = math.MaxInt32

// lastUses tells, for each name after the given clauses, by which step it is
// last needed on the way to the roots. Steps count from 1, and 0 is never.
func (t *Trace) lastUses(roots []Name) []int32 {
	last := make([]int32, len(t.written)+len(t.steps))
	use := func(n int, by int32) {
		if n >= t.given && last[n-t.given] == 0 {
			last[n-t.given] = by
		}
	}
	for _, n := range roots {
		use(int(n), forever)
	}
	for i, step := range slices.Backward(t.steps) {
		if last[len(t.written)+i] != 0 {
			for _, n := range hintsOf(step) {
				use(int(n), int32(i+1))
			}
		}
	}
	return last
}

// Write writes the steps that the roots rest on, and deletes all but the roots. It returns the roots' ids.
func (t *Trace) Write(proof Proof, roots ...Name) []cnf.ClauseID {
	ids := t.write(proof, roots)
	return slice.Map(roots, func(n Name) cnf.ClauseID { return ids[int(n)-t.given] })
}

// write returns all ids by name, after the given clauses.
func (t *Trace) write(proof Proof, roots []Name) []cnf.ClauseID {
	last := t.lastUses(roots)
	ids := slice.Grown(t.written, len(last))
	for i, id := range t.written {
		if last[i] == 0 {
			proof.Delete(id)
		}
	}
	var lits []cnf.Lit
	var hints, spent []cnf.ClauseID
	for i, step := range t.steps {
		if last[len(t.written)+i] == 0 {
			continue
		}
		lits, hints, spent = lits[:0], hints[:0], spent[:0]
		for _, l := range step[1 : 1+step[0]] {
			lits = append(lits, Lit(l).Dimacs())
		}
		for _, n := range hintsOf(step) {
			k := int(n) - t.given
			if k < 0 {
				hints = append(hints, proof.Given(int(n)))
			} else if hints = append(hints, ids[k]); last[k] == int32(i+1) {
				spent = append(spent, ids[k])
			}
		}
		if ids[len(t.written)+i] = proof.Add(lits, hints); len(lits) > 0 {
			for _, id := range spent {
				proof.Delete(id)
			}
		}
	}
	return ids
}
