package recovery

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
)

// maxArity bounds an XOR's variables, so that a clause's signs fit in a word.
const maxArity = 31

// findXORs finds the XORs of three or more variables. Such a one has all the
// clauses over its variables that have an even, or an odd, number of negations.
func findXORs(clauses []clause, spend func(work int)) (xors []Constraint, rest []clause) {
	type entry struct {
		key    uint64 // a hash of the variables, and of the parity of the signs
		signs  uint32
		clause int32
	}
	entries := make([]entry, 0, len(clauses))
	for i, c := range clauses {
		if len(c.lits) < 3 || len(c.lits) > maxArity {
			continue
		}
		e := entry{clause: int32(i)}
		for k, l := range c.lits {
			e.key += mix(int(l.Var())) << 1
			if l < 0 {
				e.key ^= 1
				e.signs |= 1 << k
			}
		}
		entries = append(entries, e)
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return cmp.Or(cmp.Compare(a.signs, b.signs), cmp.Compare(a.clause, b.clause))
	})

	taken := make([]bool, len(clauses))
	for len(entries) > 0 {
		n := 1
		for n < len(entries) && entries[n].key == entries[0].key {
			n++
		}
		group, first := entries[:n], clauses[entries[0].clause].lits
		entries = entries[n:]
		spend(n)
		needed := 1 << (len(first) - 1)
		if n < needed {
			continue
		}
		distinct, ids := 0, make([]working.Ref, 0, n)
		for k, e := range group {
			if k == 0 || e.signs != group[k-1].signs {
				distinct++
			}
			if sameVariables(clauses[e.clause].lits, first) {
				ids = append(ids, clauses[e.clause].id)
			}
		}
		if distinct < needed || len(ids) < n {
			continue
		}
		if xors == nil {
			xors = make([]Constraint, 0, 1+len(entries)/4)
		}
		for _, e := range group {
			taken[e.clause] = true
		}
		// A clause rules out the assignment that makes just its negated variables true.
		row := linear.Row{Terms: make([]linear.Term, len(first)), Const: int64(group[0].key&1 ^ 1), Modulus: 2}
		for k, l := range first {
			row.Terms[k] = linear.Term{Var: l.Var(), Coef: 1}
		}
		slices.Sort(ids)
		xors = append(xors, Constraint{Kind: XOR, Row: row, Clauses: ids})
	}
	slices.SortFunc(xors, func(a, b Constraint) int { return cmp.Compare(a.Clauses[0], b.Clauses[0]) })
	return xors, without(clauses, taken)
}

func sameVariables(a, b []proofout.Lit) bool {
	return slices.EqualFunc(a, b, func(k, l proofout.Lit) bool { return k.Var() == l.Var() })
}
