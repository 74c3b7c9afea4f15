package cdcl

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/families"
)

type clause = []cnf.Lit

func clausesOf(f proofout.Formula) (clauses []clause) {
	for id := range cnf.ClauseID(f.Len()) {
		clauses = append(clauses, f.Clause(id+1))
	}
	return clauses
}

func problemOf(f proofout.Formula) working.Problem {
	return working.Problem{Vars: f.NumVars(), Clauses: slices.Values(clausesOf(f))}
}

func satisfies(values []bool, clauses []clause) bool {
	return !slices.ContainsFunc(clauses, func(c clause) bool {
		return !slices.ContainsFunc(c, func(l cnf.Lit) bool { return values[l.Var()] == (l > 0) })
	})
}

// truthTable lists all models.
func truthTable(vars int, clauses []clause) (models [][]bool) {
	values := make([]bool, vars+1)
	for bits := range 1 << vars {
		for v := range vars {
			values[v+1] = bits>>v&1 == 1
		}
		if satisfies(values, clauses) {
			models = append(models, slices.Clone(values))
		}
	}
	return models
}

// follows replays a step by the strictest rules: it repeats no variable, each
// hint gives a new unit, and the last is the conflict. A deleted clause is nil.
func follows[N int | cnf.ClauseID](lits clause, hints []N, clauses []clause) bool {
	falsified := slices.Clone(lits)
	if distinct, _ := working.Distinct(lits); len(distinct) < len(lits) {
		return false
	}
	for i, hint := range hints {
		open := slices.DeleteFunc(slices.Clone(clauses[hint]), func(l cnf.Lit) bool { return slices.Contains(falsified, l) })
		if len(open) != 1 || slices.Contains(falsified, -open[0]) {
			return clauses[hint] != nil && len(open) == 0 && i == len(hints)-1
		}
		falsified = append(falsified, -open[0])
	}
	return false
}

// A judge is a Proof that checks each step. Its ids count from 0.
type judge struct {
	t       *testing.T
	clauses []clause
	given   int
}

func (j *judge) Given(i int) cnf.ClauseID { return cnf.ClauseID(i) }

func (j *judge) Add(lits clause, hints []cnf.ClauseID) cnf.ClauseID {
	if !follows(lits, hints, j.clauses) {
		j.t.Fatalf("%v does not follow from %v", lits, hints)
	}
	j.clauses = append(j.clauses, append(clause{}, lits...))
	return cnf.ClauseID(len(j.clauses) - 1)
}

func (j *judge) Delete(id cnf.ClauseID) {
	if int(id) < j.given || j.clauses[id] == nil {
		j.t.Fatalf("clause %d may not be deleted", id)
	}
	j.clauses[id] = nil
}

// decide solves a formula and checks the answer. It returns the proof's steps, or nil for a model.
func decide(t *testing.T, f proofout.Formula, options Options) ([]clause, Stats) {
	t.Helper()
	s := New(problemOf(f), options)
	model := s.Solve()
	j := &judge{t: t, given: f.Len()}
	for _, c := range clausesOf(f) {
		j.clauses = append(j.clauses, append(clause{}, c...))
	}
	if model != nil {
		if !satisfies(model, j.clauses) {
			t.Fatalf("%v is no model", model)
		}
		return nil, s.Stats()
	}
	s.Prove(j, nil)
	if len(j.clauses) == f.Len() || len(j.clauses[len(j.clauses)-1]) > 0 {
		t.Fatal("the proof does not end in the empty clause")
	}
	return j.clauses[f.Len():], s.Stats()
}

// untidy has clauses of all short lengths, which may repeat a variable.
func untidy(vars int, seed uint64) (f proofout.Formula) {
	random := rand.New(rand.NewPCG(seed, 1))
	f.AddVars(vars)
	for range random.IntN(9 * vars) {
		lits := make(clause, 3+random.IntN(3))
		for len(lits) > 0 && random.IntN(8) == 0 {
			lits = lits[1:]
		}
		for i := range lits {
			lits[i] = cnf.Lit((1 + random.IntN(vars)) * (2*random.IntN(2) - 1))
		}
		f.Add(lits)
	}
	return f
}

