//go:build unix

package main

import "testing"

func TestAnOptimumIsCheckedAgainstItsFile(t *testing.T) {
	f := newFolder(t, "f.opb", "min: +2 x1 +3 x2 +4 x3 +1 x4 ;\n+2 x1 +3 x2 +5 x3 +1 x4 >= 6 ;\n", "f.wcnf", "h 1 2 0\n3 -1 0\n2 -2 3 0\n1 -3 0\n")
	f.run("bdds solve f.opb --proof f.lrat --write-cnf f.cnf --stats s.json --write-script s.bdds", 30).says("s OPTIMUM FOUND").prints(`^o 5$`).prints(`^v -x1 -x2 x3 x4$`)
	if stats := f.statistics("s.json"); stats.Result != "optimum" || stats.Objective.Int64() != 5 {
		t.Errorf("the statistics are %+v", stats)
	}
	f.run("bdds check f.cnf f.lrat", 0).says("s VERIFIED UNSAT")
	f.run("bdds check f.opb f.lrat --bound 5", 0).says("s VERIFIED UNSAT")
	f.run("bdds check f.opb f.lrat --bound 6", 1).says("s NOT VERIFIED")
	f.run("bdds check f.opb f.lrat", 1).says("s NOT VERIFIED").prints("needs --bound")
	f.run("bdds solve f.opb --bound 5 --write-cnf g.cnf", 20).expect(f.read("f.cnf") == f.read("g.cnf"), "the same formula")
	f.run("bdds solve f.opb --bound 7 -m 9", 10).prints(`^s SATISFIABLE\n(v( -?x\d){4}\n){3}\z`)
	f.run("bdds run s.bdds --check", 0).says("s OPTIMUM FOUND")
	f.run("bdds solve f.cnf --bound 5", 1).says().complains("no objective")
	f.run("bdds solve -q f.wcnf", 30).prints(`^o 1\ns OPTIMUM FOUND\nv 011\n\z`)
	f.run("bdds count f.opb --proof f.scpog", 0).prints(`^c s exact arb int 8$`)
	f.run("bdds check f.opb f.scpog", 0).says("s VERIFIED COUNT 8")
	f.run("bdds solve f.opb --max-steps 1 --proof none.lrat", 10).says("s SATISFIABLE").prints(`^o 5\ns SATISFIABLE\nv -x1`).prints("no proof was saved")
}
