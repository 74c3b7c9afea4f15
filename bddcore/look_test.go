package bddcore_test

import (
	"math"
	"slices"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// A watcher runs after each operation. The stack and held are all that lives.
type watcher func(p *bddcore.Prover, held []bddcore.BDD)

func unwatched(*bddcore.Prover, []bddcore.BDD) {}

func lookAtTop(p *bddcore.Prover, _ []bddcore.BDD) {
	top, _ := p.Top()
	sure(p.Size(top))
	sure(p.Graph(top))
	sure(p.Finished(top))
	sure(p.And(top, bddcore.Literal(1)))
	p.Used()
}

func save(p *bddcore.Prover, held []bddcore.BDD) *bddcore.Checkpoint {
	fine(p.Sweep(bddcore.Scope{}, func(keep func(bddcore.BDD)) {
		for _, b := range held {
			keep(b)
		}
	}))
	return p.Checkpoint()
}

// bucketsByHand is bucket elimination as a script would write it, one conjunction at a time.
func bucketsByHand(p *bddcore.Prover, watch watcher) {
	var held []bddcore.BDD
	for id := range bddcore.ClauseID(p.Stats().Clauses) {
		held = append(held, bddcore.Input(id+1))
	}
	for _, v := range p.Order() {
		fine(p.Push(bddcore.True))
		for _, b := range slices.Clone(held) {
			if slices.Contains(sure(p.Support(b)), v) {
				held = slices.DeleteFunc(held, func(other bddcore.BDD) bool { return other == b })
				fine(p.Push(sure(p.And(sure(p.Pop(1))[0], b))))
				watch(p, held)
			}
		}
		held = append(held, sure(p.Exists([]bddcore.Var{v}, sure(p.Pop(1))[0])))
		watch(p, held)
	}
}

func TestLookingDoesNotChangeTheProof(t *testing.T) {
	for name, c := range map[string]struct {
		formula  proofout.Formula
		schedule families.Schedule
	}{
		"chess":    {families.Mutilated(8).Formula(), families.Mutilated(8).Schedule()},
		"pigeon":   {families.PigeonSinz(8, 9), families.PigeonSchedule(8, 9)},
		"parity":   {families.Parity(20, true, 1), nil},
		"urquhart": {families.Urquhart(2, true, 1), nil},
	} {
		steps := func(spooled bool, watch watcher) float64 {
			b := newBench(t, c.formula, spooled, 0)
			b.SetShortForm(true)
			for i := range c.schedule {
				play(b.Prover, c.schedule[i:i+1])
				watch(b.Prover, nil)
			}
			if c.schedule == nil {
				bucketsByHand(b.Prover, watch)
			}
			if b.finish(); b.Verdict() != bddcore.Unsatisfiable {
				t.Fatalf("%s is not refuted", name)
			}
			return float64(b.Stats().Steps)
		}
		want := steps(false, unwatched)
		for how, got := range map[string]float64{
			"looking":     steps(false, lookAtTop),
			"checkpoints": steps(true, func(p *bddcore.Prover, held []bddcore.BDD) { save(p, held) }),
			"looking and undoing": steps(true, func(p *bddcore.Prover, held []bddcore.BDD) {
				lookAtTop(p, held)
				before := save(p, held)
				fine(p.Settle())
				p.Restore(before)
			}),
		} {
			if math.Abs(got/want-1) > 0.02 {
				t.Errorf("%s: %v steps with %s, and %v without", name, got, how, want)
			}
		}
	}
}

func TestSeeingFalseEarlyDoesNotChangeTheProof(t *testing.T) {
	var steps []float64
	for _, watch := range []watcher{unwatched, lookAtTop} {
		b := newBench(t, families.RandomSAT(20, 150, 1), false, 0)
		fine(b.Push(bddcore.True))
		for id := range bddcore.ClauseID(150) {
			fine(b.Push(sure(b.And(sure(b.Pop(1))[0], bddcore.Input(id+1)))))
			watch(b.Prover, nil)
		}
		b.finish()
		steps = append(steps, float64(b.Stats().Steps))
	}
	if math.Abs(steps[1]/steps[0]-1) > 0.02 {
		t.Errorf("%v steps with looking, and %v without", steps[1], steps[0])
	}
}

// Each clause adds a node or two at the top, so the whole run makes a linear number.
func TestLookingAtALongRunIsLinear(t *testing.T) {
	const n = 1000
	f := formulaOf(n + 1)
	for lit := bddcore.Lit(n); lit > 0; lit-- {
		f.Add([]bddcore.Lit{lit, lit + 1})
	}
	b := newBench(t, f, true, 0)
	b.SetShortForm(true)
	fine(b.Push(bddcore.True))
	for id := range bddcore.ClauseID(n) {
		top := sure(b.And(sure(b.Pop(1))[0], bddcore.Input(id+1)))
		fine(b.Push(top))
		save(b.Prover, nil)
		sure(b.AsLiteral(top))
		save(b.Prover, nil)
	}
	if stats := b.Stats(); stats.Steps != 0 || stats.TotalNodes > 8*n {
		t.Errorf("looking took %d steps and made %d nodes", stats.Steps, stats.TotalNodes)
	}
	b.finish()
}

func TestLookingAfterReorderingTakesNoStep(t *testing.T) {
	b := newBench(t, formulaOf(3, []bddcore.Lit{1, 2}, []bddcore.Lit{-2, 3}), false, 0)
	both := sure(b.And(bddcore.Input(1), bddcore.Input(2)))
	fine(b.Settle())
	fine(b.Reorder([]bddcore.Var{2}, nil))
	before := b.Stats().Steps
	if size := sure(b.Size(both)); size != 3 || b.Stats().Steps != before {
		t.Errorf("%d nodes, for %d steps", size, b.Stats().Steps-before)
	}
	b.finish()
}
