package proofout

import (
	"fmt"
	"strings"
	"testing"
)

// In each of these, two variables must differ. It matters who moves last.
const (
	falseQBF = "p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n-1 -2 0\n"
	trueQBF  = "p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n"
	// falseByCopy is false too: 1 equals 3, which must equal the universal 2.
	falseByCopy = "p cnf 3 4\ne 1 0\na 2 0\ne 3 0\n1 -3 0\n-1 3 0\n2 -3 0\n-2 3 0\n"
)

// qproofs holds proofs, and for each the verdict or a part of the error.
var qproofs = []struct{ formula, proof, want string }{
	{falseQBF, "3 u 2 1\n4 u -2 2\n5 ar 0 3 4 0\n", "false"},
	{trueQBF, "c a comment\r\n\r\n- dd 2 1 2 0 0", "true"},
	{trueQBF, "- l 5 1 0\n- l 9 2 0\n- x 7 70 0\n3 ab -70 1 0 0\n4 ab 70 -1 0 -3 0\n- dd 70 3 4 0 0\n- dd 2 1 2 0 0\n", "true"},
	{"p cnf 2 2\ne 1 2 0\n1 2 0\n-1 2 0\n", "3 a 2 0\n- dd 1 1 2 0 3 0\n- dd 2 3 0 0\n", "true"},
	{"p cnf 2 2\na 1 0\ne 2 0\n1 -1 0\n2 2 1 0\n", "- dr 1 0\n- dd 2 2 0 0\n", "true"},
	{"p cnf 1 1\na 1 0\n0\n", "", "false"},
	{"p cnf 1 0\na 1 0\n", "", "true"},
	{"p cnf 2 2\na 2 0\n1 2 0\n-1 -2 0\n", "3 u 2 1\n4 u -2 2\n5 ar 0 3 4 0\n", "false"},

	// Levels. The first is the refutation of a true formula that qchecker.py accepts.
	{trueQBF, "- x 0 3 0\n3 ab -3 1 0 0\n4 ab 3 -1 0 -3 0\n5 u 1 3\n6 u -1 4\n7 ar 0 5 6 0\n", "p:3: clause 4 is not blocked on 3"},
	{trueQBF, "- x 1 3 0\n", "p:1: level 1 is universal"},
	{trueQBF, "- x 2 2 0\n", "p:1: variable 2 is not new"},
	{trueQBF, "- l 3 1 0\n- l 1 2 0\n3 u 1 1\n", "p:3: the `l` lines do not keep variable 2 inside variable 1"},
	{trueQBF, "- l 1 1 2 0\n", "do not keep variable 2 inside variable 1"},
	{trueQBF, "- l 1 1 0\n3 u 1 1\n", "give variable 2 no level"},
	{trueQBF, "- l 1 1 0\n- l 2 1 0\n", "p:2: variable 1 is given a level twice"},
	{trueQBF, "- l 1 3 0\n", "p:1: the formula has no variable 3"},
	{trueQBF, "- x 4 3 0\n- l 1 1 0\n", "p:2: an `l` line must stand before"},
	{trueQBF, "3 ab 3 0 0\n", "p:1: variable 3 is neither in the formula nor in an `x` line"},

	// Blocked clauses and reductions.
	{trueQBF, "3 ab 2 0 0\n", "it lists 0 of the 1 clauses that hold -2"},
	{trueQBF, "3 ab 2 0 -2 0\n", "does not clash with clause 2"},
	{trueQBF, "3 ab 1 2 0 -2 0\n", "1 is no existential variable"},
	{trueQBF, "3 ab 0 0\n", "it is empty"},
	{"p cnf 2 2\ne 1 2 0\n1 2 0\n1 -2 0\n", "3 ab -1 -2 0 -1 -1 0\n", "it lists 1 of the 2"},
	{trueQBF, "3 u 1 1\n", "clause 1 holds the existential 2 inside it"},
	{trueQBF, "3 u 2 1\n", "2 cannot be reduced: it is existential"},
	{"p cnf 1 1\na 1 0\n1 -1 0\n", "2 u 1 1\n", "clause 1 holds -1"},
	{trueQBF, "3 ar 2 0 1 0\n", "p:1: step 3 does not hold: its hints end with no conflict"},
	{trueQBF, "2 ar 1 2 0 1 0\n", "ids must rise"},
	{trueQBF, "3 a 0\n", "a proof of truth must delete all clauses"},
	{trueQBF, "3 a 2 0\n4 a -2 0\n5 ar 0 3 4 0\n", "a proof of truth must delete all clauses"},

	// Deletions. The first passes qchecker.py, which looks only for universal variables inside the pivot.
	{falseByCopy, "- dd 1 1 2 0 0\n- dd 3 3 4 0 0\n", "p:1: 1 cannot be eliminated: clause 1 holds -3, which is inside it"},
	{falseQBF, "- dd 1 1 2 0 0\n", "clause 1 holds 2, which is inside it"},
	{falseQBF, "- dd 2 1 2 0 0\n", "2 is no existential variable"},
	{trueQBF, "- dd 2 1 0 0\n", "the list lacks 1 of the clauses"},
	{falseByCopy, "- dd 3 1 2 3 4 0 0\n", "the resolvent of clauses 2 and 3 is not listed"},
	{"p cnf 2 2\ne 1 2 0\n1 0\n2 0\n", "- dd 1 1 2 0 0\n", "clause 2 does not hold it"},
	{falseQBF, "- dr 1 1 0\n", "hint 1 was deleted"},
	{falseQBF, "- dr 1 2 0\n", "p:1: step 1 does not hold"},
	{falseQBF, "- d 1 2 0\n", "ends without the empty clause"},
	{falseQBF, "- d 1 1 0\n", "clause 1 is not live"},
	{falseQBF, "3 a 1 0\n- d 1 2 3 0\n", "p:2: `a` belongs to a proof of truth and `d` to a refutation"},
	{falseQBF, "", "has no empty clause, and leaves 2"},

	// Syntax.
	{falseQBF, "3 u 2 1\n4 u -2 2 0\n", "p:2: the line goes on after its end: the form is `ID u LIT ID`"},
	{falseQBF, "3 ar 1 0 1\n", "p:1: the line ends too early"},
	{falseQBF, "3 ar x 0 1 0\n", `p:1: "x" is not a number`},
	{falseQBF, "3 ar -9223372036854775808 0 1 0\n", "is not a number"},
	{falseQBF, "- ar 1 0 1 0\n", "p:1: the id is missing"},
	{falseQBF, "3 dr 1 0\n", "p:1: this rule takes no id"},
	{falseQBF, "3 q 1 0\n", `p:1: "q" is no rule of QPROOF`},
	{falseQBF, "u 2 1 0\n", "p:1: a line of QPROOF begins with an id or `-`"},
}

