package lang_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"bdds/lang"
)

func TestExampleScripts(t *testing.T) {
	for _, c := range []struct {
		script  string
		n       int
		shows   string
		verdict lang.Verdict
	}{
		{"chess", 2, "", lang.Unsatisfiable},
		{"chess", 8, "largest state: 23 nodes", lang.Unsatisfiable},
		{"chess", 20, "largest state: 119 nodes", lang.Unsatisfiable},
		{"chess", 100, "largest state: 2599 nodes", lang.Unsatisfiable},
		{"pigeon", 1, "", lang.Unsatisfiable},
		{"pigeon", 6, "largest state: 12 nodes", lang.Unsatisfiable},
		{"pigeon", 15, "largest state: 64 nodes", lang.Unsatisfiable},
		{"pigeon", 75, "largest state: 1444 nodes", lang.Unsatisfiable},
		{"parity", 2, "", lang.Unsatisfiable},
		{"parity", 100, "", lang.Unsatisfiable},
		{"urquhart", 1, "", lang.Unsatisfiable},
		{"urquhart", 5, "", lang.Unsatisfiable},
		{"waerden", 76, "a search with", lang.Satisfiable},
		{"waerden", 77, "a search with", lang.Unsatisfiable},
		{"ramsey", 8, "", lang.Satisfiable},
		{"clique", 6, "", lang.Unsatisfiable},
		{"queens", 1, "1 solution", lang.Satisfiable},
		{"queens", 3, "0 solutions", lang.Unsatisfiable},
		{"queens", 8, "92 solutions", lang.Satisfiable},
	} {
		t.Run(fmt.Sprint(c.script, c.n), func(t *testing.T) {
			shown, summary, err := runFile(t, c.script, lang.Options{Params: map[string]string{"n": fmt.Sprint(c.n)}})
			if err != nil || summary.Verdict != c.verdict || !strings.Contains(shown, c.shows) {
				t.Errorf("got %v, %v and %q", err, summary.Verdict, shown)
			}
		})
	}
}

const sinz = `var p[1..6, 1..7] s[1..6, 1..6]
for j in 1..7 { group pigeon[j] {
    clause p[*,j]
    for i in 1..6 {
        if j <= 6 { clause -p[i,j] s[i,j] }
        if j > 1 { clause -s[i,j-1] -p[i,j] }
        if j > 1 and j <= 6 { clause -s[i,j-1] s[i,j] }
    }
} }
order by index
`

func TestAScanOnTheStackAndOneWithNamesAgree(t *testing.T) {
	inFolder(t)
	for _, scan := range []string{
		"push true; for j in 1..7 { conjoin pigeon[j]; quantify p[*,j]; conjoin; quantify; print size(top) }",
		"state = true; for j in 1..7 { state = exists s[*,j-1]: state & (exists p[*,j]: conjoin(pigeon[j])); print size(state) }",
	} {
		shown, summary, err := runText(t, sinz+scan, lang.Options{})
		if sizes := strings.Join(strings.Fields(shown), " "); err != nil || summary.Verdict != lang.Unsatisfiable || sizes != "6 10 12 12 10 6 0" {
			t.Errorf("%s: got %v, %v and %s", scan, err, summary.Verdict, sizes)
		}
	}
}

