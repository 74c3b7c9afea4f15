package families

import (
	"slices"
	"testing"

	"bdds/proofout/cnf"
)

// models counts by trying every assignment.
func models(f cnf.Formula) int {
	count := 0
	for assignment := range 1 << f.NumVars() {
		holds := func(l lit) bool { return (assignment>>(l.Var()-1)&1 == 1) == (l > 0) }
		k := 1
		for k <= f.Len() && slices.ContainsFunc(f.Clause(cnf.ClauseID(k)), holds) {
			k++
		}
		if k > f.Len() {
			count++
		}
	}
	return count
}

func TestModelCounts(t *testing.T) {
	for _, c := range []struct {
		name    string
		formula cnf.Formula
		want    int
	}{
		{"mutilated board", Mutilated(4).Formula(), 0},
		{"oblong board", Board{Rows: 3, Columns: 4}.Formula(), 11},
		{"ring of squares", Board{Rows: 3, Columns: 3, Holes: []Square{{1, 1}}}.Formula(), 2},
		{"torus", Board{Rows: 2, Columns: 4, Torus: true}.Formula(), 36},
		{"too many pigeons, Sinz", PigeonSinz(2, 3), 0},
		{"enough holes, Sinz", PigeonSinz(3, 3), 6},
		{"too many pigeons, direct", PigeonDirect(3, 4), 0},
		{"enough holes, direct", PigeonDirect(3, 3), 6},
		{"odd parity", Parity(6, true, 1), 0},
		{"even parity", Parity(6, false, 1), 32},
		{"odd grid", TseitinGrid(3, 3, true, 1), 0},
		{"even grid", TseitinGrid(3, 3, false, 1), 16},
		{"odd cubic graph", TseitinCubic(8, true, 1), 0},
		{"even cubic graph", TseitinCubic(8, false, 1), 32},
		{"union", Union(PigeonDirect(2, 2), PigeonDirect(3, 3)), 12},
	} {
		if got, shuffled := models(c.formula), models(Shuffle(c.formula, 7)); got != c.want || shuffled != c.want {
			t.Errorf("%s has %d models, and %d when shuffled; want %d", c.name, got, shuffled, c.want)
		}
	}
}

func TestPublishedSizes(t *testing.T) {
	for _, c := range []struct {
		name          string
		formula       cnf.Formula
		vars, clauses int
	}{
		{"chess-8", Mutilated(8).Formula(), 108, 344},
		{"pigeon-6", PigeonSinz(6, 7), 78, 109},
		{"parity-50", Parity(50, true, 1), 144, 384},
		{"urquhart-15", Urquhart(15, true, 1), 4545, 12120},
		{"random", RandomSAT(50, 213, 1), 50, 213},
	} {
		if c.formula.NumVars() != c.vars || c.formula.Len() != c.clauses {
			t.Errorf("%s has %d variables and %d clauses; want %d and %d",
				c.name, c.formula.NumVars(), c.formula.Len(), c.vars, c.clauses)
		}
	}
}

func TestSchedulesQuantifyOnlyFinishedVariables(t *testing.T) {
	torus := Board{Rows: 4, Columns: 5, Holes: []Square{{1, 2}}, Torus: true}
	checkSchedule(t, torus.Formula(), torus.Schedule())
	checkSchedule(t, Mutilated(8).Formula(), Mutilated(8).Schedule())
	checkSchedule(t, PigeonSinz(6, 7), PigeonSchedule(6, 7))
}

func checkSchedule(t *testing.T, f cnf.Formula, s Schedule) {
	t.Helper()
	quantified := make(map[cnf.Var]bool)
	depth, pushed := 0, 0
	for _, line := range s {
		for _, arg := range line.Args {
			switch line.Command {
			case 'a':
				depth -= int(arg)
			case 'q':
				quantified[cnf.Var(arg)] = true
			case 'c':
				depth, pushed = depth+1, pushed+1
				if slices.ContainsFunc(f.Clause(cnf.ClauseID(arg)), func(l lit) bool { return quantified[l.Var()] }) {
					t.Errorf("clause %d comes after one of its variables was quantified", arg)
				}
			}
		}
	}
	if depth != 1 || pushed != f.Len() || len(quantified) != f.NumVars() {
		t.Errorf("the schedule ends at depth %d, with %d of %d clauses and %d of %d variables",
			depth, pushed, f.Len(), len(quantified), f.NumVars())
	}
}
