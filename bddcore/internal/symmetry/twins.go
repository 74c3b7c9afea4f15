package symmetry

import (
	"math/rand/v2"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// Twins are two variables that occur in the same clauses. Where only their XOR matters, to
// negate both is a symmetry. It needs no graph, whose refinement is slow on just such clauses.
type twins [2]cnf.Lit

// findTwins pairs each variable with the last one before it that seems to be in the same clauses.
func findTwins(problem working.Problem, frozen []bool, spend halt.Meter) (found []twins) {
	signatures, random := make([]uint64, problem.Vars+1), rand.NewPCG(1, 1)
	for lits := range problem.Clauses {
		spend(len(lits))
		key := random.Uint64()
		for _, lit := range lits {
			signatures[lit.Var()] += key
		}
	}
	last := map[uint64]cnf.Lit{}
	for v, signature := range signatures {
		if spend(4); signature == 0 || v < len(frozen) && frozen[v] {
			continue
		}
		if before, ok := last[signature]; ok {
			found = append(found, twins{before, cnf.Lit(v)})
		}
		last[signature] = cnf.Lit(v)
	}
	return found
}

// fixTwins takes the first of two twins as true, if negating both is a symmetry. No later pair moves it.
func (b *breaker) fixTwins(candidates []twins) {
	has, with := map[uint64]bool{}, make([][]int, len(b.frozen))
	for i, lits := range b.clauses {
		b.spend(len(lits))
		has[redundancy.Hash(lits)] = true
		for _, lit := range lits {
			with[lit.Var()] = append(with[lit.Var()], i)
		}
	}
	var image []cnf.Lit
	for _, t := range candidates {
		flip := permutation{pair(t[0], -t[0]), pair(t[1], -t[1])}
		if clauses := with[t[0]]; clauses != nil && slices.Equal(clauses, with[t[1]]) && !slices.ContainsFunc(clauses, func(i int) bool {
			b.spend(len(b.clauses[i]))
			image = image[:0]
			for _, lit := range b.clauses[i] {
				image = append(image, flip.of(lit))
			}
			return !has[redundancy.Hash(image)]
		}) {
			b.assume(redundancy.Step{Clause: t[:1], Map: flip})
			b.Fixed, b.Worth = append(b.Fixed, t[0]), b.Worth+1
		}
	}
}
