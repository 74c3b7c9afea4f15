package formats

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

const (
	cleanHeader  = "p cnf 4 3\n"
	cleanClauses = "1 -2 0\n2 3 -4 0\n-1 0\n"
	clean        = cleanHeader + cleanClauses
)

var dimacsForms = []struct{ name, text, want, warning string }{
	{name: "clean", text: clean},
	{name: "CRLF", text: strings.ReplaceAll(clean, "\n", "\r\n")},
	{name: "CR", text: strings.ReplaceAll("c x\n"+clean, "\n", "\r")},
	{name: "marks", text: "\ufeffc one file\n\ufeff" + clean + "\x1a"},
	{name: "padding", text: "\n  P\tCNF  4 3 \n\n\t+1\u00a0−2 0  \n2 03 -4 0\f\n-1 0"},
	{name: "comments", text: "c p cnf 9 9\nC\xe9\x00\n# x\np cnf 4 3 c y\n1 -2 0 c 7 0\n2 3 c more\ncomment 0\n-4 0\n-1 0\nc"},
	{name: "a long comment", text: "c" + strings.Repeat("=", 200_000) + "\n" + clean},
	{name: "one line", text: cleanHeader + "1 -2 0 2 3 -4 0 -1"},
	{name: "wrapped", text: cleanHeader + strings.ReplaceAll(cleanClauses, " ", "\n")},
	{name: "trailer", text: clean + "%\n0\n\n"},
	{name: "a lone 0", text: clean + "0\n", warning: "f:5: warning: a lone 0 at the end is passed over"},
	{name: "only a lone 0", text: "p cnf 1 0\n0\n", want: "p cnf 1 0\n", warning: "f:2: warning: a lone 0 at the end"},
	{name: "CR in a comment", text: cleanHeader + "c x\r4 0\n" + cleanClauses, warning: "f:2: warning: a lone carriage return"},
	{name: "CR in a comment after a clause", text: cleanHeader + "1 -2 0 c\r4 0\r\n2 3 c y\r1\n-4 0\n-1 0\n", warning: "f:2: warning: a lone carriage return"},
	{name: "CR in prose", text: "c 50%\rc 100%\r\r\n" + clean},
	{name: "CR between clauses", text: "c\nc\np cnf 4 3\r1 -2 0\r2 3 -4 0\n-1 0\n"},
	{name: "CR, and a last LF", text: strings.ReplaceAll("c x\n"+clean, "\n", "\r") + "\n"},
	{name: "a third number", text: "p cnf 4 3 1\nc p show 2 0\n" + cleanClauses},
	{name: "a third number for nothing", text: "p cnf 4 3 1\n" + cleanClauses, warning: "f:1: warning: the header's third number"},
	{name: "too few declared", text: "p cnf 4 1\n" + cleanClauses + "0\n", warning: "f:1: warning: the header declares 1 clauses, but the file has 3"},
	{name: "too many declared", text: "p cnf 4 2000000000\n" + cleanClauses, warning: "f:1: warning: the header declares 2000000000 clauses"},
	{name: "too few variables", text: "p cnf 2 3\n" + cleanClauses, warning: "f:3: warning: the header declares 2 variables"},
	{name: "no header", text: cleanClauses, warning: "f:1: warning: there is no `p cnf` header"},
	{name: "no header, one line", text: "1 -2 0 2 3 -4 0 -1 0", warning: "no `p cnf` header"},
	{name: "no zeros", text: cleanHeader + "1 -2\n2 3 -4\n-1\n", warning: "f:2: warning: this line lacks its 0"},
	{name: "some zeros", text: cleanHeader + "1 -2 0\n2 3 -4\n-1 0\n", warning: "f:3: warning: this line lacks its 0"},
	{name: "two readings", text: "p cnf 2 2\n1\n2 0\n0\n", want: "p cnf 2 2\n1 2 0\n0\n", warning: "f:4: warning: a lone 0 is read as the empty clause"},
	{name: "cut off", text: "p cnf 4 5\n1 -2 0\n2 3 -4 0\n-1", warning: "f:4: warning: the last clause lacks its 0: the file may be cut off"},
	{name: "as written", text: "p cnf 9 3\n1 1 -1 0\n0\n2 0\n", want: "p cnf 9 3\n1 1 -1 0\n0\n2 0\n"},
	{name: "an empty last clause", text: "p cnf 1 2\n1 0\n0\n0\n", want: "p cnf 1 2\n1 0\n0\n", warning: "f:4: warning: a lone 0 at the end"},
	{name: "no clauses", text: "p cnf 50000000 0", want: "p cnf 50000000 0\n"},
	{name: "a doubtful 0", text: "p cnf 1 5\n1 0\n0\n", want: "p cnf 1 2\n1 0\n0\n", warning: "f:3: warning: a lone 0 is read as the empty clause"},
}

func TestDIMACSForms(t *testing.T) {
	for _, c := range dimacsForms {
		if c.want == "" {
			c.want = clean
		}
		f, warnings, err := readFormula("f", c.text)
		if said := fmt.Sprint(warnings); err != nil || strict(f) != c.want || !strings.Contains(said, c.warning) || c.warning == "" && len(warnings) > 0 {
			t.Errorf("%s: got %q, %s, %v", c.name, strict(f), said, err)
		}
	}
}

