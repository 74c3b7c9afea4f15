package bddcore_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

func solveQuietly(p *bddcore.Prover) (bddcore.Outcome, error) { return p.Solve(nil) }

// expect runs a strategy, and checks its verdict, its findings, and its proof or model. "" is for a strategy that finds no structure.
func (b *bench) expect(strategy func(*bddcore.Prover) (bddcore.Outcome, error), verdict bddcore.Verdict, finding string) {
	b.t.Helper()
	outcome := sure(strategy(b.Prover))
	if found := strings.Join(outcome.Findings, "; "); outcome.Verdict != verdict || !strings.Contains(found, finding) || finding == "" && found != "" {
		b.t.Errorf("verdict %v by %q; want %v by %q", outcome.Verdict, found, verdict, finding)
	}
	b.finish()
	if verdict != bddcore.Satisfiable {
		return
	}
	f, model := b.Formula(), sure(b.Models(1))[0]
	for id := range bddcore.ClauseID(f.Len()) {
		if !slices.ContainsFunc(f.Clause(id+1), func(lit bddcore.Lit) bool { return model[lit.Var()-1] == lit }) {
			b.t.Fatalf("the model falsifies clause %d", id+1)
		}
	}
}

const sat, unsat = bddcore.Satisfiable, bddcore.Unsatisfiable

func TestScanFindsColumnsInShuffledFormulas(t *testing.T) {
	for _, c := range []struct {
		name    string
		formula proofout.Formula
		verdict bddcore.Verdict
		finding string
		steps   int
	}{
		{"mutilated", families.Mutilated(24).Formula(), unsat, "24 columns", 110_000},
		{"whole", holed(20, 20, false), sat, "20 columns", 70_000},
		{"oblong", holed(40, 8, false, 3, 3, 30, 4), unsat, "columns", 50_000},
		{"holes", holed(20, 24, false, 0, 6, 5, 5, 5, 6, 9, 13, 10, 10, 14, 2), unsat, "columns", 90_000},
		{"balanced holes", holed(16, 16, false, 4, 4, 11, 8), sat, "columns", 50_000},
		{"torus", holed(6, 20, true, 1, 1, 4, 12), unsat, "columns", 50_000},
		{"pigeons", families.PigeonSinz(20, 21), unsat, "21 columns", 70_000},
		{"enough holes", families.PigeonSinz(20, 20), sat, "20 columns", 70_000},
		{"grid", families.TseitinGrid(6, 40, true, 1), unsat, "40 columns", 70_000},
		{"two formulas", families.Union(families.PigeonSinz(8, 8), families.Mutilated(12).Formula()), unsat, "columns", 35_000},
		{"no clauses", formulaOf(3), sat, "0 columns", 1},
		{"an empty clause", formulaOf(1, []bddcore.Lit{1}, nil), unsat, "columns", 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed := range uint64(2) {
				b := newBench(t, families.Shuffle(c.formula, seed), seed == 1 && c.steps < 40_000, 0)
				b.SetLimits(bddcore.Limits{Steps: c.steps})
				b.expect((*bddcore.Prover).Scan, c.verdict, c.finding)
			}
		})
	}
}

// disguised splits f's first clause in two, so that its constraint cannot be recovered.
func disguised(f proofout.Formula) proofout.Formula {
	result := formulaOf(f.NumVars() + 1)
	extra := bddcore.Lit(result.NumVars())
	result.Add(append([]bddcore.Lit{extra}, f.Clause(1)...))
	result.Add(append([]bddcore.Lit{-extra}, f.Clause(1)...))
	for id := bddcore.ClauseID(2); int(id) <= f.Len(); id++ {
		result.Add(f.Clause(id))
	}
	return result
}

