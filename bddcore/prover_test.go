package bddcore_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

func formulaOf(vars int, clauses ...[]bddcore.Lit) (f proofout.Formula) {
	f.AddVars(vars)
	for _, clause := range clauses {
		f.Add(clause)
	}
	return f
}

func literals(from, to bddcore.Lit) (bs []bddcore.BDD) {
	for lit := from; lit <= to; lit++ {
		bs = append(bs, bddcore.Literal(lit))
	}
	return bs
}

// play runs a schedule, and returns the size of the largest quantified state at the bottom of the stack.
func play(p *bddcore.Prover, schedule families.Schedule) (largest int) {
	for _, line := range schedule {
		switch line.Command {
		case 'c':
			for _, id := range line.Args {
				fine(p.Push(bddcore.Input(bddcore.ClauseID(id))))
			}
		case 'a':
			fine(p.Push(sure(p.And(sure(p.Pop(int(line.Args[0]) + 1))...))))
		case 'q':
			var vars []bddcore.Var
			for _, v := range line.Args {
				vars = append(vars, bddcore.Var(v))
			}
			state := sure(p.Exists(vars, sure(p.Pop(1))[0]))
			if fine(p.Push(state)); p.Depth() == 1 {
				largest = max(largest, sure(p.Size(state)))
			}
		}
		if p.Crowded() {
			fine(p.Sweep(bddcore.Scope{}, func(func(bddcore.BDD)) {}))
		}
	}
	return largest
}

func TestScansHaveThePapersSizes(t *testing.T) {
	for _, c := range []struct {
		formula  proofout.Formula
		schedule families.Schedule
		largest  int
	}{
		{families.Mutilated(8).Formula(), families.Mutilated(8).Schedule(), 23},
		{families.Mutilated(20).Formula(), families.Mutilated(20).Schedule(), 119},
		{families.PigeonSinz(6, 7), families.PigeonSchedule(6, 7), 12},
		{families.PigeonSinz(15, 16), families.PigeonSchedule(15, 16), 64},
	} {
		for _, spooled := range []bool{false, true} {
			b := newBench(t, c.formula, spooled, 16)
			largest := play(b.Prover, c.schedule)
			if b.finish(); largest != c.largest || b.Verdict() != bddcore.Unsatisfiable {
				t.Errorf("the largest state has %d nodes, not %d; verdict %v", largest, c.largest, b.Verdict())
			}
		}
	}
}

func TestPigeonProofsAreCubic(t *testing.T) {
	var clauses []float64
	for _, n := range []int{50, 100} {
		checker := proofout.NewChecker()
		log := proofout.NewStream(checker)
		p := bddcore.New(bddcore.Options{Log: log})
		sure(p.AddFormula(families.PigeonSinz(n, n+1)))
		play(p, families.PigeonSchedule(n, n+1))
		if fine(log.Close()); !checker.Result().Refuted {
			t.Fatal("no refutation")
		}
		clauses = append(clauses, float64(checker.Result().Clauses))
	}
	if growth := clauses[1] / clauses[0]; growth > 8.5 {
		t.Errorf("twice the holes take %.2f times the clauses", growth)
	}
}

func TestClauseHasThePapersProof(t *testing.T) {
	b := newBench(t, formulaOf(3, []bddcore.Lit{1, -2, 3}), true, 0)
	fine(b.Close())
	unit := sure(b.log.Step(sure(b.UnitStep(bddcore.Input(1)))))
	var hints []string
	for _, id := range unit.Hints[:len(unit.Hints)-1] {
		hints = append(hints, fmt.Sprint(sure(b.log.Step(id)).Lits))
	}
	// The nodes of c, b and a are 4, 5 and 6: HU(a), LU(a), LU(b), HU(b), HU(c).
	if got, want := strings.Join(hints, ""), "[6 -1][6 1 -5][5 2][5 -2 -4][4 -3]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	b.finish()
}

// Bottom-up, these clauses blow up before the first one, which makes them harmless, is reached.
func TestWrittenOrderIsTheFallback(t *testing.T) {
	const pairs = 40
	f := formulaOf(1+2*pairs, []bddcore.Lit{-1})
	for i := range bddcore.Lit(pairs) {
		f.Add([]bddcore.Lit{1, 2 + i})
	}
	for i := range bddcore.Lit(pairs) {
		f.Add([]bddcore.Lit{2 + i, 2 + pairs + i})
	}
	b := newBench(t, f, false, 0)
	b.SetLimits(bddcore.Limits{Nodes: 100_000})
	all := bddcore.True
	for id := range bddcore.ClauseID(f.Len()) {
		all = sure(b.And(all, bddcore.Input(id+1)))
	}
	if size := sure(b.Size(all)); size != 1+pairs {
		t.Errorf("%d nodes", size)
	}
	b.finish()
}

