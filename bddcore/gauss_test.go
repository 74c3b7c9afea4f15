package bddcore_test

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// sparsePigeons lets each pigeon choose among a few holes. With a trap, one
// more pigeon than that chooses among the first holes only.
func sparsePigeons(holes, pigeons, trap int, seed uint64) (f proofout.Formula) {
	r := rand.New(rand.NewPCG(seed, 0))
	inHole := make([][]bddcore.Lit, holes)
	for pigeon := range pigeons {
		choices := append(r.Perm(holes)[:1+r.IntN(3)], pigeon%holes)
		if trap > 0 && pigeon <= trap {
			choices = r.Perm(trap)[:3]
		}
		var clause []bddcore.Lit
		for _, hole := range slices.Compact(slices.Sorted(slices.Values(choices))) {
			f.AddVars(1)
			x := bddcore.Lit(f.NumVars())
			for _, y := range inHole[hole] {
				f.Add([]bddcore.Lit{-x, -y})
			}
			clause, inHole[hole] = append(clause, x), append(inHole[hole], x)
		}
		f.Add(clause)
	}
	return f
}

func holed(rows, columns int, torus bool, holes ...int) proofout.Formula {
	board := families.Board{Rows: rows, Columns: columns, Torus: torus}
	for hole := range slices.Chunk(holes, 2) {
		board.Holes = append(board.Holes, families.Square{Row: hole[0], Column: hole[1]})
	}
	return board.Formula()
}

func TestGaussRefutesByStructure(t *testing.T) {
	for _, c := range []struct {
		formula proofout.Formula
		finding string
	}{
		{families.Parity(100, true, 1), "196 XOR constraints"},
		{families.Urquhart(3, true, 1), "modulo 2"},
		{families.TseitinGrid(6, 9, true, 1), "54 XOR constraints"},
		{families.Mutilated(12).Formula(), "142 exactly-one constraints"},
		{holed(6, 15, false, 2, 2, 3, 7), "88 exactly-one constraints"},
		{holed(8, 10, true, 0, 0, 4, 4), "modulo 3"},
		{holed(7, 9, true), "modulo 2"},
		{holed(12, 12, false, 1, 1, 3, 3, 5, 5, 7, 7, 9, 9, 3, 9), "contradiction"},
		{holed(8, 8, false, 0, 2, 1, 3, 1, 5, 0, 6, 5, 4, 6, 1, 3, 6, 4, 1), "as inequalities"},
		{families.PigeonDirect(8, 9), "8 at-most-one constraints, 9 at-least-one"},
		{families.PigeonDirect(5, 9), "sum of 11 constraints"},
		{families.PigeonSinz(8, 9), "8 at-most-one constraints"},
		{sparsePigeons(20, 21, 0, 1), "as inequalities"},
		{sparsePigeons(40, 30, 6, 1), "as inequalities"},
		{families.Union(families.Parity(30, false, 1), families.RandomSAT(60, 200, 1), families.PigeonSinz(5, 6)), "as inequalities"},
	} {
		for seed := range uint64(2) {
			b := newBench(t, families.Shuffle(c.formula, seed), seed == 1, 16)
			outcome := sure(b.Gauss())
			findings := strings.Join(outcome.Findings, ", ")
			if b.finish(); outcome.Verdict != bddcore.Unsatisfiable || !strings.Contains(findings, c.finding) {
				t.Errorf("verdict %v with %q, want %q", outcome.Verdict, findings, c.finding)
			}
		}
	}
}

func TestGaussStopsAtAnEmptyClause(t *testing.T) {
	f := families.RandomSAT(200, 900, 1)
	f.Add(nil)
	b := newBench(t, f, false, 0)
	b.SetLimits(bddcore.Limits{Nodes: 1000})
	if outcome, err := b.Gauss(); outcome.Verdict != bddcore.Unsatisfiable {
		t.Errorf("verdict %v, error %v", outcome.Verdict, err)
	}
	b.finish()
}

