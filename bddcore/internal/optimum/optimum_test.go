package optimum

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"bdds/proofout/cnf"
	"bdds/proofout/pb"
)

// On a small formula the search always ends, so nothing else comes to the buckets.
func TestBucketsAndTheSearchFindTheSameOptimum(t *testing.T) {
	for seed := range uint64(300) {
		r, vars := rand.New(rand.NewPCG(seed, 0)), 1+int(seed%14)
		lit := func() cnf.Lit { return cnf.Var(1 + r.IntN(vars)).Signed(r.IntN(2) == 0) }
		f, objective := cnf.Flat(vars, nil, nil), pb.Objective{Maximize: seed%2 == 0}
		for range 2 * vars {
			f.Add([]cnf.Lit{lit(), lit(), lit()}[r.IntN(2):])
			objective.Terms = append(objective.Terms, pb.Term{Coef: big.NewInt(r.Int64N(19) - 9), Lit: lit()})
		}
		task := Task{Objective: objective, Better: func([]cnf.Lit, *big.Int) error { return nil }}
		searched := optimizer{Task: task, formula: f, costs: objective.Costs(), poll: func() error { return nil }}
		eliminated := searched
		if eliminated.buckets(firstPatience); !searched.search(firstPatience) || searched.value.String() != eliminated.value.String() {
			t.Errorf("seed %d: the search finds %v, and the buckets %v", seed, searched.value, eliminated.value)
		}
	}
}
