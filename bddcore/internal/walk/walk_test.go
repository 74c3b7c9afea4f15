package walk

import (
	"errors"
	"slices"
	"testing"

	"bdds/proofout"
	"bdds/proofout/families"
)

var errSpent = errors.New("budget spent")

func search(f proofout.Formula, budget int) ([]bool, error) {
	return Search(f, func(work int) error {
		if budget -= work; budget < 0 {
			return errSpent
		}
		return nil
	})
}

func TestFindsModels(t *testing.T) {
	var odd proofout.Formula
	odd.AddVars(3)
	for _, clause := range [][]lit{{1, 1}, {2, -2}, {-1, 3, 3}, {-3, -3, 2}} {
		odd.Add(clause)
	}
	for name, f := range map[string]proofout.Formula{
		"repeats and tautologies": odd,
		"pigeons":                 families.PigeonDirect(60, 60),
		"torus":                   families.Board{Rows: 40, Columns: 40, Torus: true}.Formula(),
		"board":                   families.Board{Rows: 40, Columns: 40}.Formula(),
		"random":                  families.RandomSAT(500, 1900, 1),
	} {
		f = families.Shuffle(f, 1)
		value, err := search(f, 200_000_000)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		for k := range f.Len() {
			if !slices.ContainsFunc(f.Clause(proofout.ClauseID(k+1)), func(l lit) bool { return value[l.Var()] == (l > 0) }) {
				t.Fatalf("%s: clause %d is false", name, k+1)
			}
		}
	}
}

func TestEndsOnlyWithAModel(t *testing.T) {
	if _, err := search(families.PigeonDirect(4, 5), 100_000); !errors.Is(err, errSpent) {
		t.Errorf("got %v; want the error from spend", err)
	}
}
