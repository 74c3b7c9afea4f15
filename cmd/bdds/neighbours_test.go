//go:build unix

package main

import (
	"encoding/csv"
	"encoding/json"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// These tests are about the tools around bdds: solvers, checkers, pipes and batch systems.

func TestCheckSaysWhenItsVerdictRestsOnAGuess(t *testing.T) {
	f := newFolder(t, "strict.cnf", unsatCNF, "miscounted.cnf", strings.Replace(unsatCNF, "2 4", "2 3", 1), "p.lrat", "5 2 0 1 2 0\n6 0 5 3 4 0\n",
		"cr.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\nc last\r-1 -2 0\n", "empty.cnf", "p cnf 1 1\n0\n", "none.lrat", "")
	f.run("bdds check strict.cnf p.lrat", 0).prints(`\Ac checked .*\ns VERIFIED UNSAT\n\z`)
	f.run("bdds check miscounted.cnf p.lrat", 0).prints(`^c warning: .*guess.*\ns VERIFIED UNSAT$`)
	f.run("bdds check -q miscounted.cnf p.lrat", 0).prints(`\As VERIFIED UNSAT\n\z`).complains("guess")
	f.run("bdds check cr.cnf p.lrat", 1).prints(`guess.*\ns NOT VERIFIED$`).complains("^cr.cnf:5: warning: a lone carriage return")
	f.run("bdds check empty.cnf none.lrat", 0).prints("itself has the empty clause").says("s VERIFIED UNSAT")
}

func TestAFileOnStandardOutputStaysPure(t *testing.T) {
	f := newFolder(t, "f.cnf", unsatCNF)
	for _, call := range []string{"--proof - -q", "--proof /dev/stdout", "-"} {
		f.run("bdds solve f.cnf "+call, exitUnsat).prints(`\A([-\d d]+\n)+\z`).complains("^s UNSATISFIABLE$")
	}
	f.run("(bdds solve f.cnf -o -) | (bdds check f.cnf -)", 0)
	stats := f.run("bdds run pigeon -D n=2 --check --stats -", 0).complains("^s UNSATISFIABLE$")
	stats.expect(json.Valid([]byte(stats.out)), "JSON alone")
	f.run("bdds sweep pigeon -D n=2 --csv -", 0).prints(`\An,result.*\n2,unsat,.*\n\z`)
	discarded := f.run("bdds solve f.cnf -o /dev/null >/dev/null", exitUnsat)
	discarded.expect(discarded.err == "", "silence")
}

func TestAWriteDoesNotOvertakePrint(t *testing.T) {
	f := newFolder(t, "s.bdds", `var a; clause a; print "before"; write order "/dev/stdout"; print "after"`)
	f.run("bdds run s.bdds", 0).prints(`\Abefore\n(#.*\n)*1.*\n(.*\n)*after\n`)
}

func TestASecondArgumentNamesTheProof(t *testing.T) {
	f := newFolder(t, "f.cnf", unsatCNF, "other", satCNF)
	for range 2 { // the second run replaces the first one's proof
		f.run("bdds solve f.cnf p.lrat.gz", exitUnsat)
	}
	f.run("bdds check f.cnf p.lrat.gz", 0)
	f.run("bdds solve f.cnf other", exitWrongCall).complains("would replace")
	f.run("bdds solve f.cnf a.lrat -o b.lrat", exitWrongCall).complains("two proofs")
	if f.holdsOnly("f.cnf", "other", "p.lrat.gz"); f.read("other") != satCNF || f.read("p.lrat.gz")[0] != 0x1f {
		t.Error("the formula was changed, or the proof is not compressed")
	}
}

func TestTheSeedForTiesKeepsTheOrder(t *testing.T) {
	f := newFolder(t)
	f.run("bdds run chess -D n=4 --write-cnf f.cnf", 0)
	for name, flags := range map[string]string{"plain": "", "ties": "-r 1", "random": "--seed 1"} {
		f.run("bdds solve -b f.cnf --check -o "+name+" "+flags, exitUnsat)
	}
	if f.read("ties") != f.read("plain") || f.read("random") == f.read("plain") {
		t.Error("-r must keep the order, and --seed change it")
	}
}

func TestALongZstdWindow(t *testing.T) {
	// One raw block in a frame with a window of 2^30, which `zstd --long=30` gives a pipe's data.
	f := newFolder(t, "f.cnf.zst", "\x28\xb5\x2f\xfd\x00\xa0"+string([]byte{byte(len(satCNF)<<3 | 1), 0, 0})+satCNF)
	f.run("bdds solve f.cnf.zst --max-memory 0", exitSat)
}

func TestStatisticsOfARefutationSurviveALaterError(t *testing.T) {
	f := newFolder(t, "late.bdds", "var a; clause a; clause -a; linear; assert false", "early.bdds", "var a; clause a; assert false")
	f.run("bdds run late.bdds --check --stats late.json", 1).says()
	if stats := f.statistics("late.json"); stats.Result != "unsat" || !stats.Verified || !strings.HasPrefix(stats.Error, "late.bdds:1:") {
		t.Errorf("got %+v", stats)
	}
	f.run("bdds run early.bdds --stats early.json", 1)
	f.holdsOnly("early.bdds", "late.bdds", "late.json")
}

func TestBatchSystems(t *testing.T) {
	f := newFolder(t, "endless.bdds", endless, "explosive.bdds", explosive)
	f.signalled("bdds run endless.bdds", syscall.SIGXCPU).says("s UNKNOWN").prints("^c stopped: .*SIGXCPU")
	if runtime.GOOS == "linux" {
		for _, allowance := range []string{"export SLURM_MEM_PER_NODE=60", "ulimit -m 61440"} {
			f.run(allowance+"; bdds run explosive.bdds", 1).prints("^c stopped: .* 40 Mi?B")
		}
	}
}

// table returns a CSV file's rows without their times.
func (f folder) table(name string) (rows []string) {
	records, err := csv.NewReader(strings.NewReader(f.read(name))).ReadAll()
	f.must(err)
	for _, record := range records {
		rows = append(rows, strings.Join(slices.Delete(record, len(record)-2, len(record)-1), "|"))
	}
	return rows
}

func TestSweepInProcessesGivesTheSameTable(t *testing.T) {
	f := newFolder(t)
	const call = "bdds sweep pigeon -D n=30,2..4 --max-steps 5000 --check --csv "
	f.run(call+"one.csv", 0)
	f.run(call+"three.csv --jobs 3", 0).prints(`^30 +unknown .*step.*\n +2 +unsat.*\n +3 .*\n +4 .*\nfitted exponent`)
	if one, three := f.table("one.csv"), f.table("three.csv"); len(one) != 5 || !slices.Equal(one, three) {
		t.Errorf("got %q and %q", one, three)
	}
	f.write("s.bdds", "param n = 1\nassert n < 3\nif n == 1 { load \"one.csv\" }")
	f.run("bdds sweep s.bdds -D n=2..5 -j 2", 1).prints(`^2 .*\n\z`).complains("^s.bdds:2:.*\n +assert n < 3").complains("ended at n=3")
	f.run("bdds sweep s.bdds -D n=1 -j 1 --csv one.csv", 1).complains("also the output")
	f.run("bdds sweep s.bdds -D n=1 -j 0", exitWrongCall)
	f.run("bdds sweep s.bdds -D n=1 --launcher ./missing", exitWrongCall).complains("--launcher")
}

func TestSweepThroughALauncher(t *testing.T) {
	f := newFolder(t, "s.bdds", `param s = "a"; var x; clause x; linear`,
		"my launcher", `echo chatter; case "$*" in *s=lose*) echo node failure >&2; kill -9 $$;; esac; "$@" </dev/null | sed 's/^/0: /'`)
	f.run(`bdds sweep s.bdds -D 's=lose,=1+1,a b; touch $HOME/x,-5' -j 2 --launcher "sh 'my launcher'" --csv s.csv`, 0).complains("node failure")
	rows := f.table("s.csv")
	for i, want := range []string{"lose|unknown|0|0|0|0|0|lost (signal: killed)", "'=1+1|sat|", "a b; touch $HOME/x|sat|", "-5|sat|"} {
		if !strings.HasPrefix(rows[i+1], want) {
			t.Errorf("got %q, want %q", rows[i+1], want)
		}
	}
	f.run("bdds sweep s.bdds -D s=a --launcher false", 1).prints(`^a +unknown .*lost`).complains("every run was lost")
	f.holdsOnly("my launcher", "s.bdds", "s.csv")
}

func TestASignalEndsTheWorkersOfASweep(t *testing.T) {
	// The launcher passes on no signal, and holds the test's pipe for as long as its worker runs.
	f := newFolder(t, "s.bdds", "param begun = 0; while begun > 0 { }", "launcher", `"$@"; true`)
	f.signalled("exec 3>&1; bdds sweep s.bdds -D begun=0..9 -j 2 --launcher 'sh launcher' --csv s.csv", syscall.SIGTERM).complains("ended after [23] of 10 runs")
	f.holdsOnly("launcher", "s.bdds")
}

func TestNamesOfOtherFormatsDrawAWarning(t *testing.T) {
	f := newFolder(t, "f.cnf", unsatCNF, "s.bdds", `load "f.cnf"; linear; report "r.pdf"; write proof "p.frat"; write cnf "f.opb"`)
	f.run("bdds solve f.cnf --proof p.drup --write-cnf f.aig --stats s.csv --write-script s.lrat", exitUnsat).
		complains("^p.drup: warning: .*DRUP.* .drat").complains("^f.aig: warn").complains("^s.csv: warn").complains("^s.lrat: warn")
	f.run("bdds run s.bdds", 0).complains("^r.pdf: warning: .*PDF.* .html").complains("^p.frat: warn").complains("^f.opb: warn")
	right := f.run("bdds solve f.cnf --proof p.drat.gz --write-cnf g.cnf.xz --stats stats.txt", exitUnsat)
	right.expect(right.err == "", "no warning")
}

func TestAnEmptyScheduleDrawsAWarning(t *testing.T) {
	f := newFolder(t, "f.cnf", unsatCNF, "f.schedule", "# to do\n")
	f.run("bdds solve f.cnf -s f.schedule --check", exitUnsat).complains("^f.schedule: warning: the schedule has no commands")
}

func TestModelsDifferOnTheShownVariables(t *testing.T) {
	f := newFolder(t, "show.cnf", "p cnf 4 1\nc p show 2 0\nc ind 4 0\n1 2 3 0\n", "bad.cnf", "p cnf 1 0\nc ind 2 0\n")
	models := f.run("bdds solve show.cnf -q -m 20", exitSat).prints(`\As SATISFIABLE\n(v .* 0\n){4}\z`)
	for _, shown := range []string{" 2 .* 4 0", " 2 .* -4 0", " -2 .* 4 0", " -2 .* -4 0"} {
		models.prints(shown)
	}
	f.run("bdds solve bad.cnf", exitSat)
	f.run("bdds solve bad.cnf -m 2", 1).complains("^bad.cnf:2: variable 2")
}

func TestLargeAllocationsAskTheLimitFirst(t *testing.T) {
	f := newFolder(t, "wide.cnf", "p cnf 40000000 1\n40000000 0\n", "input", "var x[1..19000000]\nvar y; print y\n")
	f.run("bdds solve wide.cnf --max-memory 100M", 0).prints("^c stopped: the limit of 100 MB")
	f.run("bdds --max-memory 100M < input", 1).complains("the limit of 100 MB").prints("^y$")
}

func TestAGraphFromAPipeGivesItsEdgesAndItsVertices(t *testing.T) {
	newFolder(t, "g.col", "p edge 3 2\ne 1 2\n").run("cat g.col | bdds run colour -D graph=-", 0).
		prints(`colour\[3,.*\nc warning: .*guess.*\ns SATISFIABLE`).complains(`\A<stdin>:1: warning: .*\n\z`)
}
