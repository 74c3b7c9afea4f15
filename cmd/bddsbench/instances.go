//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/families"
	"bdds/proofout/formats"
)

// instance is a formula with its schedule; with none, it is for bucket elimination.
type instance struct {
	name     string
	formula  cnf.Formula
	schedule string
}

func board(name string, b families.Board) instance {
	return instance{name, b.Formula(), b.Schedule().String()}
}

func chess(n int) instance { return board(fmt.Sprint("chess-", n), families.Mutilated(n)) }

// oblong has two corners of one colour cut out.
func oblong(rows, columns int) instance {
	holes := []families.Square{{}, {Row: rows - 1, Column: columns - 1}}
	return board(fmt.Sprintf("board %d×%d", rows, columns), families.Board{Rows: rows, Columns: columns, Holes: holes})
}

func pigeon(n int) instance {
	return instance{fmt.Sprint("pigeon-", n), families.PigeonSinz(n, n+1), families.PigeonSchedule(n, n+1).String()}
}

func direct(n int) instance {
	return instance{name: fmt.Sprint("direct pigeon-", n), formula: families.PigeonDirect(n, n+1)}
}

func seeded(name string, n int, seed uint64, generate func(int, bool, uint64) cnf.Formula) instance {
	name = fmt.Sprintf("%s-%d", name, n)
	if seed != 1 {
		name += fmt.Sprint(", seed ", seed)
	}
	return instance{name: name, formula: generate(n, true, seed)}
}

func parity(n int) instance   { return seeded("parity", n, 1, families.Parity) }
func urquhart(m int) instance { return seeded("urquhart", m, 1, families.Urquhart) }

func fourFamilies() []instance { return []instance{chess(100), pigeon(75), parity(1000), urquhart(15)} }

func (in instance) shuffled() instance {
	return instance{name: in.name + ", shuffled", formula: families.Shuffle(in.formula, 1)}
}

// withGauss gives a formula of three-variable XORs, four clauses each, the
// schedule that states them as equations and eliminates all variables.
func (in instance) withGauss() instance {
	var text strings.Builder
	for id := cnf.ClauseID(1); int(id) < in.formula.Len(); id += 4 {
		clause := in.formula.Clause(id)
		negated := len(slices.DeleteFunc(slices.Clone(clause), func(lit cnf.Lit) bool { return lit > 0 }))
		fmt.Fprintf(&text, "c %d %d %d %d\na 3\n=2 %d", id, id+1, id+2, id+3, 1-negated%2)
		// tbsat wants the terms sorted.
		for _, lit := range slices.SortedFunc(slices.Values(clause), func(a, b cnf.Lit) int { return int(a.Var() - b.Var()) }) {
			fmt.Fprint(&text, " 1.", lit.Var())
		}
		text.WriteString("\n")
	}
	fmt.Fprint(&text, "g ", in.formula.Len()/4)
	for v := range in.formula.NumVars() {
		fmt.Fprint(&text, " ", v+1)
	}
	in.schedule = text.String() + "\n"
	return in
}

// cnf saves the formula, and returns its path.
func (b *bench) cnf(in instance) string {
	var text bytes.Buffer
	b.must(formats.WriteDIMACS(&text, in.formula, nil))
	return b.save("formula.cnf", text.String())
}

// files saves an instance, and returns the flags that bdds and tbsat both take for it.
func (b *bench) files(in instance) []string {
	if in.schedule == "" {
		return []string{"-i", b.cnf(in), "-b"}
	}
	return []string{"-i", b.cnf(in), "-s", b.save("formula.schedule", in.schedule)}
}

func (b *bench) save(name, text string) string {
	b.must(os.WriteFile(b.path(name), []byte(text), 0o644))
	return b.path(name)
}

func randomSAT(vars, clauses int, seed uint64) instance {
	name := fmt.Sprintf("random 3-SAT, %d variables, %d clauses", vars, clauses)
	return instance{name: name, formula: families.RandomSAT(vars, clauses, seed)}
}

// waerden colours 1..n, with no progression of so many red numbers, or of so many blue ones.
func waerden(red, blue, n int) instance {
	in := instance{name: fmt.Sprintf("van der Waerden, %d red or %d blue among %d", red, blue, n)}
	forbid := func(length, sign int) {
		for step := 1; step < n; step++ {
			for first := 1; first+(length-1)*step <= n; first++ {
				clause := make([]cnf.Lit, length)
				for i := range clause {
					clause[i] = cnf.Lit(sign * (first + i*step))
				}
				in.formula.Add(clause)
			}
		}
	}
	forbid(red, -1)
	forbid(blue, 1)
	return in
}

// independentSets has a variable for each square of a board, and forbids two neighbours.
func independentSets(rows, columns int) instance {
	in := instance{name: fmt.Sprintf("independent sets, grid %d×%d", rows, columns)}
	for square := range rows * columns {
		v := cnf.Lit(square + 1)
		if square%columns > 0 {
			in.formula.Add([]cnf.Lit{-v, -(v - 1)})
		}
		if square >= columns {
			in.formula.Add([]cnf.Lit{-v, -(v - cnf.Lit(columns))})
		}
	}
	return in
}
