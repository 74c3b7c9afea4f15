//go:build unix

package main

import (
	"fmt"
	"testing"
)

func TestQuantifiedFormulas(t *testing.T) {
	const clauses = "1 2 3 0\n1 -2 -3 0\n-4 3 0\n"
	f := newFolder(t, "true.qdimacs", "p cnf 4 3\ne 1 0\na 2 3 0\n"+clauses, "false.qdimacs", "p cnf 4 3\na 1 2 4 0\ne 3 0\n"+clauses,
		"empty.qdimacs", "p cnf 1 1\na 1 0\n0\n", "matrix.qdimacs", "p cnf 1 2\na 1 0\n1 0\n-1 0\n", "matrix.lrat", "3 0 1 2 0\n")
	f.run("bdds solve true.qdimacs --check --proof true.qproof.gz", 10).says("s cnf 1 4 3").prints(`^c verified`).prints(`^V 1 0\nV -4 0\n\z`)
	f.run("bdds solve -q --proof false.proof --write-script s.bdds < false.qdimacs", 20).prints(`\As cnf 0 4 3\nV -1 0\nV 2 0\nV 4 0\n\z`)
	f.run("bdds run s.bdds --check", 0).says("s cnf 0 4 3")
	f.run("bdds solve -q empty.qdimacs", 20).prints(`\As cnf 0 1 1\nV -1 0\n\z`)

	f.run("bdds check true.qdimacs true.qproof.gz", 0).says("s VERIFIED TRUE")
	f.run("bdds check false.qdimacs - < false.proof", 0).says("s VERIFIED FALSE")
	f.run("bdds check true.qdimacs false.proof", 1).says("s NOT VERIFIED").complains("^false.proof:5: the `l` lines")
	f.run("bdds check matrix.qdimacs matrix.lrat", 0).says("s VERIFIED FALSE")

	f.run("bdds solve false.qdimacs --proof p.qrat", 20).prints("--write-cnf writes that")
	f.run("bdds solve false.qdimacs --proof p.qrat --write-cnf split.qdimacs", 20).
		expect(f.read("split.qdimacs") == "p cnf 6 3\na 1 0\ne 5 0\na 2 0\ne 6 0\na 4 0\ne 3 0\n"+clauses, "a variable between any two universal ones")
	f.run("bdds check false.qdimacs p.qrat", 1).complains("qrat-trim checks it")

	f.run("bdds solve true.qdimacs --mode gauss", 1).says().complains("quantifier prefix")
	f.run("bdds solve true.qdimacs --max-steps 5 --proof stopped.qproof", 0).says("s cnf -1 4 3").prints("no proof was saved")
}

func TestQDIMACSWithNoPrefix(t *testing.T) {
	f := newFolder(t, "true.qdimacs", "p cnf 2 2\n1 2 0\n-1 0\n", "false.qdimacs", unsatCNF)
	f.run("bdds solve -q true.qdimacs", 10).prints(`\As cnf 1 2 2\nV -1 0\nV 2 0\n\z`)
	f.run("bdds solve true.qdimacs --proof true.qproof", 10).says("s cnf 1 2 2")
	f.run("bdds check true.qdimacs true.qproof", 0).says("s VERIFIED TRUE")
	f.run("bdds solve false.qdimacs --mode search --proof false.lrat", 20).says("s cnf 0 2 4")
	f.run("bdds check false.qdimacs false.lrat", 0).says("s VERIFIED FALSE")
}

func TestAWrappedPrefixIsNamedBesideTheVerdict(t *testing.T) {
	f := newFolder(t, "f.qdimacs", "p cnf 3 2\ne 1 0\na 2\n3 0\n1 3 0\n-1 2 0\n")
	f.run("bdds solve f.qdimacs --check", 20).says("s cnf 0 3 2").prints("^c warning: .*guess").complains("^f.qdimacs:3: warning")
}

// The game is Dawson's Kayles, which the first player loses on 1, 5, 9 and 15 squares.
func TestDomino(t *testing.T) {
	f := newFolder(t)
	for n, value := range map[int]int{1: 0, 2: 1, 5: 0, 6: 1, 9: 0} {
		f.run(fmt.Sprintf("bdds run domino -D n=%d --check", n), 0).prints(`^c verified`).prints(fmt.Sprintf(`^s cnf %d `, value))
	}
}
