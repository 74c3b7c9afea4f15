package bddcore_test

import (
	"math/rand/v2"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

func TestTheShortFormIsShort(t *testing.T) {
	for name, c := range map[string]struct {
		formula  proofout.Formula
		schedule families.Schedule
		most     float64 // of the paper's form
	}{
		"chess":  {families.Mutilated(12).Formula(), families.Mutilated(12).Schedule(), 0.25},
		"pigeon": {families.PigeonSinz(10, 11), families.PigeonSchedule(10, 11), 0.45},
		"parity": {families.Parity(60, true, 1), nil, 0.55},
	} {
		var steps [2]float64
		for i, paper := range []bool{false, true} {
			b := newBench(t, c.formula, paper, 0)
			play(b.Prover, c.schedule)
			if sure(b.Bucket(nil)).Verdict != bddcore.Unsatisfiable {
				t.Fatalf("%s is not refuted", name)
			}
			b.finish()
			steps[i] = float64(b.Stats().Steps)
		}
		if steps[0] > c.most*steps[1] {
			t.Errorf("%s: %v steps, against %v in the paper's form", name, steps[0], steps[1])
		}
	}
}

// Among XORs, the nodes of a lemma are each other's complements in every way.
func TestRandomOperationsOnXORs(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 4))
		f := formulaOf(tableVars)
		var xors [][]bddcore.BDD
		for range 3 + r.IntN(5) {
			vars, odd := r.Perm(tableVars)[:2+r.IntN(3)], r.IntN(2)
			var clauses []bddcore.BDD
			for signs := range 1 << len(vars) {
				var clause []bddcore.Lit
				negated := 0
				for i, v := range vars {
					sign := signs >> i & 1
					clause, negated = append(clause, bddcore.Lit((v+1)*(1-2*sign))), negated+sign
				}
				if negated%2 == odd {
					clauses = append(clauses, bddcore.Input(f.Add(clause)))
				}
			}
			xors = append(xors, clauses)
		}
		w := &walker{bench: newBench(t, f, false, []int{2, 16, 0}[seed%3]), r: r}
		for _, clauses := range xors {
			xor := sure(w.And(clauses...))
			fine(w.Settle())
			w.pool = append(w.pool, tracked{xor, tableOf(w.Prover, xor), true})
		}
		for range 40 {
			w.step()
		}
		for _, x := range w.pool {
			w.compare(x)
		}
		w.finish()
	})
}

// One operand says that variable 1 equals some function of the others.
func TestADefinedVariableIsSubstituted(t *testing.T) {
	forSeeds(t, 200, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 5))
		function, other := formulaTable(someFormula(r)), formulaTable(someFormula(r)).not()
		tables := []truthTable{tabulate(func(row int) bool { return function[row&^1] == holds(1, row) }), other}
		f := formulaOf(tableVars)
		var clauses [2][]bddcore.BDD
		for i, table := range tables {
			for row, value := range table {
				var clause []bddcore.Lit
				for v := range bddcore.Lit(tableVars) {
					clause = append(clause, (v+1)*bddcore.Lit(1-2*(row>>v&1)))
				}
				if !value {
					clauses[i] = append(clauses[i], bddcore.Input(f.Add(clause)))
				}
			}
		}
		b := newBench(t, f, false, []int{2, 16, 0}[seed%3])
		u, v := sure(b.And(clauses[seed%2]...)), sure(b.And(clauses[1-seed%2]...))
		fine(b.Settle())
		w := sure(b.Exists([]bddcore.Var{1}, sure(b.And(u, v))))
		if !b.Proved(w) || tableOf(b.Prover, w) != tables[0].and(other).exists([]bddcore.Var{1}) {
			t.Error("the result is wrong, or not proved")
		}
		b.finish()
	})
}

func TestEliminatingFromXORsMakesNoIntermediateNodes(t *testing.T) {
	b := newBench(t, families.Parity(200, true, 1), false, 0)
	sure(b.Bucket(nil))
	b.finish()
	// Two nodes on a level share four defining clauses, and need five lemmas.
	if s := b.Stats(); s.TotalNodes > int64(s.Steps)/3 {
		t.Errorf("%d nodes were made for %d steps", s.TotalNodes, s.Steps)
	}
}
