package bddcore_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
)

var (
	qbfSeeds   = flag.Uint64("qbf.seeds", 150, "the number of random formulas in each test of quantified formulas")
	qbfOutside = flag.Bool("qbf.outside", false, "also give the proofs to qchecker.py and qrat-trim, which must be on PATH")
)

// randomQBF returns a small formula with a random prefix, in which some
// variables are free or unused. Unless it is tidy, clauses may repeat a variable or be empty.
func randomQBF(r *rand.Rand, tidy bool) proofout.Formula {
	var f proofout.Formula
	n := 3 + r.IntN(8)
	f.AddVars(n)
	for range 1 + r.IntN(2*n) {
		var clause []bddcore.Lit
		for _, v := range r.Perm(n)[:min(n, 2+r.IntN(4))] {
			if !tidy && r.IntN(8) == 0 {
				v = r.IntN(n)
			}
			clause = append(clause, bddcore.Lit((v+1)*(1-2*r.IntN(2))))
		}
		if r.IntN(20) == 0 {
			clause = clause[:1]
		} else if !tidy && r.IntN(100) == 0 {
			clause = nil
		}
		f.Add(clause)
	}
	f.SetPrefix(randomPrefix(r, n))
	return f
}

func randomPrefix(r *rand.Rand, n int) (prefix []proofout.Block) {
	for _, v := range r.Perm(n)[r.IntN(4)/2:] {
		if len(prefix) == 0 || r.IntN(2) == 0 {
			prefix = append(prefix, proofout.Block{Universal: r.IntN(5) < 2})
		}
		last := &prefix[len(prefix)-1]
		last.Vars = append(last.Vars, bddcore.Var(v+1))
	}
	return prefix
}

// bruteForce evaluates a formula with the variables of move fixed.
func bruteForce(f proofout.Formula, move []bddcore.Lit) bool {
	var sequence []bddcore.Var
	universal := map[bddcore.Var]bool{}
	for _, b := range f.Prefix() {
		for _, v := range b.Vars {
			sequence, universal[v] = append(sequence, v), b.Universal
		}
	}
	for v := range bddcore.Var(f.NumVars()) {
		if _, bound := universal[v+1]; !bound {
			sequence = slices.Insert(sequence, 0, v+1)
		}
	}
	value := make([]bool, f.NumVars()+1)
	var from func(i int) bool
	from = func(i int) bool {
		if i == len(sequence) {
			for id := range bddcore.ClauseID(f.Len()) {
				if !slices.ContainsFunc(f.Clause(id+1), func(l bddcore.Lit) bool { return value[l.Var()] == (l > 0) }) {
					return false
				}
			}
			return true
		}
		v := sequence[i]
		for _, lit := range []bddcore.Lit{v.Lit(), -v.Lit()} {
			if value[v] = lit > 0; !slices.Contains(move, -lit) && from(i+1) != universal[v] {
				return !universal[v]
			}
		}
		return universal[v]
	}
	return from(0)
}

// qbfBench is a Prover whose proof is checked in line, and kept in both formats.
type qbfBench struct {
	*bddcore.Prover
	log          *proofout.Log
	checker      *proofout.Checker
	qproof, qrat bytes.Buffer
	sinks        []proofout.Sink
}

func newQBFBench(f proofout.Formula, spooled bool) *qbfBench {
	b := &qbfBench{checker: proofout.NewChecker()}
	b.sinks = []proofout.Sink{proofout.NewWriter(&b.qproof, proofout.QPROOF), proofout.NewWriter(&b.qrat, proofout.QRAT), b.checker}
	if b.log = proofout.NewStream(b.sinks...); spooled {
		b.log = proofout.NewSpool()
	}
	b.Prover = bddcore.New(bddcore.Options{Log: b.log, TableSize: 2})
	sure(b.AddFormula(f))
	return b
}

// verify wants the verdict of brute force from the prover and from each checker.
func (b *qbfBench) verify(t *testing.T, outside bool) {
	t.Helper()
	f := b.Formula()
	if b.log.Spooled() {
		fine(b.log.Replay(context.Background(), b.sinks...))
	}
	err := b.log.Close()
	want := bruteForce(f, nil)
	fromFile, fileErr := checkQPROOF(f, b.qproof.String())
	switch {
	case err != nil || fileErr != nil:
		t.Fatalf("%v, %v\n%s%s", err, fileErr, qdimacs(f), &b.qproof)
	case b.Verdict() == bddcore.Unknown || b.Verdict() == sat != want:
		t.Fatalf("verdict %v, but the formula is %v\n%s", b.Verdict(), want, qdimacs(f))
	case b.checker.Proved() != want || b.checker.Result().Refuted == want || fromFile != want:
		t.Fatalf("the checkers do not find the formula %v\n%s%s", want, qdimacs(f), &b.qproof)
	case outside && *qbfOutside:
		b.verifyOutside(t, want)
	}
}

