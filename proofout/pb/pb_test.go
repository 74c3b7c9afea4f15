package pb

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/proofout/cnf"
)

// extensions counts the models that agree with values, up to a limit, by splitting and unit propagation.
func extensions(f *cnf.Formula, values []int8, limit int) int {
	values = append(slices.Clone(values), make([]int8, f.NumVars()+1-len(values))...)
	for changed := true; changed; {
		changed = false
		for id := range cnf.ClauseID(f.Len()) {
			var open []cnf.Lit
			for _, lit := range f.Clause(id + 1) {
				if v := values[lit.Var()]; v == 0 {
					open = append(open, lit)
				} else if v > 0 == (lit > 0) {
					open = []cnf.Lit{0, 0}
				}
			}
			if len(open) == 0 {
				return 0
			} else if len(open) == 1 {
				values[open[0].Var()], changed = int8(open[0]/cnf.Lit(open[0].Var())), true
			}
		}
	}
	v := 1 + slices.Index(values[1:], 0)
	if v == 0 {
		return 1
	}
	values[v] = 1
	n := extensions(f, values, limit)
	if values[v] = -1; n < limit {
		n += extensions(f, values, limit-n)
	}
	return n
}

func randomTerms(r *rand.Rand, vars int) (terms []Term) {
	scale, shift := []int64{1, 1, 3, 20, 1000}[r.IntN(5)], []uint{0, 0, 0, 70}[r.IntN(4)]
	for range r.IntN(2 * vars) {
		coef := big.NewInt(r.Int64N(2*scale+1) - scale)
		coef.Lsh(coef, shift*r.UintN(2))
		terms = append(terms, Term{coef, cnf.Var(1 + r.IntN(vars)).Signed(r.IntN(2) == 0)})
	}
	return terms
}

func assignment(vars, row int) (model []cnf.Lit, values []int8) {
	values = []int8{0}
	for v := range vars {
		model, values = append(model, cnf.Var(v+1).Signed(row>>v&1 == 1)), append(values, int8(row>>v&1*2-1))
	}
	return model, values
}

func (c Constraint) holds(model []cnf.Lit) bool {
	excess := Objective{Terms: c.Terms}.Value(model)
	excess.Sub(excess, c.Bound)
	return [...]bool{AtLeast: excess.Sign() >= 0, AtMost: excess.Sign() <= 0, Equal: excess.Sign() == 0, SameParity: excess.Bit(0) == 0}[c.Relation]
}

func holdsAgainst(t *testing.T, c Constraint, vars int, f *cnf.Formula, exact bool) {
	t.Helper()
	for row := range 1 << vars {
		model, values := assignment(vars, row)
		want, limit := map[bool]int{true: 1}[c.holds(model)], map[bool]int{false: 1, true: 2}[exact]
		if got := extensions(f, values, limit); got != want {
			t.Fatalf("%v, exact %v: %v extends in %d ways, and should in %d", c, exact, model, got, want)
		}
		for _, e := range f.Encoded() {
			row := Constraint{Relation: map[bool]Relation{true: AtLeast, false: Equal}[e.AtLeast], Bound: big.NewInt(e.Const)}
			if e.Modulus == 2 {
				row.Relation = SameParity
			}
			for _, term := range e.Terms {
				row.Terms = append(row.Terms, Term{big.NewInt(term.Coef), term.Var.Lit()})
			}
			if row.holds(model) != c.holds(model) {
				t.Fatalf("%v is announced as %v", c, e)
			}
		}
	}
}

func TestEncodingsAgreeWithTheirConstraints(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 600 {
		vars := 1 + r.IntN(7)
		c := Constraint{Terms: randomTerms(r, vars), Relation: Relation(r.IntN(4))}
		model, _ := assignment(vars, r.IntN(1<<vars))
		c.Bound = Objective{Terms: c.Terms, Constant: big.NewInt(r.Int64N(3) - 1)}.Value(model)
		e := Encoder{Formula: new(cnf.Formula), Exact: r.IntN(2) == 0}
		e.Formula.AddVars(vars)
		e.Add(c)
		holdsAgainst(t, c, vars, e.Formula, e.Exact)
	}
}

// Only large constraints come to these by themselves.
func TestSortersAndAddersAgreeWithTheirConstraints(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for round := range 300 {
		vars := 1 + r.IntN(6)
		terms := Objective{Terms: randomTerms(r, vars)}.Costs()
		model, _ := assignment(vars, r.IntN(1<<vars))
		c := Constraint{terms, AtMost, Objective{Terms: terms, Constant: big.NewInt(r.Int64N(2))}.Value(model)}
		e := Encoder{Formula: new(cnf.Formula), Exact: r.IntN(2) == 0}
		e.Formula.AddVars(vars)
		columns, _ := columnsOf(terms)
		if total(terms).Cmp(c.Bound) <= 0 {
			continue
		} else if round%2 == 0 {
			e.state(e.adders(columns, c.Bound)...)
		} else {
			e.state(e.sorters(columns, c.Bound))
		}
		holdsAgainst(t, c, vars, e.Formula, e.Exact)
	}
}

func TestMergingSortsListsOfAnyLength(t *testing.T) {
	var value func(w *wire) bool
	value = func(w *wire) bool {
		if w.a == nil {
			return w.lit > 0
		} else if w.both {
			return value(w.a) && value(w.b)
		}
		return value(w.a) || value(w.b)
	}
	var lists [][]*wire
	for n := range 12 {
		for ones := range n + 1 {
			lists = append(lists, append(slices.Repeat([]*wire{{lit: 1}}, ones), slices.Repeat([]*wire{{lit: -1}}, n-ones)...))
		}
	}
	for _, a := range lists {
		for _, b := range lists {
			merged, ones := merge(a, b), len(slices.DeleteFunc(slices.Concat(a, b), func(w *wire) bool { return w.lit < 0 }))
			for k := range len(a) + len(b) {
				if value(merged[k]) != (k < ones) {
					t.Fatalf("of %d and %d wires with %d ones, output %d is wrong", len(a), len(b), ones, k)
				}
			}
		}
	}
}
