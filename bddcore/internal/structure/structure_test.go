package structure

import (
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore/internal/halt"
	"bdds/proofout"
	"bdds/proofout/families"
)

func free(int) {}

func shapeOf(f proofout.Formula) *Shape {
	shape := new(Shape)
	for k := range f.Len() {
		var vars []Var
		for _, l := range f.Clause(proofout.ClauseID(k + 1)) {
			vars = append(vars, l.Var())
		}
		shape.Add(vars)
	}
	return shape
}

// checkScan makes sure that a scan has each part once, and that it orders and
// quantifies each variable once, after its last part.
func checkScan(t *testing.T, shape *Shape, scan Scan) {
	t.Helper()
	var parts []int
	var quantified []Var
	gone := make(map[Var]bool)
	for _, column := range scan.Columns {
		for _, k := range column.Parts {
			if slices.ContainsFunc(shape.part(k), func(v Var) bool { return gone[v] }) {
				t.Fatalf("part %d comes after one of its variables was quantified", k)
			}
		}
		parts = append(parts, column.Parts...)
		for _, v := range slices.Concat(column.Own, column.Finished) {
			quantified, gone[v] = append(quantified, v), true
		}
	}
	slices.Sort(parts)
	if len(parts) != len(shape.ends) || len(slices.Compact(parts)) != len(shape.ends) {
		t.Fatalf("the scan has %d parts; want each of %d once", len(parts), len(shape.ends))
	}
	checkVars(t, shape, quantified)
	checkVars(t, shape, scan.Order)
}

func checkVars(t *testing.T, shape *Shape, vars []Var) {
	t.Helper()
	want := slices.Compact(slices.Sorted(slices.Values(shape.vars)))
	if !slices.Equal(slices.Sorted(slices.Values(vars)), want) {
		t.Fatalf("got %d variables; want each of %d once", len(vars), len(want))
	}
}

func holes(rows, columns, count int, seed uint64) families.Board {
	random := rand.New(rand.NewPCG(seed, 1))
	board := families.Board{Rows: rows, Columns: columns}
	for range count {
		board.Holes = append(board.Holes, families.Square{Row: random.IntN(rows), Column: random.IntN(columns)})
	}
	return board
}

// withHub adds one new variable to every clause.
func withHub(f proofout.Formula) proofout.Formula {
	var result proofout.Formula
	result.AddVars(f.NumVars() + 1)
	for k := range f.Len() {
		result.Add(append(slices.Clone(f.Clause(proofout.ClauseID(k+1))), proofout.Lit(result.NumVars())))
	}
	return result
}

func TestScansAreNarrowAndLocal(t *testing.T) {
	for _, c := range []struct {
		name          string
		formula       proofout.Formula
		width, tangle int
	}{
		{"mutilated board", families.Mutilated(40).Formula(), 42, 4},
		{"wide board", families.Board{Rows: 10, Columns: 70}.Formula(), 11, 4},
		{"tall board", families.Board{Rows: 70, Columns: 10}.Formula(), 11, 4},
		{"two holes", holes(30, 40, 2, 1).Formula(), 36, 5},
		{"many holes", holes(30, 30, 30, 2).Formula(), 60, 5},
		{"torus", families.Board{Rows: 6, Columns: 40, Torus: true}.Formula(), 24, 12},
		{"pigeons", families.PigeonSinz(30, 31), 30, 3},
		{"many pigeons", families.PigeonSinz(10, 50), 10, 3},
		{"few pigeons", families.PigeonSinz(50, 10), 50, 3},
		{"grid", families.TseitinGrid(7, 100, true, 1), 8, 4},
		{"two formulas", families.Union(families.PigeonSinz(12, 12), families.Mutilated(12).Formula()), 14, 4},
		{"board with a hub", withHub(families.Mutilated(20).Formula()), 23, 4},
	} {
		for seed := range uint64(8) {
			shape := shapeOf(families.Shuffle(c.formula, seed))
			g := NewGraph(shape, free)
			scan := g.FindScan(free)
			checkScan(t, shape, scan)
			level := make([]int, shape.highest+1)
			for i, v := range scan.Order {
				level[v] = i
			}
			if tangle := g.Tangle(scan, func(v Var) int { return level[v] }); scan.Width > c.width || tangle > c.tangle {
				t.Errorf("%s, seed %d: width %d and tangle %d; want at most %d and %d",
					c.name, seed, scan.Width, tangle, c.width, c.tangle)
			}
		}
	}
}