func TestGaussSolvesSatisfiableNeighbours(t *testing.T) {
	for i, f := range []proofout.Formula{
		families.Parity(2000, false, 1),
		families.Urquhart(10, false, 1),
		holed(40, 50, false),
		holed(30, 30, false, 3, 3, 20, 21),
		holed(21, 30, true),
		families.PigeonDirect(30, 30),
		families.PigeonSinz(60, 60),
		sparsePigeons(500, 500, 0, 1),
		families.Union(families.Parity(300, false, 1), families.PigeonSinz(20, 20)),
	} {
		b := newBench(t, families.Shuffle(f, 7), false, 0)
		b.SetLimits(bddcore.Limits{Nodes: 10_000})
		if outcome, err := b.Gauss(); outcome.Verdict != bddcore.Satisfiable || len(sure(b.Models(3))) != 3 {
			t.Errorf("formula %d: verdict %v, error %v, %d models", i, outcome.Verdict, err, len(sure(b.Models(3))))
		}
	}
}

func TestGaussProofsAreShort(t *testing.T) {
	for _, c := range []struct {
		formula proofout.Formula
		most    int
	}{
		{families.Parity(5000, true, 1), 2_400_000},
		{families.Urquhart(20, true, 1), 1_100_000},
		{families.Mutilated(50).Formula(), 1_200_000},
		{families.PigeonDirect(20, 21), 1_300_000},
	} {
		checker := proofout.NewChecker()
		log := proofout.NewStream(checker)
		p := bddcore.New(bddcore.Options{Log: log})
		sure(p.AddFormula(families.Shuffle(c.formula, 1)))
		sure(p.Gauss())
		if fine(log.Close()); !checker.Result().Refuted || int(log.Last()) > c.most {
			t.Errorf("refuted: %v, in %d clauses; want at most %d", checker.Result().Refuted, log.Last(), c.most)
		}
	}
}

// addXOR adds clauses that say that an odd, or an even, number of the variables is true.
func addXOR(f *proofout.Formula, vars []bddcore.Var, odd bool) {
	for negated := range uint(1) << len(vars) {
		if bits.OnesCount(negated)%2 == 1 == odd {
			continue
		}
		var clause []bddcore.Lit
		for i, v := range vars {
			clause = append(clause, v.Lit()*bddcore.Lit(1-2*int(negated>>i&1)))
		}
		f.Add(clause)
	}
}

func distinctVars(r *rand.Rand, n int) (vars []bddcore.Var) {
	for _, v := range r.Perm(tableVars)[:n] {
		vars = append(vars, bddcore.Var(v+1))
	}
	return vars
}

// someConstraints mixes XORs, cliques and clauses that may repeat a variable.
func someConstraints(r *rand.Rand) (f proofout.Formula) {
	f.AddVars(tableVars)
	for range r.IntN(5) {
		addXOR(&f, distinctVars(r, 2+r.IntN(3)), r.IntN(2) == 0)
	}
	for range r.IntN(3) {
		var lits []bddcore.Lit
		for _, v := range distinctVars(r, 2+r.IntN(3)) {
			lit := v.Lit() * bddcore.Lit(1-2*r.IntN(2))
			for _, other := range lits {
				f.Add([]bddcore.Lit{-lit, -other, -lit}[:2+r.IntN(2)])
			}
			lits = append(lits, lit)
		}
		if r.IntN(2) == 0 {
			f.Add(lits)
		}
	}
	for range r.IntN(3) * r.IntN(8) {
		f.Add([]bddcore.Lit{someLit(r), someLit(r), someLit(r)})
	}
	return f
}

func expectModels(t *testing.T, b *bench, outcome bddcore.Outcome) {
	t.Helper()
	want := formulaTable(b.Formula()).count()
	if got := len(sure(b.Models(1000))); got != want || want == 0 && outcome.Verdict != bddcore.Unsatisfiable {
		t.Errorf("verdict %v with %d models, want %d", outcome.Verdict, got, want)
	}
	b.finish()
}

func TestGaussAgreesWithTruthTables(t *testing.T) {
	forSeeds(t, 800, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 1))
		f := someConstraints(r)
		b := newBench(t, f, seed%2 == 0, 4)
		for id := range bddcore.ClauseID(r.IntN(2) * f.Len() / 4) {
			fine(b.Push(sure(b.And(bddcore.Input(2*id+1), bddcore.Input(2*id+2)))))
		}
		fine(b.Reorder(distinctVars(r, 3), nil))
		expectModels(t, b, sure(b.Gauss()))
	})
}

