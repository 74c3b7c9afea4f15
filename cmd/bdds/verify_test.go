//go:build unix

package main

import (
	"fmt"
	"strings"
	"testing"
)

// counter counts to 2 while its input is true. Its bad states are 3, which it never reaches, and 2.
const counter = "aag 7 1 2 0 4 2\n2\n4 10\n6 12\n14\n6\n8 7 5\n10 8 2\n12 4 2\n14 6 4\n"

func TestVerifySavesWhatItsVerdictRestsOn(t *testing.T) {
	f := newFolder(t, "f.aag", counter)
	const outputs = " --check --trace run.txt --witness w.aig --proof p.lrat --write-cnf p.cnf --stats stats.json"
	unsafe := f.run("bdds verify f.aag"+outputs, exitSat).says("s UNSAFE").prints("bad state 1 holds in frame 3").prints("no witness was saved")
	unsafe.expect(f.read("run.txt") == "1\nb1\n00\n1\n1\n0\n.\n" && f.statistics("stats.json").Result == "unsafe", "another trace than", f.read("run.txt"))
	f.holdsOnly("f.aag", "run.txt", "stats.json")

	safe := f.run("bdds verify f.aag --property 0"+outputs, exitUnsat).says("s SAFE").prints("^c verified").prints("no trace was saved.*left as it was")
	safe.expect(f.statistics("stats.json").Result == "safe", "the result safe")
	f.run("bdds check p.cnf p.lrat", 0)
	f.run("bdds verify -q < w.aig", exitUnsat).prints(`\As SAFE\n\z`)
	f.run("bdds verify f.aag --property 1 --trace /dev/stdout", exitSat).prints("^b1$")
}

func TestVerifyRefusesWhatItCannotDecide(t *testing.T) {
	f := newFolder(t, "f.aag", counter, "cut.aag", counter[:30], "live.aag", "aag 1 0 1 0 0 0 0 1\n2 3\n1\n2\n", "none.aag", "aag 1 0 1 0 0\n2 3\n",
		"wide.aig", "aig 1000000000 1000000000 0 1 0\n2\n", "f.cnf", unsatCNF)
	for call, complaint := range map[string]string{
		"cut.aag": `^cut.aag:\d+: the file is cut off`, "live.aag": "^live.aag:1: .*liveness", "none.aag": "nothing to verify", "wide.aig": "at most",
		"f.cnf": "DIMACS", "f.aag --property 2": "no property 2", "f.aag --property 0 --witness f.aag": "f.aag",
	} {
		f.run("bdds verify "+call, 1).says().complains(complaint).expect(f.read("f.aag") == counter, "the input as it was")
	}
}

func TestALimitLeavesAMachineUnknown(t *testing.T) {
	const script = "var bit[1..12]\ninitially -bit\nupdate bit = [bit[k] ^ conjoin(bit[1..k-1]) for k in 1..12]\nverify %s\n"
	f := newFolder(t, "first.bdds", fmt.Sprintf(script, "-bit[7]")+"write circuit \"f.aig\"\n", "long.bdds", fmt.Sprintf(script, "true")+"verify -bit[12]\n",
		"w.aig", "old", "run.txt", "old", "p.lrat", "old", "p.cnf", "old")
	f.run("bdds run first.bdds", 0).says("s UNSAFE")
	f.run("bdds verify f.aig", exitSat).prints("in frame 65$")
	f.run("bdds run long.bdds --max-nodes 200 --proof p.lrat", 1).says("s UNKNOWN").prints(`depth \d+ reached`)
	stopped := f.run("bdds verify f.aig --max-nodes 1 --witness w.aig --trace run.txt --proof p.lrat --write-cnf p.cnf", 0).says("s UNKNOWN").prints(`^c depth \d+ reached`)
	stopped.expect(f.read("w.aig")+f.read("run.txt")+f.read("p.lrat")+f.read("p.cnf") == strings.Repeat("old", 4), "the earlier files")
}

func TestAMachineOutlastsItsFile(t *testing.T) {
	f := newFolder(t, "safe.bdds", "include \"peterson\"\nwrite circuit \"p.aag\"\n", "bug.bdds", "include \"peterson\" bug=true\nwrite circuit \"p.aig.gz\"\n",
		"again.bdds", "param f = \"p.aag\"\nload f\nprint len(x) count(reachable(), latch)\nverify -bad\n")
	f.run("bdds run safe.bdds --check", 0).says("s SAFE").prints("^20 states").prints("^c verified")
	f.run("bdds run bug.bdds", 0).says("s UNSAFE").prints(`7 .*inside\[0\] inside\[1\]`)
	f.run("bdds run again.bdds --check", 0).says("s SAFE").prints("^1 20$")
	f.run("bdds run again.bdds -D f=p.aig.gz", 0).says("s UNSAFE").prints("^1 32$")
}