func TestDroppedConjunctionStillRefutes(t *testing.T) {
	b := newBench(t, formulaOf(1, []bddcore.Lit{1}, []bddcore.Lit{-1}), false, 0)
	sure(b.And(bddcore.Input(1), bddcore.Input(2)))
	fine(b.Sweep(bddcore.Scope{}, func(func(bddcore.BDD)) {}))
	if b.Verdict() != bddcore.Unsatisfiable {
		t.Error("no verdict")
	}
	b.finish()
}

func TestRequireGivesIrredundantPrimesInAnyOrder(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, seed uint64) {
		var texts []string
		for turn := range uint64(2) {
			r := rand.New(rand.NewPCG(seed, 4))
			p := bddcore.New(bddcore.Options{TableSize: 2})
			sure(p.AddVars(tableVars))
			fine(p.Reorder(someVars(rand.New(rand.NewPCG(seed, turn)), tableVars), nil))
			b := bddcore.False
			for range 1 + r.IntN(8) {
				b = sure(p.Xor(b, sure(p.And(bddcore.Literal(someLit(r)), bddcore.Literal(someLit(r))))))
			}
			sure(p.Require(b, 1000))
			f, want := p.Formula(), tableOf(p, b)
			if formulaTable(f) != want {
				t.Fatal("the clauses say something else")
			}
			var clauses [][]bddcore.Lit
			for id := range bddcore.ClauseID(f.Len()) {
				clauses = append(clauses, f.Clause(id+1))
			}
			for i, clause := range clauses {
				if formulaTable(formulaOf(tableVars, slices.Delete(slices.Clone(clauses), i, i+1)...)) == want {
					t.Fatalf("%v is redundant", clause)
				}
				for k := range clause {
					if want.and(clauseTable(slices.Delete(slices.Clone(clause), k, k+1)).not()).count() == 0 {
						t.Fatalf("%v is not prime", clause)
					}
				}
			}
			texts = append(texts, fmt.Sprint(clauses))
		}
		if texts[0] != texts[1] {
			t.Fatalf("two orders give %s and %s", texts[0], texts[1])
		}
	})
}

// Scripts refer to these clauses by number, so this output is fixed for good.
func TestRequireIsStable(t *testing.T) {
	p := bddcore.New(bddcore.Options{})
	sure(p.AddVars(40))
	sure(p.Require(sure(p.Between(1, 1, literals(1, 3))), 99))
	sure(p.Require(sure(p.Between(1, 1, literals(4, 6))), 99))
	sure(p.Require(sure(p.Ite(bddcore.Literal(2), bddcore.Literal(1), bddcore.Literal(3))), 99))
	sure(p.Require(sure(p.Not(sure(p.Or(sure(p.Between(0, 0, literals(1, 3))), sure(p.Between(3, 3, literals(1, 3))))))), 99))
	sure(p.Require(sure(p.Or(sure(p.Between(0, 0, literals(1, 3))), sure(p.Between(3, 3, literals(1, 3))))), 99))
	var got string
	f := p.Formula()
	for id := range bddcore.ClauseID(f.Len()) {
		got += fmt.Sprint(f.Clause(id + 1))
	}
	want := "[1 2 3][-1 -2][-1 -3][-2 -3][4 5 6][-4 -5][-4 -6][-5 -6][1 -2][2 3][1 2 3][-1 -2 -3][1 -3][-1 3][2 -3][-2 3]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if _, err := p.Require(sure(p.Xor(literals(1, 40)...)), 1_000_000); !errors.Is(err, bddcore.ErrTooManyClauses) {
		t.Errorf("the parity of 40 variables gave %v", err)
	}
}

func TestDefinitionsMixWithBDDSteps(t *testing.T) {
	b := newBench(t, formulaOf(2, []bddcore.Lit{1, 2}, []bddcore.Lit{-1, -2}, []bddcore.Lit{1, -2}, []bddcore.Lit{-1, 2}), true, 2)
	differ := sure(b.And(bddcore.Input(1), bddcore.Input(2)))
	fine(b.Settle())
	e, clauses, err := b.Define(sure(b.Xor(literals(1, 2)...)), 99)
	fine(err)
	if back, _ := b.VarNumbered(b.Number(e)); len(clauses) != 4 || b.Number(e) <= 3 || back != e {
		t.Fatalf("%d clauses define variable %d, numbered %d", len(clauses), e, b.Number(e))
	}
	fine(b.Reorder([]bddcore.Var{e}, nil))
	isTrue := sure(b.Prove(bddcore.Literal(e.Lit()), append(clauses, differ)...))
	_, _, err = b.Derive([]bddcore.Lit{-e.Lit(), 1}, nil)
	fine(err)
	isFalse, _, err := b.Derive([]bddcore.Lit{-e.Lit()}, nil)
	fine(err)
	sure(b.And(isTrue, isFalse))
	if fine(b.Settle()); b.Verdict() != bddcore.Unsatisfiable {
		t.Error("no refutation")
	}

	fine(b.Restart())
	if b.Proved(differ) || b.NumVars() != 2 || b.Verdict() != bddcore.Unknown || sure(b.Size(differ)) != 3 {
		t.Error("the restart left something of the proof")
	}
	if sure(b.Bucket(nil)).Verdict != bddcore.Unsatisfiable {
		t.Error("no refutation after the restart")
	}
	b.finish()
}