func TestEliminateAgreesWithTruthTables(t *testing.T) {
	forSeeds(t, 500, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 2))
		f := formulaOf(tableVars, []bddcore.Lit{1, -2}, []bddcore.Lit{2, 3})
		var equations []bddcore.Constraint
		for range 1 + r.IntN(7) {
			c, vars := bddcore.Constraint{Modulus: 2, Bound: r.Int64N(2)}, distinctVars(r, 1+r.IntN(4))
			for _, v := range vars {
				c.Terms = append(c.Terms, bddcore.Term{Coefficient: 1, Var: v})
			}
			addXOR(&f, vars, c.Bound == 1)
			equations = append(equations, c)
		}
		b := newBench(t, f, seed%2 == 0, 4)
		next, before := bddcore.ClauseID(3), tabulate(func(int) bool { return true })
		for _, c := range equations {
			var clauses []bddcore.BDD
			for range 1 << (len(c.Terms) - 1) {
				clauses, next = append(clauses, bddcore.Input(next)), next+1
			}
			fine(b.Push(sure(b.Constrain(c, sure(b.And(clauses...))))))
			before = before.and(constraintTable(c))
		}
		internal := slices.DeleteFunc(distinctVars(r, r.IntN(tableVars+1)), func(v bddcore.Var) bool { return v <= 3 })
		fine(b.Eliminate(len(equations), internal))
		after := tabulate(func(int) bool { return true })
		for _, entry := range b.Stack() {
			after = after.and(tableOf(b.Prover, entry))
		}
		if after != before.exists(internal) {
			t.Error("the equations that remain are not the projection")
		}
		if seed%3 == 0 {
			expectModels(t, b, sure(b.Gauss()))
		} else {
			expectModels(t, b, sure(b.Bucket(nil)))
		}
	})
}

func constraintTable(c bddcore.Constraint) truthTable {
	return tabulate(func(row int) bool {
		excess := -c.Bound
		for _, term := range c.Terms {
			if holds(term.Var.Lit(), row) {
				excess += term.Coefficient
			}
		}
		if c.Modulus != 0 {
			excess %= c.Modulus
		}
		return excess == 0 || excess > 0 && c.Relation == bddcore.AtLeast
	})
}

func TestConstrainAgreesWithTruthTables(t *testing.T) {
	forSeeds(t, 300, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 3))
		size := []int64{1, 3, 40}[r.IntN(3)]
		c := bddcore.Constraint{Relation: bddcore.Relation(r.IntN(2)), Bound: r.Int64N(4*size) - 2*size}
		if c.Relation == bddcore.Equal {
			c.Modulus = []int64{0, 0, 1, 2, 6, 23}[r.IntN(6)]
		}
		for range r.IntN(8) {
			c.Terms = append(c.Terms, bddcore.Term{Coefficient: r.Int64N(2*size+1) - size, Var: someLit(r).Var()})
		}
		// The formula rules out the assignments that break c, but perhaps for one.
		want, f, spared := constraintTable(c), formulaOf(tableVars), r.IntN(2<<tableVars)
		var clauses []bddcore.BDD
		for row, allowed := range want {
			var clause []bddcore.Lit
			for v := range tableVars {
				clause = append(clause, bddcore.Lit((v+1)*(1-2*(row>>v&1))))
			}
			if !allowed && row != spared {
				clauses = append(clauses, bddcore.Input(f.Add(clause)))
			}
		}
		b := newBench(t, f, seed%2 == 0, 4)
		fine(b.Reorder(distinctVars(r, tableVars), nil))
		got, err := b.Constrain(c, sure(b.And(clauses...)))
		var counterexample *bddcore.Counterexample
		if follows := spared >= len(want) || want[spared]; follows == errors.As(err, &counterexample) {
			t.Fatalf("%+v follows: %v, and the error is %v", c, follows, err)
		} else if follows && tableOf(b.Prover, got) != want {
			t.Errorf("%+v has the wrong BDD", c)
		}
		b.finish()
	})
}

// The sum has 3^30 partial values, and its BDD three nodes for each bit.
func TestConstraintWithLargeCoefficients(t *testing.T) {
	const width = 30
	for _, relation := range []bddcore.Relation{bddcore.Equal, bddcore.AtLeast} {
		c, f := bddcore.Constraint{Relation: relation}, formulaOf(2*width)
		var clauses []bddcore.BDD
		for i := range bddcore.Var(width) {
			x, y := 2*i+1, 2*i+2
			c.Terms = append(c.Terms, bddcore.Term{Coefficient: 1 << i, Var: x}, bddcore.Term{Coefficient: -1 << i, Var: y})
			clauses = append(clauses, bddcore.Input(f.Add([]bddcore.Lit{x.Lit(), -y.Lit()})), bddcore.Input(f.Add([]bddcore.Lit{-x.Lit(), y.Lit()})))
		}
		b := newBench(t, f, false, 0)
		if size := sure(b.Size(sure(b.Constrain(c, sure(b.And(clauses...)))))); size > 4*width {
			t.Errorf("%d nodes", size)
		}
		b.finish()
	}
}

