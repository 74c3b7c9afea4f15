package working

import "slices"

// An Extension is the stack that extends models (Järvisalo, Heule and Biere, IJCAR 2012).
// It has the clauses that were taken out although the others do not imply them,
// each with a witness: a literal of it that may be made true if the clause is false.
// The zero value is empty, and a copy is a snapshot.
type Extension struct {
	// Each clause is its witness, its other literals, a tag that tells which clause it is, and its length.
	words []Lit
}

// Empty tells whether no clause was taken out.
func (x Extension) Empty() bool { return len(x.words) == 0 }

// push needs the witness first.
func (x *Extension) push(lits []Lit, tag uint32) {
	x.words = append(append(x.words, lits...), Lit(tag), Lit(len(lits)))
}

// latestFirst yields each clause with its tag.
func (x Extension) latestFirst(yield func(lits []Lit, tag *Lit) bool) {
	for end := len(x.words); end > 0; {
		start := end - 2 - int(x.words[end-1])
		if !yield(x.words[start:end-2], &x.words[end-2]) {
			return
		}
		end = start
	}
}

// Extend turns a model of the clauses that are left, by variable, into one of all.
func (x Extension) Extend(values []bool) {
	for lits := range x.latestFirst {
		if !slices.ContainsFunc(lits, func(l Lit) bool { return values[l.Var()] == (l.Sign() > 0) }) {
			values[lits[0].Var()] = lits[0].Sign() > 0
		}
	}
}
