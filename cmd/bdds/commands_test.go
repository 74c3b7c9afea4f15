//go:build unix

package main

import (
	"encoding/csv"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"bdds/proofout/formats"
	"bdds/scripts"
)

func TestWrongCalls(t *testing.T) {
	f := newFolder(t, "f.cnf", unsatCNF)
	for line, complaint := range map[string]string{
		"bdds solv f.cnf":                       "did you mean 'bdds solve'",
		"bdds f.cnf":                            "'bdds solve FILE'",
		"bdds --nonsense":                       "unknown flag",
		"bdds --color=pink":                     "auto, always or never",
		"bdds run":                              "needs one script",
		"bdds run pigeon -D n":                  "NAME=VALUE",
		"bdds run pigeon --timeout -1":          "give seconds",
		"bdds run pigeon --max-nodes 1.5":       "whole number",
		"bdds run pigeon --max-memory 500":      "give a unit",
		"bdds run pigeon --proof ''":            "name is empty",
		"bdds run pigeon --proof --check":       "not another flag",
		"bdds solve f.cnf g.cnf":                "one too many",
		"bdds solve f.cnf -i g.cnf":             "two formulas",
		"bdds solve f.cnf --mode best":          "no mode",
		"bdds solve f.cnf --mode linear -b":     "-b asks",
		"bdds solve f.cnf -v 4":                 "0, 1, 2 or 3",
		"bdds solve -s -":                       "only one file",
		"bdds check f.cnf":                      "a formula and a proof",
		"bdds sweep pigeon":                     "needs values",
		"bdds sweep pigeon -D n=9..3":           "does not rise",
		"bdds sweep pigeon -D n=a --plot p.svg": "numbers",
	} {
		f.run(line, exitWrongCall).complains(complaint).says()
	}
	f.holdsOnly("f.cnf")
}

func TestVersionAndHelp(t *testing.T) {
	f := newFolder(t)
	f.run("bdds --version", 0).prints(`\Abdds \d+\.\d+`)
	f.run("bdds solve --help", 0).prints("--schedule")
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"64M": 64 << 20, "64mb": 64 << 20, "1.5GiB": 3 << 29, "2 G": 2 << 30, "2097152": 2 << 20, "0": 0} {
		var size sizeFlag
		if err := size.Set(text); err != nil || size.bytes != want {
			t.Errorf("%s: got %d, %v; want %d", text, size.bytes, err, want)
		}
	}
}

func TestExamplesWorkInAnyFolder(t *testing.T) {
	f := newFolder(t)
	list := f.run("bdds examples", 0)
	for _, name := range scripts.Names() {
		list.prints(`^ *` + name + ` +\S`)
		source, _ := scripts.Source(name)
		printed := f.run("bdds examples "+name, 0)
		printed.expect(printed.out == source, "the script")
		f.run("bdds run --check "+name, 0).prints(`^s ((UN)?SATISFIABLE|SAFE|OPTIMUM FOUND|cnf [01] .*)$`)
	}
	f.run("bdds examples nothing", 1).complains("pigeon")
	f.holdsOnly()

	f.write("pigeon", `print "mine"`)
	f.run("bdds run pigeon", 0).prints(`\Amine\n\z`)
}

func TestRunWritesAProofThatCheckAccepts(t *testing.T) {
	f := newFolder(t)
	for _, proof := range []string{"p.lrat", "p.lratb", "p.txt"} {
		f.run("bdds run pigeon -D n=4 --check --write-cnf p.cnf --stats p.json --proof "+proof, 0).prints(`^c verified.*\ns UNSATISFIABLE\n\z`)
		f.run("bdds check p.cnf "+proof, 0).says("s VERIFIED UNSAT")
	}
	stats := f.statistics("p.json")
	steps := strings.Count(f.read("p.lrat"), "\n") - strings.Count(f.read("p.lrat"), " d ")
	if stats.Result != "unsat" || stats.Variables != 36 || stats.Clauses != 49 || stats.ProofClauses != int64(49+steps) ||
		stats.MaxLive < 49 || stats.PeakNodes == 0 || !stats.Verified || stats.Params["n"] != "4" {
		t.Errorf("with %d steps the statistics are %+v", steps, stats)
	}
	f.holdsOnly("p.cnf", "p.json", "p.lrat", "p.lratb", "p.txt")
}

