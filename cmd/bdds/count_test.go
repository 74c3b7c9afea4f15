//go:build unix

package main

import (
	"strings"
	"testing"
)

func TestCount(t *testing.T) {
	f := newFolder(t, "f.cnf", "c t mc\np cnf 1100 2\n1 2 0\n-1 -2 3 0\n", "none.cnf", unsatCNF, "f.order", "3 2 1\n")
	counted := f.run("bdds count f.cnf --order f.order --check --proof f.scpog.gz --stats stats.json", 0).says("s SATISFIABLE").
		prints(`^c verified`).prints(`^c s type mc\nc s log10-estimate 330\.928875\nc s exact arb int \d{331}$`)
	stats := f.statistics("stats.json")
	counted.expect(stats.Verified && stats.Count.BitLen() == 1100 && stats.Count.TrailingZeroBits() == 1097, "5 × 2^1097 in", stats)
	f.run("bdds check f.cnf - < f.scpog.gz", 0).says("s VERIFIED COUNT " + stats.Count.String())
	f.run("bdds check none.cnf f.scpog.gz", 1).says("s NOT VERIFIED").complains(`^f.scpog.gz:1: step 3: ids must rise`)

	f.run("bdds count -q --proof none.scpog < none.cnf", 0).prints(`\As UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0\n\z`)
	f.run("bdds check none.cnf none.scpog", 0).says("s VERIFIED COUNT 0")

	stopped := f.run("bdds count f.cnf --max-steps 3 --proof none.scpog", 0).says("s UNKNOWN").prints("no proof was saved")
	stopped.prints(`^s UNKNOWN\nc s type mc\n\z`).expect(strings.Contains(f.read("none.scpog"), "r 0"), "the earlier file")
}

func TestCountHeedsWhatTheFileAsksFor(t *testing.T) {
	const clauses = "p cnf 4 1\n1 2 3 0\n"
	f := newFolder(t, "f.cnf", clauses, "show.cnf", "c p show 1 4 0\n"+clauses, "ind.cnf", "c ind 1 9 0\n"+clauses,
		"weights.cnf", clauses+"c p weight 1 0.5 0\n", "f.qdimacs", "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n")
	f.run("bdds count show.cnf", 0).prints(`^c s type pmc$`).prints(`^c s exact arb int 4$`)
	f.run("bdds count show.cnf --check", 1).says().complains("no certificate")
	f.run("bdds count ind.cnf", 1).says().complains("^ind.cnf:1: variable 9")
	f.run("bdds count weights.cnf --check", 0).prints(`^c s type wmc$`).prints(`^c s exact arb frac 7$`)
	f.run("bdds count f.qdimacs", 1).says().complains("quantified formula")
	f.run("bdds count f.cnf --proof f.scpog", 0).prints(`^c s exact arb int 14$`)
	f.run("bdds check show.cnf f.scpog", 1).says("s NOT VERIFIED").complains("projected")
}

func TestCountHeedsAPreprocessorsFactor(t *testing.T) {
	f := newFolder(t, "f.cnf", "p cnf 3 1\nc MUST MULTIPLY BY 2**4\n1 2 3 0\n")
	const outside = "7, is multiplied .* line 2, which is outside"
	f.run("bdds count f.cnf --check --proof f.scpog --write-cnf g.cnf", 0).prints(outside).prints(`^c s exact arb int 112$`)
	f.run("bdds check f.cnf f.scpog", 0).prints(outside).says("s VERIFIED COUNT 112")
	f.run("bdds count -q g.cnf", 0).complains("outside").prints(`^c s exact arb int 112$`)
}

func TestProjectionsThatAreInDoubt(t *testing.T) {
	const clauses = "p cnf 4 1\n1 2 3 0\n"
	f := newFolder(t, "none.cnf", "c t pmc\n"+clauses, "both.cnf", "c t mc\nc ind 1 0\n"+clauses, "wrapped.cnf", clauses+"c p show 1 2\n4 0\n")
	f.run("bdds count none.cnf", 0).complains("^none.cnf:1: warning: .*no `c p show`").prints("^c warning: .*guess").prints(`^c s exact arb int 14$`)
	f.run("bdds count both.cnf", 0).complains("^both.cnf:1: warning").prints("^c warning: .*guess").prints(`^c s exact arb int 2$`)
	f.run("bdds count wrapped.cnf", 1).says().complains("^wrapped.cnf:3: this line lacks its 0")
	solved := f.run("bdds solve none.cnf", exitSat)
	solved.expect(solved.err == "", "no warning")
}

func TestAProjectionOutlastsACopyAndALimit(t *testing.T) {
	f := newFolder(t, "f.cnf", "p cnf 5 3\nc p show 1 2 0\n1 2 3 0\n-3 4 5 0\n-1 -2 0\n")
	f.run("bdds count f.cnf --write-cnf g.cnf", 0)
	f.run("bdds count g.cnf", 0).prints(`^c s type pmc$`).prints(`^c s exact arb int 3$`)
	f.run("bdds count f.cnf --max-nodes 1", 0).prints(`^s UNKNOWN\nc s type pmc\n\z`)
}

func TestAScriptCertifiesItsCount(t *testing.T) {
	const formula = "var a b c\nclause a b; clause -b c\n"
	f := newFolder(t, "part.bdds", formula+"conjoin input(1)\ncheck count\n", "less.bdds", formula+"conjoin inputs\nquantify b\nwrite proof \"less.scpog\"\n",
		"none.bdds", formula+"clause -a; clause -c\nbucket\ncheck count\n")
	f.run("bdds run tilings -D rows=4 -D columns=6 -D save=t.scpog --write-cnf t.cnf", 0).prints(`^tilings: 281$`)
	f.run("bdds check t.cnf t.scpog", 0).says("s VERIFIED COUNT 281")
	f.run("bdds run none.bdds", 0).prints(`verified the count: 0$`)
	f.run("bdds run part.bdds", 1).complains("conjunction of all clauses")
	f.run("bdds run less.bdds", 1).complains("conjunction of all clauses")
	f.holdsOnly("part.bdds", "less.bdds", "none.bdds", "t.cnf", "t.scpog")
}
