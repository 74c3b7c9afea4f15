package cdcl

import (
	"math"
	"slices"

	"bdds/proofout"
)

// A search writes no proof. It keeps its steps in memory, and once it has the
// empty clause, Prove writes those that this rests on. So a satisfiable formula
// costs no step, and a refutation only a part of what was learned.

// A Proof takes the steps of a refutation.
type Proof interface {
	// Given returns the id of a clause of the Problem, which count from 0.
	Given(i int) proofout.ClauseID
	// Add writes a RUP step, and must keep neither slice.
	Add(lits []proofout.Lit, hints []proofout.ClauseID) proofout.ClauseID
	// Delete is called after the last use of a step, unless that was in the empty clause.
	Delete(proofout.ClauseID)
}

// Prove writes the refutation, after Solve has found that there is no model.
// If the hints outgrew their memory it searches again, and whenever that is
// full, writes what the clauses of the moment rest on. poll replaces Options.Poll.
func (s *Solver) Prove(proof Proof, poll Poll) {
	if s.trace.recording() {
		s.trace.proof = proof
	} else {
		s.options.Poll = poll
		*s = Solver{problem: s.problem, options: s.options, trace: trace{proof: proof}}
		s.Solve()
	}
	s.trace.write([]name{s.trace.next() - 1})
}

// A trace holds the steps that are not yet written. The given clauses have the
// first names, then come the clauses that are written and still live, and then the steps.
type trace struct {
	given   int
	written []proofout.ClauseID
	steps   [][]uint32 // each is the number of its literals, the literals, and the hints
	block   []uint32   // the memory that the next steps are cut from
	size    int        // in bytes
	limit   int

	proof Proof // nil until Prove
}

const (
	blockWords = 1 << 14
	stepBytes  = 24 // besides its words
)

func (t *trace) start(given, limit int) { t.given, t.limit = given, limit }

func (t *trace) recording() bool { return t.size < t.limit || t.proof != nil }

func (t *trace) next() name { return name(t.given + len(t.written) + len(t.steps)) }

// add records a step and names it. When the memory is full, the trace is given up.
func (t *trace) add(lits []lit, hints []name) name {
	if !t.recording() {
		return 0
	}
	words := 1 + len(lits) + len(hints)
	if words > cap(t.block) {
		t.block = make([]uint32, 0, max(words, blockWords))
	}
	step := append(t.block, uint32(len(lits)))
	for _, l := range lits {
		step = append(step, uint32(l))
	}
	for _, n := range hints {
		step = append(step, uint32(n))
	}
	n := t.next()
	t.steps, t.block = append(t.steps, step), step[words:]
	if t.size += 4*words + stepBytes; !t.recording() {
		t.steps = nil
	}
	return n
}

// makeRoom writes what the clauses rest on, and renames them, if the memory is full and there is a Proof.
func (t *trace) makeRoom(clauses *arena) {
	if t.proof == nil || t.size < t.limit {
		return
	}
	var live []name
	for c := range clauses.without(garbage) {
		live = append(live, clauses.name(c))
	}
	ids := t.write(live)
	t.written, t.steps, t.size = nil, nil, 0
	for c := range clauses.without(garbage) {
		if n := int(clauses.name(c)); n >= t.given {
			clauses.rename(c, t.next())
			t.written = append(t.written, ids[n-t.given])
		}
	}
}

func hintsOf(step []uint32) []uint32 { return step[1+step[0]:] }

// forever is the last use of a clause that stays.
const forever = math.MaxInt32

// lastUses tells, for each name after the given clauses, by which step it is
// last needed on the way to the roots. Steps count from 1, and 0 is never.
func (t *trace) lastUses(roots []name) []int32 {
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

// write writes the steps that the roots rest on, and deletes all but the roots.
// It returns the ids by name, after the given clauses.
func (t *trace) write(roots []name) []proofout.ClauseID {
	last := t.lastUses(roots)
	ids := grown(t.written, len(last))
	for i, id := range t.written {
		if last[i] == 0 {
			t.proof.Delete(id)
		}
	}
	var lits []proofout.Lit
	var hints, spent []proofout.ClauseID
	for i, step := range t.steps {
		if last[len(t.written)+i] == 0 {
			continue
		}
		lits, hints, spent = lits[:0], hints[:0], spent[:0]
		for _, l := range step[1 : 1+step[0]] {
			lits = append(lits, lit(l).dimacs())
		}
		for _, n := range hintsOf(step) {
			k := int(n) - t.given
			if k < 0 {
				hints = append(hints, t.proof.Given(int(n)))
			} else if hints = append(hints, ids[k]); last[k] == int32(i+1) {
				spent = append(spent, ids[k])
			}
		}
		if ids[len(t.written)+i] = t.proof.Add(lits, hints); len(lits) > 0 {
			for _, id := range spent {
				t.proof.Delete(id)
			}
		}
	}
	return ids
}
