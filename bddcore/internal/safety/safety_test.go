package safety

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/proofout"
	"bdds/proofout/cnf"
)

// randomMachine may have no inputs or no latches, and its gates may have constant or equal operands.
func randomMachine(r *rand.Rand) *aig.Circuit {
	c := &aig.Circuit{Inputs: r.IntN(3), Latches: make([]aig.Latch, r.IntN(7))}
	lit := func() aig.Lit { return aig.Lit(r.IntN(2*c.Vars() + 2)) }
	for range r.IntN(24) {
		c.Gates = append(c.Gates, [2]aig.Lit{lit(), lit()})
	}
	for i := range c.Latches {
		c.Latches[i] = aig.Latch{Next: lit(), Reset: []aig.Lit{aig.False, aig.False, aig.True, aig.Signed(c.Inputs+1+i, true)}[r.IntN(4)]}
	}
	for range max(0, r.IntN(5)-2) {
		c.Constraints = append(c.Constraints, lit())
	}
	b := aig.Extend(*c)
	b.Bad = b.And(lit(), lit(), aig.Lit(r.IntN(2*c.Leaves()+2))|1)
	return &b.Circuit
}

// explore is breadth-first search, with a simulator of its own. It returns the states
// in which the constraints can hold, and the frames of a shortest run to a bad one, or 0.
func explore(c *aig.Circuit) (states map[int]bool, shortest int) {
	states, seen, frontier := map[int]bool{}, map[int]bool{}, []int{}
	for state := range 1 << len(c.Latches) {
		initial := true
		for i, latch := range c.Latches {
			initial = initial && (latch.Reset > 1 || int(latch.Reset) == state>>i&1)
		}
		if seen[state] = initial; initial {
			frontier = append(frontier, state)
		}
	}
	for depth := 1; len(frontier) > 0; depth++ {
		var next []int
		for _, state := range frontier {
			for inputs := range 1 << c.Inputs {
				var value func(aig.Lit) int
				value = func(l aig.Lit) int {
					if v := int(l / 2); v > c.Leaves() {
						return value(c.Gates[v-c.Leaves()-1][0])&value(c.Gates[v-c.Leaves()-1][1]) ^ int(l%2)
					}
					return (state<<c.Inputs|inputs)<<1>>(l/2)&1 ^ int(l%2)
				}
				if slices.ContainsFunc(c.Constraints, func(l aig.Lit) bool { return value(l) == 0 }) {
					continue
				}
				if states[state] = true; value(c.Bad) == 1 && shortest == 0 {
					shortest = depth
				}
				after := 0
				for i, latch := range c.Latches {
					after |= value(latch.Next) << i
				}
				if !seen[after] {
					seen[after], next = true, append(next, after)
				}
			}
		}
		frontier = next
	}
	return states, shortest
}

// verify checks the proof, if there is one.
func verify(t *testing.T, c *aig.Circuit, engines Engines) Result {
	t.Helper()
	checker := proofout.NewChecker()
	m := manager.New(proofout.NewStream(checker), 1<<6)
	result, err := Verify(m, c, nil, engines)
	if err = errors.Join(err, m.Log.Close()); err != nil || checker.Result().Refuted != (result.Run == nil) || (result.Witness == nil) == (result.Run == nil) {
		t.Fatalf("engines %b on %v: %+v, %v", engines, c, result, err)
	}
	return result
}

func TestEachEngineAgreesWithExplicitSearch(t *testing.T) {
	safe, deep := 0, 0
	for seed := range uint64(500) {
		c := randomMachine(rand.New(rand.NewPCG(seed, 0)))
		_, shortest := explore(c)
		for _, engines := range []Engines{Forward, Backward, IC3, All} {
			result := verify(t, c, engines)
			if n := len(result.Run); (n == 0) != (shortest == 0) || n < shortest || n > shortest && engines != IC3 {
				t.Fatalf("seed %d, engines %b: a run of %d frames, and the shortest has %d", seed, engines, n, shortest)
			}
			if w := result.Witness; w != nil {
				if _, bad := explore(w); bad > 0 {
					t.Fatalf("seed %d, engines %b: the witness is bad in frame %d", seed, engines, bad)
				}
			}
		}
		if shortest == 0 {
			safe++
		} else if shortest > 2 {
			deep++
		}
	}
	if safe < 100 || deep < 3 {
		t.Errorf("the machines are too dull: %d are safe, and %d take more than a step", safe, deep)
	}
}

