package lang_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"bdds/lang"
)

// A sum is one of OPB, and its value in each row of the truth table.
type sum struct {
	text   string
	values []*big.Int
}

func randomSum(r *rand.Rand, vars, terms int) (s sum) {
	for range 1 << vars {
		s.values = append(s.values, new(big.Int))
	}
	scale, shift := []int64{1, 1, 4, 1000}[r.IntN(4)], []uint{0, 0, 0, 70}[r.IntN(4)]
	for range terms {
		coef, v, sign := big.NewInt(r.Int64N(2*scale+1)-scale), r.IntN(vars), r.IntN(2)
		s.text += fmt.Sprintf("%+d %sx%d ", coef.Lsh(coef, shift*r.UintN(2)), "~"[sign:], v+1)
		for row, value := range s.values {
			if row>>v&1 == sign {
				value.Add(value, coef)
			}
		}
	}
	return s
}

func ask(t *testing.T, question func(*lang.Session, lang.Problem) error, problem lang.Problem) lang.Summary {
	t.Helper()
	session, err := lang.NewSession(lang.Options{Check: true})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	failure := question(session, problem)
	summary, err := session.Finish(t.Context())
	if err = errors.Join(failure, err); err != nil {
		t.Fatalf("%v for\n%s", err, fileText(t, problem.CNF))
	}
	return summary
}

func solveFile(t *testing.T, problem lang.Problem) lang.Summary {
	t.Helper()
	return ask(t, func(s *lang.Session, p lang.Problem) error { return s.Solve(t.Context(), p) }, problem)
}

func countFile(t *testing.T, path string) lang.Summary {
	t.Helper()
	return ask(t, func(s *lang.Session, p lang.Problem) error { return s.Count(t.Context(), p) }, lang.Problem{CNF: path})
}

func TestOptimaAndCountsAgreeWithBruteForce(t *testing.T) {
	inFolder(t)
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 0))
		vars := 1 + r.IntN(8)
		objective, sense := randomSum(r, vars, r.IntN(2*vars)), 2*r.IntN(2)-1
		text := fmt.Sprintf("* #variable= %d\n%s: %s;\n", vars, map[int]string{-1: "min", 1: "max"}[sense], objective.text)
		broken := make([]bool, 1<<vars)
		for range r.IntN(4) {
			s, relation := randomSum(r, vars, 1+r.IntN(2*vars)), r.IntN(3)-1
			bound := s.values[r.IntN(1<<vars)]
			text += fmt.Sprintf("%s%s %d ;\n", s.text, []string{"<=", "=", ">="}[relation+1], bound)
			for row, value := range s.values {
				broken[row] = broken[row] || value.Cmp(bound) != 0 && value.Cmp(bound) != relation
			}
		}
		var best *big.Int
		models := int64(0)
		for row, value := range objective.values {
			if !broken[row] {
				if models++; best == nil || value.Cmp(best) == sense {
					best = value
				}
			}
		}
		putFile(t, "f.opb", text)
		problem := lang.Problem{CNF: "f.opb", Mode: []string{"", "gauss", "search"}[seed%3]}
		if seed%2 == 0 {
			problem.Seed = new(int64(seed))
		}
		got, row := solveFile(t, problem), 0
		for _, model := range got.Models {
			for _, lit := range model {
				row |= int(min(max(lit, 0), 1)) << max(lit-1, 0)
			}
		}
		if !got.Verified || best == nil && got.Verdict != lang.Unsatisfiable ||
			best != nil && (got.Verdict != lang.Optimum || got.Objective.Cmp(best) != 0 || broken[row] || objective.values[row].Cmp(best) != 0) {
			t.Fatalf("%v %v with %v, and the optimum is %v for\n%s", got.Verdict, got.Objective, got.Models, best, text)
		}
		if vars > 5 {
			continue
		}
		if got := countFile(t, "f.opb"); got.Count.Int64() != models || !got.Verified {
			t.Fatalf("%v models, and there are %d of\n%s", got.Count, models, text)
		}
	}
}

// These knapsacks are too large for diagrams, so the search keeps their sums and the sorters justify that.
func TestSumsInTheSearchAreJustified(t *testing.T) {
	inFolder(t)
	r := rand.New(rand.NewPCG(1, 0))
	const n, capacity = 60, 1 << 20
	weights, values := "", ""
	least := make([]int, 4*n) // by value: the least weight that has it
	for i := range n {
		weight, value := capacity/10+r.IntN(capacity/4), 1+r.IntN(3)
		if i >= 12 {
			weights += fmt.Sprintf("+%d x%d ", weight/8, i+1)
			continue
		}
		weights, values = weights+fmt.Sprintf("+%d x%d ", weight, i+1), values+fmt.Sprintf("+%d x%d ", value, i+1)
		for v := len(least) - 1; v >= value; v-- {
			if (v == value || least[v-value] > 0) && (least[v] == 0 || least[v-value]+weight < least[v]) {
				least[v] = least[v-value] + weight
			}
		}
	}
	best := int64(0)
	for v, weight := range least {
		if weight > 0 && weight <= capacity {
			best = int64(v)
		}
	}
	putFile(t, "f.opb", fmt.Sprintf("max: %s;\n%s<= %d;\n", values, weights, capacity))
	if got := solveFile(t, lang.Problem{CNF: "f.opb", Mode: "search"}); got.Verdict != lang.Optimum || !got.Verified || got.Objective.Int64() != best {
		t.Errorf("%v %v, and the optimum is %d", got.Verdict, got.Objective, best)
	}
	if got := solveFile(t, lang.Problem{CNF: "f.opb", Bound: big.NewInt(best - 3)}); got.Verdict != lang.Satisfiable || len(got.Models[0]) != n {
		t.Errorf("%v %v under a looser bound", got.Verdict, got.Models)
	}
}

