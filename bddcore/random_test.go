package bddcore_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore"
)

// tracked is a BDD with what it ought to be.
type tracked struct {
	bdd    bddcore.BDD
	table  truthTable
	proved bool
}

// walker does random operations on a pool of BDDs, and the same on truth tables.
type walker struct {
	*bench
	r    *rand.Rand
	pool []tracked
}

func newWalker(t *testing.T, seed uint64, spooled bool) *walker {
	r := rand.New(rand.NewPCG(seed, 1))
	w := &walker{bench: newBench(t, someFormula(r), spooled, []int{2, 16, 0}[seed%3]), r: r}
	fine(w.Reorder(someVars(r, tableVars), nil))
	return w
}

func (w *walker) pick(proved bool) tracked {
	if len(w.pool) > 0 && w.r.IntN(3) > 0 {
		if x := w.pool[w.r.IntN(len(w.pool))]; x.proved || !proved {
			return x
		}
	}
	if !proved && w.r.IntN(2) == 0 {
		lit := someLit(w.r)
		return tracked{bddcore.Literal(lit), clauseTable([]bddcore.Lit{lit}), false}
	}
	f := w.Formula()
	id := bddcore.ClauseID(1 + w.r.IntN(f.Len()))
	return tracked{bddcore.Input(id), clauseTable(f.Clause(id)), true}
}

func (w *walker) conjunction(proved bool) tracked {
	all := tracked{table: truthTable{}.not(), proved: true}
	var bs []bddcore.BDD
	for range 1 + w.r.IntN(5) {
		x := w.pick(proved)
		bs, all.table, all.proved = append(bs, x.bdd), all.table.and(x.table), all.proved && x.proved
	}
	all.bdd = sure(w.And(bs...))
	return all
}

func (w *walker) bdds() (bs []bddcore.BDD) {
	for _, x := range w.pool {
		bs = append(bs, x.bdd)
	}
	return bs
}

func (w *walker) sweep() {
	fine(w.Sweep(bddcore.Scope{}, func(keep func(bddcore.BDD)) {
		for _, x := range w.pool {
			keep(x.bdd)
		}
	}))
}

func (w *walker) step() {
	switch w.r.IntN(12) {
	case 0, 1, 2:
		w.pool = append(w.pool, w.conjunction(w.r.IntN(4) > 0))
	case 3, 4, 5:
		x, vars := w.conjunction(true), someVars(w.r, 4)
		if w.r.IntN(3) == 0 {
			sure(w.Size(x.bdd))
		}
		w.pool = append(w.pool, tracked{sure(w.Exists(vars, x.bdd)), x.table.exists(vars), true})
	case 6:
		w.plainStep()
	case 7:
		w.proveStep()
	case 8:
		fine(w.Reorder(someVars(w.r, tableVars), w.bdds()[:w.r.IntN(len(w.pool)+1)]))
	case 9:
		w.pool = slices.DeleteFunc(slices.Clone(w.pool), func(tracked) bool { return w.r.IntN(3) == 0 })
		w.sweep()
	case 10:
		w.deriveStep()
	default:
		w.compare(w.pick(false))
	}
}

func (w *walker) plainStep() {
	x, y, z, vars := w.pick(false), w.pick(false), w.pick(false), someVars(w.r, 3)
	add := func(b bddcore.BDD, f func(a, b, c bool) bool) {
		w.pool = append(w.pool, tracked{b, tabulate(func(row int) bool { return f(x.table[row], y.table[row], z.table[row]) }), false})
	}
	least, most := w.r.IntN(5)-1, w.r.IntN(5)
	switch w.r.IntN(6) {
	case 0:
		add(sure(w.Or(x.bdd, y.bdd, z.bdd)), func(a, b, c bool) bool { return a || b || c })
	case 1:
		add(sure(w.Xor(x.bdd, y.bdd, z.bdd)), func(a, b, c bool) bool { return a != b != c })
	case 2:
		add(sure(w.Ite(x.bdd, y.bdd, z.bdd)), func(a, b, c bool) bool { return a && b || !a && c })
	case 3:
		add(sure(w.Not(x.bdd)), func(a, _, _ bool) bool { return !a })
	case 4:
		add(sure(w.Between(least, most, []bddcore.BDD{x.bdd, y.bdd, z.bdd})), func(a, b, c bool) bool {
			n := len(slices.DeleteFunc([]bool{a, b, c}, func(value bool) bool { return !value }))
			return least <= n && n <= most
		})
	default:
		w.pool = append(w.pool, tracked{sure(w.Forall(vars, x.bdd)), x.table.not().exists(vars).not(), false})
	}
}

