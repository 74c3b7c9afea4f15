package recovery

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore/internal/working"
	"bdds/proofout"
	"bdds/proofout/families"
)

func findAll(f proofout.Formula) []Constraint {
	ids := make([]working.Ref, f.Len())
	for i := range ids {
		ids[i] = working.Ref(i + 1)
	}
	return Find(ids, (&working.Formula{Stated: f}).Lits, func(int) {})
}

func census(constraints []Constraint) (count [Kinds]int) {
	for _, c := range constraints {
		count[c.Kind]++
	}
	return count
}

func TestFamilies(t *testing.T) {
	for name, test := range map[string]struct {
		formula proofout.Formula
		want    [Kinds]int
	}{
		"parity":         {families.Parity(50, true, 1), [Kinds]int{XOR: 96}},
		"grid":           {families.TseitinGrid(5, 6, true, 1), [Kinds]int{XOR: 26, ExactlyOne: 4}},
		"board":          {families.Mutilated(8).Formula(), [Kinds]int{ExactlyOne: 62}},
		"triangle torus": {families.Board{Rows: 3, Columns: 5, Torus: true}.Formula(), [Kinds]int{ExactlyOne: 15}},
		"direct":         {families.PigeonDirect(9, 10), [Kinds]int{AtMostOne: 9, AtLeastOne: 10}},
		"Sinz":           {families.PigeonSinz(9, 10), [Kinds]int{AtMostOne: 9, AtLeastOne: 10}},
	} {
		for seed := range uint64(5) {
			if got := census(findAll(families.Shuffle(test.formula, seed))); got != test.want {
				t.Errorf("%s, seed %d: found %v, want %v", name, seed, got, test.want)
			}
		}
	}
}

type encoder struct{ proofout.Formula }

func (e *encoder) fresh(n int) (lits []proofout.Lit) {
	for range n {
		e.AddVars(1)
		lits = append(lits, proofout.Lit(e.NumVars()))
	}
	return lits
}

func (e *encoder) add(lits ...proofout.Lit) { e.Add(lits) }

func (e *encoder) pairwise(x []proofout.Lit) {
	for i, a := range x {
		for _, b := range x[:i] {
			e.add(-a, -b)
		}
	}
}

func (e *encoder) sequential(x []proofout.Lit) {
	s := e.fresh(len(x))
	for i := range x {
		e.add(-x[i], s[i])
		if i > 0 {
			e.add(-s[i-1], s[i])
			e.add(-s[i-1], -x[i])
		}
	}
}

func (e *encoder) commander(x []proofout.Lit) {
	if len(x) <= 3 {
		e.pairwise(x)
		return
	}
	var commanders []proofout.Lit
	for part := range slices.Chunk(x, 3) {
		c := e.fresh(1)[0]
		e.pairwise(append(slices.Clone(part), -c))
		commanders = append(commanders, c)
	}
	e.commander(commanders)
}

func (e *encoder) binary(x []proofout.Lit) {
	for k, bit := range e.fresh(bits.Len(uint(len(x) - 1))) {
		for i, a := range x {
			e.add(-a, bit*proofout.Lit(i>>k&1*2-1))
		}
	}
}

func (e *encoder) product(x []proofout.Lit) {
	rows, columns := e.fresh((len(x)+3)/4), e.fresh(4)
	e.pairwise(rows)
	e.pairwise(columns)
	for i, a := range x {
		e.add(-a, rows[i/4])
		e.add(-a, columns[i%4])
	}
}

// Each row and each column of a square has exactly one true variable.
func TestEncodings(t *testing.T) {
	const n = 11
	for name, atMostOne := range map[string]func(*encoder, []proofout.Lit){
		"pairwise": (*encoder).pairwise, "sequential": (*encoder).sequential,
		"commander": (*encoder).commander, "binary": (*encoder).binary, "product": (*encoder).product,
	} {
		var e encoder
		x := e.fresh(n * n)
		for i := range n {
			var column []proofout.Lit
			for j := range n {
				column = append(column, x[j*n+i])
			}
			for _, line := range [][]proofout.Lit{x[i*n : (i+1)*n], column} {
				e.add(line...)
				atMostOne(&e, line)
			}
		}
		for seed := range uint64(5) {
			if got := census(findAll(families.Shuffle(e.Formula, seed))); got != [Kinds]int{ExactlyOne: 2 * n} {
				t.Errorf("%s, seed %d: found %v", name, seed, got)
			}
		}
	}
}

