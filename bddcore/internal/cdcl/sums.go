package cdcl

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// The search can keep weighted sums within bounds by itself, in the place of their encodings. Whenever one
// forces a literal, it learns a clause that says why (Ohrimenko, Stuckey and Codish, 2009).
// The step of such a clause has no hints: the caller's Proof must find them.

// A Sum says that the weights of its true literals add up to at most Bound. They are positive, and the variables distinct.
type Sum struct {
	Terms []Weighted
	Bound int64
}

// Weighted is a term of a Sum.
type Weighted struct {
	Lit    cnf.Lit
	Weight int64
}

// sums holds them with their heaviest terms first.
type sums struct {
	list    []Sum
	holders [][]int32 // by literal
	due     []bool    // by sum
}

func (s *Solver) loadSums() {
	for i, sum := range s.options.Sums {
		sum.Terms = slices.Clone(sum.Terms)
		slices.SortStableFunc(sum.Terms, func(a, b Weighted) int { return cmp.Compare(b.Weight, a.Weight) })
		s.sums.list, s.sums.due = append(s.sums.list, sum), append(s.sums.due, false)
		for _, t := range sum.Terms {
			l := working.LitOf(t.Lit)
			s.sums.holders = slice.Grown(s.sums.holders, int(l)+1)
			s.sums.holders[l], s.db.Frozen[l.Var()] = append(s.sums.holders[l], int32(i)), true
		}
	}
}

// Tighten lowers the bound of one of the sums.
func (s *Solver) Tighten(sum int, bound int64) {
	s.load()
	s.backtrack(0)
	s.sums.list[sum].Bound = bound
}

// enforce looks at the sums that the present level has added to, and reports whether the trail has changed.
func (s *Solver) enforce() bool {
	t, due := &s.trail, []int32(nil)
	if s.sums.list == nil {
		return false
	} else if t.level() == 0 {
		for i := range s.sums.list {
			due = append(due, int32(i))
		}
	} else {
		for _, l := range t.above(t.level() - 1) {
			for k := 0; int(l) < len(s.sums.holders) && k < len(s.sums.holders[l]); k++ {
				if i := s.sums.holders[l][k]; !s.sums.due[i] {
					due, s.sums.due[i] = append(due, i), true
				}
			}
		}
	}
	for _, i := range due {
		s.sums.due[i] = false
	}
	return slices.ContainsFunc(due, func(i int32) bool { return s.enforceSum(s.sums.list[i]) })
}

func (s *Solver) enforceSum(sum Sum) (changed bool) {
	t, slack := &s.trail, sum.Bound
	var chosen []Weighted
	for _, term := range sum.Terms {
		if t.isTrue(working.LitOf(term.Lit)) {
			chosen, slack = append(chosen, term), slack-term.Weight
		}
	}
	s.sideWork += int64(len(sum.Terms) / 4)
	// because completes a clause with the fewest of the true literals that exceed what is left.
	because := func(left int64, clause ...lit) []lit {
		for i := 0; left >= 0; i++ {
			clause, left = append(clause, working.LitOf(chosen[i].Lit).Not()), left-chosen[i].Weight
		}
		s.sideWork += int64(len(clause))
		return clause
	}
	if slack < 0 {
		clause := because(sum.Bound)
		slices.SortFunc(clause, t.latestFirst)
		s.adopt(clause)
		return true
	}
	level := t.level()
	for _, term := range sum.Terms {
		if term.Weight <= slack || t.level() < level {
			break
		}
		if l := working.LitOf(term.Lit); !t.assigned(l) {
			clause := because(sum.Bound-term.Weight, l.Not())
			slices.SortFunc(clause[1:], t.latestFirst)
			s.adopt(clause)
			changed = true
		}
	}
	return changed
}

// adopt learns a clause whose literals, but perhaps the first, are false, the latest first.
func (s *Solver) adopt(clause []lit) {
	t, n := &s.trail, s.db.Trace.Add(clause, nil)
	info := learned | working.GlueInfo(len(clause))
	switch {
	case len(clause) == 0:
		s.store(n, 0, nil)
	case !t.assigned(clause[0]) || t.of(clause[0]).level > 0 && (len(clause) == 1 || t.of(clause[0]).level > t.of(clause[1]).level):
		s.assert(n, info, clause)
	case t.of(clause[0]).level == 0:
		s.refute(s.db.Add(n, info, clause))
	default:
		s.backtrack(int(t.of(clause[0]).level))
		c := s.db.Add(n, info, clause)
		s.watches.add(c, clause)
		s.learn(c)
	}
}
