package formats

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"bdds/proofout/fileio"
)

func readInstance(text string) (Instance, error) {
	in, err := open("f", text, fileio.RoleFormula)
	if err != nil {
		return Instance{}, err
	}
	return ReadInstance(in)
}

func TestPrefix(t *testing.T) {
	got := must(readInstance("p cnf 4 3\r\nc x\r\n e 2\t1 0 c y\r\nE 0\r\na 3\r\ne 5 0\r\n" + cleanClauses))
	if want := "[{false [2 1]} {false []} {true [3]} {false [5]}]"; fmt.Sprint(got.Formula.Prefix()) != want {
		t.Errorf("got %v, want %s", got.Formula.Prefix(), want)
	}
	if got.Formula.NumVars() != 5 || got.Formula.Len() != 3 || !strings.Contains(fmt.Sprint(got.Warnings), "f:6: warning: the header declares 4") {
		t.Errorf("got %q, %v", strict(got.Formula), got.Warnings)
	}
	for text, want := range map[string]string{
		"a 1 0\ne 2 1 0\n": "f:3: variable 1 is quantified in line 2 already",
		"1 0\na 1 0\n":     "f:3: a quantifier line must stand before the clauses",
		"a -1 0\n":         `f:2: "-1" is not a variable`,
		"a 1 0 2 0\n":      "f:2: this quantifier line goes on after its 0",
		"a 1 0\nd 2 1 0\n": "f:3: `d` begins a dependency line",
		"all 1 0\n":        `f:2: "all" is not a literal`,
	} {
		_, err := readInstance("p cnf 2 1\n" + text)
		wantError(t, err, want)
	}
}

func TestAQuantifierLineWithoutItsZero(t *testing.T) {
	for _, c := range []struct{ text, want, said string }{
		{"p cnf 4 1\ne 1 0\na 2\n3\n4 0\n1 -3 0\n", "p cnf 4 1\ne 1 0\na 2 3 4 0\n1 -3 0\n", "f:3: warning: this quantifier line is read as going on"},
		{"p cnf 2 1\na 1\n0\n1 2 0\n", "p cnf 2 1\na 1 0\n1 2 0\n", "as many clauses as the header"},
		{"a\n1 2 0\ne 3\n4 0\na 5 0\n1 4 0\n", "p cnf 5 1\na 1 2 0\ne 3 4 0\na 5 0\n1 4 0\n", "f:3: warning: this quantifier line is read as going on to the next 0, since another"},
		{"p cnf 3 2\na 1\n2 3 0\n1\n-2 0\n", "p cnf 3 2\na 1 0\n2 3 0\n1 -2 0\n", "the next line is read as a clause"},
		{"p cnf 2 2\na 1\ne 2\n1 2\n-1 -2\n", "p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n", "f:3: warning: this quantifier line lacks"},
		{"p cnf 2 1\na 1\ne 2 0\n2 0\n", "p cnf 2 1\na 1 0\ne 2 0\n2 0\n", "[]"},
	} {
		if got := must(readInstance(c.text)); strict(got.Formula) != c.want || !strings.Contains(fmt.Sprint(got.Warnings), c.said) {
			t.Errorf("%q: got %q, %v", c.text, strict(got.Formula), got.Warnings)
		}
	}
	for text, want := range map[string]string{
		"p cnf 3 7\na 1\n2 0\n1 3 0\n":      "f:2: this quantifier line lacks its 0",
		"a 1 4\n2 0\n1 3 0\n":               "f:1: this quantifier line lacks its 0",
		"p cnf 3 1\na 1\n2 0\ne 2 0\n1 0\n": "f:4: variable 2 is quantified in line 2 already",
	} {
		_, err := readInstance(text)
		wantError(t, err, want)
	}
}

