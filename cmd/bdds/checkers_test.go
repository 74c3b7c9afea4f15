//go:build unix

package main

import (
	"os/exec"
	"strings"
	"testing"

	"bdds/lang"
)

// These tests give our proofs to outside checkers, which exit with 0 also when they refuse one.

func needs(t *testing.T, checker string) {
	if _, err := exec.LookPath(checker); err != nil {
		t.Skip(checker, "is not on PATH")
	}
}

func TestCakeLPR(t *testing.T) {
	needs(t, "cake_lpr")
	const cake = "CML_HEAP_SIZE=64 CML_STACK_SIZE=16 cake_lpr " // in MB; by default it takes 4 GB for each
	calls := []string{
		"run chess -D n=6", "run pigeon -D n=5", "run cook -D n=4", "run parity -D n=20", "run urquhart -D n=3", "run adder -D n=4",
		"run reach -D n=4", "run peterson", "run colour -D n=4 -D k=3", "run waerden -D n=18 -D k=4", "run queens -D n=3", "run clique -D n=6 -D k=4",
		"run paper.bdds", "run reordered.bdds", "run undone.bdds", "solve empty.cnf", "solve odd.cnf",
	}
	for _, mode := range lang.Modes() {
		calls = append(calls, "solve pigeons.cnf --mode "+mode)
	}
	const pigeons = "p cnf 6 9\n1 2 0\n3 4 0\n5 6 0\n-1 -3 0\n-1 -5 0\n-3 -5 0\n-2 -4 0\n-2 -6 0\n-4 -6 0\n"
	const begun = `load "pigeons.cnf"; conjoin inputs[1..5]` + "\n"
	for _, call := range calls {
		t.Run(call, func(t *testing.T) {
			f := newFolder(t, "pigeons.cnf", pigeons, "empty.cnf", "p cnf 1 2\n1 0\n0\n", "odd.cnf", "p cnf 2 4\n1 -1 0\n2 2 0\n-2 1 1 0\n-1 0\n",
				"paper.bdds", "trace on\n"+begun+"bucket", "reordered.bdds", begun+"order x[6] x[4] x[2] x[5] x[3] x[1]\nbucket", "undone.bdds", begun+"undo\nlinear")
			status, verdict := 0, "s UNSATISFIABLE"
			if strings.HasPrefix(call, "solve") {
				status = exitUnsat
			} else if call == "run peterson" {
				verdict = "s SAFE"
			}
			for _, proof := range []string{"p.lrat", "p.lratb"} {
				f.run("bdds "+call+" -q --write-cnf f.cnf --proof "+proof, status).says(verdict)
				f.run(cake+"f.cnf "+proof, 0).says("s VERIFIED UNSAT")
			}
		})
	}
	newFolder(t, "f.cnf", unsatCNF, "wrong.lrat", "5 0 1 2 0\n").run(cake+"f.cnf wrong.lrat", 0).says()
}

func TestAProofOfTruthInQRATLeavesOutTautologies(t *testing.T) {
	f := newFolder(t, "f.qdimacs", "p cnf 3 4\na 1 0\ne 2 3 0\n-1 1 0\n1 2 0\n3 -2 2 0\n-1 -2 3 0\n")
	f.run("bdds solve f.qdimacs --proof p.qrat", exitSat).prints("without its tautologies: --write-cnf")
	f.run("bdds solve f.qdimacs --check --proof p.qrat --write-cnf g.qdimacs", exitSat).
		expect(f.read("g.qdimacs") == "p cnf 3 2\na 1 0\ne 2 3 0\n1 2 0\n-1 -2 3 0\n", "no tautology").
		expect(!strings.Contains(f.read("p.qrat"), "d -1 1 0"), "no deletion of one")
	t.Run("qrat-trim", func(t *testing.T) {
		needs(t, "qrat-trim")
		folder{t, f.path}.run("qrat-trim g.qdimacs p.qrat -S", 0).says("s VERIFIED")
	})
}
