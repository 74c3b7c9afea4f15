package pb

import (
	"math/big"
	"math/bits"
	"slices"

	"bdds/proofout/cnf"
)

// An Encoder adds clauses to a formula, with helper variables after those that it has.
// An assignment satisfies a constraint exactly if it extends to a model of its clauses.
type Encoder struct {
	Formula *cnf.Formula
	// Exact has each such assignment extend in one way only, as a count needs. It takes up to twice the clauses.
	Exact bool
}

const (
	maxPairwise = 5 // the most literals of which "at most one" is stated pair by pair
	maxParity   = 4 // the most literals of a parity that takes no helper
)

// A method is a way to encode. Each is taken only if those before it would be too large.
type method uint8

const (
	plainly method = iota // with no helper
	byDiagram
	bySorters
	byAdders
)

// Add encodes a constraint over declared variables.
func (e Encoder) Add(c Constraint) {
	terms, bound := normalize(c.Terms, c.Bound, c.Relation == AtLeast)
	if c.Relation == SameParity {
		e.addParity(slices.DeleteFunc(terms, func(t Term) bool { return t.Coef.Bit(0) == 0 }), bound.Bit(0))
		return
	}
	stated, how := e.atMost(terms, bound)
	if c.Relation == Equal {
		more, howElse := e.atMost(normalize(c.Terms, c.Bound, true))
		stated, how = append(stated, more...), max(how, howElse)
	}
	first := e.state(stated...)
	if how == byDiagram || how == bySorters {
		e.announce(terms, bound, cnf.Encoded{AtLeast: c.Relation != Equal, First: first, Sorted: how == bySorters})
	}
}

// atMost defines helpers, and returns the clauses with which the sum of normal terms is at most the bound.
func (e Encoder) atMost(terms []Term, bound *big.Int) (stated [][]cnf.Lit, how method) {
	if bound.Sign() < 0 {
		return [][]cnf.Lit{nil}, plainly
	}
	terms = slices.DeleteFunc(slices.Clone(terms), func(t Term) bool {
		tooLarge := t.Coef.Cmp(bound) > 0
		if tooLarge {
			stated = append(stated, []cnf.Lit{-t.Lit})
		}
		return tooLarge
	})
	excess := total(terms)
	if excess.Sub(excess, bound).Sign() <= 0 {
		return stated, plainly
	}
	falling := slices.Clone(terms)
	slices.SortStableFunc(falling, func(a, b Term) int { return b.Coef.Cmp(a.Coef) })
	n := len(terms)
	switch {
	case excess.Cmp(falling[n-1].Coef) <= 0: // any one may be left out
		return append(stated, negations(terms)), plainly
	case n <= maxPairwise && total(falling[n-2:]).Cmp(bound) > 0:
		for i, a := range terms {
			for _, b := range terms[i+1:] {
				stated = append(stated, []cnf.Lit{-a.Lit, -b.Lit})
			}
		}
		return stated, plainly
	}
	if d := chooseDiagram(terms, falling, bound); d != nil {
		return append(stated, []cnf.Lit{e.defineNodes(d)}), byDiagram
	}
	columns, digits := columnsOf(terms)
	if digits <= maxSorted {
		return append(stated, e.sorters(columns, bound)), bySorters
	}
	return append(stated, e.adders(columns, bound)...), byAdders
}

// addParity says that the number of true literals is odd, or even. A long one is a chain of helpers.
func (e Encoder) addParity(terms []Term, odd uint) {
	lits := make([]cnf.Lit, len(terms))
	for i, t := range terms {
		lits[i] = t.Lit.Var().Lit()
		if t.Lit < 0 {
			odd ^= 1
		}
	}
	if len(lits) <= maxParity {
		e.parity(odd, lits...)
		return
	}
	sum, row := lits[len(lits)-1], cnf.Encoded{Const: int64(odd), Modulus: 2}
	for _, lit := range slices.Backward(lits[:len(lits)-1]) {
		sum = e.xor(lit, sum)
	}
	for _, lit := range lits {
		row.Terms = append(row.Terms, cnf.Term{Var: lit.Var(), Coef: 1})
	}
	row.First = e.state([]cnf.Lit{sum.Var().Signed(odd == 1)})
	row.Last = row.First
	e.Formula.Announce(row)
}

// parity rules out each assignment of the other parity.
func (e Encoder) parity(odd uint, lits ...cnf.Lit) {
	for values := range uint(1) << len(lits) {
		if uint(bits.OnesCount(values))%2 != odd {
			clause := slices.Clone(lits)
			for i := range clause {
				if values>>i&1 == 1 {
					clause[i] = -clause[i]
				}
			}
			e.state(clause)
		}
	}
}

func (e Encoder) xor(lits ...cnf.Lit) cnf.Lit {
	sum := e.helper()
	e.parity(0, append([]cnf.Lit{sum}, lits...)...)
	return sum
}

// And returns a literal that the formula makes equal to the conjunction of some.
func (e Encoder) And(lits ...cnf.Lit) cnf.Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	all := e.helper()
	enough := []cnf.Lit{all}
	for _, lit := range lits {
		e.state([]cnf.Lit{-all, lit})
		enough = append(enough, -lit)
	}
	e.state(enough)
	return all
}

func (e Encoder) helper() cnf.Lit {
	e.Formula.AddVars(1)
	return cnf.Lit(e.Formula.NumVars())
}

func (e Encoder) state(clauses ...[]cnf.Lit) (first cnf.ClauseID) {
	first = cnf.ClauseID(e.Formula.Len() + 1)
	for _, clause := range clauses {
		e.Formula.Add(clause)
	}
	return first
}

// maxAnnouncedBits leaves a prover room to compute with an announced constraint in 64 bits.
const maxAnnouncedBits = 52

// announce tells the formula that its last clauses make the sum of normal terms at most, or exactly, the bound.
func (e Encoder) announce(terms []Term, bound *big.Int, row cnf.Encoded) {
	divisor := new(big.Int)
	for _, t := range terms {
		divisor.GCD(nil, nil, divisor, t.Coef)
	}
	if !row.AtLeast && new(big.Int).Mod(bound, divisor).Sign() != 0 {
		divisor = one
	}
	if sum := total(terms); sum.Div(sum, divisor).BitLen() > maxAnnouncedBits {
		return
	}
	row.Const, row.Last = -new(big.Int).Div(bound, divisor).Int64(), cnf.ClauseID(e.Formula.Len())
	for _, t := range terms {
		coef := new(big.Int).Div(t.Coef, divisor).Int64()
		if t.Lit < 0 {
			row.Const += coef
		} else {
			coef = -coef
		}
		row.Terms = append(row.Terms, cnf.Term{Var: t.Lit.Var(), Coef: coef})
	}
	e.Formula.Announce(row)
}