func (w *walker) proveStep() {
	from, goal := w.conjunction(true), w.pick(false)
	if w.r.IntN(2) == 0 {
		goal = tracked{sure(w.Or(goal.bdd, from.bdd)), goal.table.not().and(from.table.not()).not(), false}
	}
	b, err := w.Prove(goal.bdd, from.bdd)
	bad := from.table.and(goal.table.not())
	var counter *bddcore.Counterexample
	switch {
	case err == nil && bad.count() == 0:
		w.pool = append(w.pool, tracked{b, goal.table, true})
	case errors.As(err, &counter):
		for row := range bad {
			if !bad[row] && !slices.ContainsFunc(counter.Lits, func(lit bddcore.Lit) bool { return !holds(lit, row) }) {
				w.t.Fatalf("%v is no counterexample", counter.Lits)
			}
		}
	default:
		w.t.Fatalf("a claim with %d counterexamples gave %v", bad.count(), err)
	}
}

func (w *walker) deriveStep() {
	lits := []bddcore.Lit{someLit(w.r), someLit(w.r), someLit(w.r)}
	b, _, err := w.Derive(lits, nil)
	var stuck *bddcore.StuckError
	if err == nil {
		w.pool = append(w.pool, tracked{b, clauseTable(lits), true})
	} else if !errors.As(err, &stuck) && !errors.Is(err, bddcore.ErrTautology) {
		w.t.Fatal(err)
	}
}

func (w *walker) compare(x tracked) {
	w.t.Helper()
	if count := sure(w.Count(x.bdd, 64)); count.Int64() != int64(x.table.count()) {
		w.t.Fatalf("%v models, not %d", count, x.table.count())
	}
	if tableOf(w.Prover, x.bdd) != x.table || w.Proved(x.bdd) != x.proved {
		w.t.Fatal("a BDD differs from its truth table")
	}
	if x.proved && formulaTable(w.Formula()).and(x.table.not()).count() > 0 {
		w.t.Fatal("a proved BDD does not follow")
	}
	if x.proved && x.table.count() == 0 {
		if fine(w.Settle()); w.Verdict() != bddcore.Unsatisfiable {
			w.t.Fatal("false is proved, and there is no verdict")
		}
	}
}

func forSeeds(t *testing.T, n uint64, test func(t *testing.T, seed uint64)) {
	for seed := range n {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, seed) })
	}
}

func TestRandomOperations(t *testing.T) {
	forSeeds(t, 300, func(t *testing.T, seed uint64) {
		w := newWalker(t, seed, seed%2 == 0)
		for range 80 {
			if seed%4 == 0 {
				w.SetShortForm(w.r.IntN(4) > 0)
			}
			w.step()
		}
		for _, x := range w.pool {
			w.compare(x)
		}
		w.finish()
	})
}