func TestTakenBackBDDIsRefused(t *testing.T) {
	b := newBench(t, formulaOf(2, []bddcore.Lit{1, 2}), true, 0)
	start := b.Checkpoint()
	later := sure(b.Xor(literals(1, 2)...))
	end := b.Checkpoint()
	b.Restore(start)
	if _, err := b.Size(later); !errors.Is(err, bddcore.ErrGone) {
		t.Errorf("got %v", err)
	}
	if b.Restore(end); sure(b.Size(later)) != 3 {
		t.Error("redo does not bring it back")
	}
}

// All lemmas of the first claim are about one premise node, and those of the second about one each.
func TestLargePlansAreExactWhateverTheirKeys(t *testing.T) {
	const n = 800
	checker := proofout.NewChecker()
	log := proofout.NewStream(checker)
	p := bddcore.New(bddcore.Options{Log: log})
	sure(p.AddFormula(formulaOf(n+1, []bddcore.Lit{n + 1})))
	premise := bddcore.Input(1)
	for _, bound := range []int64{n / 2, n/2 - 1} {
		sum := sure(p.WeightedSum(literals(1, n), slices.Repeat([]int64{1}, n), bddcore.AtLeast, bound))
		goal, before := sure(p.Or(sum, bddcore.Input(1))), log.Last()
		premise = sure(p.Prove(goal, premise))
		if steps, nodes := int(log.Last()-before), sure(p.Size(goal)); !p.Proved(premise) || steps > 6*nodes+10 {
			t.Errorf("%d steps for %d nodes", steps, nodes)
		}
	}
	fine(log.Close())
}

func TestAMillionLevels(t *testing.T) {
	const n = 1_000_000
	var long []bddcore.Lit
	var vars []bddcore.Var
	for lit := range bddcore.Lit(n) {
		long, vars = append(long, lit+1), append(vars, lit.Var()+1)
	}
	checker := proofout.NewChecker()
	log := proofout.NewStream(checker)
	p := bddcore.New(bddcore.Options{Log: log})
	sure(p.AddFormula(formulaOf(n, long, []bddcore.Lit{-n})))
	both := sure(p.And(bddcore.Input(1), bddcore.Input(2)))
	if size := sure(p.Size(both)); size != n {
		t.Errorf("%d nodes", size)
	}
	fine(p.Push(sure(p.Exists(vars[:n/2], both))))
	if sure(p.Bucket(nil)).Verdict != bddcore.Satisfiable {
		t.Error("no model")
	}
	fine(log.Close())
}

func TestUnusedVariablesTakeNoMemory(t *testing.T) {
	const declared = 40_000_000
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	b := newBench(t, formulaOf(declared, []bddcore.Lit{1, 2}, []bddcore.Lit{-1, 2}, []bddcore.Lit{1, -2}, []bddcore.Lit{-1, -2}), false, 0)
	verdict := sure(b.Solve(nil)).Verdict
	b.finish()
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; verdict != bddcore.Unsatisfiable || bytes > declared {
		t.Errorf("verdict %v, after taking %d bytes", verdict, bytes)
	}

	b = newBench(t, formulaOf(500, []bddcore.Lit{1, 2}), false, 0)
	fine(b.Reorder([]bddcore.Var{2}, nil))
	both := sure(b.And(bddcore.Literal(300), bddcore.Literal(1)))
	sure(b.Bucket(nil))
	if order := b.Order(); len(order) != 500 || order[0] != 2 || b.Level(400) != 399 || sure(b.Size(both)) != 2 || len(sure(b.Models(9))[8]) != 500 {
		t.Error("a variable in no clause was lost")
	}
	b.finish()
}

func TestAStrategysOwnVariablesAreNotBlamed(t *testing.T) {
	f := formulaOf(2, []bddcore.Lit{1}, []bddcore.Lit{-1, 2}, []bddcore.Lit{-1, -2})
	b := newBench(t, f, false, 0)
	fine(b.Push(sure(b.Prove(bddcore.True, bddcore.Input(1)))))
	if outcome := sure(b.Bucket(nil)); outcome.Verdict != bddcore.Unknown || outcome.Early != 0 {
		t.Errorf("verdict %v, and variable %d is blamed", outcome.Verdict, outcome.Early)
	}
	b.finish()
}

func TestModelSearchNeedsNoDeepStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	p := bddcore.New(bddcore.Options{})
	sure(p.AddVars(100_000))
	sure(p.AddClause([]bddcore.Lit{1}))
	if sure(p.Bucket(nil)); len(sure(p.Models(2))) != 2 {
		t.Error("no two models")
	}
}
