package bddcore_test

import (
	"errors"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/bddcore/internal/slice"
	"bdds/proofout"
	"bdds/proofout/families"
)

// disguises do to a formula what encoders do. Each keeps its verdict.
var disguises = map[string]func(*netlist, []wire){
	"guarded": func(n *netlist, clause []wire) { n.clause(append(clause, -n.guard())...) },
	"copied": func(n *netlist, clause []wire) {
		for i, l := range clause {
			if i%2 == 0 {
				clause[i] = n.and(l)
			}
		}
		n.Add(clause)
	},
	"cut": func(n *netlist, clause []wire) {
		for len(clause) > 3 {
			helper := n.wire()
			n.clause(clause[0], clause[1], helper)
			clause = append(clause[2:], -helper)
		}
		n.Add(clause)
	},
	"circuit": func(n *netlist, clause []wire) {
		none := -clause[0]
		for _, l := range clause[1:] {
			none = n.and(none, -l)
		}
		n.clause(-none)
	},
	"cluttered": func(n *netlist, clause []wire) {
		n.Add(clause)
		n.xor(n.and(clause[0], wire(1+n.Len()%n.NumVars())), clause[len(clause)-1])
	},
}

// guard returns a literal that only propagation shows to be true.
func (n *netlist) guard() wire {
	if n.on == 0 {
		a, b := n.wire(), n.wire()
		n.on = n.wire()
		n.clause(a)
		n.clause(-a, b)
		n.clause(-a, -b, n.on)
	}
	return n.on
}

func disguise(f proofout.Formula, names ...string) proofout.Formula {
	for _, name := range names {
		var n netlist
		n.AddVars(f.NumVars())
		for id := range bddcore.ClauseID(f.Len()) {
			disguises[name](&n, slices.Clone(f.Clause(id+1)))
		}
		f = n.Formula
	}
	var flipped proofout.Formula
	for id := range bddcore.ClauseID(f.Len()) {
		flipped.Add(slice.Map(f.Clause(id+1), func(l wire) wire { return l * wire(1-2*(bits.OnesCount(uint(l.Var()))%2)) }))
	}
	return families.Shuffle(flipped, 1)
}

func TestSolveSeesThroughDisguises(t *testing.T) {
	for _, outer := range slices.Sorted(maps.Keys(disguises)) {
		for _, inner := range []string{"guarded", "copied"} {
			t.Run(inner+" and "+outer, func(t *testing.T) {
				b := newBench(t, disguise(families.PigeonDirect(11, 12), inner, outer), false, 0)
				b.SetLimits(bddcore.Limits{Steps: 150_000})
				b.expect(solveQuietly, unsat, "simplified")
			})
		}
	}
}

func TestWhatSolveSimplifiesStaysInsideIt(t *testing.T) {
	f := disguise(eitherOr(families.Parity(80, true, 1), families.RandomSAT(150, 450, 2)), "copied", "guarded")
	b := newBench(t, f, true, 0)
	for range 2 {
		outcome := sure(b.Solve(nil))
		if !strings.HasPrefix(outcome.Findings[0], "simplified") || len(b.Working()) != f.Len() || b.Rewritten() || len(sure(b.Models(5))) != 5 {
			t.Fatalf("%v leaves %d of %d clauses", outcome, len(b.Working()), f.Len())
		}
	}
	_, _, err := b.Define(bddcore.Literal(1), 2)
	if fine(err); len(sure(b.Models(5))) != 5 {
		t.Error("a later definition took the models away")
	}
	b.finish()
}

func TestStrategiesSeeWhatWasDerived(t *testing.T) {
	b := newBench(t, disguise(families.PigeonDirect(12, 13), "guarded"), false, 0)
	f := b.Formula()
	guard := slices.MaxFunc(b.Order(), func(u, v bddcore.Var) int { return len(b.Occurrences(u)) - len(b.Occurrences(v)) })
	for _, id := range b.Occurrences(guard) {
		clean := slices.DeleteFunc(slices.Clone(f.Clause(id)), func(l bddcore.Lit) bool { return l.Var() == guard })
		if _, _, err := b.Derive(clean, nil); err != nil && !errors.As(err, new(*bddcore.StuckError)) {
			t.Fatal(err)
		}
	}
	b.SetLimits(bddcore.Limits{Steps: 200_000})
	b.expect((*bddcore.Prover).Gauss, unsat, "inequalities")
}

