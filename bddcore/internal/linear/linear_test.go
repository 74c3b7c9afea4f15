package linear

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore/internal/halt"
	"bdds/proofout"
)

const testVars = 7

func neverStop(int) {}

func assignments(yield func([]bool) bool) {
	values := make([]bool, testVars+1)
	for bits := range 1 << testVars {
		for v := range testVars {
			values[v+1] = bits>>v&1 == 1
		}
		if !yield(values) {
			return
		}
	}
}

func allHold(rows []Row, values []bool) bool {
	return !slices.ContainsFunc(rows, func(r Row) bool { return !r.Holds(values) })
}

func valuesOf(lits []proofout.Lit) []bool {
	values := make([]bool, testVars+1)
	for _, l := range lits {
		values[l.Var()] = l > 0
	}
	return values
}

func satisfiable(rows ...Row) bool {
	for values := range assignments {
		if allHold(rows, values) {
			return true
		}
	}
	return false
}

// truthTables justifies a plan by trying every assignment.
type truthTables struct {
	t    *testing.T
	rows []Row
}

func (j truthTables) Given(i int) Row { return j.rows[i] }
func (truthTables) Release(Row)       {}

func (j truthTables) Sum(a, b, sum Row, _ bool) Row {
	for values := range assignments {
		if a.Holds(values) && b.Holds(values) && !sum.Holds(values) {
			j.t.Fatalf("%v: %v does not follow", j.rows, sum)
		}
	}
	return sum
}

func run(t *testing.T, plan *Plan, rows []Row) (results []Row) {
	for _, derived := range Run(plan, truthTables{t, rows}) {
		results = append(results, derived.Fact)
	}
	return results
}

func randomRows(random *rand.Rand, moduli ...int64) (rows []Row) {
	for range 1 + random.IntN(8) {
		r := Row{Const: random.Int64N(4) - 1, Modulus: moduli[random.IntN(len(moduli))]}
		r.AtLeast = r.Modulus == 0 && random.IntN(3) > 0
		for range 2 + random.IntN(3) {
			r.Terms = append(r.Terms, Term{Var: proofout.Var(1 + random.IntN(testVars)), Coef: 2*random.Int64N(2) - 1})
		}
		rows = append(rows, r.Normalize())
	}
	return rows
}

func TestRefutationsHold(t *testing.T) {
	for _, moduli := range [][]int64{{0}, {2}, {3}, {4}, {0, 2, 5, 6}} {
		refuted := 0
		for seed := range uint64(1000) {
			rows := randomRows(rand.New(rand.NewPCG(seed, 1)), moduli...)
			result := Solve(rows, neverStop)
			if result.Refutation != nil {
				refuted++
				if satisfiable(run(t, result.Refutation, rows)...) {
					t.Fatalf("%v: the last row is no contradiction", rows)
				}
			} else if moduli[0] == 2 && !allHold(rows, valuesOf(result.Parity(0))) {
				t.Fatalf("%v: neither refuted nor solved", rows)
			}
		}
		if refuted < 100 {
			t.Errorf("moduli %v: only %d systems refuted", moduli, refuted)
		}
	}
}

func TestBipartiteNetworksAreDecided(t *testing.T) {
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 2))
		rows := make([]Row, 6)
		for i := range rows {
			rows[i] = Row{Const: random.Int64N(3), AtLeast: random.IntN(3) > 0}
		}
		for v := proofout.Var(1); v <= testVars; v++ {
			sign := 2*random.Int64N(2) - 1
			for side := range 2 {
				r := &rows[3*side+random.IntN(3)]
				r.Terms, r.Const = append(r.Terms, Term{Var: v, Coef: sign}), r.Const+min(sign, 0)
			}
		}
		for i, r := range rows {
			if r.AtLeast && i >= 3 {
				rows[i] = r.times(-1, 0)
			}
		}
		rows = slices.DeleteFunc(rows, func(r Row) bool { return len(r.Terms) == 0 || !satisfiable(r) })
		n := newNetwork(rows, &budget{networkWork, neverStop})
		refutation, solved := n.solve()
		if refutation != nil && satisfiable(run(t, refutation, rows)...) || refutation == nil && (!solved || n.whole && !allHold(rows, n.values)) {
			t.Fatalf("seed %d: %v is not decided rightly", seed, rows)
		}
	}
}

func TestProjectionQuantifies(t *testing.T) {
	for seed := range uint64(1000) {
		rows := randomRows(rand.New(rand.NewPCG(seed, 3)), 2)
		jordan := seed%2 == 0
		internal := func(v proofout.Var) bool { return v <= 3 }
		projection := Project(rows, internal, jordan, neverStop)
		rest := run(t, projection.Plan, rows)
		for i, r := range rest {
			own := func(term Term) bool {
				return !slices.ContainsFunc(slices.Concat(rest[:i], rest[i+1:]), func(s Row) bool { return s.Coef(term.Var) != 0 })
			}
			if len(r.Terms) > 0 && (internal(r.Terms[0].Var) || jordan && !slices.ContainsFunc(r.Terms, own)) {
				t.Fatalf("seed %d: %v is not reduced", seed, rest)
			}
		}
		for values := range assignments {
			if !allHold(rest, values) {
				continue
			}
			for _, d := range slices.Backward(projection.Definitions) {
				values[d.Var] = values[d.Var] == d.Row.Holds(values)
			}
			if !allHold(rows, values) {
				t.Fatalf("seed %d: a solution of %v does not extend to %v", seed, rest, rows)
			}
		}
	}
}

func TestPollStopsTheWork(t *testing.T) {
	var rows []Row
	for v := proofout.Var(1); v < 50_000; v++ {
		rows = append(rows, Row{Terms: []Term{{Var: v, Coef: 1}, {Var: v + 1, Coef: 1}, {Var: v + 2, Coef: 1}}, Modulus: 2}, Row{Terms: []Term{{Var: v, Coef: 1}}, Modulus: 2})
	}
	stop := errors.New("stop")
	if err := halt.Try(func() { Solve(rows, func(int) { halt.On(stop) }) }); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}
