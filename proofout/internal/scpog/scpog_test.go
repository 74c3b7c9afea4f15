package scpog

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"
)

func check(t *testing.T, vars int, clauses [][]int64, certificate string) (*big.Int, error) {
	each := func(visit func(int64, []int64)) {
		for i, clause := range clauses {
			visit(int64(i+1), clause)
		}
	}
	result, err := Check(t.Context(), Formula{Vars: vars, Clauses: each}, strings.NewReader(strings.ReplaceAll(certificate, ";", "\n")))
	return result.Count, err
}

var (
	xor = [][]int64{{1, 2}, {-1, -2}}
	or  = [][]int64{{1, 2}}
)

const (
	xorGraph = "3 p 3 1 -2 0;6 p 4 -1 2 0;9 s 5 3 4 4 7 0;"
	xorProof = "r 5;" + xorGraph + "12 a -1 5 0 2 3 10 0;13 a 5 0 12 1 6 11 0"
)

func TestCounts(t *testing.T) {
	for _, c := range []struct {
		vars        int
		clauses     [][]int64
		certificate string
		want        string
	}{
		{2, xor, xorProof, "2"},
		{2, xor, "c note;;" + strings.ReplaceAll(xorProof, ";", " \r\n") + ";D 12 0", "2"},
		{2, xor, xorGraph + "20 as -3 -4 0 4 7 0;30 a -1 5 0 2 3 10 0;40 a 5 0 30 1 6 11 0;r 5", "2"},
		{70, nil, "r 71;1 p 71 0", "1180591620717411303424"},
		{3, [][]int64{{1, 1}, {2, -2}}, "r 4;3 p 4 1 0;5 a 4 0 1 3 0", "4"},
		{1, [][]int64{{1}, {-1}}, "r 0;3 a 0 1 2 0", "0"},
		{1, [][]int64{{}}, "r 0", "0"},
	} {
		if got, err := check(t, c.vars, c.clauses, c.certificate); err != nil || got.String() != c.want {
			t.Errorf("%s: got %v, %v; want %s", c.certificate, got, err, c.want)
		}
	}
}

// Each of the first certificates would give a wrong count, and has only the one fault.
func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		clauses           [][]int64
		certificate, want string
	}{
		{[][]int64{{1}}, "r 3;2 p 3 1 1 0;5 a 3 0 1 2 0", "2: two arguments of this product depend on variable 1"},
		{[][]int64{{1}, {2}}, "r 4;3 p 3 1 2 0;6 p 4 3 2 0;9 a 4 0 1 2 3 6 0", "3: two arguments of this product depend on variable 2"},
		{or, "r 3;2 s 3 1 2 0;5 a 3 0 3 4 1 0", "2: step 2: the sum's arguments are not shown to exclude each other"},
		{xor, "r 3;3 s 3 1 2 2 0;6 a 3 0 4 5 1 0", "hint 2 rests on the formula"},
		{xor, "r 3;3 a -1 -2 0 2 0;4 s 3 1 2 3 0", "hint 3 rests on the formula"},
		{xor, "3 as -1 -2 0 2 0", "hint 2 rests on the formula"},
		{xor, "r 3;3 p 3 0", "0: the root does not imply clause 1"},
		{xor, "r 4;3 p 3 -1 2 0;6 s 4 1 3 4 0;9 a 4 0 7 1 3 8 0", "0: the root does not imply clause 2"},
		{xor, "r 3;" + xorGraph, "without the unit clause of its root 3"},
		{xor, "r 3;" + xorGraph + "12 a 3 0 0", "5: step 12: the hints end without a conflict"},
		{or, "r 4;2 p 3 -1 -2 0;5 p 4 -3 0", "the argument -3 negates an operation"},
		{xor, "r 0", "`r 0` needs the empty clause"},
		{[][]int64{{1}}, "r 1", "the root 1 is no product and no sum"},

		{xor, "", "no `r` line"},
		{xor, "r 9", "the root 9 is no product"},
		{xor, xorProof + ";r 3", "7: a second `r` line"},
		{xor, xorProof + ";D 13 0", "without the unit clause"},
		{xor, xorProof + ";D 12 0;14 a -1 5 0 12 0", "clause 12 was deleted"},
		{xor, xorProof + ";D 4 0", "clause 4 was not added by an `a` line"},
		{xor, xorProof + ";D 1 0", "clause 1 was not added by an `a` line"},
		{xor, "5 a 1 2 0 1 0;6 a 1 2 0 4 0", "there is no clause 4"},
		{xor, "3 a 1 2 0 -1 0", "there is no clause -1"},
		{xor, "3 a 1 2 0 3 0", "there is no clause 3"},
		{xor, "3 a 0 1 0", "its literals 1 and 2 are both open"},
		{xor, "3 a -1 0 1 0", "its literal 1 is true"},
		{xor, "3 p 3 1 0;4 p 4 2 0", "ids must rise"},
		{xor, "3 p 2 1 0", "the next new variable is 3, not 2"},
		{xor, "3 p 3 3 0", "variable 3 is neither the formula's nor defined yet"},
		{xor, "3 p 3 4294967297 0", "variable 4294967297 is neither"},
		{xor, "3 p 3 1", "the line ends where a literal or 0 should stand"},
		{xor, "3 a 1 2 0 * 0", `"*" stands where a clause's id or 0 should`},
		{xor, "3 p 3 1 0 7", `"7" stands after the end`},
		{xor, "3 t 3 1 0", "projected count"},
		{xor, "p cnf 2 2", `not with "p"`},
	} {
		_, err := check(t, 2, c.clauses, c.certificate)
		if refusal, ok := errors.AsType[*Error](err); !ok || !strings.Contains(fmt.Sprintf("%d: %v", refusal.Line, err), c.want) {
			t.Errorf("%s: got %#v, want %q", c.certificate, err, c.want)
		}
	}
}

// The checks take 64 variables, or clauses, at a time.
func TestFaultsPastTheFirstWord(t *testing.T) {
	const n = 150
	var units [][]int64
	var args, hints string
	for v := range int64(n) {
		units, args, hints = append(units, []int64{v + 1}), fmt.Sprint(args, " ", v+1), fmt.Sprint(hints, " ", v+1)
	}
	for product, want := range map[string]string{
		args:                             "1 <nil>",
		args + " 140":                    "<nil> two arguments of this product depend on variable 140",
		strings.TrimSuffix(args, " 150"): "<nil> the root does not imply clause 150",
	} {
		count, err := check(t, n, units, fmt.Sprintf("r 151;151 p 151 %s 0;999 a 151 0 %s 151 0", product, hints))
		if got := fmt.Sprint(count, err); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzCheck(f *testing.F) {
	f.Add(xorProof)
	f.Add(xorGraph + "20 as -3 -4 0 4 7 0;21 s 6 3 4 20 0;D 20 0;30 p 7 0;r 7")
	f.Fuzz(func(t *testing.T, certificate string) {
		count, err := check(t, 2, xor, certificate)
		if _, refused := errors.AsType[*Error](err); !refused && (err != nil || count.Cmp(big.NewInt(2)) != 0) {
			t.Errorf("got %v, %v for a formula with 2 models", count, err)
		}
	})
}
