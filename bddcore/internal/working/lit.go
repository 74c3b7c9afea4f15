package working

import (
	"slices"

	"bdds/proofout/cnf"
)

// A Lit is a literal as a [Database] has it: twice its variable, plus 1 if it is negative.
type Lit uint32

// LitOf undoes Dimacs.
func LitOf(l cnf.Lit) Lit {
	if l < 0 {
		return Lit(1 - 2*l)
	}
	return Lit(2 * l)
}

// AppendLits is LitOf for a clause.
func AppendLits(to []Lit, lits []cnf.Lit) []Lit {
	for _, l := range lits {
		to = append(to, LitOf(l))
	}
	return to
}

// Positive returns a variable's literal.
func Positive(v int) Lit { return Lit(2 * v) }

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// Var returns the variable, as an index.
func (l Lit) Var() int { return int(l >> 1) }

// Sign is 1, or -1 for a negation.
func (l Lit) Sign() int8 { return 1 - 2*int8(l&1) }

// Dimacs returns the literal as the rest of bdds writes it.
func (l Lit) Dimacs() cnf.Lit { return cnf.Var(l >> 1).Signed(l&1 == 0) }

// Distinct returns the literals without repeats, in their order, and whether
// they are a tautology. It returns lits itself if no variable is repeated.
func Distinct(lits []cnf.Lit) (distinct []cnf.Lit, tautology bool) {
	var few [8]cnf.Var
	vars := few[:0]
	for _, l := range lits {
		vars = append(vars, l.Var())
	}
	if slices.Sort(vars); len(slices.Compact(vars)) == len(lits) {
		return lits, false
	}
	seen := make(map[cnf.Lit]bool, len(lits))
	for _, l := range lits {
		if seen[-l] {
			return nil, true
		}
		if !seen[l] {
			seen[l] = true
			distinct = append(distinct, l)
		}
	}
	return distinct, false
}
