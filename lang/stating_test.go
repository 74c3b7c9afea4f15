package lang_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bdds/lang"
)

func someFunction(r *rand.Rand, literals int) string {
	if literals <= 1 {
		return []string{"", "-"}[r.IntN(2)] + []string{"a", "c", "x[-1]", "x[0]", "x[1]", "$6", "$7"}[r.IntN(7)]
	}
	left := 1 + r.IntN(literals-1)
	return "(" + someFunction(r, left) + []string{" & ", " | ", " ^ ", " <-> "}[r.IntN(4)] + someFunction(r, literals-left) + ")"
}

func TestFormulasReadBackInAnyOrder(t *testing.T) {
	b := newBench(t, lang.Options{Interactive: true})
	b.must("var a c x[-1..1]; ite = fresh(2)")
	r := rand.New(rand.NewPCG(3, 3))
	for seed := range 150 {
		text := b.must(fmt.Sprintf("order random %d; f = %s; print formula(f)", seed, someFunction(r, 1+r.IntN(12))))
		b.must("assert f == (" + text + ")")
	}
	b.must("var y[1..3000]; deep = true; for k in reverse(1..1500) { deep = y[2*k-1] & (y[2*k] | deep) }")
	if err := b.eval("formula(deep)"); err == nil || !strings.Contains(err.Error(), "nested 1,499 deep") {
		t.Errorf("a formula that cannot be read back gives %v", err)
	}
}

func TestALargeRequireDrawsAWarning(t *testing.T) {
	inFolder(t)
	shown, _, err := runText(t, "var x[1..18]\nrequire xor(x)", lang.Options{})
	if err != nil || !strings.Contains(shown, "main.bdds:2: warning: this adds 131,072 clauses") {
		t.Errorf("got %q, %v", shown, err)
	}
}

const library = "param n = 1\nparam data = \"own.txt\"\nprint n numbers(data)\n"