// pebbledTree has small treewidth, and neither columns nor constraints. Each
// node of a binary tree has one of two pebbles if its children do; the root has none.
func pebbledTree(nodes bddcore.Lit) proofout.Formula {
	f := formulaOf(2*int(nodes), []bddcore.Lit{-1}, []bddcore.Lit{-1 - nodes})
	for v := bddcore.Lit(1); v <= nodes; v++ {
		if 2*v+1 > nodes {
			f.Add([]bddcore.Lit{v, v + nodes})
			continue
		}
		for _, left := range []bddcore.Lit{2 * v, 2*v + nodes} {
			f.Add([]bddcore.Lit{-left, -(2*v + 1), v, v + nodes})
			f.Add([]bddcore.Lit{-left, -(2*v + 1 + nodes), v, v + nodes})
		}
	}
	return f
}

// wideImplications is a wide formula that unit propagation refutes: each variable
// follows from the one before and a random earlier one, and the last is false.
func wideImplications(vars bddcore.Lit) proofout.Formula {
	r := rand.New(rand.NewPCG(1, 1))
	f := families.RandomSAT(int(vars), 3*int(vars), 1)
	var result proofout.Formula
	result.AddVars(int(vars))
	for id := range bddcore.ClauseID(f.Len()) {
		if clause := f.Clause(id + 1); slices.Max(clause) > 0 {
			result.Add(clause)
		}
	}
	result.Add([]bddcore.Lit{1})
	for v := bddcore.Lit(2); v <= vars; v++ {
		result.Add([]bddcore.Lit{v, 1 - v, bddcore.Lit(-1 - r.IntN(int(v-1)))})
	}
	result.Add([]bddcore.Lit{-vars})
	return result
}

func TestSolveChoosesTheStrategy(t *testing.T) {
	for _, c := range []struct {
		name    string
		formula proofout.Formula
		verdict bddcore.Verdict
		finding string
	}{
		{"parity", families.Parity(200, true, 1), unsat, "396 XOR constraints"},
		{"even parity", families.Parity(200, false, 1), sat, "396 XOR constraints"},
		{"Urquhart", families.Urquhart(4, true, 1), unsat, "XOR constraints"},
		{"Sinz", families.PigeonSinz(20, 21), unsat, "a scan of 21 columns"},
		{"direct", families.PigeonDirect(10, 11), unsat, "prefix variables for 10"},
		{"Sinz with room", families.PigeonSinz(30, 30), sat, "a model, by solving the constraints"},
		{"direct with room", families.PigeonDirect(30, 30), sat, "a model, by solving the constraints"},
		{"torus", holed(16, 16, true, 0, 0, 7, 9), unsat, "exactly-one"},
		{"whole torus", holed(30, 30, true), sat, "900 exactly-one constraints; a model"},
		{"implications", wideImplications(400), unsat, "a search with 0 conflicts"},
		{"tree", pebbledTree(1023), unsat, "min-fill"},
		{"XORs and clauses", disguised(families.Parity(500, true, 1)), unsat, "XOR constraints"},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed := range uint64(2) {
				b := newBench(t, families.Shuffle(c.formula, seed), false, 0)
				b.SetLimits(bddcore.Limits{Steps: 400_000})
				if c.finding == "min-fill" || c.name == "implications" { // which simplifying alone refutes
					b.LeaveOut(bddcore.Simplifying)
				}
				b.expect(solveQuietly, c.verdict, c.finding)
			}
		})
	}
}

func TestStrategiesGoOnFromHalfAScan(t *testing.T) {
	for _, strategy := range []func(*bddcore.Prover) (bddcore.Outcome, error){(*bddcore.Prover).Scan, solveQuietly} {
		for pigeons, verdict := range map[int]bddcore.Verdict{14: sat, 15: unsat} {
			b := newBench(t, families.PigeonSinz(14, pigeons), false, 0)
			b.SetLimits(bddcore.Limits{Steps: 40_000})
			schedule := families.PigeonSchedule(14, pigeons)
			play(b.Prover, schedule[:len(schedule)/2])
			b.expect(strategy, verdict, "columns, with up to 14 variables")
		}
	}
}

