package lang_test

import (
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bdds/lang"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/families"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

var (
	soakCases = flag.Uint64("soak", 16, "the number of random end-to-end cases")
	soakSeed  = flag.Uint64("seed", 0, "the seed of the first of them")
)

// TestSoak holds random formulas, strategies, file formats and histories against
// an exhaustive search. A case that fails is repeated by `-soak 1 -seed N`.
func TestSoak(t *testing.T) {
	for seed := *soakSeed; seed < *soakSeed+*soakCases; seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			inFolder(t)
			s := soak{t, rand.New(rand.NewPCG(seed, 3))}
			kinds := []func(){s.history, s.solve, s.scheduled, s.larger, s.history, s.solve, s.quantified, s.count, s.cases}
			kinds[seed%uint64(len(kinds))]()
		})
	}
}

type soak struct {
	*testing.T
	random *rand.Rand
}

func (s soak) pick(choices ...string) string { return choices[s.random.IntN(len(choices))] }
func (s soak) between(least, most int) int   { return least + s.random.IntN(most-least+1) }

func (s soak) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// formula returns a small formula of some family, often with a clause too many or too few.
func (s soak) formula() cnf.Formula {
	n, odd, seed := s.between(2, 3), s.random.IntN(2) == 0, s.random.Uint64()
	var whole, f cnf.Formula
	switch s.random.IntN(7) {
	case 0:
		whole = families.PigeonSinz(n, s.between(n, n+1))
	case 1:
		whole = families.PigeonDirect(n+1, s.between(n+1, n+2))
	case 2:
		whole = families.Mutilated(n + 1).Formula()
	case 3:
		whole = families.Parity(s.between(3, 7), odd, seed)
	case 4:
		whole = families.TseitinCubic(2*s.between(2, 6), odd, seed)
	case 5:
		whole = families.Union(families.RandomSAT(4, 14, seed), families.TseitinGrid(2, n, odd, seed))
	default:
		whole = families.RandomSAT(4*n, s.between(8*n, 24*n), seed)
	}
	f.AddVars(whole.NumVars() + s.random.IntN(2))
	dropped := s.random.IntN(4 * whole.Len())
	for i := range whole.Len() {
		if i != dropped {
			f.Add(whole.Clause(cnf.ClauseID(i + 1)))
		}
	}
	for s.random.IntN(3) == 0 { // perhaps a unit or a tautology, or with a literal twice
		clause := make([]cnf.Lit, s.between(1, 4))
		for i := range clause {
			clause[i] = cnf.Lit(s.between(1, f.NumVars()) * (1 - 2*s.random.IntN(2)))
		}
		f.Add(clause)
	}
	if s.random.IntN(2) == 0 {
		return families.Shuffle(f, seed)
	}
	return f
}

// falsifies reports whether values, a literal for each of the first variables, make a clause of f false.
func falsifies[L int32 | cnf.Lit](values []L, f cnf.Formula) bool {
	mayHold := func(l cnf.Lit) bool { return int(l.Var()) > len(values) || values[l.Var()-1] == L(l) }
	for i := range f.Len() {
		if !slices.ContainsFunc(f.Clause(cnf.ClauseID(i+1)), mayHold) {
			return true
		}
	}
	return false
}

// countModels counts the models that begin with values, up to most.
func countModels(f cnf.Formula, values []cnf.Lit, most int) int {
	switch next := cnf.Lit(len(values) + 1); {
	case most == 0 || falsifies(values, f):
		return 0
	case len(values) == f.NumVars():
		return 1
	default:
		n := countModels(f, append(values, next), most)
		return n + countModels(f, append(values, -next), most-n)
	}
}

func (s soak) save(name string, f cnf.Formula) {
	var text strings.Builder
	s.must(formats.WriteDIMACS(&text, f, nil))
	out, err := new(fileio.Files).Create(name)
	s.must(err)
	_, err = io.WriteString(out, strings.ReplaceAll(text.String(), "\n", s.pick("\n", "\n", "\r\n", "\r", "\nc\n")))
	s.must(err)
	s.must(out.Commit())
}

func (s soak) open(name string, role fileio.Role) *fileio.Input {
	in, err := new(fileio.Files).Open(s.Context(), name, role)
	s.must(err)
	s.Cleanup(func() { _ = in.Close() })
	return in
}

func (s soak) compression() string {
	return s.pick("", "", "", "", "", ".gz", ".gz", ".zst", ".bz2", ".xz")
}
func (s soak) proofName() string {
	return "p" + s.pick(".lrat", ".lratb", ".drat", ".dratb") + s.compression()
}

// judge expects so many models at a session's end. The session has checked its own
// proof, and LRAT is also checked from the file.
func (s soak) judge(f cnf.Formula, summary lang.Summary, proof string, want int) {
	s.Helper()
	different := map[string]bool{}
	for _, model := range summary.Models {
		if different[fmt.Sprint(model)] = true; len(model) < f.NumVars() || falsifies(model, f) {
			s.Fatalf("%v is no model", model)
		}
	}
	if len(different) != want || summary.Verdict != []lang.Verdict{lang.Unsatisfiable, lang.Satisfiable}[min(want, 1)] {
		s.Fatalf("got %v and %d models, want %d", summary.Verdict, len(different), want)
	}
	if want == 0 && strings.Contains(proof, ".lrat") {
		_, err := proofout.CheckProof(f, s.open(proof, fileio.RoleProof))
		s.must(err)
	}
}