func TestMistakesAreFoundBeforeAnythingRuns(t *testing.T) {
	inFolder(t, "lib/a.bdds", `include "b.bdds"`, "lib/b.bdds", "\n include \"a.bdds\"", "lib/typo.bdds", "print 1\n  print nn")
	for text, want := range map[string]string{
		"conjion inputs":                      "main.bdds:2:1: unknown command `conjion`",
		"def f() { return lenn(1) }":          "main.bdds:2:18: unknown function `lenn`",
		"if false { print größe + nope }":     "main.bdds:2:18: unknown name `größe`",
		"for k in 1..2 { }; print k":          "main.bdds:2:26: unknown name `k`",
		"def f() { local = 1 }; print local":  "main.bdds:2:30: unknown name `local`",
		"print later; later = 1":              "main.bdds:2:7: unknown name `later`",
		"k = k + 1":                           "main.bdds:2:5: unknown name `k`",
		"print size()":                        "main.bdds:2:7: `size` needs 1 argument",
		"print (\r\n1 +\r\n)":                 "main.bdds:4:1: unexpected `)`",
		`include "lib/typo.bdds"`:             "lib/typo.bdds:2:9: unknown name `nn`",
		`include "lib/a.bdds"`:                "lib/b.bdds:2:10: the includes form a cycle: a.bdds -> b.bdds -> a.bdds",
		`include "none.bdds"`:                 "main.bdds:2:9: cannot include",
		"print " + strings.Repeat("(", 99999): "main.bdds:2:1007: an expression may be nested at most 1000 deep",
		"k = " + strings.Repeat("-", 99999):   "main.bdds:2:1005: an expression may be nested at most 1000 deep",
		"k = " + strings.Repeat("not ", 9999): "an expression may be nested at most 1000 deep",
		strings.Repeat("if true {", 9999):     "blocks may be nested at most 1000 deep",
		"k = " + strings.Repeat("9", 100001):  "main.bdds:2:5: a number may have at most 100000 digits",
		"c" + strings.Repeat(" 1", 1000000):   "main.bdds:2:1: a statement may have at most",
	} {
		shown, _, err := runText(t, "print 1\n"+text, lang.Options{})
		wrong, ok := errors.AsType[*lang.Error](err)
		if !ok || shown != "" || !strings.Contains(err.Error(), want) || len(wrong.Source) > 300 {
			t.Errorf("%.40s: got %.200v after %q, want %s", text, err, shown, want)
		}
	}
}

