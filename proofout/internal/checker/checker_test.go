package checker

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// model is LRAT written down as plainly as can be.
type model map[int64][]int64

// propagate returns the hints from the first negative one on, and 0, NoConflict or a refusal.
func (m model) propagate(isFalse map[int64]bool, hints []int64) ([]int64, Problem) {
	for ; len(hints) > 0 && hints[0] > 0; hints = hints[1:] {
		clause, live := m[hints[0]]
		left := map[int64]bool{}
		for _, l := range clause {
			if !isFalse[l] {
				left[l] = true
			}
		}
		switch {
		case !live:
			return nil, NotLive
		case len(left) == 0:
			return nil, 0
		case slices.ContainsFunc(clause, func(l int64) bool { return isFalse[-l] }):
		case len(left) > 1:
			return nil, NotUnit
		default:
			for l := range left {
				isFalse[-l] = true
			}
		}
	}
	return hints, NoConflict
}

// assume makes the literals false, and reports whether that is possible.
func assume(isFalse map[int64]bool, lits []int64) bool {
	for _, l := range lits {
		if isFalse[-l] {
			return false
		}
		isFalse[l] = true
	}
	return true
}

func (m model) holds(lits, hints []int64) bool {
	isFalse := map[int64]bool{}
	if !assume(isFalse, lits) {
		return true
	}
	hints, problem := m.propagate(isFalse, hints)
	if problem != NoConflict || len(lits) == 0 {
		return problem == 0
	}
	resolves := func(id int64, hints []int64) bool {
		local := maps.Clone(isFalse)
		rest := slices.DeleteFunc(slices.Clone(m[id]), func(l int64) bool { return l == -lits[0] })
		if len(rest) == len(m[id]) || slices.Contains(rest, lits[0]) || !assume(local, rest) {
			return true
		}
		_, problem := m.propagate(local, hints)
		return problem == 0
	}
	for i, hint := range hints {
		if _, live := m[-hint]; hint < 0 && (!live || !resolves(-hint, hints[i+1:])) {
			return false
		}
	}
	for id := range m {
		if !slices.Contains(hints, -id) && !resolves(id, nil) {
			return false
		}
	}
	return true
}

func (m model) satisfiable(vars []int64) bool {
	for bits := range 1 << len(vars) {
		isTrue := func(l int64) bool { return (bits>>slices.Index(vars, max(l, -l))&1 == 1) == (l > 0) }
		falsified := func(clause []int64) bool { return !slices.ContainsFunc(clause, isTrue) }
		if !slices.ContainsFunc(slices.Collect(maps.Values(m)), falsified) {
			return true
		}
	}
	return false
}

func TestRandomStepsAgreeWithTheModelAndKeepSatisfiability(t *testing.T) {
	vars := []int64{1, 2, 3, 1 + 1<<32, 1 << 62, math.MaxInt64}
	ids := []int64{1, 2, 3, 4, 5, 6, 1 + 1<<11, 1 + 1<<32, 2 + 1<<32, math.MaxInt64}
	accepted, refused := 0, 0
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		some := func(from []int64, n int, negativeOneIn int) (picked []int64) {
			for range n {
				x := from[rng.IntN(len(from))]
				if rng.IntN(negativeOneIn) == 0 {
					x = -x
				}
				picked = append(picked, x)
			}
			return picked
		}
		c, m := New(), model{}
		c.stamp = math.MaxUint32 - uint32(rng.IntN(60))
		c.Expect(rng.IntN(7))
		for _, id := range ids[:5] {
			m[id] = some(vars, 1+rng.IntN(3), 2)
			c.Assume(id, m[id])
		}
		satisfiable := m.satisfiable(vars)
		for range 80 {
			id := ids[rng.IntN(len(ids))]
			if _, live := m[id]; live && rng.IntN(4) == 0 {
				if !c.Delete(id) || c.Delete(id) {
					t.Fatalf("seed %d: clause %d was not deleted just once", seed, id)
				}
				delete(m, id)
				continue
			}
			lits := some(vars, rng.IntN(3)+rng.IntN(8)/7*5, 2)
			hints := some(append(slices.Sorted(maps.Keys(m)), id), rng.IntN(5), 3)
			_, taken := m[id]
			want := !taken && m.holds(lits, hints)
			if fault := c.Add(id, lits, hints); (fault == nil) != want {
				t.Fatalf("seed %d: step %v with hints %v on %v gives %+v", seed, lits, hints, m, fault)
			}
			if !want {
				refused++
				continue
			}
			accepted++
			if m[id] = lits; satisfiable && !m.satisfiable(vars) {
				t.Fatalf("seed %d: step %v with hints %v made %v unsatisfiable", seed, lits, hints, m)
			}
		}
	}
	if accepted < 10000 || refused < 10000 {
		t.Errorf("a lopsided test: %d steps accepted, %d refused", accepted, refused)
	}
}

func TestMemoryFollowsLiveClauses(t *testing.T) {
	for _, stride := range []int64{1, 1 << 11, 1 << 32} {
		c := New()
		const steps, keepEvery = 200_000, 200
		for i := int64(1); i <= steps; i++ {
			id := i * stride
			if fault := c.Add(id, []int64{id, -1 - id, 1 << 61, 1<<61 + 1, 1<<61 + 2}[:1+i%2*4], nil); fault != nil {
				t.Fatalf("step %d: %+v", id, fault)
			}
			if i%keepEvery != 0 {
				c.Delete(id)
			}
		}
		if len(c.clauses.ring) > 4096 || len(c.vars.slots) > 4096 || len(c.clauses.long) > 1 {
			t.Errorf("stride %d: %d records and %d slots for %d clauses", stride, len(c.clauses.ring), len(c.vars.slots), c.Live())
		}
		for id := keepEvery * stride; id <= steps*stride; id += keepEvery * stride {
			if lits, _ := c.AppendClause(nil, id); !slices.Equal(lits, []int64{id}) {
				t.Fatalf("clause %d has become %v", id, lits)
			}
			if fault := c.Add(math.MaxInt64, []int64{-id}, nil); fault == nil || fault.Candidate != id {
				t.Fatalf("the negation of the old unit %d gives %+v", id, fault)
			}
		}
	}
}

func TestKeysWithAStrideSpread(t *testing.T) {
	const keys = 1 << 12
	for shift := range 50 {
		b, longest := newBuckets(2*keys), uint32(0)
		for i := range int64(keys) {
			head := b.of(i << shift)
			*head++
			longest = max(longest, *head)
		}
		if longest > 16 {
			t.Errorf("stride 2^%d puts %d keys in one bucket", shift, longest)
		}
	}
}

func TestNeverAdded(t *testing.T) {
	c, added := New(), []int64{2, 3, 4, 9, 10, 7, 20, 5}
	for _, id := range added {
		c.Assume(id, []int64{1})
		c.Delete(id)
	}
	for id := int64(1); id < 25; id++ {
		if c.NeverAdded(id) == slices.Contains(added, id) {
			t.Errorf("NeverAdded(%d) = %v", id, c.NeverAdded(id))
		}
	}
}
