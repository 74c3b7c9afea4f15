package formats

import (
	"fmt"
	"slices"

	"bdds/proofout/cnf"
)

// settle decides where the clauses end, and compares them with the header.
func (r *dimacsReader) settle() error {
	sawZero, unended := len(r.ends)+len(r.statements) > 0, len(r.lits) > r.start
	if unended {
		r.add(0)
	}
	if err := r.settlePrefix(); err != nil {
		return err
	}
	if r.headerLine == 0 {
		return r.settleWithoutHeader(sawZero)
	}
	others := len(r.statements) // which the header counts too
	r.declaredClauses -= others
	// Empty clauses at the end count only as far as the header asks for them.
	counted, f := len(r.ends), r.formula()
	for counted > 0 && len(f.Clause(cnf.ClauseID(counted))) == 0 {
		counted--
	}
	spare := len(r.ends) - counted
	declared := func(clauses int) bool { return clauses <= r.declaredClauses && r.declaredClauses <= clauses+spare }
	byLines := len(r.breaks) > 0 && !r.sharedLine && declared(counted+len(r.breaks))
	switch {
	case declared(counted) && byLines:
		r.warnOfAmbiguities(false) // the header fits both readings
	case declared(counted):
	case byLines:
		r.warn(r.breakLine, "this line lacks its 0; each line is read as one clause, which gives the %d of the header", r.declaredClauses+others)
		r.ends = append(r.ends, r.breaks...)
		slices.Sort(r.ends)
		counted += len(r.breaks)
	case !sawZero && len(r.breaks) > 0:
		return r.in.ErrorAt(r.breakLine, fmt.Sprintf("no clause ends in 0, and one clause a line gives %d, not the %d of the header: "+
			"add the zeros or mend the header", counted+len(r.breaks), r.declaredClauses))
	}
	if kept := max(counted, r.declaredClauses); kept < len(r.ends) {
		r.ends = r.ends[:kept]
		r.warn(r.lastLine, "a lone 0 at the end is passed over, since the header does not count it; "+
			"as the empty clause it would make the formula unsatisfiable")
	}
	if len(r.ends) != r.declaredClauses {
		r.warn(r.headerLine, "the header declares %d clauses, but the file has %d", r.declaredClauses+others, len(r.ends)+others)
		r.warnOfAmbiguities(unended)
	}
	if r.beyondLine > 0 {
		r.warn(r.beyondLine, "the header declares %d variables, but the clauses go up to %d", r.declaredVars, r.vars)
	}
	r.vars = max(r.vars, r.declaredVars)
	return nil
}

// settleWithoutHeader asks for more evidence, since any file of numbers gets this far.
func (r *dimacsReader) settleWithoutHeader(sawZero bool) error {
	switch {
	case r.in.Line() == 0:
		return r.in.ErrorAt(1, "the file is empty")
	case r.numbersLine == 0:
		return r.in.ErrorAt(r.in.Line(), "the file holds no formula: it has no `p cnf` header and no clause")
	case !sawZero:
		return r.in.ErrorAt(r.numbersLine, "there is no `p cnf` header, and no clause ends in 0")
	case r.in.Mismatch() != "":
		return r.in.ErrorAt(r.numbersLine, "there is no `p cnf` header")
	}
	r.warn(r.numbersLine, "there is no `p cnf` header; read as %d variables and %d clauses", r.vars, len(r.ends)+len(r.statements))
	r.warnOfAmbiguities(false)
	return nil
}

// warnOfAmbiguities points to what is legal, but that no count confirms.
func (r *dimacsReader) warnOfAmbiguities(unended bool) {
	if r.breakLine > 0 {
		r.warn(r.breakLine, "this line does not end in 0, so its clause goes on in the next")
	}
	if f := r.formula(); r.emptyLine > 0 && f.HasEmptyClause() {
		r.warn(r.emptyLine, "a lone 0 is read as the empty clause, which makes the formula unsatisfiable")
	}
	if unended && len(r.ends) < r.declaredClauses {
		r.warn(r.lastLine, "the last clause lacks its 0: the file may be cut off")
	}
}