// atLeast adds the direct encoding: a clause for each set of len(x)-k+1 literals.
func (e *encoder) atLeast(k int, x []proofout.Lit) {
	for subset := range uint(1) << len(x) {
		if bits.OnesCount(subset) == len(x)-k+1 {
			e.Add(slices.DeleteFunc(slices.Clone(x), func(l proofout.Lit) bool { return subset>>slices.Index(x, l)&1 == 0 }))
		}
	}
}

// Three sets overlap in a literal each. The second has a bound from both sides, the third two that do not meet.
func TestCardinality(t *testing.T) {
	not := func(lits []proofout.Lit) (negated []proofout.Lit) {
		for _, l := range lits {
			negated = append(negated, -l)
		}
		return negated
	}
	for n := 5; n <= 9; n++ {
		for k := 2; k <= n-3; k++ {
			var e encoder
			x := e.fresh(3 * n)
			second, third := x[n-1:2*n-1], x[2*n-2:3*n-2]
			e.atLeast(k, x[:n])
			e.atLeast(k, second)
			e.atLeast(n-k, not(second))
			e.atLeast(k, third)
			e.atLeast(n-k-1, not(third))
			if got := census(findAll(families.Shuffle(e.Formula, uint64(k)))); got != [Kinds]int{ExactlyK: 1, AtLeastK: 3} {
				t.Errorf("%d of %d: found %v", k, n, got)
			}
		}
	}
}

func TestConstraintsFollowFromTheirClauses(t *testing.T) {
	const vars = 8
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		var f proofout.Formula
		f.AddVars(vars)
		signed := func(v int) proofout.Lit { return proofout.Lit((v + 1) * (2*random.IntN(2) - 1)) }
		for range random.IntN(20) {
			pair := random.Perm(vars)
			f.Add([]proofout.Lit{signed(pair[0]), signed(pair[1])})
		}
		for range random.IntN(3) {
			some := random.Perm(vars)[:1+random.IntN(4)]
			for range 1 + random.IntN(2)*random.IntN(16) {
				var clause []proofout.Lit
				for _, v := range some {
					clause = append(clause, signed(v))
				}
				f.Add(append(clause, clause[0]))
			}
		}
		for range random.IntN(3) {
			var e encoder
			var some []proofout.Lit
			for _, v := range random.Perm(vars)[:4+random.IntN(3)] {
				some = append(some, signed(v))
			}
			e.atLeast(2+random.IntN(2), some)
			for id := range proofout.ClauseID(e.Len()) {
				if random.IntN(20) > 0 {
					f.Add(e.Clause(id + 1))
				}
			}
		}
		listed := map[working.Ref]bool{}
		for _, c := range findAll(f) {
			for _, id := range c.Clauses {
				listed[id] = true
			}
			values := make([]bool, vars+1)
			falsified := func(id working.Ref) bool {
				return !slices.ContainsFunc(f.Clause(proofout.ClauseID(id)), func(l proofout.Lit) bool { return values[l.Var()] == (l > 0) })
			}
			for assignment := range 1 << vars {
				for v := range vars {
					values[v+1] = assignment>>v&1 == 1
				}
				if !c.Row.Holds(values) && !slices.ContainsFunc(c.Clauses, falsified) {
					t.Fatalf("seed %d: %+v does not follow", seed, c)
				}
			}
		}
		if len(listed) != f.Len() {
			t.Fatalf("seed %d: %d of %d clauses are listed", seed, len(listed), f.Len())
		}
	}
}
