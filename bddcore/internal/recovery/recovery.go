// Package recovery finds the linear constraints that a set of clauses
// encodes: XOR, exactly-one, at-most-one, at-least-one, exactly-k and at-least-k.
//
// It goes by structure alone, never by numbering, signs or the order of clauses,
// and takes time near the size of the clauses.
//
// Invariants: each constraint follows from the clauses listed with it, and each
// clause that is neither empty nor a tautology is listed with some constraint.
package recovery

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
)

// A Kind is a family of constraints.
type Kind uint8

// The kinds. A unit clause counts as exactly-one, a binary one as at-most-one.
const (
	XOR Kind = iota
	ExactlyOne
	AtMostOne
	AtLeastOne
	ExactlyK
	AtLeastK // also at most k, of the negations
	Kinds    // their number
)

// A Constraint is a row, and the clauses that imply it.
type Constraint struct {
	Kind    Kind
	Row     linear.Row
	Clauses []working.Ref
}

// A clause has its literals by rising variable, none of them twice.
type clause struct {
	id   working.Ref
	lits []proofout.Lit
}

// Find returns the constraints among the clauses with these ids. It tells spend
// of its work, counted in literals; spend may panic to stop it.
func Find(ids []working.Ref, literals func(working.Ref) []proofout.Lit, spend func(work int)) []Constraint {
	pairs, size := 0, 0
	for _, id := range ids {
		n := len(literals(id))
		if size += n; n == 2 {
			pairs++
		}
	}
	binary, others := make([]clause, 0, pairs), make([]clause, 0, len(ids)-pairs)
	store := make([]proofout.Lit, 0, size)
	vars := 1
	for _, id := range ids {
		start := len(store)
		store = append(store, literals(id)...)
		lits, useful := normalize(store[start:len(store):len(store)])
		if spend(len(lits)); !useful {
			continue
		}
		vars = max(vars, int(lits[len(lits)-1].Var())+1)
		if len(lits) == 2 {
			binary = append(binary, clause{id, lits})
		} else {
			others = append(others, clause{id, lits})
		}
	}
	found, others := findXORs(others, spend)
	found, others = appendCardinality(found, others, spend)
	return appendCounting(found, newGraph(binary, vars, spend), others)
}

// without removes the clauses that are taken, in place.
func without(clauses []clause, taken []bool) []clause {
	rest := clauses[:0]
	for i, c := range clauses {
		if !taken[i] {
			rest = append(rest, c)
		}
	}
	return rest
}

// normalize sorts a clause in place, and reports whether it is neither empty
// nor a tautology.
func normalize(lits []proofout.Lit) (sorted []proofout.Lit, useful bool) {
	slices.SortFunc(lits, byVariable)
	lits = slices.Compact(lits)
	for i := 1; i < len(lits); i++ {
		if lits[i] == -lits[i-1] {
			return nil, false
		}
	}
	return lits, len(lits) > 0
}

func byVariable(a, b proofout.Lit) int { return cmp.Compare(index(a), index(b)) }

// index numbers the literals from 0, the two of a variable side by side.
func index(l proofout.Lit) int { return int(working.LitOf(l)) }

// mix scatters a number. Sums of such serve as hashes of sets.
func mix(n int) uint64 {
	h := uint64(n) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>32
}

// countingRow says of the literals what a constraint of this kind does.
func countingRow(kind Kind, lits []proofout.Lit) linear.Row {
	if kind == AtMostOne {
		return sumRow(lits, -1, -1)
	}
	row := sumRow(lits, 1, 1)
	row.AtLeast = kind != ExactlyOne
	return row
}

// sumRow says that sign times the number of true literals is at least least.
func sumRow(lits []proofout.Lit, sign int64, least int) linear.Row {
	row := linear.Row{Terms: make([]linear.Term, len(lits)), Const: int64(least), AtLeast: true}
	for i, l := range lits {
		row.Terms[i] = linear.Term{Var: l.Var(), Coef: sign}
		if l < 0 { // ¬x counts as 1 - x
			row.Terms[i].Coef = -sign
			row.Const -= sign
		}
	}
	return row.Normalize()
}
