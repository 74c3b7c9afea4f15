package formats

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

func readNamed(name, text string) (Instance, error) {
	in, err := open(name, text, fileio.RoleFormula)
	if err != nil {
		return Instance{}, err
	}
	return ReadInstance(in)
}

// meaning lists the models over the file's variables, each with its cost.
func meaning(i Instance) string {
	var found []string
	f := &i.Formula
	for row := range 1 << f.NumVars() {
		var model []cnf.Lit
		for v := range f.NumVars() {
			model = append(model, cnf.Var(v+1).Signed(row>>v&1 == 1))
		}
		holds, text := true, ""
		for id := range cnf.ClauseID(f.Len()) {
			holds = holds && slices.ContainsFunc(f.Clause(id+1), func(lit cnf.Lit) bool { return slices.Contains(model, lit) })
		}
		for v := range i.Variables {
			text += fmt.Sprint(row >> v & 1)
		}
		if i.Objective != nil {
			text += fmt.Sprint(":", i.Objective.Value(model))
		}
		if holds {
			found = append(found, text)
		}
	}
	slices.Sort(found)
	return strings.Join(slices.Compact(found), " ")
}

var constraintFiles = []struct{ name, text, want, warning string }{
	{"f", "* #variable= 3 #constraint= 2\nmin: +2 x1 -1 x3 ;\n+1 x1 +4 ~x2 >= 2 ;\n+1 x1 +1 x2 +1 x3 = 2 ;\n", "101:1", ""},
	{"f", "1 x1\n* a remark\n + 2 x2\n<=+2; −1*x1>=-1 ; * another\r\n", "00 01 10", ""},
	{"f", "max: 3 x1 ~x2 1 x1;\n+2 x1 x2 +1 x1 -1 x1 <= 1;", "00:0 01:0 10:4", ""},
	{"f", "+36893488147419103233 x1 -36893488147419103232 x2 = 1 ;", "11", ""},
	{"f", "* #variable= 1 #constraint= 2\nmin: ;\n+1 x2 >= 1 ;\n", "01:0 11:0", "declares 2 constraints"},
	{"f.opb", ">= 1 ;", "", ""},
	{"f", "p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n4 -1 -2 0\n", "01:0 10:3 11:7", ""},
	{"f", "c all soft\np wcnf 1 3\n9 1 0\n2 0\n", "0:11 1:2", "declares 3 clauses"},
	{"f", "99999999999999999999 -1 0\n" + strings.Repeat("c\n", 5000) + "h 1 0\n", "1:99999999999999999999", ""},
	{"f.wcnf.xz", "1 -1 0\n", "0:0 1:1", ""},
	{"f.wcnf", "p cnf 1 1\n1 -1 0\n", "0 1", ""},
	{"f", "p knf 3 2\nk 2 1 2 -3 0\n-1 0\n", "010", ""},
	{"f", "p knf 2 1\nk 2 1 1 2 0\n", "10 11", ""},
	{"f", "p cnf 3 2\nx1 -2 3 0\nx 1 2 0\n", "011 101", ""},
	{"f", "p cnf 2 1\n1 0\nx-1 2 2 0\n", "", "declares 1 clauses, but the file has 2"},
}

func TestConstraintFilesMeanWhatTheySay(t *testing.T) {
	for _, c := range constraintFiles {
		i, err := readNamed(c.name, c.text)
		if said := fmt.Sprint(i.Warnings); err != nil || meaning(i) != c.want || !strings.Contains(said, c.warning) || c.warning == "" && i.Warnings != nil {
			t.Errorf("%.80q is read as %q, %s, %v", c.text, meaning(i), said, err)
		}
	}
}

var badConstraints = map[string]string{
	"* nothing\n":                        "f:1: the file holds no constraint",
	"1 x1 >= 1 ;\n1 x2 >= 1":             "f:2: the file ends where the `;`",
	"1 x1 >= 1\n1 x2 >= 1;":              `f:2: "1" stands in the place of the ` + "`;`",
	"1 x1 + x2 >= 1;":                    `f:1: "x2" stands in the place of a coefficient`,
	"1 x1 +1 y >= 1;":                    `f:1: "y" stands in the place of a variable`,
	"1 x1 > 1;":                          `f:1: ">" stands`,
	"1 x1 >= 1.5;":                       `f:1: ".5;" stands`,
	"1 x0 >= 1;":                         "f:1: the variable x0 is out of range",
	"min: 1 x1;\nmax: 1 x1;":             "f:2: a second objective",
	"* wbo\nsoft: 3;\n[1] 1 x1 >= 1;":    "f:2: this is a soft constraint of WBO",
	"* #variable= 99999999999\n1 x1>=1;": "more than 50000000 variables",
	"h 1 2\n":                            "f:1: this line does not end in 0",
	"h 1 0\n-3 1 0\n":                    `f:2: "-3" is no weight`,
	"p wcnf 1 1 0\n":                     "f:1: the header must be",
	"p knf 2 1\nk 1 2\n":                 "f:2: this line does not end in 0",
	"p knf 2 1\nk a 2 0\n":               "f:2: a `k` line begins",
	"p cnf 2 2\n1\nx 2 0\n":              "f:2: this clause lacks its 0",
	"p cnf 2 1\na 1 0\nx1 2 0\n":         "f:3: a formula with a quantifier prefix",
}

func TestBadConstraintFiles(t *testing.T) {
	for text, want := range badConstraints {
		_, err := readNamed("f", text)
		wantError(t, err, want)
	}
}

func TestWeights(t *testing.T) {
	for lines, want := range map[string]string{
		"c p weight 1 0.25 0\n":                        "map[-1:3/4 1:1/4]",
		"c p weight 1 -1.5e1 0\nc p weight -1 010/8\n": "map[-1:5/4 1:-15/1]",
		"c t wmc\n":                              "map[]",
		"c p weight 1 2 0\n":                     "f:2: this weight is not between 0 and 1",
		"c p weight 1 1/0 0\n":                   "f:2: this must be",
		"c p weight 1 1e99999999 0\n":            "f:2: this must be",
		"c p weight 3 1 0\n":                     "f:2: 3 is not a literal",
		"c p weight 1 .5 0\nc p weight 1 .6 0\n": "f:3: the literal 1 has another weight in line 2",
		"c weights .5 .5\n":                      "f:2: bdds takes weights as lines",
	} {
		c, err := must(readNamed("f", "p cnf 2 0\n"+lines)).Count(t.Context(), true)
		if got := fmt.Sprint(c.Weights, " ", err); !strings.Contains(got, want) {
			t.Errorf("%q gives %s", lines, got)
		}
	}
}

func FuzzConstraints(f *testing.F) {
	for _, c := range constraintFiles {
		f.Add(c.text)
	}
	for text := range badConstraints {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		i, err := readNamed("f", text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		if count, err := i.Count(t.Context(), false); err == nil && max(count.Formula.NumVars(), i.Formula.NumVars()) <= 10 {
			exact := Instance{Formula: count.Formula, Variables: i.Variables}
			if plain := (Instance{Formula: i.Formula, Variables: i.Variables}); meaning(exact) != meaning(plain) {
				t.Fatalf("the two encodings have the models %s and %s", meaning(exact), meaning(plain))
			}
		}
		if err := i.Bound(big.NewInt(2)); err == nil && i.Objective != nil {
			t.Fatal("a bound leaves the objective")
		}
	})
}
