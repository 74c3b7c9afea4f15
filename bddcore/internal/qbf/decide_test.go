package qbf

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// On a small formula the first candidate always wins the race, and package
// bddcore's tests compare that one with brute force. The others must agree with it.
func TestAllCandidatesAgree(t *testing.T) {
	limits := Limits{Poll: func() error { return nil }, Hold: func(int) error { return nil }, Reserve: func(int) {}}
	answers := map[bool]int{}
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		const vars = 16
		p := &Problem{Places: make([]Place, vars+1), Gates: map[Var]Var{}, Limits: limits}
		for v := Var(1); v <= vars; v++ {
			p.Places[v] = Place{Block: []int32{0, 1, 2, 2, 3, 4, 4, 4}[r.IntN(8)], Index: int32(v)}
			if v > 1 && r.IntN(4) == 0 {
				p.Gates[v] = Var(1 + r.IntN(int(v-1)))
			}
		}
		for range r.IntN(2 * vars) {
			clause := make([]Lit, 2+r.IntN(3))
			for i := range clause {
				clause[i] = Lit((1 + r.IntN(vars)) * (1 - 2*r.IntN(2)))
			}
			p.Terms = append(p.Terms, Term{Clause: clause})
		}
		p.Order = slices.Sorted(slices.Values(firstAppearance(p, nil)))
		want := Bucket(p, nil).True
		answers[want]++
		for _, c := range candidates(p) {
			plan := runRace(p, nil, []candidate{c})
			if plan.True != want || !slices.Equal(slices.Sorted(slices.Values(plan.Order)), p.Order) {
				t.Fatalf("seed %d, %s: %v in the order %v; want %v", seed, plan.How, plan.True, plan.Order, want)
			}
		}
	}
	if min(answers[true], answers[false]) < 10 {
		t.Errorf("the answers are lopsided: %v", answers)
	}
}
