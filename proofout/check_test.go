package proofout

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// othersProofs refute the square in ways that our writer never would.
var othersProofs = map[string]string{
	"plain":                    "5 2 0 1 2 0\n6 0 5 3 4 0\n",
	"comments and padding":     "c by hand\n\n  5\t2   0 1 2 0 \r\nc é\r\n6  0 5 3 4 0",
	"wrapped and joined":       "5\n2 0\n1 2 0 6 0 5 3\u00a04 0\n",
	"gaps, 64-bit ids":         "9223372036854775807 2 0 1 2 0\n4294967297 0 9223372036854775807 3 4 0\n",
	"an id used again":         "5 2 0 1 2 0\n5 d 1 0\n1 0 5 3 4 0\n",
	"odd deletions":            "4 d 0\n4 d 77 0\n5 2 0 1 2 0\nd 1 1 0\n0 d 2 0\n6 0 5 3 4 0\n",
	"satisfied hints":          "5 2 0 1 1 3 2 0\n6 0 5 5 1 3 4 0\n",
	"spare hints":              "5 2 0 1 2 3 0\n6 0 5 3 4 1 0\n",
	"repeats, tautology":       "5 2 2 0 1 2 0\n6 7 -7 0 0\n7 0 5 3 4 0\n",
	"huge variables":           "5 -9223372036854775807 1 0 0\n6 9223372036854775807 -1 0 -5 0\n7 2 0 1 2 0\n8 0 7 3 4 0\n",
	"unlisted tautologies":     "5 -3 1 0 0\n6 -3 2 0 0\n7 3 -1 -2 0 0\n8 2 0 1 2 0\n9 0 8 3 4 0\n",
	"RAT with hints":           "5 1 0 -4 3 -2 1 0\n6 0 5 2 4 0\n",
	"RAT, shared hints":        "5 1 0 1 -2 -4 3 0\n6 0 5 2 4 0\n",
	"text after the end":       "5 2 0 1 2 0\n6 0 5 3 4 0\ns UNSATISFIABLE\n",
	"a solver's lines, text":   "c banner\ns UNKNOWN\n5 2 0 1 2 0\n6 0 5 3 4 0\nc exit 20\n",
	"a solver's lines, binary": "c\nc banner é\na\x0a\x04\x00\x02\x04\x00c progress\na\x0c\x00\x0a\x06\x08\x00s UNSATISFIABLE\n",
	"binary with a CR":         "d\x00a\x1a\x04\x0d\x00\x02\x04\x00a\x0a\x04\x00\x02\x04\x00a\x0c\x00\x0a\x06\x08\x00",
	"UTF-16":                   strings.Join(strings.Split("5 2 0 1 2 0\r\n6 0 5 3 4 0\r\n", ""), "\x00") + "\x00",
}

