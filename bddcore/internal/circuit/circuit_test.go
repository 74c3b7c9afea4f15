package circuit

import (
	"fmt"
	"slices"
	"testing"
)

func TestFind(t *testing.T) {
	and := [][]Lit{{-4, 1}, {-4, -2}, {4, -1, 2}}
	xor := [][]Lit{{-5, 4, 3}, {-5, -4, -3}, {5, -4, 3}, {5, 4, -3}}
	ite := [][]Lit{{-6, -3, 1}, {-6, 3, 2}, {6, -3, -1}, {6, 3, -2}}
	majority := [][]Lit{{-7, 1, 2}, {-7, 1, 3}, {-7, 2, 3}, {7, -1, -2}, {7, -1, -3}, {7, -2, -3}}
	for name, c := range map[string]struct {
		clauses [][]Lit
		want    string
	}{
		"an asserted output":      {slices.Concat(and, xor, ite, [][]Lit{{5}, {-6}}), "[4 AND 5 XOR 6 if-then-else] over [1 2 3], depth 2, 2 constraints"},
		"outputs in a clause":     {slices.Concat(and, ite, majority, [][]Lit{{4, 6, -7}}), "[4 AND 6 if-then-else 7 other] over [1 2 3], depth 1, 1 constraints"},
		"half a definition":       {slices.Concat(and, ite, [][]Lit{{-8, 4, 6}, {-8, -4, -6}, {8}}), "[4 AND 6 if-then-else 8 one-sided] over [1 2 3], depth 2, 1 constraints"},
		"a fixed input":           {slices.Concat(and, [][]Lit{{2}}), "[2 constant 4 AND] over [1], depth 1, 0 constraints"},
		"a repeated literal":      {[][]Lit{{-2, 1}, {-2, 1}, {2, -1, -1}, {2}}, "[2 buffer] over [1], depth 1, 1 constraints"},
		"half used in both signs": {[][]Lit{{-3, 1}, {-3, 2}, {3, -3}}, "[] over [], depth 0, 3 constraints"},
	} {
		circuit := Find(c.clauses, func(int) {})
		var gates []string
		for _, g := range circuit.Gates {
			gates = append(gates, fmt.Sprint(g.Output, " ", g.Kind))
		}
		slices.Sort(gates)
		if got := fmt.Sprintf("%v over %v, depth %d, %d constraints", gates, circuit.Inputs, circuit.Depth, len(circuit.Constraints)); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// Every gate uses variable 1, and a single clause uses every gate.
func TestWorkIsLinear(t *testing.T) {
	work := func(n Lit) (sum int) {
		clauses := [][]Lit{nil}
		for g := Lit(3); g < n; g += 2 {
			clauses[0] = append(clauses[0], g)
			clauses = append(clauses, []Lit{-g, 1}, []Lit{-g, g - 1}, []Lit{g, -1, 1 - g})
		}
		if c := Find(clauses, func(work int) { sum += work }); len(c.Constraints) != 1 {
			t.Errorf("%d constraints", len(c.Constraints))
		}
		return sum
	}
	if small, large := work(2000), work(8000); large > 5*small {
		t.Errorf("four times the gates take %d units of work, against %d", large, small)
	}
}