func TestSolveRepeats(t *testing.T) {
	var proofs [2]string
	for i := range proofs {
		b := newBench(t, families.RandomSAT(25, 150, 1), false, 0)
		sure(b.Solve(nil))
		proofs[i] = b.finish()
	}
	if proofs[0] != proofs[1] || proofs[0] == "" {
		t.Error("two runs gave different proofs, or none")
	}
}

func TestSolveOnAFormulaThatDoesNotSuit(t *testing.T) {
	hard := families.RandomSAT(300, 1400, 1)

	b := newBench(t, hard, false, 0)
	b.SetLimits(bddcore.Limits{Nodes: 20_000})
	order := b.Order()
	var limit *bddcore.LimitError
	if _, err := b.Solve(nil); !errors.As(err, &limit) || limit.Resource != bddcore.Nodes {
		t.Errorf("got %v; want the limit on nodes", err)
	}
	if b.finish() != "" || !slices.Equal(b.Order(), order) {
		t.Error("the trials left a trace")
	}

	var stop error
	p := bddcore.New(bddcore.Options{Watch: func() error { return stop }})
	p.SetLimits(bddcore.Limits{Nodes: 5_000_000})
	sure(p.AddFormula(hard))
	if _, err := p.Solve(func(note string) { stop = errors.New(note) }); stop == nil || !errors.Is(err, stop) {
		t.Errorf("got %v; want a note, and then the error of Watch", err)
	}
}

func TestAutoOrderSuitsBuckets(t *testing.T) {
	b := newBench(t, families.Shuffle(pebbledTree(1023), 1), false, 0)
	fine(b.Reorder(sure(b.AutoOrder()), nil))
	if b.Closed() {
		t.Error("choosing an order closed the formula")
	}
	b.SetLimits(bddcore.Limits{Steps: 100_000})
	b.expect(func(p *bddcore.Prover) (bddcore.Outcome, error) { return p.Bucket(nil) }, unsat, "")
}

func TestAutoOrderRunsAcrossAScan(t *testing.T) {
	b := newBench(t, families.PigeonSinz(15, 16), false, 0)
	scrambled := b.Order()
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(scrambled), func(i, j int) { scrambled[i], scrambled[j] = scrambled[j], scrambled[i] })
	fine(b.Reorder(scrambled, nil))
	fine(b.Reorder(sure(b.AutoOrder()), nil))
	if largest := play(b.Prover, families.PigeonSchedule(15, 16)); largest != 64 {
		t.Errorf("the largest state has %d nodes; want the paper's 64", largest)
	}
	b.finish()
}

func TestSiftingInMidProof(t *testing.T) {
	const pairs = 9
	f := formulaOf(2*pairs + 1)
	var clauses []bddcore.BDD
	for i := range bddcore.Lit(pairs) {
		clauses = append(clauses, bddcore.Input(f.Add([]bddcore.Lit{2 + i, 2 + pairs + i})))
	}
	b := newBench(t, f, true, 0)
	all := sure(b.And(clauses...))
	before := sure(b.Size(all))
	order := sure(b.SiftedOrder([]bddcore.BDD{all}))
	fine(b.Reorder(order, []bddcore.BDD{all}))
	if after := sure(b.Size(all)); before != 1022 || after != 18 || order[0] != 1 || !b.Proved(all) {
		t.Errorf("from %d to %d nodes in the order %v; want 1022 to 18, with the unused variable in its place", before, after, order)
	}
	b.finish()
}

func TestStrategiesTakeDefinedVariables(t *testing.T) {
	for finding, strategy := range map[string]func(*bddcore.Prover) (bddcore.Outcome, error){"a scan of": (*bddcore.Prover).Scan, "1 XOR constraint": solveQuietly} {
		b := newBench(t, families.Shuffle(pebbledTree(63), 1), true, 0)
		_, clauses, err := b.Define(sure(b.Xor(bddcore.Literal(1), bddcore.Literal(2))), 100)
		fine(err)
		fine(b.Push(clauses...))
		fine(b.Reorder(sure(b.AutoOrder()), nil))
		b.expect(strategy, unsat, finding)
	}
}
