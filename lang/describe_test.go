package lang_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"bdds/lang"
)

// randomFormula states clauses of one to three literals, with a few tautologies and repeats among them.
func randomFormula(random *rand.Rand, vars int) string {
	text := fmt.Sprintf("var x[1..%d]\n", vars)
	for range 1 + random.IntN(4*vars) {
		text += "clause"
		for range 1 + min(random.IntN(8), 2) {
			text += fmt.Sprint(" ", (1+random.IntN(vars))*(1-2*random.IntN(2)))
		}
		text += "\n"
	}
	return text + "whole = conjoin([c | false for c in inputs])\n"
}

func TestGroupsHoldEveryClauseOnce(t *testing.T) {
	inFolder(t)
	for seed := range uint64(60) {
		by := []string{"scan", "constraints", "components"}[seed%3]
		text := randomFormula(rand.New(rand.NewPCG(seed, 1)), 2+int(seed)/5)
		if seed%7 == 0 {
			text += "clause false; whole = false\n"
		}
		text += `describe; group part by ` + by + `
			assert len(part) == len(inputs)
			for k in indices(part) { absorb part[k]; quantify }
			assert top == (whole != false)`
		b := newBench(t, lang.Options{Interactive: true})
		if b.must(text); b.last.Used != b.last.Clauses {
			t.Errorf("%d clauses of %d have gone in:\n%s", b.last.Used, b.last.Clauses, text)
		}
		b.finish()
	}
}

func TestEliminateKeepsTheProjection(t *testing.T) {
	inFolder(t)
	for seed := range uint64(60) {
		text := randomFormula(rand.New(rand.NewPCG(seed, 2)), 8) + fmt.Sprintf(`order random %d
			gone = shuffle(x, %[1]d)
			eliminate gone[1..3]
			for v in gone[4..7] { eliminate v }
			linear
			assert top == (exists gone[1..7]: whole)`, seed)
		_, summary, err := runText(t, text, lang.Options{})
		if err != nil || summary.Verdict == lang.Unknown {
			t.Errorf("%v, %v:\n%s", err, summary.Verdict, text)
		}
	}
}