var badDIMACS = map[string]string{
	"":                                  "f:1: the file is empty",
	"c nothing\n\n":                     "f:2: the file holds no formula",
	"p cnf 2 1\n1 b 0\n":                `f:2: "b" is not a literal`,
	"p cnf 2 1\n1 c 0\n":                `f:2: "c" is not a literal`,
	"p cnf 2 1\n1,2,0\n":                `f:2: "1,2,0" is not a literal`,
	"p cnf 2 1\n1 - 2 0\n":              `f:2: "-" is not a literal`,
	"p cnf 2 1\n1 -0 2 0\n":             `f:2: "-0" is not a literal`,
	"p cnf 2 1\n1 0\nplus\n":            `f:3: "plus" is not a literal`,
	"p cnf 2 1\n1 \x00\x00":             "f:2: this line is not text",
	"p cnf 2 1\r\rx-1 2 0\r":            "f:3: an `x` line is an XOR constraint",
	"p cnf 2 1\ne 1 0\n":                "f:2: `e` begins a quantifier line of QDIMACS",
	"p wcnf 2 1 5\n5 1 0\n":             "f:1: this is a weighted formula",
	"h 1 2 0\n":                         "f:1: `h` begins a hard clause",
	"p cnf 2 1\n-50000001 0\n":          "f:2: the literal -50000001 is out of range",
	"p cnf 2 1\n18446744073709551617 0": "f:2: the literal 18446744073709551617 is out of range",
	"p cnf 2147483647 1\n1 0\n":         "f:1: the header declares 2147483647 variables",
	"p cnf 1 99999999999\n1 0\n":        "f:1: the header declares 99999999999 clauses",
	"p cnf -1 1\n":                      "f:1: the header must be",
	"p cnf 2\n1 0\n":                    "f:1: the header must be",
	"p inccnf\n1 0\na 1 0\n":            "f:1: this is an incremental formula with assumptions (iCNF)",
	"Conv 1.0\nParsing\ndone\n" + clean: "f:2: this line is no comment, and the header is in line 4",
	"p cnf 2 1 1 2 0\n":                 "f:1: the header must be",
	"p edge 2 1\n":                      "f:1: the header must be",
	clean + clean:                       "f:5: a second header",
	"1 0\n" + clean:                     "f:2: the header must stand before the clauses",
	"% a remark\n" + clean:              "f:3: a clause follows the `%` in line 1",
	"p cnf 2 5\n1 2\n-1\n":              "f:2: no clause ends in 0",
	"3 1 2\n":                           "looks like a variable order",
	"c 1 2\na 1\nq 3\n":                 "looks like a schedule",
	"var a b\nclause a -b\n":            "looks like a bdds script",
	"5 2 0 1 2 0\n6 0 5 3 4 0\n":        "f:1: this looks like an LRAT proof, not a DIMACS formula",
	"2 0\nd 1 2 0\n0\n":                 "looks like a DRAT proof",
	"a\x0a\x04\x00\x02\x04\x00":         "looks like an LRAT proof",
	"<!DOCTYPE html>\n":                 "looks like a web page",
	"aig 3 2 0 1 1\n6\n\x02\x02":        "f:1: this looks like an AIGER circuit",
	"aag 1 1 0 1 0\n2\n2\n":             "f:1: this looks like an AIGER circuit",
	"* #variable= 1\n+1 x1 >= 1 ;\n":    "looks like a pseudo-Boolean formula",
	"; a remark\n(set-logic QF_BV)\n":   "looks like SMT-LIB",
	".model m\n.inputs a\n":             "looks like a BLIF circuit",
	"#QCIR-G14\nexists(1)\noutput(1)\n": "looks like a quantified circuit",
	"PK\x03\x04":                        "zip archive",

	cleanHeader + strings.Repeat("1", 1<<20): "f:2: a word is longer than 4096 bytes",
}

func TestBadDIMACS(t *testing.T) {
	for text, want := range badDIMACS {
		_, _, err := readFormula("f", text)
		wantError(t, err, want)
	}
	_, _, err := readFormula("f.drat.gz", "2 0\n0\n")
	wantError(t, err, "looks like a DRAT proof")
}

func TestNamesInComments(t *testing.T) {
	var text strings.Builder
	names := []string{"", "p[1,2]", "", "cnf1\n2 0", strings.Repeat("𝑥", 999)}
	must(0, WriteDIMACS(&text, cnf.Flat(4, []cnf.Lit{4}, []int{1}), func(v cnf.Var) string { return names[v] }))
	if want := "c 1 p[1,2]\nc 3 CNF1 2 0\nc 4 " + strings.Repeat("𝑥", 200) + "\np cnf 4 1\n4 0\n"; text.String() != want {
		t.Errorf("got %q", text.String())
	}
}

// Whatever is read must survive being written strictly and read again.
func FuzzDIMACS(f *testing.F) {
	for _, form := range dimacsForms {
		f.Add(form.text[:min(len(form.text), 200)])
	}
	for text := range badDIMACS {
		f.Add(text[:min(len(text), 200)])
	}
	f.Add("\xff\xfe1\x00 \x000\x00") // UTF-16
	f.Fuzz(func(t *testing.T, text string) {
		formula, _, err := readFormula("f", text)
		if err != nil {
			if message := err.Error(); !strings.HasPrefix(message, "f:") || len(message) > 600 {
				t.Fatalf("a poor message: %s", message)
			}
			return
		}
		again, warnings, err := readFormula("f", strict(formula))
		if err != nil || len(warnings) > 0 || strict(again) != strict(formula) {
			t.Fatalf("%q comes back as %q, %v, %v", strict(formula), strict(again), warnings, err)
		}
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(name, content string, role fileio.Role) (*fileio.Input, error) {
	return fileio.NewInput(context.Background(), name, strings.NewReader(content), role)
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func readFormula(name, content string) (cnf.Formula, []*fileio.Diagnostic, error) {
	in, err := open(name, content, fileio.RoleFormula)
	if err != nil {
		return cnf.Formula{}, nil, err
	}
	return ReadDIMACS(in)
}

func strict(f cnf.Formula) string {
	var text strings.Builder
	must(0, WriteDIMACS(&text, f, nil))
	return text.String()
}
