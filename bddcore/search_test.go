package bddcore_test

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// addAtLeast adds the direct encoding: a clause for each set of len(lits)-k+1 literals.
func addAtLeast(f *proofout.Formula, k int, lits []bddcore.Lit, sign bddcore.Lit) {
	for subset := range uint(1) << len(lits) {
		if bits.OnesCount(subset) != len(lits)-k+1 {
			continue
		}
		var clause []bddcore.Lit
		for i, lit := range lits {
			if subset>>i&1 == 1 {
				clause = append(clause, sign*lit)
			}
		}
		f.Add(clause)
	}
}

// twoPartitions cuts the same variables into n sets of a size, in two random
// ways. At most k of each first set are true, and at least k of each second
// one, but for one that wants more.
func twoPartitions(n, size, k, more int, seed uint64) (f proofout.Formula) {
	lits := make([]bddcore.Lit, n*size)
	for i := range lits {
		lits[i] = bddcore.Lit(i + 1)
	}
	for set := range slices.Chunk(lits, size) {
		addAtLeast(&f, size-k, set, -1)
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(lits), func(i, j int) { lits[i], lits[j] = lits[j], lits[i] })
	for set := range slices.Chunk(lits, size) {
		addAtLeast(&f, k+more, set, 1)
		more = 0
	}
	return f
}

// evenColouring makes half of each vertex's edges true, on a ring in which a
// vertex has reach neighbours on each side. That needs an even number of edges.
func evenColouring(vertices, reach int) (f proofout.Formula) {
	edges := make([][]bddcore.Lit, vertices)
	for e := range vertices * reach {
		for _, v := range []int{e / reach, (e/reach + 1 + e%reach) % vertices} {
			edges[v] = append(edges[v], bddcore.Lit(e+1))
		}
	}
	for _, lits := range edges {
		addAtLeast(&f, reach, lits, 1)
		addAtLeast(&f, reach, lits, -1)
	}
	return f
}

func TestGaussCountsToK(t *testing.T) {
	for _, c := range []struct {
		formula proofout.Formula
		verdict bddcore.Verdict
		finding string
	}{
		{twoPartitions(20, 5, 2, 1, 1), unsat, "40 at-least-k constraints; a contradiction"},
		{twoPartitions(20, 5, 2, 0, 1), sat, "40 at-least-k constraints; a model"},
		{twoPartitions(8, 7, 3, 1, 2), unsat, "16 at-least-k constraints; a contradiction"},
		{twoPartitions(8, 7, 3, 0, 2), sat, "16 at-least-k constraints; a model"},
		{evenColouring(31, 3), unsat, "31 exactly-k constraints; a contradiction"},
		{evenColouring(30, 3), sat, "30 exactly-k constraints; a model"},
		{evenColouring(31, 2), sat, "31 exactly-k constraints; a model"},
	} {
		for seed := range uint64(2) {
			b := newBench(t, families.Shuffle(c.formula, seed), false, 0)
			b.SetLimits(bddcore.Limits{Steps: 200_000})
			b.expect((*bddcore.Prover).Gauss, c.verdict, c.finding)
		}
	}
}

// eitherOr joins two formulas by a new variable, so that it is satisfiable if
// one of them is. Of the first it relaxes only one clause, and leaves its XORs.
func eitherOr(parity, other proofout.Formula) proofout.Formula {
	both := families.Union(parity, other)
	f := formulaOf(both.NumVars() + 1)
	choice := bddcore.Lit(f.NumVars())
	for id := bddcore.ClauseID(1); int(id) <= both.Len(); id++ {
		switch clause := slices.Clone(both.Clause(id)); {
		case id == 1:
			f.Add(append(clause, choice))
		case int(id) > parity.Len():
			f.Add(append(clause, -choice))
		default:
			f.Add(clause)
		}
	}
	return f
}

// The search cannot do the parity, and BDDs cannot do the random clauses.
func TestSearchFinishesWhatGaussLeaves(t *testing.T) {
	for clauses, verdict := range map[int]bddcore.Verdict{380: sat, 560: unsat} {
		f := families.Shuffle(eitherOr(families.Parity(80, true, 1), families.RandomSAT(100, clauses, 1)), 1)
		for _, strategy := range []func(*bddcore.Prover) (bddcore.Outcome, error){(*bddcore.Prover).Gauss, solveQuietly} {
			b := newBench(t, f, false, 0)
			b.SetLimits(bddcore.Limits{Steps: 50_000})
			b.expect(strategy, verdict, "XOR constraints")
		}
	}
}

// A stack of a few dozen nodes, over a formula that takes some thousand conflicts, and with it every kind of upkeep.
func TestSearchTakesTheStackAlong(t *testing.T) {
	for seed, verdict := range []bddcore.Verdict{unsat, sat} {
		b := newBench(t, families.RandomSAT(140, []int{620, 560}[seed], 3), seed == 1, 0)
		_, defining, err := b.Define(sure(b.Xor(bddcore.Literal(1), bddcore.Literal(2))), 10)
		fine(err)
		fine(b.Push(defining...))
		for id := bddcore.ClauseID(1); id < 200; id += 2 {
			fine(b.Push(sure(b.And(bddcore.Input(id), bddcore.Input(id+1)))))
		}
		b.expect((*bddcore.Prover).Search, verdict, "a search with")
	}
}

