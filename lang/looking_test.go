package lang_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"bdds/lang"
)

// scanWith returns a column scan with a command after each conjunction, and another after each column.
func scanWith(inside, between string) string {
	text := `var p[1..5, 1..4]
for j in 1..4 { group hole[j] { require at_most(1, p[*,j]) } }
for i in 1..5 { group pigeon[i] { clause p[i,*] } }
order by index 2 1
push true
def take(clauses) { for k in clauses { push k; conjoin; ` + inside + ` } }
take(pigeon)
`
	for j := 1; j <= 4; j++ {
		text += fmt.Sprintf("conjoin hole[%d]\nconjoin\n%s\nquantify p[*,%[1]d]\n", j, between)
	}
	return text
}

func TestLookingDoesNotChangeAProof(t *testing.T) {
	inFolder(t)
	clauses := func(text string, verbose bool) float64 {
		t.Helper()
		_, summary, err := runText(t, text, lang.Options{Verbose: verbose})
		if err != nil || !summary.Verified {
			t.Fatalf("%v, %+v in\n%s", err, summary, text)
		}
		return float64(summary.ProofClauses)
	}
	unwatched := clauses(scanWith("", ""), false)
	for _, look := range []string{"", "check", "plot", "status", "stack", "suggest", "profile", "draw", "size(top)", `write proof "p.lrat"`, "try { quantify }", "dup; undo"} {
		for _, text := range []string{scanWith(look, ""), scanWith("", look)} {
			if ratio := clauses(text, look == "") / unwatched; math.Abs(ratio-1) > 0.02 {
				t.Errorf("%q (or -v) makes %.3f times the clauses in\n%s", look, ratio, text)
			}
		}
	}
	if paper := clauses(scanWith("", "steps []"), false); paper < 1.2*unwatched {
		t.Errorf("showing steps gives %v clauses, against %v: that is not the paper's form", paper, unwatched)
	}
}

func TestATrialCostsWhatItsCommandsThenCost(t *testing.T) {
	inFolder(t)
	formula, scan, _ := strings.Cut(scanWith("", ""), "push true")
	for _, block := range []string{"push true" + scan, "bucket", "push input(1..9)", "conjoin input(1..12); conjoin input(13..30); conjoin; quantify",
		"conjoin input(1..20); drop; conjoin input(2..21); order reverse"} {
		b := newBench(t, lang.Options{Interactive: true})
		b.must(formula + "conjoin input(3..8)")
		before := b.last.Steps
		tried := strings.ReplaceAll(b.must("try { print \"once\"; "+block+"\n}"), ",", "")
		if b.must(block); !strings.Contains(tried, fmt.Sprintf(" +%d steps", b.last.Steps-before)) || strings.Count(tried, "once") != 1 {
			t.Errorf("%s takes %d steps, after\n%s", block, b.last.Steps-before, tried)
		}
		b.finish()
	}
}

func TestATrialAlsoTellsWhatAScriptWrites(t *testing.T) {
	inFolder(t)
	formula, proof, _ := strings.Cut(scanWith("", ""), "push true")
	_, summary, err := runText(t, formula+"push true"+proof, lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	b := newBench(t, lang.Options{Interactive: true})
	b.must(formula)
	var nodes, here, steps int64
	tried := strings.ReplaceAll(b.must("try { push true"+proof+"}"), ",", "")
	if _, err := fmt.Sscanf(tried, "tried: %d nodes +%d steps (%d in the short form)", &nodes, &here, &steps); err != nil || math.Abs(float64(steps)/float64(summary.ProofClauses-int64(summary.Clauses))-1) > 0.02 {
		t.Errorf("%s, where the script has %+v", tried, summary)
	}
	if status := b.must("status"); !strings.Contains(status, "form | the paper's") {
		t.Errorf("after a trial the status is\n%s", status)
	}
}

func TestAScriptOfFormatOneKeepsItsStepNumbers(t *testing.T) {
	inFolder(t)
	// As the first release saved it from the prompt, where the derived clause had the number 17.
	_, summary, err := runText(t, `mark start   # with a history, steps get the numbers that they had when this was saved
var a b
clause a b; clause -a b
clause a -b; clause -a -b
conjoin input(1..2)
derive -b from input(3..4)
push input(17)
conjoin
`, lang.Options{})
	if err != nil || !summary.Verified {
		t.Error(err, summary)
	}
}
