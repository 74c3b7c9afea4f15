package sift

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore/internal/halt"
	"bdds/proofout"
)

// A function takes the set of its true variables, variable v as bit v-1.
type function func(assignment uint) bool

// build makes the functions' BDDs from their truth tables.
func build(order []proofout.Var, functions ...function) *Table {
	t := NewTable(order)
	made := make(map[[3]int32]Ref)
	var expand func(f function, depth int, assignment uint) Ref
	expand = func(f function, depth int, assignment uint) Ref {
		if depth == len(order) {
			if f(assignment) {
				return True
			}
			return False
		}
		v := order[depth]
		high, low := expand(f, depth+1, assignment|1<<(v-1)), expand(f, depth+1, assignment)
		if high == low {
			return high
		}
		key := [3]int32{int32(v), int32(high), int32(low)}
		if made[key] == False {
			made[key] = t.Add(v, high, low)
		}
		return made[key]
	}
	for _, f := range functions {
		t.Root(expand(f, 0, 0))
	}
	return t
}

func firstVars(n int) []proofout.Var {
	vars := make([]proofout.Var, n)
	for i := range vars {
		vars[i] = proofout.Var(i + 1)
	}
	return vars
}

func goOn(int) {}

func anyPair(assignment uint) bool { return assignment&(assignment>>9) != 0 }

func TestPairsComeTogether(t *testing.T) {
	table := build(firstVars(18), anyPair)
	before := table.size
	order, after := table.Sift(goOn)
	if before != 1022 || after != 18 || build(order, anyPair).size != 18 {
		t.Errorf("sifting went from %d to %d nodes in the order %v; want 1022 to 18", before, after, order)
	}
}

func TestSizeIsThatOfTheOrderFound(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		vars := firstVars(random.IntN(8))
		functions := make([]function, 1+random.IntN(3))
		for i := range functions {
			values, support, density := make([]bool, 128), random.UintN(128)|random.UintN(128), random.Float64()
			for k := range values {
				values[k] = random.Float64() < density
			}
			functions[i] = func(assignment uint) bool { return values[assignment&support] }
		}
		table := build(vars, functions...)
		before := table.size
		order, after := table.Sift(goOn)
		if !slices.Equal(slices.Sorted(slices.Values(order)), vars) {
			t.Fatalf("seed %d: order %v", seed, order)
		}
		if rebuilt := build(order, functions...).size; after > before || after != rebuilt {
			t.Fatalf("seed %d: from %d to %d nodes, but the order gives %d", seed, before, after, rebuilt)
		}
	}
}

func TestSiftStopsWhenTold(t *testing.T) {
	stop := errors.New("stop")
	if err := halt.Try(func() { build(firstVars(18), anyPair).Sift(func(int) { halt.On(stop) }) }); !errors.Is(err, stop) {
		t.Errorf("got %v; want the error from spend", err)
	}
}
