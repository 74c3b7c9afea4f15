// Package cnf has the types that all of bdds shares: variables, literals, clause
// ids, and a formula in conjunctive normal form with its quantifier prefix.
// It knows nothing of files or proofs.
package cnf

import "slices"

// Var is a variable's DIMACS number, from 1.
type Var int64

// Lit is a literal as DIMACS writes it: a variable's number, or its negation.
type Lit int64

// ClauseID numbers the formula's clauses from 1, and the proof's after them.
// Among a step's hints, a negated id names a resolution candidate.
type ClauseID int64

// Lit returns the positive literal of v.
func (v Var) Lit() Lit { return Lit(v) }

// Signed returns the literal of v with this sign.
func (v Var) Signed(positive bool) Lit {
	if positive {
		return Lit(v)
	}
	return -Lit(v)
}

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(max(l, -l)) }

// Formula is an append-only list of clauses, kept as they were written:
// repeated literals and tautologies stay. The zero value is empty, and a copy
// of the struct is a snapshot.
type Formula struct {
	vars int
	lits []Lit
	ends []int // clause k ends before lits[ends[k-1]]

	prefix  []Block
	encoded []Encoded
}

// Flat returns the formula over vars variables whose clause k ends before
// lits[ends[k-1]]. It keeps both slices, so a reader need not copy a large formula.
func Flat(vars int, lits []Lit, ends []int) Formula {
	return Formula{vars: vars, lits: lits, ends: ends}
}

// NumVars returns the number of variables, used in a clause or not.
func (f *Formula) NumVars() int { return f.vars }

// AddVars declares n more variables.
func (f *Formula) AddVars(n int) { f.vars += n }

// Len returns the number of clauses.
func (f *Formula) Len() int { return len(f.ends) }

// Clause returns the literals of clause id, which the caller must not change.
func (f *Formula) Clause(id ClauseID) []Lit {
	start, end := 0, f.ends[id-1]
	if id > 1 {
		start = f.ends[id-2]
	}
	return f.lits[start:end:end]
}

// EachClause visits the clauses as the checkers take them. The literals hold during the call.
func (f *Formula) EachClause(visit func(id int64, lits []int64)) {
	var lits []int64
	for id := range int64(f.Len()) {
		lits = appendNumbers(lits[:0], f.Clause(ClauseID(id+1)))
		visit(id+1, lits)
	}
}

func appendNumbers[T Lit | Var](numbers []int64, items []T) []int64 {
	for _, item := range items {
		numbers = append(numbers, int64(item))
	}
	return numbers
}

// Add appends a copy of the clause, and declares the variables that it needs.
func (f *Formula) Add(clause []Lit) ClauseID {
	for _, l := range clause {
		f.vars = max(f.vars, int(l.Var()))
	}
	f.lits = append(f.lits, clause...)
	f.ends = append(f.ends, len(f.lits))
	return ClauseID(len(f.ends))
}

// WithoutTautologies returns the formula less the clauses that hold a literal and its negation.
func (f *Formula) WithoutTautologies() Formula {
	kept := Formula{vars: f.vars, prefix: f.prefix}
	for id := range ClauseID(f.Len()) {
		if clause := f.Clause(id + 1); !IsTautology(clause) {
			kept.Add(clause)
		}
	}
	return kept
}

// IsTautology reports whether a clause holds a literal and its negation.
func IsTautology[L ~int64](clause []L) bool {
	sorted := slices.Sorted(slices.Values(clause))
	return slices.ContainsFunc(clause, func(l L) bool {
		_, clash := slices.BinarySearch(sorted, -l)
		return clash
	})
}

// Clip makes the next Add copy the clauses first. Call it on an older snapshot
// before adding to it, so that younger snapshots stay as they are.
func (f *Formula) Clip() {
	f.lits, f.ends, f.encoded = slices.Clip(f.lits), slices.Clip(f.ends), slices.Clip(f.encoded)
}

// HasEmptyClause reports whether some clause has no literal.
func (f *Formula) HasEmptyClause() bool {
	for i := range f.Len() {
		if len(f.Clause(ClauseID(i+1))) == 0 {
			return true
		}
	}
	return false
}
