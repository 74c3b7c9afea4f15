//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"bdds/proofout/cnf"
)

// A qbf builds a quantified formula from the outside in.
type qbf struct{ instance }

// block appends a block of n new variables, and returns their literals.
func (q *qbf) block(universal bool, n int) []cnf.Lit {
	block, lits := cnf.Block{Universal: universal}, make([]cnf.Lit, n)
	for i := range lits {
		q.formula.AddVars(1)
		lits[i] = cnf.Lit(q.formula.NumVars())
		block.Vars = append(block.Vars, lits[i].Var())
	}
	q.formula.SetPrefix(append(q.formula.Prefix(), block))
	return lits
}

func (q *qbf) clause(lits ...cnf.Lit) { q.formula.Add(lits) }

// equality claims a word that differs from every word.
func equality(n int) instance {
	q := qbf{instance{name: fmt.Sprintf("equality, %d bits", n)}}
	x, u, differs := q.block(false, n), q.block(true, n), q.block(false, n)
	for i := range n {
		q.clause(x[i], u[i], -differs[i])
		q.clause(-x[i], -u[i], -differs[i])
	}
	q.clause(differs...)
	return q.instance
}

// quantifiedParity claims bits whose parity equals any bit.
func quantifiedParity(n int) instance {
	q := qbf{instance{name: fmt.Sprintf("parity, %d bits", n)}}
	x, u := q.block(false, n), q.block(true, 1)[0]
	sum := x[0]
	for i, next := range q.block(false, n-1) {
		q.clause(-sum, -x[i+1], -next)
		q.clause(sum, x[i+1], -next)
		q.clause(-sum, x[i+1], next)
		q.clause(sum, -x[i+1], next)
		sum = next
	}
	q.clause(u, sum)
	q.clause(-u, -sum)
	return q.instance
}

// randomQBF has two universal and three existential literals in each clause.
func randomQBF(vars, clauses int) instance {
	q := qbf{instance{name: fmt.Sprintf("random ∀∃, %d variables, %d clauses", 2*vars, clauses)}}
	u, e, random := q.block(true, vars), q.block(false, vars), rand.New(rand.NewPCG(1, 1))
	pick := func(from []cnf.Lit, n int) (lits []cnf.Lit) {
		for _, i := range random.Perm(vars)[:n] {
			lits = append(lits, from[i]*cnf.Lit(1-2*random.IntN(2)))
		}
		return lits
	}
	for range clauses {
		q.clause(append(pick(u, 2), pick(e, 3)...)...)
	}
	return q.instance
}

func (b *bench) quantified() {
	const limit = "10"
	noAnswer := "no answer in " + limit
	compare := func(name, file string, ours result) {
		answer, time, clauses, peer := "", noAnswer, "", absent
		if strings.Contains(ours.Output, "c verified") {
			answer, time, clauses = fmt.Sprint(strings.Contains(ours.Output, "s cnf 1")), seconds(ours), millions(ours)
		}
		if b.depqbf != "" {
			r := b.measure("", b.depqbf, "--max-secs="+limit, file)
			if peer = noAnswer; strings.Contains(r.Output, "SAT") {
				answer, peer = fmt.Sprint(!strings.Contains(r.Output, "UNSAT")), seconds(r)
			}
		}
		row(name, answer, time, clauses, peer)
	}
	header("formula", "answer", "bdds --check s", "clauses", "depqbf s")
	for _, n := range []int{10, 15, 20, 25} {
		file := b.path("domino.qdimacs")
		ours := b.ours("s cnf", "run", "domino", "-D", fmt.Sprint("n=", n), "--write-cnf", file, "--check", "--timeout", limit)
		compare(fmt.Sprintf("domino.bdds, n = %d", n), file, ours)
	}
	for _, in := range []instance{equality(15), equality(500), quantifiedParity(15), quantifiedParity(200), randomQBF(10, 50), randomQBF(20, 100), randomQBF(50, 600)} {
		file := b.cnf(in)
		compare(in.name, file, b.ours("s cnf", "solve", file, "--check", "--timeout", limit))
	}
}