// gated hides the variables of random clauses behind AND gates of one to three inputs.
func gated(seed uint64) proofout.Formula {
	const gates, inputs = 30, 45
	random, f := rand.New(rand.NewPCG(seed, 2)), families.RandomSAT(gates+inputs, 230, seed)
	for g := range cnf.Lit(gates) {
		long := clause{g + 1}
		for range 1 + random.IntN(3) {
			in := (g + 2 + cnf.Lit(random.IntN(inputs))) * cnf.Lit(2*random.IntN(2)-1)
			long = append(long, -in)
			f.Add(clause{-g - 1, in})
		}
		f.Add(long)
	}
	return f
}

func TestAgreesWithTruthTables(t *testing.T) {
	for seed := range uint64(600) {
		f := untidy(1+int(seed%10), seed)
		steps, _ := decide(t, f, Options{Pace: 1, Hints: int(seed % 3 * 200)})
		if models := truthTable(f.NumVars(), clausesOf(f)); (steps == nil) != (models != nil) {
			t.Fatalf("seed %d: %d steps, and %d models", seed, len(steps), len(models))
		}
	}
}

// With a tiny pace every kind of upkeep happens, and with little memory for hints the second search.
func TestUpkeepKeepsProofsAndModelsRight(t *testing.T) {
	var total Stats
	refuted := 0
	const rounds = 40
	for seed := range uint64(rounds) {
		odd := seed%2 == 0
		for _, f := range []proofout.Formula{
			families.RandomSAT(60, 258, seed),
			families.PigeonSinz(5, 6-int(seed%2)),
			families.Parity(8, odd, seed),
			gated(seed),
			families.TseitinGrid(3, 4, odd, seed),
		} {
			steps, stats := decide(t, families.Shuffle(f, seed), Options{Pace: 1 + int64(seed%7), Simplifier: Simplifiers[seed%2], Hints: 1 << (seed % 3 * 11)})
			if steps != nil {
				refuted++
			}
			total.Restarts += stats.Restarts
			total.Reductions += stats.Reductions
			total.Vivified += stats.Vivified
		}
	}
	if refuted < rounds || refuted > 4*rounds || min(total.Restarts, total.Reductions, total.Vivified) < 100 {
		t.Errorf("%d refutations, with %+v", refuted, total)
	}
}

func TestProofLeavesOutWhatItDoesNotNeed(t *testing.T) {
	core := families.PigeonDirect(2, 3)
	steps, stats := decide(t, families.Union(core, families.PigeonSinz(6, 6), families.RandomSAT(100, 410, 2)), Options{Hints: 1 << 20})
	for _, step := range steps {
		if slices.ContainsFunc(step, func(l cnf.Lit) bool { return int(l.Var()) > core.NumVars() }) {
			t.Fatalf("the step %v is of no use", step)
		}
	}
	if len(steps) == 0 || int64(len(steps)) > stats.Conflicts/2 {
		t.Errorf("%d steps after %d conflicts", len(steps), stats.Conflicts)
	}
}

func TestPollEndsTheSearch(t *testing.T) {
	enough := errors.New("enough")
	solve := func() (err error) {
		defer halt.Catch(&err)
		New(problemOf(families.PigeonDirect(20, 21)), Options{Poll: func(_ int, conflicts int64) error {
			if conflicts > 100 {
				return enough
			}
			return nil
		}}).Solve()
		return nil
	}
	if err := solve(); !errors.Is(err, enough) {
		t.Errorf("got %v", err)
	}
}

