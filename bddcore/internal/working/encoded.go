package working

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/proofout/cnf"
)

// An Encoding is a constraint that the encoder has announced, with all the clauses that it follows from.
type Encoding struct {
	cnf.Encoded
	Clauses []Ref
}

// HasVar tells a variable of a constraint, whose terms rise, from a helper.
func HasVar(terms []cnf.Term, v cnf.Var) bool {
	_, found := slices.BinarySearchFunc(terms, v, func(t cnf.Term, v cnf.Var) int { return cmp.Compare(t.Var, v) })
	return found
}

// Encodings returns the announced constraints that follow from some of these clauses, and the clauses that serve none.
// It takes those that are Sorted, or else the others.
func (f *Formula) Encodings(refs []Ref, sorted bool, spend halt.Meter) (found []Encoding, rest []Ref) {
	if len(f.Stated.Encoded()) == 0 {
		return nil, refs
	}
	given, units := make([]bool, f.End()), map[cnf.Lit]Ref{}
	for _, ref := range refs {
		if given[ref] = true; len(f.Lits(ref)) == 1 {
			units[f.Lits(ref)[0]] = ref
		}
	}
	head := func(ref Ref) cnf.Var {
		if lits := f.Lits(ref); len(lits) > 1 {
			return lits[0].Var()
		}
		return 0
	}
	definitions := make([]Ref, f.Stated.NumVars()+1)
	for ref := Ref(f.Stated.Len()); ref > 0; ref-- {
		definitions[head(ref)] = ref
	}
	taken, reached := make([]bool, f.End()), make([]int, len(definitions))
	for k, e := range f.Stated.Encoded() {
		if e.Sorted != sorted {
			continue
		}
		clauses := []Ref{units[e.Guard]}
		if e.Guard == 0 {
			clauses = clauses[:0]
			for id := e.First; id <= e.Last; id++ {
				clauses = append(clauses, Ref(id))
			}
		}
		i := 0
		for ; i < len(clauses) && given[clauses[i]]; i++ {
			spend(8)
			for _, lit := range f.Lits(clauses[i]) {
				v := lit.Var()
				if reached[v] == k+1 || HasVar(e.Terms, v) {
					continue
				}
				reached[v] = k + 1
				for ref := definitions[v]; ref != 0 && ref <= Ref(e.Last) && head(ref) == v; ref++ {
					clauses = append(clauses, ref)
				}
			}
		}
		if i == len(clauses) {
			for _, ref := range clauses {
				taken[ref] = true
			}
			slices.Sort(clauses)
			found = append(found, Encoding{e, clauses})
		}
	}
	return found, slices.DeleteFunc(slices.Clone(refs), func(ref Ref) bool { return taken[ref] })
}