func TestMitersFallToMerging(t *testing.T) {
	itself := func(fault bool) proofout.Formula {
		var n netlist
		x, y := n.word(10), n.word(10)
		return n.miter(n.multiply(x, y), n.multiply(x, y), fault)
	}
	// The second multiplier's adders have other gates, and its wires the same meaning.
	rewritten := func(fault bool) proofout.Formula {
		var n netlist
		x, y := n.word(10), n.word(10)
		first := n.multiply(x, y)
		n.andsOnly = true
		return n.miter(first, n.multiply(x, y), fault)
	}
	// One output, whose assertion must not tear the last gates apart.
	var n netlist
	x, y := n.word(12), n.word(12)
	first := n.multiply(x, y)[11]
	n.andsOnly = true
	n.clause(n.xor(first, n.multiply(x, y)[11]))
	newBench(t, disguise(n.Formula), false, 0).expect((*bddcore.Prover).Search, unsat, "a search")

	for pass, miter := range map[string]func(bool) proofout.Formula{"congruence": itself, "sweeping": rewritten} {
		b := newBench(t, families.Shuffle(miter(false), 1), false, 0)
		sure(b.Simplify(pass, "units", "subsumption"))
		if b.finish(); b.Verdict() != unsat {
			t.Errorf("%s leaves %d clauses", pass, len(b.Remaining()))
		}
		b = newBench(t, families.Shuffle(miter(true), 1), false, 0)
		sure(b.Simplify(pass))
		b.expect((*bddcore.Prover).Search, sat, "a search")
	}
}

// someEncoding has gates, their twins, short clauses and cycles, so that every pass finds work now and then.
func someEncoding(r *rand.Rand) (f proofout.Formula) {
	var n netlist
	n.word(3)
	var ins []wire
	for n.NumVars() < tableVars {
		if ins == nil || r.IntN(2) == 0 {
			ins = []wire{1, -2, wire(1 + r.IntN(n.NumVars()))}
			r.Shuffle(3, func(i, j int) { ins[i], ins[j] = ins[j], ins[i] })
		}
		[]func(){
			func() { n.and(ins[:1+r.IntN(2)]...) },
			func() { n.and(ins[1], ins[0], ins[0]) },
			func() { n.xor(ins[0], ins[1]) },
			func() { n.xor(-ins[1], -ins[0]) },
			func() { n.ite(ins[0], ins[1], ins[2]) },
			func() { n.wire() },
		}[r.IntN(6)]()
	}
	for range r.IntN(14) {
		n.Add([]wire{someLit(r), someLit(r), someLit(r), someLit(r)}[r.IntN(13)/4:])
	}
	return families.Shuffle(n.Formula, r.Uint64())
}

// A rewriter changes the working formula at random, and goes back and forth.
type rewriter struct {
	*bench
	r           *rand.Rand
	checkpoints []*bddcore.Checkpoint
	found       map[string]bool
}

func (w *rewriter) step() {
	switch r, working := w.r, w.Working(); r.IntN(8) {
	case 0:
		if lits := []bddcore.Lit{someLit(r), someLit(r), someLit(r)}[r.IntN(3):]; r.IntN(2) == 0 {
			_, _, _ = w.Derive(lits, nil) // most do not follow
		} else if _, _, err := w.Define(sure(w.Xor(bddcore.Literal(lits[0]), bddcore.Literal(someLit(r)))), 8); err != nil {
			w.t.Fatal(err)
		}
	case 1:
		if len(working) > 0 {
			fine(w.Push(sure(w.And(working[r.IntN(len(working))], bddcore.Input(1)))))
		}
	case 2:
		if w.Depth() > 0 {
			sure(w.Pop(1))
		}
	case 3:
		w.checkpoints = append(w.checkpoints, w.Checkpoint())
		w.Restore(w.checkpoints[r.IntN(len(w.checkpoints))])
	default:
		passes := bddcore.Passes()
		r.Shuffle(len(passes), func(i, j int) { passes[i], passes[j] = passes[j], passes[i] })
		for _, fact := range sure(w.Simplify(passes[:[]int{0, 1, 1, 1, 2, 3}[r.IntN(6)]]...)).Facts {
			w.found[fact.Topic] = w.found[fact.Topic] || !strings.Contains(fact.Text, " 0 ")
		}
	}
}

func TestTheWorkingFormulaAgreesWithTruthTables(t *testing.T) {
	found, strategies := map[string]bool{}, bddcore.Strategies()
	forSeeds(t, 700, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 9))
		f := []func(*rand.Rand) proofout.Formula{someEncoding, someEncoding, randomCircuit, someFormula}[seed%4](r)
		w := rewriter{bench: newBench(t, f, true, 4), r: r, found: found}
		w.SetShortForm(seed%3 == 0)
		for range 1 + r.IntN(8) {
			w.step()
		}
		if w.NumVars() == tableVars {
			var rest proofout.Formula
			for _, clause := range w.Working() {
				_, lits, _ := w.AsClause(clause)
				rest.Add(lits)
			}
			if got, want := formulaTable(rest), formulaTable(f); got.and(want) != want || want.count() == 0 && got.count() > 0 {
				t.Errorf("the working formula has %d models, and the formula %d", got.count(), want.count())
			}
		}
		expectModels(t, w.bench, sure(w.Run(strategies[r.IntN(len(strategies))], nil)))
	})
	for _, pass := range bddcore.Passes() {
		if !found[pass] {
			t.Errorf("%s never found anything", pass)
		}
	}
}