func (b *qbfBench) verifyOutside(t *testing.T, truth bool) {
	t.Helper()
	dir, f := t.TempDir(), b.Formula()
	run := func(formula proofout.Formula, proof *bytes.Buffer, want string, command ...string) {
		fine(os.WriteFile(filepath.Join(dir, "f"), []byte(qdimacs(formula)), 0o600))
		fine(os.WriteFile(filepath.Join(dir, "p"), proof.Bytes(), 0o600))
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Dir = dir
		if said, err := cmd.CombinedOutput(); !bytes.Contains(said, []byte(want)) {
			t.Errorf("%v: %v\n%s%s%s", command, err, said, qdimacs(formula), proof)
		}
	}
	qchecker := sure(exec.LookPath("qchecker.py"))
	if truth {
		run(f, &b.qproof, "PROOF SUCCESSFUL", "python3", qchecker, "-m", "s", "-i", "f", "-p", "p")
		run(f, &b.qrat, "s VERIFIED", "qrat-trim", "f", "p", "-S")
	} else {
		run(f, &b.qproof, "PROOF SUCCESSFUL", "python3", qchecker, "-m", "r", "-i", "f", "-p", "p")
		run(f.SplitUniversals(), &b.qrat, "s VERIFIED", "qrat-trim", "f", "p")
	}
}

func qdimacs(f proofout.Formula) string {
	var text strings.Builder
	fine(proofout.WriteDIMACS(&text, f, nil))
	return text.String()
}

func checkQPROOF(f proofout.Formula, proof string) (truth bool, err error) {
	in := sure(proofout.NewInput(context.Background(), "proof", strings.NewReader(proof), proofout.RoleProof))
	result, err := proofout.CheckQPROOF(f, in)
	return !result.Refuted, err
}

// firstIsUniversal tells whether the outermost variable that matters is universal.
func firstIsUniversal(p *bddcore.Prover) bool {
	f := p.Formula()
	for v := range bddcore.Var(f.NumVars()) {
		inBlock := func(b proofout.Block) bool { return slices.Contains(b.Vars, v+1) }
		if len(p.Occurrences(v+1)) > 0 && !slices.ContainsFunc(f.Prefix(), inBlock) {
			return false
		}
	}
	return f.Prefix()[0].Universal
}

func TestRandomQBFsAgreeWithBruteForce(t *testing.T) {
	var trueOnes, moves int
	for seed := range 2 * *qbfSeeds {
		r := rand.New(rand.NewPCG(seed, 1))
		tidy := seed%3 > 0
		f := randomQBF(r, tidy)
		b := newQBFBench(f, seed%4 == 0)
		fine(b.Reorder(pickVars(r, f, f.NumVars()), nil))
		if seed%2 == 0 {
			sure(b.Solve(nil))
		} else {
			sure(b.Bucket(pickVars(r, f, r.IntN(3))))
		}
		b.verify(t, tidy)
		truth, move := b.Verdict() == sat, b.Move()
		if (move != nil) != (truth != firstIsUniversal(b.Prover)) || bruteForce(f, move) != truth {
			t.Fatalf("the formula is %v, and the move %v\n%s", truth, move, qdimacs(f))
		}
		if moves += min(len(move), 1); truth {
			trueOnes++
		}
	}
	if n := int(2 * *qbfSeeds); min(trueOnes, n-trueOnes, moves) < n/5 {
		t.Errorf("only %d of %d formulas are true, and %d have a move", trueOnes, n, moves)
	}
}

func pickVars(r *rand.Rand, f proofout.Formula, n int) (vars []bddcore.Var) {
	for _, v := range r.Perm(f.NumVars())[:n] {
		vars = append(vars, bddcore.Var(v+1))
	}
	return vars
}