// By cases, the sum of a chain of XORs would take 2^199 steps.
func TestConstrainOnAChainOfXORs(t *testing.T) {
	const links = 200
	var f proofout.Formula
	c := bddcore.Constraint{Modulus: 2, Terms: []bddcore.Term{{Coefficient: 1, Var: 1}, {Coefficient: 1, Var: 2*links + 1}}}
	for i := range bddcore.Var(links) {
		addXOR(&f, []bddcore.Var{2*i + 1, 2*i + 2, 2*i + 3}, false)
		c.Terms = append(c.Terms, bddcore.Term{Coefficient: 1, Var: 2*i + 2})
	}
	var clauses []bddcore.BDD
	for id := range bddcore.ClauseID(f.Len()) {
		clauses = append(clauses, bddcore.Input(id+1))
	}
	b := newBench(t, f, false, 0)
	sure(b.Constrain(c, sure(b.And(clauses...))))
	if steps := b.Stats().Steps; steps > 200*links {
		t.Errorf("%d steps", steps)
	}
	b.finish()
}

func TestGaussProvesLongXORs(t *testing.T) {
	var f proofout.Formula
	var vars []bddcore.Var
	for v := range bddcore.Var(13) {
		vars = append(vars, v+1)
	}
	addXOR(&f, vars, true)
	addXOR(&f, vars[:5], true)
	addXOR(&f, vars[5:], true)
	b := newBench(t, families.Shuffle(f, 1), false, 0)
	outcome := sure(b.Gauss())
	if b.finish(); fmt.Sprint(outcome.Findings) != "[3 XOR constraints a contradiction in the sum of 3 equations modulo 2]" {
		t.Errorf("found %v", outcome.Findings)
	}
}

func TestEliminateRefusesOtherEntries(t *testing.T) {
	b := newBench(t, formulaOf(2, []bddcore.Lit{1, 2}), false, 0)
	terms := []bddcore.Term{{Coefficient: 1, Var: 1}, {Coefficient: 1, Var: 2}}
	inequality := sure(b.Constrain(bddcore.Constraint{Relation: bddcore.AtLeast, Bound: 1, Terms: terms}, bddcore.Input(1)))
	for i, entry := range []bddcore.BDD{bddcore.Input(1), inequality} {
		fine(b.Push(entry))
		if err := b.Eliminate(1, nil); !errors.Is(err, bddcore.ErrNotEquation) || b.Depth() != i+1 {
			t.Errorf("error %v, depth %d", err, b.Depth())
		}
	}
	if err := b.Eliminate(3, nil); !errors.Is(err, bddcore.ErrEmptyStack) {
		t.Errorf("error %v", err)
	}
}

// Most solutions of the equation break a unit clause, and lead back to a model that is known.
func TestGaussLooksPastRepeatedModels(t *testing.T) {
	const equations = 12
	var f proofout.Formula
	for i := range bddcore.Var(equations) {
		addXOR(&f, []bddcore.Var{3*i + 1, 3*i + 2, 3*i + 3}, false)
		for v := 3*i + 1; v <= 3*i+3; v++ {
			f.Add([]bddcore.Lit{-v.Lit(), 3*equations + 1})
			f.Add([]bddcore.Lit{-v.Lit(), -(3*equations + 1)})
		}
	}
	f.AddVars(2)
	b := newBench(t, f, false, 0)
	if sure(b.Gauss()); len(sure(b.Models(10))) != 8 {
		t.Errorf("%d models, want 8", len(sure(b.Models(10))))
	}
}

// With two holes the pigeons' variables pass for auxiliaries, and one recovered constraint is false by itself.
func TestGaussProvesAContradictoryConstraint(t *testing.T) {
	for seed := range uint64(4) {
		b := newBench(t, families.Shuffle(families.PigeonSinz(2, 200), seed), seed%2 == 0, 0)
		b.SetLimits(bddcore.Limits{Nodes: 10_000})
		if outcome, err := b.Gauss(); outcome.Verdict != bddcore.Unsatisfiable {
			t.Errorf("seed %d: verdict %v, error %v", seed, outcome.Verdict, err)
		}
		b.finish()
	}
}