func TestSearchRestsOnlyOnWhatItNeeds(t *testing.T) {
	core := families.PigeonDirect(3, 4)
	b := newBench(t, families.Union(core, families.RandomSAT(50, 100, 1)), true, 0)
	start := b.Checkpoint()
	sure(b.Search())
	if d := b.Refutation(); d.Op != bddcore.OpSearch || len(d.Clauses) != core.Len() || int(slices.Max(d.Clauses)) != core.Len() {
		t.Errorf("the refutation is %+v", d)
	}
	if b.Restore(start); b.Verdict() != bddcore.Unknown || b.Stats().Steps != 0 {
		t.Errorf("after an undo the verdict is %v, with %d steps", b.Verdict(), b.Stats().Steps)
	}
	b.expect((*bddcore.Prover).Search, unsat, "a search")
}

func TestTheRaceIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var runs [2]string
	for i := range runs {
		runtime.GOMAXPROCS(i + 1)
		b := newBench(t, families.RandomSAT(120, 560, 1), false, 0)
		sure(b.Solve(func(note string) { runs[i] += note }))
		runs[i] += fmt.Sprintln(b.Stats()) + b.finish()
	}
	if runs[0] != runs[1] || !strings.HasPrefix(runs[0], "search wins the race") {
		t.Errorf("got %.100q and %.100q", runs[0], runs[1])
	}
}

func TestASatisfiableFormulaCostsNoStep(t *testing.T) {
	for finding, f := range map[string]proofout.Formula{
		"a search": families.RandomSAT(150, 630, 2), "a model, by solving": satisfiableTree(255), "96 XOR constraints; a model": families.Parity(50, false, 1),
		"XOR constraints; a search": eitherOr(families.Parity(80, true, 1), families.RandomSAT(150, 630, 2)),
		"simplified":                disguise(eitherOr(families.Parity(80, true, 1), families.RandomSAT(150, 450, 2)), "copied", "guarded"),
	} {
		b := newBench(t, f, false, 0)
		b.expect(solveQuietly, sat, finding)
		if top, _ := b.Top(); b.Stats().Steps != 0 || !sure(b.Equal(top, bddcore.True)) {
			t.Errorf("%d steps", b.Stats().Steps)
		}
		if models := sure(b.Models(20)); len(models) != 20 {
			t.Errorf("%d models", len(models))
		}
	}
}

// satisfiableTree is pebbledTree with a pebble allowed on the root.
func satisfiableTree(nodes bddcore.Lit) (f proofout.Formula) {
	tree := pebbledTree(nodes)
	for id := bddcore.ClauseID(2); int(id) <= tree.Len(); id++ {
		f.Add(tree.Clause(id))
	}
	return f
}

func TestTheWinnerIsNamedAgainWhenItIsStopped(t *testing.T) {
	b := newBench(t, families.Parity(200, true, 1), false, 0)
	b.SetLimits(bddcore.Limits{Steps: 100})
	var notes []string
	_, err := b.Solve(func(note string) { notes = append(notes, note) })
	if limit := new(bddcore.LimitError); !errors.As(err, &limit) || len(notes) != 2 || notes[0] != "gauss wins the race" || !strings.HasPrefix(notes[1], "gauss had won") {
		t.Errorf("got %v, after %q", err, notes)
	}
}

func TestAHopelessSearchEndsAtItsLimit(t *testing.T) {
	for resource, limits := range map[bddcore.Resource]bddcore.Limits{bddcore.Steps: {Steps: 500}, bddcore.Nodes: {Nodes: 500}} {
		for _, strategy := range []func(*bddcore.Prover) (bddcore.Outcome, error){(*bddcore.Prover).Search, solveQuietly} {
			b := newBench(t, families.RandomSAT(400, 1900, 1), false, 0)
			b.SetLimits(limits)
			_, err := strategy(b.Prover)
			if limit := new(bddcore.LimitError); !errors.As(err, &limit) || limit.Resource != resource || b.finish() != "" {
				t.Errorf("%+v: got %v, and %d steps", limits, err, b.Stats().Steps)
			}
		}
	}
}

// The search alone would find no second model of the XORs, and could not show that there is no further one.
func TestModelsAreAllThereAre(t *testing.T) {
	for _, c := range []struct {
		formula      proofout.Formula
		wanted, have int
	}{
		{families.Urquhart(4, false, 1), 50, 50},
		{families.TseitinGrid(3, 4, false, 1), 100, 64},
		{families.PigeonDirect(5, 5), 1000, 120},
		{holed(4, 6, false), 1000, 281},
	} {
		for _, strategy := range []func(*bddcore.Prover) (bddcore.Outcome, error){(*bddcore.Prover).Gauss, solveQuietly} {
			b := newBench(t, families.Shuffle(c.formula, 1), false, 0)
			b.expect(strategy, sat, "a model, by solving")
			if models := sure(b.Models(c.wanted)); len(models) != c.have {
				t.Errorf("%d models, not %d", len(models), c.have)
			}
		}
	}
}
