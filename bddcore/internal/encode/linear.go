package encode

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout/cnf"
)

// announce tells the formula if a gate, or its negation, says that a parity is odd, or that
// at least or exactly k literals are true. Each is guessed from the BDD's shape, and then compared.
func (e *Encoder) announce(gate literal, u kernel.Node) {
	k := e.m.Table
	levels, nodes := k.Support(u), k.BottomUp(u)
	n := len(levels)
	// The shortest way to the leaf 1 makes the literals of "at least k" true, and takes k of them.
	distance, terms := map[kernel.Node]int{kernel.False: n + 1}, make([]kernel.Term, n)
	for _, v := range nodes {
		high, low := k.Children(v)
		i, _ := slices.BinarySearch(levels, k.Level(v))
		distance[v], terms[i] = 1+min(distance[high], distance[low]), kernel.Term{Level: levels[i], Coef: int64(cmp.Compare(distance[low], distance[high]))}
	}
	tell := func(guard literal, sign int64, row cnf.Encoded) {
		for _, t := range terms {
			row.Terms = append(row.Terms, cnf.Term{Var: e.m.Order.Var(t.Level), Coef: sign * t.Coef})
		}
		slices.SortFunc(row.Terms, func(a, b cnf.Term) int { return cmp.Compare(a.Var, b.Var) })
		row.Guard, row.Last = guard, cnf.ClauseID(e.m.Formula.Stated.Len())
		e.m.Formula.Stated.Announce(row)
	}
	least := distance[u]
	if len(nodes) == least*(n-least+1) && !slices.ContainsFunc(terms, func(t kernel.Term) bool { return t.Coef == 0 }) {
		bound := int64(least)
		for _, t := range terms {
			bound += min(t.Coef, 0)
		}
		if k.SumAtLeast(terms, bound) == u && least > 1 && least < n {
			tell(gate, 1, cnf.Encoded{Const: bound, AtLeast: true})
			tell(-gate, -1, cnf.Encoded{Const: 1 - bound, AtLeast: true})
		}
	} else if least == n {
		// Every model reads all variables. Two can be flipped in it if they are of different kinds, true and false literals.
		model := someModel(k, u)
		var total, odd int64
		same := 0
		for i := range terms {
			if terms[i].Coef = 1; i == 0 || !holds(k, u, levels, model, i) {
				same++
			} else {
				terms[i].Coef = -1
			}
			if model[i] {
				total, odd = total+terms[i].Coef, 1-odd
			} else {
				terms[i].Coef = -terms[i].Coef
			}
		}
		if len(nodes) >= same*(n-same) && k.SumEquals(terms, total) == u {
			tell(gate, 1, cnf.Encoded{Const: total})
			return
		}
		for i := range terms {
			terms[i].Coef = 1
		}
		if k.SumModulo(terms, odd, 2) == u {
			tell(gate, 1, cnf.Encoded{Const: odd, Modulus: 2})
			tell(-gate, 1, cnf.Encoded{Const: 1 - odd, Modulus: 2})
		}
	}
}

// someModel returns the values along a path to the leaf 1.
func someModel(k *kernel.Table, u kernel.Node) (values []bool) {
	for u != kernel.True {
		high, low := k.Children(u)
		if values, u = append(values, low == kernel.False), low; low == kernel.False {
			u = high
		}
	}
	return values
}

// holds evaluates u, whose paths to 1 have all the levels, under values of which the first and another are flipped.
func holds(k *kernel.Table, u kernel.Node, levels []kernel.Level, values []bool, flipped int) bool {
	for i := 0; i < len(levels) && u != kernel.False; i++ {
		high, low := k.Cofactors(u, levels[i])
		if u = low; values[i] != (i == 0 || i == flipped) {
			u = high
		}
	}
	return u == kernel.True
}