func TestReachableStatesAreThoseOfExplicitSearch(t *testing.T) {
	for seed := range uint64(500) {
		c, m := randomMachine(rand.New(rand.NewPCG(seed, 1))), manager.New(proofout.NewStream(), 1<<6)
		m.Formula.Stated.AddVars(c.Leaves())
		vars := []cnf.Var{0}
		for v := range c.Leaves() {
			vars = append(vars, cnf.Var(v+1))
		}
		root := Reachable(m, c, nil, vars)
		want, _ := explore(c)
		for state := range 1 << len(c.Latches) {
			u := root
			for i := range c.Latches {
				u = m.Table.Restrict(u, m.Order.Level(cnf.Var(c.Inputs+1+i)), state>>i&1 == 1)
			}
			if u > kernel.True || (u == kernel.True) != want[state] {
				t.Fatalf("seed %d: state %b is wrong", seed, state)
			}
		}
	}
}

// twins has two shift registers that are fed the same bits, and is bad if they differ. The
// first order keeps the registers apart, so BDDs have to sift. A bug feeds one of them wrongly.
func twins(n int, bug bool) (c *aig.Circuit, order []int) {
	b := aig.Extend(aig.Circuit{Inputs: 1, Latches: make([]aig.Latch, 2*n)})
	bit := func(register, i int) aig.Lit { return aig.Signed(2+register*n+i, true) }
	for register := range 2 {
		b.Latches[register*n].Next = aig.Signed(1, true)
		for i := 1; i < n; i++ {
			b.Latches[register*n+i].Next = bit(register, i-1)
		}
	}
	if bug {
		b.Latches[0].Next = b.Or(aig.Signed(1, true), b.And(bit(0, n-1), bit(0, n-2).Not()))
	}
	b.Bad = b.Ite(bit(0, n-1), bit(1, n-1).Not(), bit(1, n-1))
	for v := range b.Leaves() {
		order = append(order, v+1)
	}
	return &b.Circuit, order
}

func TestBDDsSiftABadOrderAndProveInTheNewOne(t *testing.T) {
	for _, bug := range []bool{false, true} {
		for _, engines := range []Engines{Forward, Backward} {
			c, order := twins(18, bug)
			checker := proofout.NewChecker()
			m := manager.New(proofout.NewStream(checker), 1<<6)
			m.Limits.Nodes = 100_000 // the first order takes 2^19
			result, err := Verify(m, c, order, engines)
			if err = errors.Join(err, m.Log.Close()); err != nil || (result.Run != nil) != bug || checker.Result().Refuted == bug {
				t.Errorf("bug %v, engines %b: %s, %v", bug, engines, result.Finding, err)
			}
		}
	}
}

func TestTheRaceAlwaysEndsTheSameWay(t *testing.T) {
	c, _ := twins(60, true)
	first := verify(t, c, All)
	for range 3 {
		if again := verify(t, c, All); again.Finding != first.Finding || !reflect.DeepEqual(again.Run, first.Run) {
			t.Fatalf("first %s, then %s", first.Finding, again.Finding)
		}
	}
}

func TestNoFlawedInvariantIsRefuted(t *testing.T) {
	c, _ := twins(2, false)
	b := aig.States(c)
	equal := func(v int) aig.Lit { return b.Ite(aig.Signed(v, true), aig.Signed(v+2, true), aig.Signed(v+2, false)) }
	for flaw, holds := range map[string]aig.Lit{
		"none": b.And(equal(2), equal(3)), "misses the start": aig.False, "can be left": equal(3), "allows a violation": equal(2),
	} {
		m := manager.New(proofout.NewStream(), 1<<6)
		err := halt.Try(func() { prove(m, c, aig.Invariant{Gates: b.Gates, Holds: holds}, nil) })
		if (err == nil) != (flaw == "none") || m.Log.Refuted() != (err == nil) {
			t.Errorf("flaw: %s; error: %v", flaw, err)
		}
	}
}

func TestALimitLeavesTheDepthReached(t *testing.T) {
	c, _ := twins(60, false)
	m := manager.New(proofout.NewStream(), 1<<6)
	m.Limits.Nodes = 20
	result, err := Verify(m, c, nil, All)
	if _, limited := errors.AsType[*manager.LimitError](err); !limited || result.Depth == 0 || result.Witness != nil {
		t.Errorf("%+v, %v", result, err)
	}
}