func randomShape(seed uint64) *Shape {
	random := rand.New(rand.NewPCG(seed, 2))
	shape, vars := new(Shape), 1+random.IntN(40)
	for range random.IntN(40) {
		part := make([]Var, random.IntN(4)+random.IntN(12)/11*10)
		for i := range part {
			part[i] = Var(1 + random.IntN(vars))
		}
		shape.Add(part)
	}
	return shape
}

func TestAnyShapeHasAScan(t *testing.T) {
	for seed := range uint64(2000) {
		shape := randomShape(seed)
		checkScan(t, shape, NewGraph(shape, free).FindScan(free))
	}
}

func TestFillIsKeptExact(t *testing.T) {
	for seed := range uint64(200) {
		g := NewGraph(randomShape(seed), free)
		e := newEliminator(g)
		for _, group := range g.groups {
			e.makeClique(group.vars)
		}
		for e.requeue(); e.queue.Len() > 0; e.requeue() {
			first, _ := e.queue.First()
			for v, around := range e.neighbours {
				missing := 0
				for i, a := range around {
					for _, b := range around[:i] {
						if !slices.Contains(e.neighbours[a], b) {
							missing++
						}
					}
				}
				if e.queue.Has(int32(v)) && (e.fill[v] != missing || missing < e.fill[first]) {
					t.Fatalf("seed %d: %d lacks %d edges, not %d, and the first %d", seed, v, missing, e.fill[v], e.fill[first])
				}
			}
			v, _ := e.queue.Pop()
			e.eliminate(Var(v))
		}
	}
}

func TestMinFillHasTheWidthThatItClaims(t *testing.T) {
	for seed := range uint64(200) {
		shape := randomShape(seed)
		elimination := NewGraph(shape, free).MinFill(free)
		checkVars(t, shape, elimination.Order)
		var sets []uint64
		for k := range shape.ends {
			sets = append(sets, 0)
			for _, v := range shape.part(k) {
				sets[k] |= 1 << v
			}
		}
		width := 0
		for _, v := range elimination.Order {
			var bucket uint64
			for k, set := range sets {
				if set>>v&1 == 1 {
					bucket, sets[k] = bucket|set&^(1<<v), 0
				}
			}
			sets, width = append(sets, bucket), max(width, bits.OnesCount64(bucket))
		}
		if width != elimination.Width {
			t.Fatalf("seed %d: the order has width %d; MinFill said %d", seed, width, elimination.Width)
		}
	}
}

func TestMinFillOnLargeFormulas(t *testing.T) {
	narrow := shapeOf(families.Shuffle(families.TseitinGrid(3, 20_000, true, 1), 1))
	if e := NewGraph(narrow, free).MinFill(free); e.Width > 6 {
		t.Errorf("a grid of three rows has width %d; want at most 6", e.Width)
	}
	wide := shapeOf(families.RandomSAT(5000, 20_000, 1))
	g, work := NewGraph(wide, free), 0
	checkVars(t, wide, g.MinFill(func(w int) { work += w }).Order)
	if budget := baseWork + workPerVariable*g.size; work > 2*budget {
		t.Errorf("a wide formula took %d units of work, with a budget of %d", work, budget)
	}
}

func TestSearchesStopWhenTold(t *testing.T) {
	stop := errors.New("stop")
	refuse := func(int) { halt.On(stop) }
	shape := shapeOf(families.Mutilated(8).Formula())
	g := NewGraph(shape, free)
	for _, search := range []func(){func() { NewGraph(shape, refuse) }, func() { g.FindScan(refuse) }, func() { g.MinFill(refuse) }} {
		if err := halt.Try(search); !errors.Is(err, stop) {
			t.Errorf("got %v; want the error from spend", err)
		}
	}
}
