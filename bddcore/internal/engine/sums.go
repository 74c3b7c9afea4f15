package engine

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// sorters are the clauses of the constraints that were too large for BDDs. They are many, and only
// notice an excess. So the search takes the sums themselves, and these clauses justify what it learns from them.
type sorters struct {
	sums       []cdcl.Sum
	replaced   []bool // by ref: it is a helper's
	refs       []working.Ref
	propagator cdcl.Propagator
	places     []int // by ref: among the encoding's clauses
}

// findSorters takes none unless their helpers are in no other clause.
func (c *encoding) findSorters(spend halt.Meter) {
	f := &c.formula
	if c.nodes.Len() > 0 || !slices.ContainsFunc(f.Stated.Encoded(), func(e cnf.Encoded) bool { return e.Sorted }) {
		return
	}
	s, isHelper := sorters{replaced: make([]bool, f.End())}, make([]bool, len(c.numbers))
	found, _ := f.Encodings(c.refs, true, spend)
	for _, e := range found {
		if s.sums = append(s.sums, sumOf(e.Encoded, -1)); !e.AtLeast {
			s.sums = append(s.sums, sumOf(e.Encoded, 1))
		}
		s.refs = append(s.refs, e.Clauses...)
		for _, ref := range e.Clauses {
			if lits := f.Lits(ref); len(lits) > 0 && !working.HasVar(e.Terms, lits[0].Var()) {
				s.replaced[ref], isHelper[lits[0].Var()] = true, true
			}
		}
	}
	for _, ref := range c.refs {
		if !s.replaced[ref] && slices.ContainsFunc(f.Lits(ref), func(lit literal) bool { return isHelper[lit.Var()] }) {
			return
		}
	}
	if !slices.ContainsFunc(s.sums, func(sum cdcl.Sum) bool {
		return slices.ContainsFunc(sum.Terms, func(t cdcl.Weighted) bool { return isHelper[t.Lit.Var()] })
	}) {
		c.sorters = s
	}
}

// sumOf says that a constraint's terms, with this sign, are at most its constant.
func sumOf(e cnf.Encoded, sign int64) cdcl.Sum {
	sum := cdcl.Sum{Bound: sign * e.Const}
	for _, t := range e.Terms {
		coef := sign * t.Coef
		sum.Terms = append(sum.Terms, cdcl.Weighted{Lit: t.Var.Signed(coef > 0), Weight: max(coef, -coef)})
		sum.Bound -= min(coef, 0)
	}
	return sum
}

// withoutSorters is clauses with a unit in the place of each of a helper's, so that the search passes that over.
func (c *encoding) withoutSorters(yield func([]literal) bool) {
	for _, ref := range c.refs {
		lits := c.formula.Lits(ref)
		if c.sorters.replaced[ref] {
			lits = []literal{-lits[0].Var().Lit()}
		}
		if !yield(lits) {
			return
		}
	}
}

// hintsFromSorters justifies a clause that the search has from a sum.
func (c *encoding) hintsFromSorters(lits []literal) (hints []cnf.ClauseID) {
	s := &c.sorters
	if s.propagator.Len() == 0 {
		for _, ref := range s.refs {
			s.propagator.Add(c.formula.Lits(ref)...)
		}
		s.places = make([]int, c.formula.End())
		for i, ref := range c.refs {
			s.places[ref] = i
		}
	}
	c.m.Poll()
	places, _ := s.propagator.Derive(lits)
	if places == nil {
		panic("engine: a sum's clause does not follow from its encoding")
	}
	for _, place := range places {
		hints = append(hints, c.Given(s.places[s.refs[place]]))
	}
	return hints
}