func TestOthersProofs(t *testing.T) {
	for name, proof := range othersProofs {
		for _, form := range []string{proof, gzipped(proof)} {
			if result, err := checkText(square(), form); err != nil || !result.Refuted {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	if _, err := checkText(formulaOf([]Lit{1, 1}, []Lit{-1, -1, -1, -1, -1}), "3 0 1 2 0"); err != nil {
		t.Errorf("repeats in the formula: %v", err)
	}
}

func TestAFormulaWithTheEmptyClauseNeedsNoStep(t *testing.T) {
	f := formulaOf([]Lit{1, 2}, nil)
	for _, proof := range []string{"", "\n", "c solver\ns UNSATISFIABLE\n", "2 d 1 0\n", "3 0 2 0\n"} {
		if result, err := checkText(f, proof); err != nil || !result.Refuted {
			t.Errorf("%q: %v", proof, err)
		}
	}
	_, err := checkText(f, "3 -1 0 1 0\n")
	wantError(t, err, "step 3 does not hold")
	_, err = checkText(square(), "c solver\ns UNSATISFIABLE\n")
	wantError(t, err, "the proof has no steps")
}

func TestABadIDIsReportedInItsOwnLine(t *testing.T) {
	_, err := checkText(square(), "c\n5 2 0 1 2 0\n0\n\nc\n\n")
	wantError(t, err, "p:3: a step begins with its id")
}

// satisfiable is the square without its last clause, whose place a tautology takes.
func satisfiable() Formula {
	return formulaOf([]Lit{1, 2}, []Lit{-1, 2}, []Lit{1, -2}, []Lit{3, -3})
}

var brokenProofs = []struct {
	proof   string
	line    int
	fault   Fault
	culprit int64
}{
	{"5 0 0", 1, NoConflict, 0},
	{"5 0 -1 -2 -3 0", 1, NoConflict, 0},
	{"c\n5 0 1 2 0", 2, NotUnit, 1},
	{"5 0 4 4 0", 1, NotUnit, 4},
	{"5 -2 0 3 0", 1, NoConflict, 0},
	{"4 d 2 0\n5 2 0 1 2 0", 2, Deleted, 2},
	{"5 2 0 1 5 0", 1, NeverAdded, 5},
	{"9 2 0 1 2 0\n10 1 0 7 0", 2, NeverAdded, 7},
	{"5 2 0 4294967297 2 0", 1, NeverAdded, 4294967297},
	{"5 7 0 0\n6 -7 0 -9 0", 2, NeverAdded, 9},
	{"5 7 0 0\n6 -7 0 0", 2, NotBlocked, 5},
	{"5 7 0 0\n6 -7 0 -5 0", 2, NotBlocked, 5},
	{"5 7 0 0\n6 -7 0 -1 0", 2, NotBlocked, 5},
	{"5 7 8 0 0\n6 7 0 0\n7 -7 -8 0 -5 -5 0", 3, NotBlocked, 6},
	{"5 7 8 0 0\n6 7 0 0\n6 d 5 5 0\n7 -7 0 0", 4, NotBlocked, 6},
	{"5 7 1 0 0\n6 7 3 0 0\n7 -7 0 -5 1 3 -6 1 0", 3, NotUnit, 1},
	{"5 7 -1 0 0\n6 -7 0 -5 2 0", 2, NoConflict, 0},
	{"\n5\n\n0 0", 2, NoConflict, 0},
	{"3 2 0 1 2 0", 1, IDInUse, 3},
	{"d\x00a\x0a\x00\x00", 2, NoConflict, 0},
}

func TestBrokenProofs(t *testing.T) {
	for _, c := range brokenProofs {
		_, err := checkText(satisfiable(), c.proof)
		f, ok := errors.AsType[*Failure](err)
		if !ok || f.Line != c.line || f.Fault != c.fault || f.Culprit != c.culprit || !strings.Contains(f.Explain(), string(c.fault)) {
			t.Errorf("%q: got %v", c.proof, err)
		}
	}
}

func TestExplain(t *testing.T) {
	f := formulaOf([]Lit{1, 2}, []Lit{2, 4}, []Lit{-2, 3, 4})
	_, err := checkText(f, "c a comment\n4 1 0 1 2 3 0\n")
	wantError(t, err, "p:2: step 4 does not hold: hint 3 is not unit")
	failure, _ := errors.AsType[*Failure](err)
	want := `The first bad step is 4, in line 2.
  clause  1
  hints   1 2 3
Propagation from the clause's negation:
  hint  clause  gives
                -1 (assumed)
  1     1 2     2
  2     2 4     nothing: 2 is true already
  3     -2 3 4  not unit: 3 4 are open
What is wrong: not unit. Clause 3 has 2 literals with no value, and a hint may have one at most.
`
	if got := failure.Explain(); got != want {
		t.Errorf("got\n%s", got)
	}
	_, err = checkText(f, "4 1 0 "+strings.Repeat("1 ", 5000)+"3 0\n")
	if failure, _ = errors.AsType[*Failure](err); len(failure.Explain()) > 3000 {
		t.Errorf("a long step is explained in %d bytes", len(failure.Explain()))
	}
}

var malformedProofs = map[string]string{
	"":                               "p: the proof has no steps",
	"5 2 0 1 2 0\n":                  "p: every step holds, but the proof ends without the empty clause",
	"5 2 0 1 2 0\n6 0 5 3 4\n":       "p:2: the proof is cut off",
	"5 2 0 1 two 0\n":                `p:1: "two" is not a number`,
	"5 2 0 1 2x 0\n":                 `p:1: "2x" is not a number`,
	"5 - 0 1 2 0\n":                  `p:1: "-" is not a number`,
	"-5 2 0 1 2 0\n":                 "p:1: a step begins with its id",
	"0 0 0\n":                        "p:1: a step begins with its id",
	"4 d -1 0\n":                     "p:1: a deletion names clause -1",
	"5 2 0 18446744073709551617 2 0": "p:1: the number 18446744073709551617 is out of range",
	"5 -9223372036854775808 0 0":     "is out of range",
	"a\x0a\x04\x00\x02":              "p:1: the proof is cut off",
	"a\x0a\x04\x00\x02\x04\x00x":     "p:2: a line of binary LRAT begins with",
	"c\np cnf 1 1\n1 0\n":            "p:2: this looks like a DIMACS formula, not an LRAT proof",
	"2 0\n0\n":                       "looks like a DRAT proof",

	"a\x0a" + strings.Repeat("\xff", 20): "p:1: a number is out of range",
}

func TestMalformedProofs(t *testing.T) {
	for proof, want := range malformedProofs {
		_, err := checkText(square(), proof)
		wantError(t, err, want)
		if strings.HasPrefix(proof, "5") { // with enough text ahead for the fast reader
			_, err = checkText(square(), proof+strings.Repeat(" ", 100))
			wantError(t, err, want)
		}
	}
	packed := gzipped(othersProofs["plain"] + strings.Repeat("c\n", 1<<18))
	_, err := checkText(square(), packed[:len(packed)-2])
	wantError(t, err, "cut off")
}

// The proof of an unsatisfiable formula is tried on a satisfiable neighbour,
// and mutated. A mutant that gets further is mutated again.
func TestMutatedProofsOfSatisfiableFormulas(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 5))
		const vars = 4
		literal := func() Lit { return Lit(1+rng.IntN(vars)) * Lit(1-2*rng.IntN(2)) }
		var f, neighbour Formula
		var proof string
		for refuted := false; !refuted; {
			neighbour = f
			f.Add([]Lit{literal(), literal(), literal()})
			proof = written(f, TextLRAT, func(log *Log) { refuted = refuteByCases(log, f) })
		}
		must(checkText(f, proof))
		neighbour.Clip()
		neighbour.Add([]Lit{1, -1})
		best, furthest := strings.Split(proof, " "), int64(0)
		for range 150 {
			words := slices.Clone(best)
			switch at := rng.IntN(len(words)); rng.IntN(4) {
			case 0:
				words = slices.Delete(words, at, at+1)
			case 1:
				words = slices.Insert(words, at, words[rng.IntN(len(words))])
			case 2:
				words[at] = strconv.Itoa(rng.IntN(2*f.Len()) - f.Len())
			default:
				words[at] = strings.TrimPrefix("-"+words[at], "--")
			}
			result, err := checkText(neighbour, strings.Join(words, " "))
			if err == nil || result.Refuted {
				t.Fatalf("verified for %s:\n%s", strict(neighbour), strings.Join(words, " "))
			}
			if result.Steps >= furthest {
				best, furthest = words, result.Steps
			}
		}
	}
}