// Whatever is done by hand, solving the rest gives the formula's verdict.
func TestStepsByHandKeepAQBFsVerdict(t *testing.T) {
	var reduced, refused int
	for seed := range *qbfSeeds {
		r := rand.New(rand.NewPCG(seed, 2))
		f := randomQBF(r, true)
		b := newQBFBench(f, seed%2 == 0)
		clause := func() bddcore.BDD { return bddcore.Input(bddcore.ClauseID(1 + r.IntN(f.Len()))) }
		top := clause()
		for range 12 {
			vars := pickVars(r, f, 1+r.IntN(2))
			switch r.IntN(8) {
			case 0, 1:
				top = sure(b.And(top, clause()))
			case 2:
				top = sure(b.Exists(vars[:1], top))
			case 3:
				_, clauses, err := b.Define(sure(b.Xor(bddcore.Literal(vars[0].Lit()), clause())), 100)
				fine(err)
				top = sure(b.And(top, clauses[0]))
			case 4:
				fine(b.Reorder(vars, []bddcore.BDD{top}))
			default:
				result, err := b.Reduce(vars, top)
				if _, ok := errors.AsType[*bddcore.PrefixError](err); ok {
					refused++
					continue
				}
				fine(err)
				if want := sure(b.Not(sure(b.Exists(vars, sure(b.Not(top)))))); !sure(b.Equal(result, want)) || !b.Proved(result) {
					t.Fatalf("seed %d: the result of reducing %v is wrong", seed, vars)
				}
				if result != top {
					reduced++
				}
				top = result
			}
		}
		fine(b.Push(top))
		sure(b.Solve(nil))
		b.verify(t, true)
	}
	if reduced < 10 || refused < 10 {
		t.Errorf("only %d reductions were made, and %d refused", reduced, refused)
	}
}

// A proof for the same clauses under another prefix has the wrong levels,
// reductions and eliminations, and so has one with a number changed or a line lost.
func TestProofsOfTheOppositeAnswerAreRefused(t *testing.T) {
	causes := map[string]int{}
	for seed := range 2 * *qbfSeeds {
		r := rand.New(rand.NewPCG(seed, 3))
		f := randomQBF(r, true)
		other := f
		if other.SetPrefix(randomPrefix(r, f.NumVars())); seed%2 == 0 {
			prefix := slices.Clone(f.Prefix())
			r.Shuffle(len(prefix), func(i, j int) { prefix[i], prefix[j] = prefix[j], prefix[i] })
			other.SetPrefix(prefix)
		}
		truth := bruteForce(f, nil)
		if bruteForce(other, nil) == truth {
			continue
		}
		ownLevels, _ := proofLines(f)
		levels, steps := proofLines(other)
		for try := range 12 {
			lines := slices.Concat(ownLevels, steps)
			if try == 0 {
				lines = slices.Concat(levels, steps)
			}
			for range try / 3 {
				mutate(r, lines)
			}
			got, err := checkQPROOF(f, strings.Join(lines, "\n"))
			if err == nil && got != truth {
				t.Fatalf("accepted a proof that the formula is %v\n%s%s", got, qdimacs(f), strings.Join(lines, "\n"))
			}
			for _, cause := range []string{"`l` lines", "not blocked", "cannot be reduced", "cannot be eliminated", "does not hold"} {
				if strings.Contains(fmt.Sprint(err), cause) {
					causes[cause]++
				}
			}
		}
	}
	if len(causes) < 5 {
		t.Errorf("the proofs were refused for too few causes: %v", causes)
	}
}

// proofLines solves f, and returns the proof's `l` lines and the others.
func proofLines(f proofout.Formula) (levels, steps []string) {
	b := newQBFBench(f, false)
	sure(b.Bucket(nil))
	fine(b.log.Close())
	lines := strings.Split(strings.TrimSpace(b.qproof.String()), "\n")
	n := slices.IndexFunc(lines, func(line string) bool { return !strings.HasPrefix(line, "- l ") })
	return lines[:n], lines[n:]
}

func mutate(r *rand.Rand, lines []string) {
	i := r.IntN(len(lines))
	switch words := strings.Fields(lines[i]); r.IntN(3) {
	case 0:
		lines[i] = ""
	case 1: // every new variable goes outermost or innermost
		level := []string{"0", "1000"}[r.IntN(2)]
		for i, line := range lines {
			if words := strings.Fields(line); len(words) > 2 && words[1] == "x" {
				lines[i] = "- x " + level + " " + strings.Join(words[3:], " ")
			}
		}
	default:
		if len(words) > 2 {
			at := 2 + r.IntN(len(words)-2)
			n := sure(strconv.Atoi(words[at]))
			words[at] = strconv.Itoa([]int{-n, n + 1, n - 1}[r.IntN(3)])
			lines[i] = strings.Join(words, " ")
		}
	}
}

func TestAWideBucketIsNotQuadratic(t *testing.T) {
	const n = 800
	var f proofout.Formula
	outer := proofout.Block{Universal: true}
	for v := bddcore.Var(1); v <= n; v++ {
		f.Add([]bddcore.Lit{v.Lit(), n + 1})
		outer.Vars = append(outer.Vars, v)
	}
	f.SetPrefix([]proofout.Block{outer, {Vars: []bddcore.Var{n + 1}}})
	b := newQBFBench(f, false)
	sure(b.Solve(nil))
	if fine(b.log.Close()); !b.checker.Proved() || b.Stats().Steps > n*n/2 {
		t.Errorf("%d steps; checked: %v", b.Stats().Steps, b.checker.Proved())
	}
}
