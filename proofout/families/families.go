// Package families makes the formulas on which BDD provers are tested and
// measured: boards, pigeonholes, parity, Tseitin formulas and random 3-SAT.
//
// Every generator is a function of its arguments alone, and a seed gives the
// same formula on every machine. Boards, Sinz's pigeonhole and the parity
// formulas number their variables and clauses as the published benchmarks do,
// so that the order 1, 2, 3, ... is the paper's BDD order.
package families

import (
	"math/rand/v2"
	"slices"

	"bdds/proofout/cnf"
)

type lit = cnf.Lit

// builder collects a formula. Its zero value is ready to use.
type builder struct {
	cnf.Formula
}

func (b *builder) newVar() lit {
	b.AddVars(1)
	return lit(b.NumVars())
}

func (b *builder) clause(lits ...lit) {
	b.Add(lits)
}

// atMostOne forbids each pair of the literals.
func (b *builder) atMostOne(lits []lit) {
	for j, second := range lits {
		for _, first := range lits[:j] {
			b.clause(-second, -first)
		}
	}
}

func newRandom(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, 0))
}

// RandomSAT returns clauses of three different variables with random signs.
// Near 4.26 clauses a variable, half of such formulas are satisfiable.
func RandomSAT(vars, clauses int, seed uint64) cnf.Formula {
	random := newRandom(seed)
	var b builder
	b.AddVars(vars)
	for range clauses {
		clause := make([]lit, 0, 3)
		for len(clause) < min(3, vars) {
			v := 1 + random.IntN(vars)
			if !slices.Contains(clause, lit(v)) && !slices.Contains(clause, lit(-v)) {
				clause = append(clause, randomSign(random, v))
			}
		}
		b.clause(clause...)
	}
	return b.Formula
}

func randomSign(random *rand.Rand, v int) lit { return cnf.Var(v).Signed(random.IntN(2) == 1) }

// Shuffle returns f with its variables renamed, their signs flipped, and its
// clauses and their literals reordered, all at random.
func Shuffle(f cnf.Formula, seed uint64) cnf.Formula {
	random := newRandom(seed)
	renamed := make([]lit, 1, f.NumVars()+1)
	for _, v := range random.Perm(f.NumVars()) {
		renamed = append(renamed, randomSign(random, v+1))
	}
	var b builder
	b.AddVars(f.NumVars())
	var clause []lit
	for _, k := range random.Perm(f.Len()) {
		clause = clause[:0]
		for _, l := range f.Clause(cnf.ClauseID(k + 1)) {
			if l > 0 {
				clause = append(clause, renamed[l])
			} else {
				clause = append(clause, -renamed[-l])
			}
		}
		random.Shuffle(len(clause), func(i, j int) { clause[i], clause[j] = clause[j], clause[i] })
		b.clause(clause...)
	}
	return b.Formula
}

// Union returns the conjunction of the formulas, each on variables of its own.
func Union(parts ...cnf.Formula) cnf.Formula {
	var b builder
	for _, f := range parts {
		offset := cnf.Var(b.NumVars())
		b.AddVars(f.NumVars())
		for k := range f.Len() {
			clause := slices.Clone(f.Clause(cnf.ClauseID(k + 1)))
			for i, l := range clause {
				clause[i] = (l.Var() + offset).Signed(l > 0)
			}
			b.clause(clause...)
		}
	}
	return b.Formula
}
