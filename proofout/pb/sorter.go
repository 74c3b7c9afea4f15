package pb

import (
	"math/big"
	"slices"

	"bdds/proofout/cnf"
)

// maxSorted is the most 1-digits in the coefficients of a sum that sorters count. Each takes some dozens of helpers.
const maxSorted = 1 << 14

// columnsOf lists, for each binary place, the literals whose coefficient has a 1 there.
func columnsOf(terms []Term) (columns [][]cnf.Lit, digits int) {
	for _, t := range terms {
		for i := range t.Coef.BitLen() {
			if i == len(columns) {
				columns = append(columns, nil)
			}
			if t.Coef.Bit(i) == 1 {
				columns[i], digits = append(columns[i], t.Lit), digits+1
			}
		}
	}
	return columns, digits
}

// sorters returns the clause that keeps the columns' sum within a bound, which it can exceed. Each column is counted in
// unary, and every second one is carried to the next. The last tells only multiples of its place, so the others are
// filled up by what the bound lacks. Unit propagation finds any excess (Bailleux, Boufkhad and Roussel, SAT 2009).
func (e Encoder) sorters(columns [][]cnf.Lit, bound *big.Int) []cnf.Lit {
	last := len(columns) - 1
	var carries []*wire
	for i := 0; ; i++ {
		var inputs []*wire
		for _, lit := range columns[i] {
			inputs = append(inputs, &wire{lit: lit})
		}
		count := merge(sorted(inputs), carries)
		if i == last {
			return []cnf.Lit{-e.define(count[new(big.Int).Rsh(bound, uint(last)).Int64()])}
		}
		carries = nil
		for k := int(bound.Bit(i)); k < len(count); k += 2 {
			carries = append(carries, count[k])
		}
		// More than the bound allows in the next column need not be told apart.
		if most := new(big.Int).Rsh(bound, uint(i+1)); most.Cmp(big.NewInt(int64(len(carries)))) < 0 {
			carries = carries[:most.Int64()+1]
		}
	}
}

// A wire is a literal, or the conjunction or disjunction of two wires. It gets a helper only if a bound needs it.
type wire struct {
	lit  cnf.Lit
	a, b *wire
	both bool
}

// sorted returns wires of which the first k are true if k of the inputs are.
func sorted(inputs []*wire) []*wire {
	if len(inputs) < 2 {
		return inputs
	}
	return merge(sorted(inputs[:len(inputs)/2]), sorted(inputs[len(inputs)/2:]))
}

// merge is Batcher's odd-even merge of two sorted lists.
func merge(a, b []*wire) []*wire {
	compare := func(a, b *wire) []*wire { return []*wire{{a: a, b: b}, {a: a, b: b, both: true}} }
	if len(a) == 0 || len(b) == 0 {
		return slices.Concat(a, b)
	} else if len(a)+len(b) == 2 {
		return compare(a[0], b[0])
	}
	var halves [2][2][]*wire
	for side, list := range [...][]*wire{a, b} {
		for i, w := range list {
			halves[i%2][side] = append(halves[i%2][side], w)
		}
	}
	even, odd := merge(halves[0][0], halves[0][1]), merge(halves[1][0], halves[1][1])
	merged := []*wire{even[0]}
	for even = even[1:]; len(even) > 0 && len(odd) > 0; even, odd = even[1:], odd[1:] {
		merged = append(merged, compare(even[0], odd[0])...)
	}
	return slices.Concat(merged, even, odd)
}

// define returns a literal that is true if the wire is.
func (e Encoder) define(w *wire) cnf.Lit {
	if w.lit != 0 {
		return w.lit
	}
	a, b := e.define(w.a), e.define(w.b)
	switch {
	case a == b: // a literal that was carried has met itself
		w.lit = a
	case e.Exact && w.both:
		w.lit = e.And(a, b)
	case e.Exact:
		w.lit = -e.And(-a, -b)
	case w.both:
		w.lit = e.helper()
		e.state([]cnf.Lit{w.lit, -a, -b})
	default:
		w.lit = e.helper()
		e.state([]cnf.Lit{w.lit, -a}, []cnf.Lit{w.lit, -b})
	}
	return w.lit
}
