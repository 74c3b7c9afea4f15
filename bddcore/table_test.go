package bddcore_test

import (
	"math/rand/v2"
	"slices"

	"bdds/bddcore"
	"bdds/proofout"
)

const tableVars = 8

// truthTable is a function of the variables 1 to tableVars: variable v is bit v-1 of the row.
type truthTable [1 << tableVars]bool

func tabulate(f func(row int) bool) (t truthTable) {
	for row := range t {
		t[row] = f(row)
	}
	return t
}

func holds(lit bddcore.Lit, row int) bool { return (row>>(lit.Var()-1)&1 == 1) == (lit > 0) }

func clauseTable(lits []bddcore.Lit) truthTable {
	return tabulate(func(row int) bool {
		return slices.ContainsFunc(lits, func(lit bddcore.Lit) bool { return holds(lit, row) })
	})
}

func formulaTable(f proofout.Formula) truthTable {
	t := tabulate(func(int) bool { return true })
	for id := range proofout.ClauseID(f.Len()) {
		t = t.and(clauseTable(f.Clause(id + 1)))
	}
	return t
}

func (t truthTable) and(u truthTable) truthTable {
	return tabulate(func(row int) bool { return t[row] && u[row] })
}

func (t truthTable) not() truthTable { return tabulate(func(row int) bool { return !t[row] }) }

func (t truthTable) exists(vars []bddcore.Var) truthTable {
	for _, v := range vars {
		t = tabulate(func(row int) bool { return t[row] || t[row^1<<(v-1)] })
	}
	return t
}

func (t truthTable) count() (n int) {
	for _, value := range t {
		if value {
			n++
		}
	}
	return n
}

// tableOf reads a BDD's function off its graph.
func tableOf(p *bddcore.Prover, b bddcore.BDD) truthTable {
	g := sure(p.Graph(b))
	return tabulate(func(row int) bool {
		at := g.Roots[0]
		for at > 1 {
			n := g.Nodes[at]
			if at = n.Low; holds(n.Var.Lit(), row) {
				at = n.High
			}
		}
		return at == 1
	})
}

// someVars returns up to most different variables.
func someVars(r *rand.Rand, most int) (vars []bddcore.Var) {
	for _, i := range r.Perm(tableVars)[:1+r.IntN(most)] {
		vars = append(vars, bddcore.Var(i+1))
	}
	return vars
}

func someLit(r *rand.Rand) bddcore.Lit {
	return bddcore.Lit((1 + r.IntN(tableVars)) * (2*r.IntN(2) - 1))
}

// someFormula is satisfiable about half the time, and has repeated literals and tautologies.
func someFormula(r *rand.Rand) (f proofout.Formula) {
	f.AddVars(tableVars)
	for range 10 + r.IntN(60) {
		var clause []bddcore.Lit
		for range 2 + r.IntN(4) {
			clause = append(clause, someLit(r))
		}
		f.Add(clause)
	}
	return f
}
