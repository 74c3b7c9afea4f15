package working

import (
	"slices"

	"bdds/proofout/cnf"
)

// occurrences lists each variable's needed clauses, in one flat slice.
type occurrences struct {
	stated  int     // the clauses that there were when it was made
	starts  []int32 // by variable
	clauses []Ref
}

// Occurrences lists the needed clauses that hold v, rising. The caller must not
// change the list. The first call after a change reads the whole formula.
func (f *Formula) Occurrences(v cnf.Var) []Ref {
	if f.occurs == nil || f.occurs.stated != f.Stated.Len() {
		f.occurs = f.index()
	}
	if v < 1 || int(v)+1 >= len(f.occurs.starts) {
		return nil
	}
	return f.occurs.clauses[f.occurs.starts[v]:f.occurs.starts[v+1]]
}

// Mentioning lists the needed clauses that hold any of vars, rising.
func (f *Formula) Mentioning(vars []cnf.Var) (refs []Ref) {
	for _, v := range vars {
		refs = append(refs, f.Occurrences(v)...)
	}
	slices.Sort(refs)
	return slices.Compact(refs)
}

func (f *Formula) index() *occurrences {
	refs := f.Clauses(Needed)
	var vars cnf.Var
	for _, ref := range refs {
		for _, lit := range f.Lits(ref) {
			vars = max(vars, lit.Var())
		}
	}
	// each visits every pair once, even if a clause repeats a variable.
	each := func(visit func(cnf.Var, Ref)) {
		latest := make([]Ref, vars+1)
		for _, ref := range slices.Backward(refs) {
			for _, lit := range f.Lits(ref) {
				if v := lit.Var(); latest[v] != ref {
					latest[v] = ref
					visit(v, ref)
				}
			}
		}
	}
	starts := make([]int32, vars+2)
	each(func(v cnf.Var, _ Ref) { starts[v]++ })
	for v := 1; v < len(starts); v++ {
		starts[v] += starts[v-1]
	}
	clauses := make([]Ref, starts[len(starts)-1])
	each(func(v cnf.Var, ref Ref) {
		starts[v]--
		clauses[starts[v]] = ref
	})
	return &occurrences{f.Stated.Len(), starts, clauses}
}