func TestRun(t *testing.T) {
	f := newFolder(t, "open.bdds", "var a b; clause a b", "bad.bdds", "var a\nclause a; clause -a; linear\nassert false, \"late\"\n")
	f.run("bdds run -q pigeon --check", 0).prints(`\As UNSATISFIABLE\n\z`)
	f.run("bdds run open.bdds", 0).says("s UNKNOWN")
	f.run("echo 'print 6*7' | bdds run -", 0).prints(`\A42\n\z`)
	f.run("bdds run pigeon --verbose", 0).prints(`conjoin pigeon\[j\] .* \d+ nodes.*\+\d+ steps`)
	f.run("bdds run pigeon -D m=3", 1).complains(`\bm\b`).says()
	f.run("bdds run missing.bdds", 1).complains("missing.bdds").says()

	f.run("bdds run bad.bdds --proof p.lrat --write-cnf p.cnf", 1).complains(`^bad.bdds:3:\d+: .*late\n +assert false`).says()
	f.run("bdds check p.cnf p.lrat", 0)
}

func TestInteractiveOpensThePromptWhereTheScriptStopped(t *testing.T) {
	f := newFolder(t, "good.bdds", "var a; clause a; clause -a", "bad.bdds", "k = 7\nassert k == 8\nk = 9")
	f.run("echo linear | bdds run good.bdds --interactive --proof p.lrat --write-cnf p.cnf", 0).says("s UNSATISFIABLE")
	f.run("bdds check p.cnf p.lrat", 0)
	f.run("echo 'print k*k' | bdds run bad.bdds --interactive", 1).complains("^bad.bdds:2:").prints("^49$")
}

func TestPipedPrompt(t *testing.T) {
	f := newFolder(t,
		"good", "var a b\nclause a; clause -a\nif false {\n\tprint 1 # }\n}\n\nelse { print 2,\n \"(\" }\nlinear\n",
		"bad", "print 1\n\nprint nothing\nprint 3\nfor i in 1..2 {\n",
		"wide", "\xff\xfep\x00r\x00i\x00n\x00t\x00 \x005\x00\r\x00\n\x00")
	good := f.run("bdds < good", 0).prints(`^2 \($`).prints(`\d nodes.*\+\d+ steps`).says("s UNSATISFIABLE")
	good.expect(!strings.Contains(good.out, "\x1b") && !strings.Contains(good.out, "bdds>") && good.err == "", "plain output")
	f.run("bdds --color always < good", 0).prints("\x1b\\[")
	f.run("bdds < bad", 1).complains("^<stdin>:3:7: ").complains("^<stdin>:5:").prints("^3$")
	f.run("bdds < wide", 0).prints("^5$")
	f.run("printf 'quit\\nassert false' | bdds", 0)
	f.run(`echo 'load "-"' | bdds`, 1).complains("where the prompt reads")
	f.run("bdds < /dev/null", 0).prints(`\A\z`)
	f.holdsOnly("good", "bad", "wide")
}

func TestSolve(t *testing.T) {
	f := newFolder(t, "u.cnf", unsatCNF, "s.cnf", satCNF, "u.schedule", "c 1 2\na 1\ni half\nq 1\n", "u.order", "2 1\n", "bad.cnf", "p cnf 1 1\n1 x 0\n")
	for _, call := range []string{
		"u.cnf", "< u.cnf", "- < u.cnf", "u.cnf --mode linear", "u.cnf --mode bucket --seed 3", "u.cnf --mode gauss", "u.cnf --mode scan",
		"-b -i u.cnf -r 1 -t 100 -c 1000 -v 0", "-b -i u.cnf -s u.schedule -p u.order -v 3",
	} {
		f.run("bdds solve -o u.lrat "+call, exitUnsat).says("s UNSATISFIABLE").prints(`\A(c( .*)?\n)*s .*\n\z`)
		f.run("(bdds check u.cnf u.lrat) && rm u.lrat", 0)
	}
	f.run("bdds solve -q s.cnf", exitSat).prints(`\As SATISFIABLE\nv -1 2 -?3 0\n\z`)
	f.run("bdds solve -q s.cnf -m 5", exitSat).prints(`\As SATISFIABLE\n(v -1 2 3 0\nv -1 2 -3 0|v -1 2 -3 0\nv -1 2 3 0)\n\z`)
	f.run("bdds solve bad.cnf", 1).complains("^bad.cnf:2: ").says()

	f.run("bdds solve u.cnf --write-script u.bdds", exitUnsat)
	f.run("bdds run u.bdds --check", 0).says("s UNSATISFIABLE")
}