// Whatever was taken back, cut short by a limit or done again, the proof is that of the steps which stand.
func TestHistoryLeavesNoTrace(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, seed uint64) {
		type saved struct {
			checkpoint *bddcore.Checkpoint
			pool       []tracked
			seeds      []uint64
		}
		command := func(w *walker, seed uint64) *bddcore.Checkpoint {
			w.r, w.pool = rand.New(rand.NewPCG(seed, 2)), slices.Clone(w.pool)
			w.SetShortForm(seed%3 > 0)
			for range 4 {
				w.step()
			}
			w.sweep()
			return w.Checkpoint()
		}
		w, dice := newWalker(t, seed, true), rand.New(rand.NewPCG(seed, 3))
		at := saved{checkpoint: w.Checkpoint()}
		all := []saved{at}
		for range 30 {
			switch dice.IntN(6) {
			case 0:
				at = all[dice.IntN(len(all))]
			case 1:
				w.SetLimits(bddcore.Limits{Steps: w.Stats().Steps + 1 + dice.IntN(99), Nodes: 1 + dice.IntN(200)})
				var limit *bddcore.LimitError
				if _, err := w.Bucket(nil); err != nil && !errors.As(err, &limit) {
					t.Fatal(err)
				}
				w.SetLimits(bddcore.Limits{})
			default:
				next := dice.Uint64()
				at = saved{command(w, next), w.pool, append(slices.Clip(at.seeds), next)}
				all = append(all, at)
				continue
			}
			w.Restore(at.checkpoint)
			w.pool = at.pool
		}
		fresh := newWalker(t, seed, true)
		fresh.Checkpoint()
		for _, next := range at.seeds {
			command(fresh, next)
		}
		w.SetShortForm(false)
		fresh.SetShortForm(false)
		for i, x := range w.pool {
			w.compare(x)
			fresh.compare(fresh.pool[i])
		}
		if w.finish() != fresh.finish() {
			t.Fatal("the proof differs from that of a fresh replay")
		}
	})
}

func TestStrategiesAfterRandomSchedules(t *testing.T) {
	forSeeds(t, 500, func(t *testing.T, seed uint64) {
		w := newWalker(t, seed, seed%2 == 0)
		f, careful := w.Formula(), seed%3 > 0
		for _, i := range w.r.Perm(f.Len())[:w.r.IntN(f.Len()+1)] {
			fine(w.Push(bddcore.Input(bddcore.ClauseID(i + 1))))
			if w.r.IntN(4) > 0 {
				fine(w.Push(sure(w.And(sure(w.Pop(min(w.Depth(), 2)))...))))
			}
			if w.r.IntN(4) == 0 {
				top, vars := sure(w.Pop(1))[0], someVars(w.r, 2)
				if careful {
					vars = sure(w.Finished(top))
				}
				fine(w.Push(sure(w.Exists(vars, top))))
			}
		}
		var outcome bddcore.Outcome
		switch w.r.IntN(8) {
		case 0:
			outcome = sure(w.Linear())
		case 1:
			outcome = sure(w.Bucket(nil))
		case 2:
			outcome = sure(w.Scan())
		case 3:
			outcome = sure(w.Solve(nil))
		case 4:
			outcome = sure(w.Gauss())
		case 5, 6:
			outcome = sure(w.Search())
		default:
			outcome = sure(w.Bucket(someVars(w.r, tableVars)))
		}
		truth := formulaTable(f)
		switch outcome.Verdict {
		case bddcore.Unknown:
			if careful || outcome.Early == 0 {
				t.Fatalf("no verdict, and variable %d is blamed", outcome.Early)
			}
		case bddcore.Unsatisfiable:
			if truth.count() > 0 {
				t.Fatal("a satisfiable formula is refuted")
			}
		case bddcore.Satisfiable:
			models := sure(w.Models(1000))
			shown := someVars(w.r, 5)
			hidden := slices.DeleteFunc(w.Order(), func(v bddcore.Var) bool { return slices.Contains(shown, v) })
			if got, want := len(sure(w.ProjectedModels(1000, append([]bddcore.Var{}, shown...)))), truth.exists(hidden).count()>>len(hidden); got != want {
				t.Fatalf("%d models of %d that differ on %v", got, want, shown)
			}
			if len(models) != truth.count() {
				t.Fatalf("%d models of %d", len(models), truth.count())
			}
			for _, model := range models {
				row := 0
				for i, lit := range model {
					row |= int(max(0, min(lit, 1))) << i
				}
				if !truth[row] {
					t.Fatalf("%v is no model, or came twice", model)
				}
				truth[row] = false
			}
		}
		w.finish()
	})
}
