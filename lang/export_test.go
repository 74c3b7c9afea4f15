package lang_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"bdds/lang"
)

const chain = `var x[1..6]
for k in 1..5 { clause -x[k] x[k+1] }
clause x[1] x[3]
n = 0
push true
`

// retraced saves the session as a script, and fails unless that ends in the same state or a warning says otherwise.
func retraced(t *testing.T, b *bench, typed string) (script string, warned bool) {
	t.Helper()
	const probe = "stack; order; print n"
	b.take()
	warned = strings.Contains(b.must(`write script "saved.bdds"`), "warning")
	script, want := fileText(t, "saved.bdds"), b.must(probe)
	got, _, err := runText(t, script+"print \"probe\"\n"+probe, lang.Options{})
	if _, got, _ = strings.Cut(got, "probe\n"); !warned && (err != nil || got != want) {
		t.Fatalf("after\n%s\nthe script\n%sgives %v and\n%swant\n%s", typed, script, err, got, want)
	}
	return script, warned
}

func TestAWrittenScriptHoldsWhatItsLoopsGoBackTo(t *testing.T) {
	inFolder(t)
	for _, typed := range []string{
		"mark m; c 1; back m; for k in 2..3 { back m; c k; a 1 }",
		`c 1; mark "my side"; undo; c 2; for k in 3..4 { back "my side"; c k; a 1 }`,
		"for k in 1..3 { c k; a 1; if k == 2 { mark m } }; undo; n = 5; back m; c 5",
		"try { c 4; mark m }; def f() { back m; c 2 }; f()",
		"try { c 1; c 2; a 1; mark m }; back m; n = n + steps()",
		"try { c 1; c 2; a 1; mark m }; n = steps(); if true { n = 1; back m; undo }",
		"solve",
		"solve; if true { undo; c 1 }",
	} {
		b := newBench(t, lang.Options{Interactive: true})
		b.must(chain + typed)
		if _, warned := retraced(t, b, typed); warned {
			t.Errorf("%s: a warning", typed)
		}
	}
}

func TestAWrittenScriptLeavesOutWhatWasTakenBack(t *testing.T) {
	inFolder(t)
	b := newBench(t, lang.Options{Interactive: true})
	b.must(chain + "mark m; c 1; back m; c 2; undo; c 3; print n")
	if script, _ := retraced(t, b, ""); script != chain+"c 3\n" {
		t.Errorf("got\n%s", script)
	}
}

func TestAWrittenScriptKeepsTheNumbersOfSteps(t *testing.T) {
	inFolder(t)
	b := newBench(t, lang.Options{Interactive: true})
	b.must(chain + "c 1 2 3; a 2; quantify x[2]; c 4; derive -x[1] x[4]")
	typed := "c " + b.must("print len(inputs) + steps()")
	b.must(typed)
	if _, warned := retraced(t, b, typed); warned {
		t.Error("a warning")
	}
	shown, _, err := runText(t, chain+`derive -x[1] x[4]; c 7; write script "saved.bdds"`, lang.Options{})
	if err != nil || !strings.Contains(shown, "`c 7` relies on the numbers of steps") {
		t.Errorf("got %v and\n%s", err, shown)
	}
}

func TestRandomMovesAreRetraced(t *testing.T) {
	inFolder(t)
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 2))
		pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
		simple := func() string {
			return pick("n = n + 1", "n = 3*n + 2", "c n%6+1", "c 2; a 1", "order reverse", "print n", "undo", "redo",
				"mark u", "mark v", "back u", "back v", "n = n + steps()")
		}
		b, typed := newBench(t, lang.Options{Interactive: true}), ""
		b.must(chain + strings.Repeat("n = 0\n", 20)) // for `undo` to take
		for range 16 {
			statement := simple()
			if random.IntN(2) == 0 {
				statement = pick("if true", "for k in 1..2", "try") + " { " + simple() + "; " + simple() + "; " + statement + " }"
			}
			if b.eval(statement) == nil {
				typed += statement + "\n"
			}
		}
		if _, warned := retraced(t, b, typed); warned && !strings.Contains(typed, "redo") {
			t.Errorf("seed %d: a warning after\n%s", seed, typed)
		}
	}
}

func TestAWrittenScriptKeepsALimitOnlyWhereItShapedTheSteps(t *testing.T) {
	inFolder(t)
	const pigeons = "var p[1..3, 1..4]; for j in 1..4 { clause p[*,j] }; for i in 1..3 { require at_most(1, p[i,*]) }; n = 0\n"
	for typed, limits := range map[string]int{
		"limit nodes 60; bucket; limit off; n = steps()":             2,
		"limit nodes 60; bucket":                                     0,
		"if true { limit steps 9; n = 1 }; limit off; linear; n = 2": 2,
	} {
		b := newBench(t, lang.Options{Interactive: true})
		b.must(pigeons + typed)
		if script, _ := retraced(t, b, typed); strings.Count(script, "limit ") != limits {
			t.Errorf("got\n%s", script)
		}
	}
}

func TestAStrategyIsSavedForTheFormulaThatItHad(t *testing.T) {
	inFolder(t)
	const first = "var p q r; require p ^ q; require q ^ r; require p ^ r; gauss; assert top == false\n"
	for _, rest := range []string{"reset", "reset; var z; clause z; solve", "restart; order reverse; define d = p & q"} {
		text := first + rest + "\nwrite script \"saved.bdds\""
		newBench(t, lang.Options{Interactive: true}).must(text)
		typed := fileText(t, "saved.bdds")
		_, want, err := runText(t, text, lang.Options{})
		if saved := fileText(t, "saved.bdds"); err != nil || saved != typed || !strings.Contains(saved, "\n=2 1 1.1 1.2\n") {
			t.Fatalf("%s gives %v, and saves\n%s", rest, err, saved)
		}
		if _, got, err := runFile(t, "saved.bdds", lang.Options{}); err != nil || got.Verdict != want.Verdict {
			t.Errorf("after %s the saved script gives %v, %v", rest, got.Verdict, err)
		}
	}
}
