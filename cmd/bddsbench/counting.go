//go:build unix

package main

import (
	"fmt"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/families"
)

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

func (b *bench) counting() {
	const limit = "10"
	tilings := func(n int) instance {
		return instance{name: fmt.Sprintf("domino tilings %d×%d", n, n), formula: families.Board{Rows: n, Columns: n}.Formula()}
	}
	random := func(vars, clauses int) instance {
		return instance{name: fmt.Sprintf("random 3-SAT, %d variables, %d clauses", vars, clauses), formula: families.RandomSAT(vars, clauses, 1)}
	}
	header("formula", "count", "alone s", "--check s", "certificate's clauses")
	for _, in := range []instance{
		independentSets(12, 12), independentSets(12, 12).shuffled(), independentSets(200, 8).shuffled(),
		tilings(8).shuffled(), tilings(12).shuffled(), chess(30).shuffled(), random(30, 90), random(80, 240),
	} {
		cnf := b.cnf(in)
		alone := b.ours("s ", "count", cnf, "--timeout", limit)
		_, count, answered := strings.Cut(alone.Output, "c s exact arb int ")
		if !answered {
			row(in.name, "", "no answer in "+limit, "", "")
			continue
		}
		if count = strings.TrimSpace(count); len(count) > 12 {
			count = fmt.Sprint(len(count), " digits")
		}
		checked := b.ours("c verified", "count", cnf, "--check")
		row(in.name, count, seconds(alone), seconds(checked), millions(checked))
	}
}
