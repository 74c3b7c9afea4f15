//go:build unix

package main

import (
	"fmt"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/families"
)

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

// besideCaDiCaL has both solve an instance within a limit. Only bdds checks its proof.
func (b *bench) besideCaDiCaL(in instance, limit string) (ours, peer result) {
	cnf := b.cnf(in)
	ours = b.ours("s ", "solve", cnf, "--check", "--timeout", limit)
	if b.cadical != "" {
		peer = b.measure("", b.cadical, "-q", "-n", "-t", limit, cnf)
	}
	return ours, peer
}

func (b *bench) cdcl() {
	const limit = "5"
	verdict := func(r result) string {
		if r.Seconds == 0 || strings.Contains(r.Output, "SATISFIABLE") {
			return seconds(r)
		}
		return "no answer in " + limit
	}
	header("formula", "winner", "bdds s", "MB", "cadical s", "MB")
	for _, in := range []instance{
		chess(12).shuffled(), chess(50).shuffled(), direct(9).shuffled(), direct(20).shuffled(), pigeon(50).shuffled(),
		parity(30).shuffled(), parity(1000).shuffled(), urquhart(5).shuffled(),
		randomSAT(100, 500, 1), randomSAT(200, 1000, 1), randomSAT(250, 1065, 3), randomSAT(2000, 7000, 1), randomSAT(400_000, 1_000_000, 1),
		waerden(3, 10, 97), waerden(4, 6, 73),
	} {
		ours, peer := b.besideCaDiCaL(in, limit)
		winner := absent
		if before, _, won := strings.Cut(ours.Output, " wins the race"); won {
			winner = before[strings.LastIndexByte(before, ' ')+1:]
		}
		row(in.name, winner, verdict(ours), megabytes(ours), verdict(peer), megabytes(peer))
	}
}

// random adds up several formulas of each size, as luck decides a satisfiable one.
func (b *bench) random() {
	const seeds = 6
	header("variables", "formulas", "refuted", "bdds s", "cadical s", "time ×", "worst refutation ×")
	for _, vars := range []int{200, 225, 250} {
		var total, peerTotal result
		refuted, worst := 0, 0.0
		for seed := range uint64(seeds) {
			ours, peer := b.besideCaDiCaL(randomSAT(vars, vars*426/100, seed+1), "60")
			total.Seconds, peerTotal.Seconds = total.Seconds+ours.Seconds, peerTotal.Seconds+peer.Seconds
			if strings.Contains(ours.Output, unsat) {
				if refuted++; peer.Seconds > 0 {
					worst = max(worst, ours.Seconds/peer.Seconds)
				}
			}
		}
		row(fmt.Sprint(vars), fmt.Sprint(seeds), fmt.Sprint(refuted), seconds(total), seconds(peerTotal),
			ratio(total.Seconds, peerTotal.Seconds), ratio(worst, 1))
	}
}