func TestFactor(t *testing.T) {
	for factor, want := range map[string]int64{"6": 30, "2**4": 80, "2^4 0\r": 80, "3**2": 45, "12/1 0": 60, "0": 0, "0 0": 0, "2**0": 5} {
		instance := must(readInstance(clean + "c MUST MULTIPLY BY " + factor + "\n"))
		must(instance.ToCount(true))
		if got, note := instance.Scale(big.NewInt(5)); got.Int64() != want || (note == "") != (want == 5) {
			t.Errorf("%q: got %v, %q", factor, got, note)
		}
	}
	for _, factor := range []string{"", "0.5", "1/3 0", "-2", "2 3", "2**-1", "2**99999999999", "2\nc must multiply by 2"} {
		_, err := must(readInstance("c MUST MULTIPLY BY " + factor + "\n" + clean)).ToCount(false)
		wantError(t, err, "factor")
	}
}

func TestACopyAsksForTheSameCount(t *testing.T) {
	for comments, want := range map[string]string{
		"c t mc\nc prose\n":                      "",
		"c p show 0\n":                           "c t pmc\nc p show 0\n",
		"c ind 4 2 0\nc MUST MULTIPLY BY 2**3\n": "c t pmc\nc p show 2 4 0\nc MUST MULTIPLY BY 8\n",
		"c p weight -1 0.5 0\n":                  "c t wmc\nc p weight -1 0.5 0\n",
		"c weights .5 .5\n":                      "c t wmc\n",
	} {
		got := must(readInstance(clean + comments)).CountComments()
		if again := must(readInstance(got + clean)).CountComments(); got != want || again != want {
			t.Errorf("%q: got %q, and then %q", comments, got, again)
		}
	}
}

func TestProjectionAndWeights(t *testing.T) {
	for comments, want := range map[string]string{
		"c independent\nc ind set\nc p shows 1\nc t mc\n": "[]cnf.Var(nil) <nil> 0",
		"c p show 0\n": "[]cnf.Var{} <nil> 0",
		"c\u00a0 p\u3000show\u00a02\u00a00\u00a0\n": "[]cnf.Var{2} <nil> 0",
		"c p show 3 1 0\nC  IND 1 4\n":              "[]cnf.Var{1, 3, 4} <nil> 0",
		"c t pwmc\nc ind 2 0\n":                     "[]cnf.Var{2} <nil> 1",
		"c\nc p weight -1 0.5 0\n":                  "[]cnf.Var(nil) <nil> 2",
		"c p show 1 x 0\n":                          `[]cnf.Var(nil) f:1: "x" is not a variable to project on 0`,
		"c ind 1 0\nc ind 9 0\nc ind 2 0\n":         "[]cnf.Var(nil) f:2: variable 9 is to be projected on, but the formula has only 4 0",
	} {
		instance := must(readInstance(comments + clean))
		shown, err := instance.Shown()
		if got := fmt.Sprintf("%#v %v %d", shown, err, instance.WeightLine); got != want || strict(instance.Formula) != clean {
			t.Errorf("%q: got %s", comments, got)
		}
	}
}

func TestWritingAPrefix(t *testing.T) {
	f := must(readInstance("p cnf 6 1\na 2 1 0\ne 0\na 3 0\ne 4 0\ne 5 0\na 6 0\n1 4 0\n")).Formula
	if got, want := strict(f), "p cnf 6 1\na 2 1 3 0\ne 4 5 0\na 6 0\n1 4 0\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := strict(f.SplitUniversals()), "p cnf 8 1\na 2 0\ne 7 0\na 1 0\ne 8 0\na 3 0\ne 4 5 0\na 6 0\n1 4 0\n"; got != want {
		t.Errorf("split: got %q, want %q", got, want)
	}
}

// What is read is written so that it reads back the same, with no warning.
func FuzzQDIMACS(f *testing.F) {
	f.Add("p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n")
	f.Add("p cnf 3 1\ne 3\na 2 1 0\ne 0\n1 2 3 0\n")
	f.Fuzz(func(t *testing.T, text string) {
		first, err := readInstance(text)
		if err != nil {
			return
		}
		written := strict(first.Formula)
		if again, err := readInstance(written); err != nil || len(again.Warnings) > 0 || strict(again.Formula) != written {
			t.Errorf("%q does not read back: %v %v", written, err, again.Warnings)
		}
	})
}