func TestIncludeSetsParametersAndFindsTheirFiles(t *testing.T) {
	inFolder(t, "lib/count.bdds", library, "lib/own.txt", "1", "work/near.txt", "2", "given.txt", "3", "other.bdds", "print \"other\"\nparam n = 0",
		"work/main.bdds", `param script = "../lib/count.bdds"
			include "../lib/count.bdds" data="own.txt"
			for k in 5..6 { include script n=k*k }
			include "../lib/count.bdds" data = "near" + ".txt", n = -n
			write script "saved/again.bdds"`, "saved/.keep", "")
	for _, c := range []struct {
		params map[string]string
		want   string
	}{
		{nil, "1 [1]\n25 [1]\n36 [1]\n-36 [2]\n"},
		{map[string]string{"n": "9", "data": "given.txt"}, "9 [1]\n25 [3]\n36 [3]\n-36 [2]\n"},
		{map[string]string{"script": "other.bdds"}, "1 [1]\nother\nother\n-36 [2]\n"},
	} {
		for _, run := range []struct {
			path   string
			params map[string]string
		}{{"work/main.bdds", c.params}, {"saved/again.bdds", nil}} {
			if shown, _, err := runFile(t, run.path, lang.Options{Params: run.params}); shown != c.want || err != nil {
				t.Errorf("%s after -D %v shows %q, %v", run.path, c.params, shown, err)
			}
		}
	}
	for text, want := range map[string]string{
		`include "lib/count.bdds" m=1`:                "1:26: lib/count.bdds: unknown parameter `m`; it has n, data",
		`include "lib/count.bdds" n=1 n=2`:            "`n` is set twice",
		`include "lib/count.bdds" n="1"`:              "is an integer, and cannot be set to a string",
		`f = "other.bdds"; include f`:                 "in quotes or in a `param`",
		`param f = "other.bdds"; f = "x"; include f`:  `but "other.bdds" was read before`,
		"var x[1..2]; x2 = circuit(\"given.txt\", x)": "given.txt:1: an AIGER file begins with",
		"param f = \"given.txt\"; print 1; edges(f)":  "given.txt:1: an edge needs two ends",
		"var x[1..2]; load \"f.cnf\"":                 "are called `x`, which is declared already",
	} {
		if _, _, err := runText(t, text, lang.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestTheOutputsAreThoseOfTheLastFormula(t *testing.T) {
	inFolder(t)
	_, summary, err := runText(t, "include \"pigeon\" n=3\nreset\nvar a\nclause a; clause -a; linear", lang.Options{WriteCNF: "f.cnf", Proof: "f.lrat"})
	if err != nil || !summary.Verified || !strings.Contains(fileText(t, "f.cnf"), "p cnf 1 2") || !strings.HasPrefix(fileText(t, "f.lrat"), "3 ") {
		t.Errorf("got %+v, %v", summary, err)
	}
	if _, summary, err = runText(t, "include \"pigeon\" n=3\nreset\nvar a\nclause a", lang.Options{}); err != nil || summary.Verdict != lang.Unknown {
		t.Errorf("a verdict outlives its formula: %+v, %v", summary, err)
	}
}

func TestExamplesReadTheirFiles(t *testing.T) {
	inFolder(t, "triangle.csv", "from,to\n0,7\n7,9\n9,0\n",
		"xor.aag", "aag 5 2 0 1 3\n2\n4\n11\n6 2 5\n8 3 4\n10 7 9\n",
		"same.aig", "aig 5 2 0 1 3\n10\n\x02\x02\x03\x02\x01\x02",
		"or.aag", "aag 3 2 0 1 1\n2\n4\n7\n6 3 5\n")
	for _, c := range []struct {
		example string
		params  map[string]string
		verdict lang.Verdict
		shows   string
	}{
		{"colour", map[string]string{"graph": "triangle.csv", "k": "2"}, lang.Unsatisfiable, ""},
		{"colour", map[string]string{"graph": "triangle.csv"}, lang.Satisfiable, " colour[9,"},
		{"colour", map[string]string{"k": "4"}, lang.Satisfiable, " colour[11,"},
		{"equal", map[string]string{"left": "xor.aag", "right": "same.aig"}, lang.Unsatisfiable, ""},
		{"equal", map[string]string{"left": "xor.aag", "right": "or.aag"}, lang.Satisfiable, "[x[1], x[2]]\nthese outputs differ: [1]"},
		{"reach", map[string]string{"n": "3"}, lang.Unsatisfiable, "36 states are reachable"},
		{"adder", map[string]string{"n": "4"}, lang.Unsatisfiable, ""},
	} {
		shown, summary, err := runFile(t, c.example, lang.Options{Params: c.params})
		if err != nil || summary.Verdict != c.verdict || !strings.Contains(shown, c.shows) || strings.Contains(shown, "warning") {
			t.Errorf("%s with %v gives %v, %v, and shows\n%s", c.example, c.params, summary.Verdict, err, shown)
		}
	}
}

func TestColourTakesEveryVertexOfEveryKindOfFile(t *testing.T) {
	inFolder(t, "square.mtx", "%%MatrixMarket matrix coordinate integer symmetric\n5 5 4\n2 1 7\n3 2 7\n4 3 7\n4 1 7\n",
		"lone.col", "p edge 5 1\ne 2 4\n", "bare.col", "p edge 5 0\n")
	for _, file := range []string{"square.mtx", "lone.col", "bare.col"} {
		shown, summary, err := runText(t, fmt.Sprintf("for colours in 3..4 { reset; include \"colour\" graph=%q k=colours-1 }\nassert vertices == 1..5", file), lang.Options{})
		if err != nil || summary.Verdict != lang.Satisfiable || summary.Variables != 15 || strings.Contains(shown, "warning") {
			t.Errorf("%s gives %+v, %v, and shows\n%s", file, summary, err, shown)
		}
	}
}

func TestEqualMatchesPortsByName(t *testing.T) {
	// The outputs are the first input without the second, and the third.
	const gates, rotated = "aag 4 3 0 2 1\n2\n4\n6\n8\n6\n8 2 5\n", "aag 4 3 0 2 1\n2\n4\n6\n2\n8\n8 4 7\n"
	inFolder(t, "left.aag", gates+"i0 p\ni1 q\ni2 r\no0 f\no1 g\n")
	for _, c := range []struct {
		right   string
		verdict lang.Verdict
		guessed bool
	}{
		{rotated + "i0 r\ni1 p\ni2 q\no0 g\no1 f\n", lang.Unsatisfiable, false},
		{gates + "i0 q\ni1 p\ni2 r\no0 f\no1 g\n", lang.Satisfiable, false},
		{gates + "i0 p\ni1 q\ni2 r\no0 g\no1 f\n", lang.Satisfiable, false},
		{gates, lang.Unsatisfiable, false},
		{gates + "i0 q\ni1 p\n", lang.Unsatisfiable, true},
		{gates + "i0 p\ni1 p\ni2 r\n", lang.Unsatisfiable, true},
		{gates + "o0 y\no1 z\n", lang.Unsatisfiable, true},
	} {
		putFile(t, "right.aag", c.right)
		shown, summary, err := runFile(t, "equal", lang.Options{Params: map[string]string{"left": "left.aag", "right": "right.aag"}})
		if err != nil || summary.Verdict != c.verdict || strings.Contains(shown, "matched by position") != c.guessed || (summary.Notes != nil) != c.guessed {
			t.Errorf("%q gives %+v, %v, and shows\n%s", c.right, summary, err, shown)
		}
	}
}

func TestAVerdictSaysWhenItRestsOnAGuess(t *testing.T) {
	inFolder(t, "cut.col", "p edge 2 3\ne 1 2\n", "miscounted.cnf", "p cnf 1 5\n1 0\n")
	const formula, read, load = "var a; clause a; linear", "E = edges(\"cut.col\"); ", "load \"miscounted.cnf\"; "
	for text, want := range map[string]string{
		read + formula:             "cut.col",
		read + "reset; " + formula: "cut.col",
		read + "undo; " + formula:  "",
		load + read + formula:      "miscounted.cnf, cut.col",
		load + "reset; " + formula: "",
	} {
		_, summary, err := runText(t, text, lang.Options{})
		if _, got, _ := strings.Cut(strings.Join(summary.Notes, ""), "a guess: see what was said of "); err != nil || got != want {
			t.Errorf("%s gives %q, %v", text, summary.Notes, err)
		}
		if shown := newBench(t, lang.Options{Interactive: true}).must(text); strings.Contains(shown, "said of "+want+"\ns SATISFIABLE") != (want != "") {
			t.Errorf("at the prompt %s shows\n%s", text, shown)
		}
	}
}

func TestAWriteToAnOuterFamilyWarnsOnce(t *testing.T) {
	inFolder(t)
	shown, _, err := runText(t, `cost[0,1] = 5
		def lost() { cost[0,1] = 6; cost[0,2] = 7 }
		def meant() { cost = cost; cost[0,1] = 6; own[1] = cost[0,1]; return own[1] }
		for k in 1..3 { lost(); assert meant() == 6 and cost == [5] }`, lang.Options{})
	if err != nil || strings.Count(shown, "\n") != 1 || !strings.HasPrefix(shown, "main.bdds:2: warning: this changes the function's own `cost`") {
		t.Errorf("got %q, %v", shown, err)
	}
}