func TestValueLinesKeepToTheBound(t *testing.T) {
	model := make([]int32, 5000)
	for i := range model {
		model[i] = -int32(i + 1)
	}
	var words []string
	for _, line := range valueLines(model, formats.DIMACS) {
		if len(line) > 4096 || !strings.HasPrefix(line, "v ") {
			t.Errorf("a line of %d characters begins %.10q", len(line), line)
		}
		words = append(words, strings.Fields(line)[1:]...)
	}
	if len(words) != 5001 || words[4999] != "-5000" || words[5000] != "0" {
		t.Errorf("got %d words, ending in %q", len(words), words[len(words)-2:])
	}
}

func TestCheck(t *testing.T) {
	f := newFolder(t, "f.cnf", unsatCNF, "good.lrat", "5 2 0 1 2 0\n6 0 5 3 4 0\n", "bad.lrat", "5 2 0 1 2 0\n6 0 3 5 4 0\n", "short.lrat", "5 2 0 1 2 0\n")
	f.run("bdds check f.cnf - < good.lrat", 0).says("s VERIFIED UNSAT")
	f.run("bdds check f.cnf short.lrat", 1).says("s NOT VERIFIED").complains("empty clause")
	f.run("bdds check f.cnf bad.lrat", 1).prints(`\As NOT VERIFIED\n\z`).complains("^bad.lrat:2: ")
	f.run("bdds check f.cnf bad.lrat --explain", 1).says("s NOT VERIFIED").prints("^c .*not unit")
	f.run("bdds check good.lrat f.cnf", 1).complains("looks like an LRAT proof").says()
	f.run("bdds check f.cnf missing.lrat", 1).complains("missing.lrat").says()
}

func TestSweep(t *testing.T) {
	f := newFolder(t)
	f.run("bdds sweep pigeon -D n=3,4 --plot p.png", 2).complains("writes SVG")
	f.run("bdds sweep pigeon -D n=3..5,8,60 --max-steps 20000 --check --csv p.csv --plot p.svg", 0).
		prints(`^ ?3 +unsat +21 +28 `).prints(`^60 +unknown .*step`).prints(`^fitted exponent: .*proof clauses ~ n\^[23]\.\d\d`).says()
	rows, err := csv.NewReader(strings.NewReader(f.read("p.csv"))).ReadAll()
	if err != nil || len(rows) != 6 || !slices.Equal(rows[4][:4], []string{"8", "unsat", "136", "193"}) {
		t.Errorf("the CSV is %q, %v", rows, err)
	}
	var picture struct{ XMLName xml.Name }
	if err := xml.Unmarshal([]byte(f.read("p.svg")), &picture); err != nil || picture.XMLName.Local != "svg" {
		t.Errorf("the chart is %v, %v", picture, err)
	}

	f.run("bdds sweep pigeon -D n=3,4,60 --max-steps 20000 --plot p.tex", 0)
	if chart := f.read("p.tex"); !strings.Contains(chart, `\begin{tikzpicture}`) || !strings.Contains(chart, "stopped at a limit") || !strings.Contains(f.read("p.svg"), "stopped at a limit") {
		t.Errorf("the chart is %s", chart)
	}

	f.write("two.bdds", "param n = 1; param kind = \"a\"\nassert n < 3")
	f.run("bdds sweep two.bdds -D kind=a,b -D n=1,2", 0).prints(`^ +a +1 .*\n +a +2 .*\n +b +1 .*\n +b +2 `)
	f.run("bdds sweep two.bdds -D n=1..4", 1).prints(`^2 `).complains("^two.bdds:2:").complains("n=3")
}
