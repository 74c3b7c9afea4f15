package sweep

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"bdds/lang"
)

func TestValues(t *testing.T) {
	for list, want := range map[string]string{
		"4,8, 16":       "4 8 16",
		"1..3,7":        "1 2 3 7",
		"10..35:10":     "10 20 30",
		"4..64*4":       "4 16 64",
		"-1..1":         "-1 0 1",
		"scan,../a.cnf": "scan ../a.cnf",
		"5..1":          "does not rise",
		"1..5:0":        "does not rise",
		"0..8*2":        "does not rise",
		"-4..8*0":       "does not rise",
		"1..x":          "no range",
		"1,,2":          "missing",
		"1..999999999":  "at most",
	} {
		var grid Grid
		if err := grid.Add("n", list); err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got the error %q, want %q", list, err, want)
			}
		} else if got := strings.Join(grid[0].Values, " "); got != want {
			t.Errorf("%s: got %q, want %q", list, got, want)
		}
	}
}

func TestGrowthIsFittedForEachSeriesWithoutStoppedRuns(t *testing.T) {
	grid := Grid{{"kind", []string{"a", "b"}}, {"n", []string{"2", "4", "8"}}}
	var runs []Run
	for i := range grid.Len() {
		run := Run{Point: grid.Point(i)}
		n, _ := strconv.Atoi(run.Point[1])
		run.Summary = lang.Summary{PeakNodes: 5 * n * n, ProofClauses: int64(n * n * n)}
		if run.Point[0] == "b" {
			run.PeakNodes = 7
		}
		if i == 2 {
			run.ProofClauses, run.Stopped = 1, "time limit"
		}
		runs = append(runs, run)
	}
	want := []string{
		"fitted exponent kind=a: peak nodes ~ n^2.00, proof clauses ~ n^3.00",
		"fitted exponent kind=b: peak nodes ~ n^0.00, proof clauses ~ n^3.00",
	}
	if got := grid.Growth(runs); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := grid.Growth(runs[:1]); len(got) != 0 {
		t.Errorf("one run gave the fit %q", got)
	}
}

func TestTheBetterFitIsTaken(t *testing.T) {
	for want, s := range map[string]lang.Series{
		"2.00^n":   {X: []float64{3, 4, 5, 6}, Y: []float64{24, 49, 95, 193}},
		"1.0010^n": {X: []float64{1000, 2000, 3000}, Y: []float64{1, 2.8, 7.84}},
		"n^3.00":   {X: []float64{0, 3, 4, 5, 6}, Y: []float64{1, 27, 64, 125, 216}},
		"n^2.00":   {X: []float64{2, 4}, Y: []float64{4, 16}},
	} {
		if f, _ := bestFit(s); f.in("n") != want {
			t.Errorf("got %s, want %s", f.in("n"), want)
		}
	}
}