// judgeQPROOF returns "true", "false" or the error.
func judgeQPROOF(formula, proof string) string {
	in, err := open("p", proof, RoleProof)
	if err != nil {
		return err.Error()
	}
	result, err := CheckQPROOF(must(readInstance(formula)).Formula, in)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(!result.Refuted)
}

func TestQPROOF(t *testing.T) {
	for _, c := range qproofs {
		got := judgeQPROOF(c.formula, c.proof)
		if isVerdict := c.want == "true" || c.want == "false"; isVerdict && got != c.want || !strings.Contains(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.proof, got, c.want)
		}
	}
}

func FuzzQPROOF(f *testing.F) {
	for _, c := range qproofs {
		f.Add(c.proof)
	}
	f.Fuzz(func(t *testing.T, proof string) {
		for formula, wrong := range map[string]string{falseQBF: "true", falseByCopy: "true", trueQBF: "false"} {
			if judgeQPROOF(formula, proof) == wrong {
				t.Errorf("%s is found %s", formula, wrong)
			}
		}
	})
}

func TestWritingQuantifiedProofs(t *testing.T) {
	// 4 stands for the universal 1. A hint that the conflict does not need is dropped.
	refutation := func(log *Log) {
		log.Add(1, []Lit{-4, 1}, nil)
		log.Add(1, []Lit{4, -1}, []ClauseID{-3})
		log.Add(1, []Lit{2, -1}, []ClauseID{4, 1, 2})
		log.Add(TagReduce, []Lit{-1}, []ClauseID{5})
		log.Delete(3, 3)
		log.Add(TagReduce, nil, []ClauseID{6})
	}
	// The steps before Decide are dropped, however many they are.
	truth := func(log *Log) {
		for range batchWords {
			log.Delete(log.Add(1, []Lit{1, 2}, []ClauseID{1}), 1)
		}
		log.Decide(true)
		log.Add(1, []Lit{2, 1}, nil)
		log.Add(1, []Lit{-2, -1}, nil)
		for id := range ClauseID(2) {
			copied := log.Add(1, log.formula.Clause(id+1), []ClauseID{id + 3})
			log.Delete(id+1, 1)
			log.Delete(copied, 1)
		}
		log.Delete(3, 2)
	}
	for _, c := range []struct {
		formula      string
		steps        func(*Log)
		qproof, qrat string
	}{
		{"p cnf 3 2\na 1 2 0\ne 3 0\n2 3 0\n-1 -3 0\n", refutation,
			"- l 1 1 0|- l 3 2 0|- l 5 3 0|- x 2 4 0|3 ab -4 1 0 0|4 ab 4 -1 0 -3 0|5 ar 2 -1 0 1 2 0|6 u 2 5|- d 3 4 5 0|7 u -1 6|",
			"-5 1 0|5 -1 0|2 -1 0|u 2 -1 0|d -5 1 0|d 5 -1 0|u -1 0|0|"},
		{trueQBF, truth,
			"- l 1 1 0|- l 3 2 0|3 a 2 1 0|4 a -2 -1 0|5 a 1 2 0|- dr 1 5 0|- dr 5 3 0|6 a -1 -2 0|- dr 2 6 0|- dr 6 4 0|- dd 2 3 4 0 0|",
			"2 1 0|-2 -1 0|1 2 0|d 1 2 0|d 1 2 0|-1 -2 0|d -1 -2 0|d -1 -2 0|d 2 1 0|d -2 -1 0|"},
	} {
		var qproof, qrat strings.Builder
		checker := NewChecker()
		log := NewStream(NewWriter(&qproof, TextLRAT), NewWriter(&qrat, QRAT), checker)
		log.Start(must(readInstance(c.formula)).Formula)
		c.steps(log)
		if err := log.Close(); err != nil || checker.Proved() != log.Proved() || checker.Result().Refuted == log.Proved() {
			t.Errorf("%q: %v, %+v", c.formula, err, checker.Result())
		}
		for got, want := range map[string]string{qproof.String(): c.qproof, qrat.String(): c.qrat} {
			if got = strings.ReplaceAll(got, "\n", "|"); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		}
	}
}

func TestTellingQPROOFFromLRAT(t *testing.T) {
	plain, quantified := square(), must(readInstance(falseQBF)).Formula
	for _, c := range []struct {
		f           Formula
		name, proof string
		want        bool
	}{
		{quantified, "p", "3 u 2 1\n", true},
		{quantified, "p", "c only comments so far\n", true},
		{quantified, "p.qproof", "3 0 1 2 0\n", false},
		{plain, "p.lrat", "- l 1 1 2 3 4 0\n", true},
		{plain, "p", "c only comments so far\n", false},
	} {
		if got := IsQPROOF(c.f, must(open(c.name, c.proof, RoleProof))); got != c.want {
			t.Errorf("%s, %q: got %v", c.name, c.proof, got)
		}
	}
}