func TestWeightedCountsAgreeWithBruteForce(t *testing.T) {
	inFolder(t)
	for seed := range uint64(80) {
		r := rand.New(rand.NewPCG(seed, 0))
		vars, clauses := 1+r.IntN(6), r.IntN(6)
		text, rows := fmt.Sprintf("c t wmc\np cnf %d %d\n", vars, clauses), make([]*big.Rat, 1<<vars)
		for row := range rows {
			rows[row] = big.NewRat(1, 1)
		}
		for v := range r.IntN(vars + 1) {
			for sign := range 2 {
				weight := big.NewRat(r.Int64N(5)-2, 1+r.Int64N(2))
				text += fmt.Sprintf("c p weight %d %v 0\n", (v+1)*(2*sign-1), weight)
				for row := range rows {
					if row>>v&1 == sign {
						rows[row].Mul(rows[row], weight)
					}
				}
			}
		}
		for range clauses {
			u, v, a, b := r.IntN(vars), r.IntN(vars), r.IntN(2), r.IntN(2)
			text += fmt.Sprintf("%d %d 0\n", (u+1)*(2*a-1), (v+1)*(2*b-1))
			for row := range rows {
				if row>>u&1 != a && row>>v&1 != b {
					rows[row].SetInt64(0)
				}
			}
		}
		want := new(big.Rat)
		for _, weight := range rows {
			want.Add(want, weight)
		}
		putFile(t, "f.cnf", text)
		if got := countFile(t, "f.cnf"); got.Weight.Cmp(want) != 0 || !got.Verified {
			t.Fatalf("the weight %v, and it is %v for\n%s", got.Weight, want, text)
		}
	}
}

func TestGaussTakesGatesAsConstraints(t *testing.T) {
	inFolder(t)
	const holes = "var p[1..9, 1..10]\nfor j in 1..10 { clause p[*,j] }\nfor i in 1..9 { "
	for formula, finding := range map[string]string{
		holes + "require gate(at_most(1, p[i,*])) }":                                                                     "9 encoded constraints",
		holes + "clause -gate(at_least(2, p[i,*])) }\norder random 1":                                                    "9 encoded constraints",
		holes + "require gate(exactly(9, -p[i,*])) }":                                                                    "9 encoded constraints",
		"var y[1..20]; require gate(at_least(11, y[1..9], -y[10..20])); require gate(at_least(10, -y[1..9], y[10..20]))": "2 encoded constraints",
		"var y[1..20]; require gate(xor(y)); clause gate(xor(y[1..9])); clause -gate(xor(-y[10], y[11..20]))":            "3 encoded constraints",
	} {
		b := newBench(t, lang.Options{Interactive: true, Check: true})
		if shown := b.must(formula + "\ngauss"); !strings.Contains(shown, finding) || !strings.Contains(shown, "a contradiction") {
			t.Errorf("%s shows\n%s", formula, shown)
		}
		b.must(`why; explain; write script "saved.bdds"`)
		if _, again, err := runFile(t, "saved.bdds", lang.Options{Check: true}); err != nil || !again.Verified || !b.finish().Verified {
			t.Errorf("%s or its saved script is not verified: %v", formula, err)
		}
	}
}

func TestAnOptimumIsTheAnswerUntilTheFormulaChanges(t *testing.T) {
	inFolder(t)
	b := newBench(t, lang.Options{Interactive: true, Check: true, WriteCNF: "last.cnf"})
	for _, step := range [][2]string{
		{"var y[1..5]; for i in 1..4 { clause -y[i] -y[i+1] }; maximize y", "o 3"},
		{`assert len(inputs) == 4; print solution(); write proof "p.lrat" "p.cnf"; check`, "the empty clause"},
		{"steps; explain; why", "conflict"},
		{"minimize y true by [2, -3, 1, 1, -1, 7]", "OPTIMUM FOUND"},
		{"undo; assert optimum() == 3; try { minimize y }; assert optimum() == 3", "answers OPTIMUM FOUND"},
		{"clause y[2]; status", "unknown"},
		{"clause y[3]; maximize y", "UNSATISFIABLE"},
		{"undo 2; maximize y", "o 2"},
	} {
		if shown := b.must(step[0]); !strings.Contains(shown, step[1]) {
			t.Errorf("%s shows\n%s", step[0], shown)
		}
	}
	if got := b.finish(); got.Verdict != lang.Optimum || !got.Verified || got.Objective.Int64() != 2 || solveFile(t, lang.Problem{CNF: "last.cnf"}).Verdict != lang.Unsatisfiable {
		t.Errorf("the run ends with %+v", got)
	}
}