func TestBoundsAreRefusedClearly(t *testing.T) {
	inFolder(t)
	for text, want := range map[string]string{
		"k = 2; while true { k = k * k }":                                "at most 100000 digits",
		"k = pow(3, 1000000000000)":                                      "at most 100000 digits",
		"L = 1..1000000000000":                                           "at most 20000000 items",
		"L = 1..15000000; L = [L, L]":                                    "at most 20000000 items",
		`t = "x"; while true { t = t + t }`:                              "a string may have at most",
		"var x[1..100000, 1..100000, 1..100000, 1..100000]":              "at most 20,000,000 variables",
		"var x[1..40]; require xor(x)":                                   "more than 2,000,000 clauses",
		"def f(n) { return " + strings.Repeat("-", 900) + "f(n) }; f(1)": "the recursion is too deep",
	} {
		if _, _, err := runText(t, text, lang.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}
}

func TestLongScriptsAndLongLinesWork(t *testing.T) {
	inFolder(t)
	const n = 30000
	var text strings.Builder
	fmt.Fprintf(&text, "var x[1..%d]\ngroup chain {\n", n+1)
	for k := 1; k <= n; k++ {
		fmt.Fprintf(&text, "clause -x[%d] x[%d]\n", k, k+1)
	}
	fmt.Fprintf(&text, "}\nL = []\nfor k in 1..%d { L = [L, k * k %% 7] }\nprint len(chain) len(L) 0%s", n, strings.Repeat(" + 1", n))
	if shown, _, err := runText(t, text.String(), lang.Options{}); err != nil || shown != "30000 30000 30000\n" {
		t.Errorf("got %v and %q", err, shown)
	}
}

func TestParameters(t *testing.T) {
	inFolder(t)
	const script = "param n = 1; param name = \"a\"; param flag = false; param L = [1]\nprint n + 1 name flag L"
	shown, _, err := runText(t, script, lang.Options{Params: map[string]string{"n": "-010", "name": "7", "flag": "true", "L": "1,3..4"}})
	if err != nil || shown != "-9 7 true [1, 3, 4]\n" {
		t.Errorf("got %v and %q", err, shown)
	}
	for name, want := range map[string]string{"n": "is an integer, and cannot be set to `x`", "nam": "unknown parameter `nam`; did you mean `name`?"} {
		if _, _, err := runText(t, script, lang.Options{Params: map[string]string{name: "x"}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("-D %s=x: got %v", name, err)
		}
	}
}

func TestOnlyARefutationReplacesTheProofFile(t *testing.T) {
	const contradiction = "var a; clause a; clause -a\n"
	for text, saved := range map[string]bool{
		contradiction + "conjoin inputs":                                  true,
		contradiction + "conjoin inputs; assert false":                    true,
		contradiction + "mark m; if true { conjoin inputs; print 1 / 0 }": true,
		contradiction + "push inputs":                                     false,
		contradiction + "try { linear }":                                  false,
		contradiction + "linear; undo":                                    false,
		contradiction + "linear; restart":                                 false,
	} {
		inFolder(t, "p.lrat", "earlier")
		_, summary, _ := runText(t, text, lang.Options{Proof: "p.lrat", WriteCNF: "f.cnf"})
		if (summary.Verdict == lang.Unsatisfiable) != saved || (fileText(t, "p.lrat") != "earlier") != saved || (len(summary.Notes) == 0) != saved {
			t.Errorf("%q: got %+v", text, summary)
		}
		if cnf := fileText(t, "f.cnf"); !strings.HasSuffix(cnf, "p cnf 1 2\n1 0\n-1 0\n") {
			t.Errorf("%q: the formula is %q", text, cnf)
		}
	}
}

func TestAScriptWithoutClausesHasNoVerdict(t *testing.T) {
	inFolder(t)
	if _, summary, err := runText(t, "var a; linear", lang.Options{}); err != nil || summary.Verdict != lang.NoVerdict {
		t.Errorf("got %v and %v", err, summary.Verdict)
	}
}

func TestLimitsStopAScript(t *testing.T) {
	inFolder(t)
	for _, c := range []struct {
		text, reason string
		limits       lang.Limits
	}{
		{sinz + "linear", "500 nodes", lang.Limits{Nodes: 500}},
		{sinz + "linear", "50 steps", lang.Limits{Steps: 50}},
		{sinz + "while true { }", "time limit", lang.Limits{Time: time.Millisecond}},
		{sinz + "for k in 1..1000000000000 { continue }", "time limit", lang.Limits{Time: time.Millisecond}},
		{sinz + "L = [1 for i in 1..999999 for j in 1..999999 if false]", "time limit", lang.Limits{Time: time.Millisecond}},
		{sinz + "limit steps 50; conjoin pigeon[1..3]", "50 steps", lang.Limits{}},
	} {
		_, summary, err := runText(t, c.text, lang.Options{Limits: c.limits})
		stopped, ok := errors.AsType[*lang.Stopped](err)
		if !ok || !strings.Contains(stopped.Reason, c.reason) || stopped.ByCommand != (c.limits == lang.Limits{}) || summary.Verdict == lang.Unsatisfiable {
			t.Errorf("%s: got %v and %v", c.reason, err, summary.Verdict)
		}
	}
}

func TestAnInterruptedCommandIsTakenBack(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var seen lang.Progress
	b := newBench(t, lang.Options{Interactive: true, Progress: func(p lang.Progress) { seen = p; interrupt() }})
	b.must("k = 0")
	err := b.Eval(ctx, lang.Input{File: "in", Text: "for j in 5..6 { while true { k = k + 1 } }"})
	if stopped, ok := errors.AsType[*lang.Stopped](err); !ok || !stopped.Interrupted || seen.Position != "j = 5 (1/2)" {
		t.Errorf("got %v at %+v", err, seen)
	}
	if k := b.must("k"); k != "0\n" {
		t.Errorf("k is %s", k)
	}
}

func TestAWrittenScriptRunsFromWhereItIsSaved(t *testing.T) {
	inFolder(t,
		"src/main.bdds", "param n = 1\ninclude \"lib/steps.bdds\"",
		"src/lib/steps.bdds", "name = \"f.cnf\"\nload(name)\ndef step(k) { c k; a 1 }\npush true # a comment",
		"src/lib/f.cnf", "p cnf 3 3\n1 2 0\n-2 3 0\n-1 3 0\n",
		"out/deep/keep", "")
	b := newBench(t, lang.Options{Interactive: true, Params: map[string]string{"n": "2"}})
	if err := b.RunScript(t.Context(), "src/main.bdds"); err != nil {
		t.Fatal(err)
	}
	const probe = "print n size(top) count(top) support(top)"
	want := b.must(`def unused() { return misspelled }
		for k in 1..n { step(k) }
		quantify 1; undo
		mark m
		drop
		for k in 2..3 { back m; step(k) }
		order reverse
		write script "out/deep/saved.bdds"
		` + probe)
	if err := os.Remove("src/lib/steps.bdds"); err != nil {
		t.Fatal(err)
	}
	saved := fileText(t, "out/deep/saved.bdds")
	putFile(t, "out/deep/saved.bdds", saved+probe)
	t.Chdir("src")
	got, _, err := runFile(t, "../out/deep/saved.bdds", lang.Options{})
	if err != nil || got == "" || !strings.HasSuffix(want, got) || strings.Contains(saved, "quantify") {
		t.Errorf("got %v and %q, want %q, from\n%s", err, got, want, saved)
	}
}

func TestAScriptSeesTheNamesThatItsScheduleStores(t *testing.T) {
	inFolder(t, "f.schedule", "# s other\nc 1 2\na 1\ns both\n")
	const script = "var a b; clause a b; clause -a; schedule \"f.schedule\"\n"
	if got, _, err := runText(t, script+"print size(both)", lang.Options{}); err != nil || !strings.HasSuffix(got, "2\n") {
		t.Errorf("got %v and %q", err, got)
	}
	if got, _, err := runText(t, "print 1\n"+script+"print other", lang.Options{}); err == nil || got != "" {
		t.Errorf("an unknown name gives %v after %q", err, got)
	}
}

func TestABadPathIsFoundBeforeTheWork(t *testing.T) {
	inFolder(t)
	for _, last := range []string{`write proof "none/p.lrat"`, `write script "main.bdds"`, `report "."`} {
		got, _, err := runText(t, "write cnf \"f.cnf\"; print 1\n"+last, lang.Options{})
		if files, _ := os.ReadDir("."); err == nil || !strings.HasPrefix(err.Error(), "main.bdds:2:") || got != "" || len(files) != 1 {
			t.Errorf("%s gives %v after %q, and leaves %v", last, err, got, files)
		}
	}
}

func TestEveryCommandAtThePromptHasAStatusLine(t *testing.T) {
	b := newBench(t, lang.Options{Interactive: true})
	for _, command := range []string{"help", "help push", "tutorial", "hint", "tutorial stop", "print 1"} {
		if b.must(command); b.last.Command != command {
			t.Errorf("%s has no status line", command)
		}
	}
}

func TestSolveGivesDifferentModels(t *testing.T) {
	inFolder(t, "f.cnf", "p cnf 2 1\n1 2 0\n")
	for _, mode := range lang.Modes() {
		b := newBench(t, lang.Options{})
		err := b.Solve(t.Context(), lang.Problem{CNF: "f.cnf", Mode: mode, Models: 9, WriteScript: "found.bdds"})
		different := map[string]bool{}
		for _, model := range b.finish().Models {
			different[fmt.Sprint(model)] = true
		}
		if err != nil || len(different) != 3 || different["[-1 -2]"] {
			t.Errorf("%s: got %v and %v", mode, err, different)
		}
		if _, summary, err := runFile(t, "found.bdds", lang.Options{}); err != nil || summary.Verdict != lang.Satisfiable {
			t.Errorf("%s: the written script gives %v and %v", mode, err, summary.Verdict)
		}
	}
}

func TestALimitInAScheduleIsNoFaultOfTheFile(t *testing.T) {
	inFolder(t, "f.cnf", "p cnf 2 2\n1 2 0\n-1 -2 0\n", "f.schedule", "c 1 2\na 1\n=2 1 1.1 1.2\n")
	b := newBench(t, lang.Options{Limits: lang.Limits{Steps: 1}})
	err := b.Solve(t.Context(), lang.Problem{CNF: "f.cnf", Schedule: "f.schedule"})
	if _, stopped := errors.AsType[*lang.Stopped](err); !stopped {
		t.Errorf("got %v, which is no stop", err)
	}
}
