package pb

import (
	"math/big"

	"bdds/proofout/cnf"
)

// adders is sorters by full and half adders (Warners, 1998). They take few clauses, but propagate poorly.
func (e Encoder) adders(columns [][]cnf.Lit, bound *big.Int) (stated [][]cnf.Lit) {
	var sum []cnf.Lit // the lowest digit first; 0 for one that is never 1
	for i := 0; i < len(columns); i++ {
		column := columns[i]
		if len(column) > 1 && i == len(columns)-1 {
			columns = append(columns, nil)
		}
		for len(column) > 1 {
			n := min(3, len(column))
			columns[i+1] = append(columns[i+1], e.carry(column[:n]))
			column = append(column[n:], e.xor(column[:n]...))
		}
		sum = append(sum, append(column, 0)[0])
	}
	// Where the bound has a 0 the sum has one too, or else a 0 in a higher place where the bound has a 1.
	var lower []cnf.Lit
	for i := len(sum) - 1; i >= 0 && (sum[i] != 0 || bound.Bit(i) == 0); i-- {
		if bound.Bit(i) == 1 {
			lower = append(lower, -sum[i])
		} else if sum[i] != 0 {
			stated = append(stated, append([]cnf.Lit{-sum[i]}, lower...))
		}
	}
	return stated
}

// carry returns a literal that is true exactly if two of two or three are.
func (e Encoder) carry(lits []cnf.Lit) cnf.Lit {
	if len(lits) == 2 {
		return e.And(lits...)
	}
	carry := e.helper()
	for i, a := range lits {
		b := lits[(i+1)%3]
		e.state([]cnf.Lit{carry, -a, -b}, []cnf.Lit{-carry, a, b})
	}
	return carry
}