func TestEnumeratorMeetsEachProjectionOnce(t *testing.T) {
	const vars = 8
	for seed := range uint64(300) {
		f := untidy(vars, seed)
		shown := []cnf.Var{3, 8, 1, 5, 2, 7, 4, 6}[:seed%(vars+1)]
		key := func(model []bool) (bits int) {
			for _, v := range shown {
				if model[v] {
					bits |= 1 << v
				}
			}
			return bits
		}
		e, missing := NewEnumerator(problemOf(f), shown, Options{Pace: 1}), map[int]bool{}
		models := truthTable(vars, clausesOf(f))
		for _, model := range models {
			missing[key(model)] = true
		}
		if len(models) > 0 {
			e.Skip(models[0])
			delete(missing, key(models[0]))
		}
		for _, assumed := range []clause{{1, -2}, {-3}, nil} {
			for model := e.Next(assumed); model != nil; model = e.Next(assumed) {
				if !missing[key(model)] || !satisfies(model, slices.AppendSeq(clausesOf(f), slices.Chunk(assumed, 1))) {
					t.Fatalf("seed %d: %v is no new model of %v", seed, model, assumed)
				}
				delete(missing, key(model))
			}
		}
		if len(missing) > 0 {
			t.Fatalf("seed %d: %d models are missing", seed, len(missing))
		}
	}
}

func TestSplitAgreesWithTruthTables(t *testing.T) {
	const vars = 8
	var p Propagator
	for seed := range uint64(500) {
		clauses := clausesOf(families.RandomSAT(vars, 20+int(seed%25), seed))
		p.Reset()
		for _, c := range clauses {
			p.Add(c...)
		}
		steps, open := p.Split(clause{1}, clause{2, -3, 4, 5, -6, 7, 8}, Limit{1 << 10, 1 << 20}, func() {})
		if implied := truthTable(vars, append(slices.Clip(clauses), clause{-1})) == nil; (steps != nil) != implied || open == implied {
			t.Fatalf("seed %d: %d steps, implied: %v", seed, len(steps), implied)
		}
		for _, step := range steps {
			if !follows(step.Lits, step.Hints, clauses) {
				t.Fatalf("seed %d: %v does not follow", seed, step)
			}
			clauses = append(clauses, step.Lits)
		}
		if !open && !slices.Equal(steps[len(steps)-1].Lits, clause{1}) {
			t.Fatalf("seed %d: the last step is not the goal", seed)
		}
	}
}

// Simplifiers is filled by the external test, which may import the passes.
var Simplifiers [2]Simplifier

func TestAssumptionsAgreeWithTruthTables(t *testing.T) {
	const vars = 8
	for seed := range uint64(300) {
		random, clauses := rand.New(rand.NewPCG(seed, 3)), clausesOf(untidy(vars, seed))
		s := New(working.Problem{Clauses: slices.Values([]clause{})}, Options{Pace: 1})
		for n := range clauses {
			s.Add(clauses[n]...)
			assumed, units := make(clause, random.IntN(4)), slices.Clone(clauses[:n+1])
			for i := range assumed {
				assumed[i] = cnf.Var(1 + random.IntN(vars)).Signed(random.IntN(2) == 0)
				units = append(units, assumed[i:i+1])
			}
			if s.SolveUnder(assumed...) {
				if model := slice.Grown(s.Model(), vars+1); !satisfies(model, units) {
					t.Fatalf("seed %d: %v is no model under %v", seed, model, assumed)
				}
				continue
			}
			core := s.Core()
			if slices.ContainsFunc(core, func(l cnf.Lit) bool { return !slices.Contains(assumed, -l) }) ||
				slices.ContainsFunc(truthTable(vars, clauses[:n+1]), func(model []bool) bool { return !satisfies(model, []clause{core}) }) {
				t.Fatalf("seed %d: %v is no core of %v", seed, core, assumed)
			}
		}
	}
}

func TestEnumeratingKeepsFewClauses(t *testing.T) {
	const vars, wanted = 60, 20_000
	var f proofout.Formula
	shown := []cnf.Var{vars}
	for v := cnf.Lit(1); v < vars; v++ {
		f.Add(clause{-v, -v - 1})
		shown = append(shown, v.Var())
	}
	e, seen := NewEnumerator(problemOf(f), shown, Options{}), map[string]bool{}
	for range wanted {
		seen[fmt.Sprint(e.Next(nil))] = true
	}
	if kept := len(slices.Collect(e.s.db.Without(garbage))); len(seen) != wanted || kept > wanted/8 {
		t.Errorf("%d different models, and %d clauses", len(seen), kept)
	}
}
