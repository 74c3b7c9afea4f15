package bddcore_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// A mapping gives each variable's image.
type mapping [tableVars + 1]bddcore.Lit

func someSymmetry(r *rand.Rand) (m mapping) {
	for v := range m {
		m[v] = bddcore.Lit(v)
	}
	for range 1 + r.IntN(3) {
		a, b := someLit(r).Var(), someLit(r).Var()
		if m[a], m[b] = m[b], m[a]; r.IntN(5) == 0 {
			m[a] = -m[a]
		}
	}
	return m
}

func (m mapping) of(lit bddcore.Lit) bddcore.Lit { return m[lit.Var()] * lit / lit.Var().Lit() }

func (m mapping) pairs() (pairs []bddcore.Pair) {
	for v := range bddcore.Lit(tableVars) {
		pairs = append(pairs, bddcore.Pair{From: v + 1, To: m[v+1]})
	}
	return pairs
}

// symmetricFormula is closed under some mappings, and has repeated literals and tautologies.
func symmetricFormula(r *rand.Rand, symmetries []mapping) (f proofout.Formula) {
	var clauses [][]bddcore.Lit
	add := func(lits []bddcore.Lit) {
		if slices.Sort(lits); !slices.ContainsFunc(clauses, func(c []bddcore.Lit) bool { return slices.Equal(c, lits) }) {
			clauses = append(clauses, lits)
		}
	}
	for done, wanted := 0, 4+r.IntN(36); len(clauses) < wanted; {
		add([]bddcore.Lit{someLit(r), someLit(r), someLit(r), someLit(r)}[r.IntN(16)/7:])
		for ; done < len(clauses); done++ {
			for _, m := range symmetries {
				image := slices.Clone(clauses[done])
				for i, lit := range image {
					image[i] = m.of(lit)
				}
				add(image)
			}
		}
	}
	return formulaOf(tableVars, clauses...)
}

// A reasoner supposes, assumes, simplifies and computes at random, and goes back and forth.
type reasoner struct {
	*walker
	symmetries []mapping
	models     truthTable
	found      map[string]int
}

func (w *reasoner) someLits() []bddcore.Lit {
	return []bddcore.Lit{someLit(w.r), someLit(w.r), someLit(w.r)}[w.r.IntN(3):]
}

// allowed returns the assignments that the working formula allows.
func (w *reasoner) allowed() truthTable {
	var f proofout.Formula
	for _, clause := range w.Working() {
		_, lits, _ := w.AsClause(clause)
		f.Add(lits)
	}
	return formulaTable(f)
}

func (w *reasoner) assume(steps ...bddcore.Assumption) {
	for _, step := range steps {
		before := w.allowed()
		_, err := w.Assume(step)
		_, broken := errors.AsType[*bddcore.BrokenError](err)
		switch {
		case err == nil && before.count() > 0 && w.allowed().count() == 0 && !w.Rewritten():
			w.t.Fatalf("%v has taken the last model", step)
		case err == nil:
			w.found["assumed"] += min(1, before.count()-w.allowed().count())
		case broken && len(steps) > 1:
			w.t.Fatalf("the step %v was found, and does not hold", step)
		default:
			w.found["refused"]++
			return
		}
	}
}

func (w *reasoner) someAssumption() bddcore.Assumption {
	m, lit := w.symmetries[w.r.IntN(len(w.symmetries))], someLit(w.r)
	switch w.r.IntN(5) {
	case 0:
		m = someSymmetry(w.r)
	case 1:
		lits := w.someLits()
		return bddcore.Assumption{Clause: lits, Map: []bddcore.Pair{{From: lits[0], To: bddcore.TrueLit}, {From: lit, To: someLit(w.r)}}[:1+w.r.IntN(2)]}
	}
	return bddcore.Assumption{Clause: append(w.someLits()[1:], lit, -m.of(lit)), Map: m.pairs()}
}

// compute uses any two BDDs, which must have kept their functions, and are proved if they say so.
func (w *reasoner) compute() {
	working := w.Working()
	if len(working) > 0 {
		clause := working[w.r.IntN(len(working))]
		_, lits, _ := w.AsClause(clause)
		w.pool = append(w.pool, tracked{bdd: clause, table: clauseTable(lits)})
	}
	x, y := w.pool[w.r.IntN(len(w.pool))], w.pool[w.r.IntN(len(w.pool))]
	both := tracked{bdd: sure(w.And(x.bdd, y.bdd)), table: x.table.and(y.table)}
	w.pool = append(w.pool, both)
	switch vars := someVars(w.r, 3); w.r.IntN(6) {
	case 0, 1:
		w.pool = append(w.pool, tracked{bdd: sure(w.Exists(vars, both.bdd)), table: both.table.exists(vars)})
	case 2:
		if tableOf(w.Prover, x.bdd) != x.table {
			w.t.Fatal("a BDD has changed")
		}
	case 3:
		if w.Proved(both.bdd) && w.Depth() == 0 && !w.Rewritten() {
			fine(w.Push(both.bdd))
		} else if w.Depth() > 0 {
			sure(w.Pop(1))
		}
	}
}

func (w *reasoner) suppose(depth int) {
	stack := w.Stack()
	_, err := w.Suppose(w.someLits(), func() error {
		w.steps(depth + 1)
		if strategies := bddcore.Strategies(); w.r.IntN(4) > 0 {
			sure(w.Run(strategies[w.r.IntN(len(strategies))], nil))
			w.steps(3)
		}
		return nil
	})
	if w.found["supposed"]++; !slices.Equal(stack, w.Stack()) || slices.ContainsFunc(stack, func(b bddcore.BDD) bool { return !w.Proved(b) }) {
		w.t.Fatalf("the stack has changed (%v)", err)
	}
}