func TestCheckStopsWhileItWaitsForInput(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancelCause(t.Context())
	reason := errors.New("enough")
	go func() {
		_, _ = io.WriteString(w, strings.Repeat("4 d 0\n", 100_000))
		cancel(reason)
	}()
	if _, err := CheckProof(square(), must(NewInput(ctx, "pipe", r, RoleProof))); !errors.Is(err, reason) {
		t.Errorf("got %v", err)
	}
}

func fuzzProofs(f *testing.F, format Format) {
	f.Add(written(square(), format, func(log *Log) { refuteByCases(log, square()) }))
	f.Fuzz(func(t *testing.T, proof string) {
		result, err := checkText(satisfiable(), proof)
		if err == nil || result.Refuted {
			t.Fatal("a satisfiable formula was refuted")
		}
		if failure, ok := errors.AsType[*Failure](err); len(err.Error()) > 600 || ok && len(failure.Explain()) > 40_000 {
			t.Fatalf("too long a message: %v", err)
		}
	})
}

func FuzzTextLRAT(f *testing.F) {
	for _, proof := range othersProofs {
		f.Add(proof)
	}
	for _, broken := range brokenProofs {
		f.Add(broken.proof)
	}
	fuzzProofs(f, TextLRAT)
}

func FuzzBinaryLRAT(f *testing.F) {
	f.Add(othersProofs["binary with a CR"])
	f.Add("a\x0a\x0e\x02\x00\x00a\x0c\x0f\x00\x0b\x02\x06\x00d\x0a\x00a\x80\x80\x80\x80\x80\x01\x00\x0c\x00")
	fuzzProofs(f, BinaryLRAT)
}

func gzipped(text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}
