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
	sums     []cdcl.Sum
	replaced []bool // by ref: it is a helper's
	isHelper []bool // by variable
	refs     []working.Ref

	// These are made when the proof is written.
	places  []int           // by ref: among the encoding's clauses
	waiting [][]working.Ref // by literal: the clauses that need it true before they can be unit
	facts   []working.Ref   // those that need none
	reasons []working.Ref   // by literal: the clause that has made it true, or assumed
}

const assumed working.Ref = -1

// findSorters takes none unless their helpers are in no other clause.
func (c *encoding) findSorters(spend halt.Meter) {
	f := &c.formula
	if c.nodes.Len() > 0 || !slices.ContainsFunc(f.Stated.Encoded(), func(e cnf.Encoded) bool { return e.Sorted }) {
		return
	}
	isHelper := make([]bool, len(c.numbers))
	s := sorters{replaced: make([]bool, f.End()), isHelper: isHelper}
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

// isHead tells the literal that a clause of the sorters can make true.
func (s *sorters) isHead(lit literal) bool { return lit > 0 && s.isHelper[lit] }

func (c *encoding) indexSorters() {
	s := &c.sorters
	s.places, s.waiting, s.reasons = make([]int, c.formula.End()), make([][]working.Ref, 2*len(s.isHelper)), make([]working.Ref, 2*len(s.isHelper))
	for i, ref := range c.refs {
		s.places[ref] = i
	}
	for _, ref := range s.refs {
		lits := c.formula.Lits(ref)
		if len(lits) == 1 && s.isHead(lits[0]) {
			s.facts = append(s.facts, ref)
		}
		for _, lit := range lits {
			if !s.isHead(lit) {
				s.waiting[working.LitOf(-lit)] = append(s.waiting[working.LitOf(-lit)], ref)
			}
		}
	}
}

// hintsFromSorters justifies a clause that the search has from a sum. It only makes helpers true, as for Horn
// clauses: full unit propagation would also make most of the others false, for nothing.
func (c *encoding) hintsFromSorters(clause []literal) (hints []cnf.ClauseID) {
	s := &c.sorters
	if c.m.Poll(); s.places == nil {
		c.indexSorters()
	}
	var trail []working.Lit
	assign := func(lit literal, reason working.Ref) {
		if l := working.LitOf(lit); s.reasons[l] == 0 {
			s.reasons[l], trail = reason, append(trail, l)
		}
	}
	defer func() {
		for _, l := range trail {
			s.reasons[l] = 0
		}
	}()
	var cite func(working.Ref)
	cite = func(ref working.Ref) {
		for _, lit := range c.formula.Lits(ref) {
			if l := working.LitOf(-lit); s.reasons[l] > 0 {
				reason := s.reasons[l]
				s.reasons[l] = assumed
				cite(reason)
			}
		}
		hints = append(hints, c.Given(s.places[ref]))
	}
	for _, lit := range clause {
		assign(-lit, assumed)
	}
	for _, ref := range s.facts {
		assign(c.formula.Lits(ref)[0], ref)
	}
	isOpen := func(lit literal) bool { return !s.isHead(lit) && s.reasons[working.LitOf(-lit)] == 0 }
	for i := 0; i < len(trail); i++ {
		for _, ref := range s.waiting[trail[i]] {
			switch lits := c.formula.Lits(ref); {
			case slices.ContainsFunc(lits, isOpen):
			case slices.ContainsFunc(lits, s.isHead):
				assign(lits[slices.IndexFunc(lits, s.isHead)], ref)
			default:
				cite(ref)
				return hints
			}
		}
	}
	panic("engine: a sum's clause does not follow from its encoding")
}