func (w *reasoner) steps(depth int) {
	var checkpoints []*bddcore.Checkpoint
	var pools [][]tracked
	for range w.r.IntN(16 >> depth) {
		switch w.r.IntN(16) {
		case 0, 1, 2:
			w.assume(w.someAssumption())
		case 3, 4:
			if depth < 3 {
				w.suppose(depth)
			}
		case 5:
			sure(w.Simplify(bddcore.Passes()[w.r.IntN(4)]))
		case 6:
			fine(w.Reorder(someVars(w.r, tableVars), nil))
		case 7:
			w.pool = slices.Clip(w.pool[:1+w.r.IntN(len(w.pool))])
			w.sweep()
		case 8:
			if w.log.Spooled() {
				checkpoints, pools = append(checkpoints, w.Checkpoint()), append(pools, slices.Clip(w.pool))
				i := w.r.IntN(len(pools))
				w.Restore(checkpoints[i])
				w.pool = pools[i]
			}
		case 9:
			steps, _ := w.FindSorting(w.someLits())
			if w.r.IntN(2) == 0 {
				steps, _ = w.FindSteps(w.someLits())
			}
			w.assume(steps...)
		case 10:
			plan := sure(w.FindBreaking())
			w.found["fixed"], w.found["sorted"] = w.found["fixed"]+len(plan.Fixed), w.found["sorted"]+len(plan.Rows)
			w.assume(plan.Steps...)
		case 11:
			_, _, _ = w.Derive(w.someLits(), nil) // most do not follow
			lit := someLit(w.r)
			if want := w.models.and(clauseTable([]bddcore.Lit{lit})).count() > 0; sure(w.Satisfiable(lit)) != want || want && w.Solution()[lit.Var()-1] != lit {
				w.t.Fatalf("with %d the solution is %v", lit, w.Solution())
			}
		default:
			w.compute()
		}
	}
}

func TestCasesAndAssumptionsAgreeWithTruthTables(t *testing.T) {
	found := map[string]int{}
	forSeeds(t, 250, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 23))
		symmetries := []mapping{someSymmetry(r), someSymmetry(r)}[r.IntN(2):]
		f := symmetricFormula(r, symmetries)
		pool := []tracked{{bdd: bddcore.Input(1), table: clauseTable(f.Clause(1))}}
		w := reasoner{&walker{newBench(t, f, seed%3 > 0, 4), r, pool}, symmetries, formulaTable(f), found}
		w.SetShortForm(seed%2 == 0)
		w.steps(0)
		strategies := bddcore.Strategies()
		outcome := sure(w.Run(strategies[r.IntN(len(strategies))], nil))
		if outcome.Verdict == unsat && w.log.Spooled() {
			expectCores(t, w.bench)
		}
		expectModels(t, w.bench, outcome)
	})
	for _, what := range []string{"assumed", "refused", "supposed", "fixed", "sorted"} {
		if found[what] < 20 {
			t.Errorf("only %d were %s", found[what], what)
		}
	}
}

func expectCores(t *testing.T, b *bench) {
	t.Helper()
	f := b.Formula()
	models := func(ids []bddcore.ClauseID) int {
		var part proofout.Formula
		for _, id := range ids {
			part.Add(f.Clause(id))
		}
		return formulaTable(part).count()
	}
	core, minimal := sure(b.Core()), sure(b.MinimalCore())
	if models(core)+models(minimal) > 0 {
		t.Fatalf("the core %v or %v has a model", core, minimal)
	}
	for i, id := range minimal {
		if !slices.Contains(core, id) || models(slices.Delete(slices.Clone(minimal), i, i+1)) == 0 {
			t.Fatalf("%d does not belong in %v", id, minimal)
		}
	}
}

// cliqueColouring says that a graph on n vertices has a clique of k, and a colouring with so many colours.
func cliqueColouring(n, k, colours int) proofout.Formula {
	var f netlist
	place, colour, edge := make([][]wire, k), make([][]wire, n), map[[2]int]wire{}
	for i := range place {
		place[i] = f.word(n)
		f.clause(place[i]...)
	}
	for u := range n {
		colour[u] = f.word(colours)
		f.clause(colour[u]...)
		for v := range u {
			edge[[2]int{u, v}] = f.wire()
			for c := range colours {
				f.clause(-edge[[2]int{u, v}], -colour[u][c], -colour[v][c])
			}
		}
	}
	for i := range k {
		for j := range i {
			for u := range n {
				for v := range n {
					if u == v {
						f.clause(-place[i][u], -place[j][u])
					} else {
						f.clause(-place[i][u], -place[j][v], edge[[2]int{max(u, v), min(u, v)}])
					}
				}
			}
		}
	}
	return f.Formula
}

func TestSolveBreaksSymmetriesWhateverTheNamesAndSigns(t *testing.T) {
	b := newBench(t, disguised(cliqueColouring(9, 7, 6)), false, 0)
	b.SetLimits(bddcore.Limits{Steps: 300_000})
	b.expect(solveQuietly, unsat, "by symmetry")
}

func TestSymmetriesMayNegate(t *testing.T) {
	b := newBench(t, families.Shuffle(families.TseitinCubic(8, true, 1), 1), false, 0)
	for _, step := range sure(b.FindBreaking()).Steps {
		sure(b.Assume(step))
	}
	if b.finish(); b.Verdict() != unsat {
		t.Errorf("%d clauses are left", len(b.Working()))
	}
}
