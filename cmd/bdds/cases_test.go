//go:build unix

package main

import "testing"

const fivePigeons = "var p[1..5, 1..4]\nfor i in 1..5 { clause p[i,*] }\nfor j in 1..4 { require at_most(1, p[*,j]) }\n"

func TestAScriptIsWrittenAfterCasesAndSymmetry(t *testing.T) {
	f := newFolder(t)
	for _, step := range []string{"symmetry", "wlog p[1,1]", "wlog sorted p[*,1]", "suppose p[1,1] { solve }", "derive -p[1,1] -p[2,1] p[3,3]"} {
		f.write("s.bdds", fivePigeons+step+"\nsolve\nwrite script \"again.bdds\"\n")
		f.run("bdds run s.bdds --check", 0).says("s UNSATISFIABLE")
		f.run("bdds run again.bdds --check", 0).says("s UNSATISFIABLE")
	}
}

func TestACoreLeavesOutWhatTheRefutationDoesNotUse(t *testing.T) {
	f := newFolder(t, "f.cnf", "p cnf 3 5\n1 2 0\n-1 2 0\n3 1 0\n-2 1 0\n-1 -2 0\n")
	f.run("bdds solve f.cnf --check --core core.cnf", 20).expect(f.read("core.cnf") == "p cnf 3 4\n1 2 0\n-1 2 0\n-2 1 0\n-1 -2 0\n", "the four clauses over 1 and 2")
}

func TestWhyNamesASupposition(t *testing.T) {
	f := newFolder(t, "s.bdds", fivePigeons+"suppose p[1,1] { gauss; why }\nsolve\n")
	f.run("bdds run s.bdds --check", 0).says("s UNSATISFIABLE").prints(`\(\d+\) suppose p\[1,1\]\n`)
}

// Each pigeon's variable is the XOR of two. With a hole for each there is a model.
func TestSymmetryUndoesXORs(t *testing.T) {
	f := newFolder(t, "s.bdds", `param holes = 3
var a[1..4, 1..holes] b[1..4, 1..holes]
for i in 1..4 { require any([a[i,j] ^ b[i,j] for j in 1..holes]) }
for j in 1..holes { require at_most(1, [a[i,j] ^ b[i,j] for i in 1..4]) }
symmetry
solve
`)
	f.run("bdds run s.bdds --check", 0).says("s UNSATISFIABLE").prints(`in all +12 clauses`)
	f.run("bdds run s.bdds --check -D holes=4", 0).says("s SATISFIABLE").prints(`in all +16 clauses`)
}
