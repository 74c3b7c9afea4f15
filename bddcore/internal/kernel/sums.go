package kernel

import (
	"cmp"
	"slices"
)

// A Term is a coefficient, not 0, times the variable of a level.
//
// In the BDD of a linear constraint, a node stands for what the terms from its
// level on still have to add up to: the rest. The functions here take terms of
// different levels, and sort them.
type Term struct {
	Level Level
	Coef  int64
}

// small bounds the coefficients and moduli for which a node is made for every
// rest in a range. Larger ones leave gaps, so only the rests that occur are visited.
const small = 16

// sum is a list of terms, with what those from each one on can add up to.
type sum struct {
	*Table
	terms       []Term
	least, most []int64
	calls       int
}

func sortTerms(terms []Term) {
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Level, b.Level) })
}

func (t *Table) newSum(terms []Term) *sum {
	sortTerms(terms)
	s := &sum{Table: t, terms: terms, least: make([]int64, len(terms)+1), most: make([]int64, len(terms)+1)}
	for i, term := range slices.Backward(terms) {
		s.least[i], s.most[i] = s.least[i+1]+min(term.Coef, 0), s.most[i+1]+max(term.Coef, 0)
	}
	return s
}

func (s *sum) make(i int, high, low Node) Node {
	if s.calls++; s.calls%pollInterval == 0 {
		s.Poll()
	}
	return s.Make(s.terms[i].Level, high, low)
}

// SumModulo returns the BDD of Σ terms = total modulo m, all numbers in 0..m-1.
func (t *Table) SumModulo(terms []Term, total, m int64) Node {
	if m > small {
		return t.newSum(terms).equation(total, m)
	}
	sortTerms(terms)
	s := sum{Table: t, terms: terms}
	below := [small]Node{True} // by rest
	for i, term := range slices.Backward(terms) {
		var here [small]Node
		for rest := range m {
			high := rest - term.Coef
			if high < 0 {
				high += m
			}
			if i > 0 || rest == total {
				here[rest] = s.make(i, below[high], below[rest])
			}
		}
		below = here
	}
	return below[total]
}

// SumEquals returns the BDD of Σ terms = total.
func (t *Table) SumEquals(terms []Term, total int64) Node {
	s := t.newSum(terms)
	if s.isSmall() {
		return s.byLevels(total, False)
	}
	return s.equation(total, 0)
}

// SumAtLeast returns the BDD of Σ terms ≥ total.
func (t *Table) SumAtLeast(terms []Term, total int64) Node {
	s := t.newSum(terms)
	if s.isSmall() {
		return s.byLevels(total, True)
	}
	return s.inequality(0, total, make([]intervals, len(terms))).node
}

func (s *sum) isSmall() bool {
	return !slices.ContainsFunc(s.terms, func(t Term) bool { return max(t.Coef, -t.Coef) > small })
}

// byLevels builds from the bottom up. A rest that is exceeded anyway gives the leaf exceeded.
func (s *sum) byLevels(total int64, exceeded Node) Node {
	below, here := []Node{True}, []Node(nil) // by rest, from first on
	var first int64
	at := func(i int, rest int64) Node {
		switch {
		case rest < s.least[i]:
			return exceeded
		case rest > s.most[i]:
			return False
		}
		return below[rest-first]
	}
	for i, term := range slices.Backward(s.terms) {
		from := max(s.least[i], total-(s.most[0]-s.most[i]))
		to := min(s.most[i], total-(s.least[0]-s.least[i]))
		for rest := from; rest <= to; rest++ {
			here = append(here, s.make(i, at(i+1, rest-term.Coef), at(i+1, rest)))
		}
		below, here, first = here, below[:0], from
	}
	return at(0, total)
}

// equation builds from the top down, modulo m unless that is 0.
func (s *sum) equation(total, m int64) Node {
	divisor := make([]int64, len(s.terms)+1) // of m and the terms from each one on
	divisor[len(s.terms)] = m
	for i, term := range slices.Backward(s.terms) {
		a, b := max(term.Coef, -term.Coef), divisor[i+1]
		for b != 0 {
			a, b = b, a%b
		}
		divisor[i] = a
	}
	known := map[[2]int64]Node{}
	var build func(i int, rest int64) Node
	build = func(i int, rest int64) Node {
		if m != 0 && rest < 0 {
			rest += m
		}
		switch {
		case i == len(s.terms) && rest == 0:
			return True
		case i == len(s.terms), rest%divisor[i] != 0, m == 0 && (rest < s.least[i] || rest > s.most[i]):
			return False
		}
		key := [2]int64{int64(i), rest}
		u, ok := known[key]
		if !ok {
			u = s.make(i, build(i+1, rest-s.terms[i].Coef), build(i+1, rest))
			known[key] = u
		}
		return u
	}
	return build(0, total)
}

// An interval holds all the rests that give one node.
type interval struct {
	from, to int64
	node     Node
}

// intervals are those of one level, in rising order. They stand in blocks, so that an insertion moves few.
type intervals [][]interval

const maxBlock = 256

// search finds the place of the first interval that ends at rest or later, or the end of the last block.
func (s intervals) search(rest int64) (block, k int) {
	if len(s) == 0 {
		return 0, 0
	}
	block, _ = slices.BinarySearchFunc(s[:len(s)-1], rest, func(b []interval, rest int64) int { return cmp.Compare(b[len(b)-1].to, rest) })
	k, _ = slices.BinarySearchFunc(s[block], rest, func(v interval, rest int64) int { return cmp.Compare(v.to, rest) })
	return block, k
}

func (s *intervals) insert(block, k int, v interval) {
	if len(*s) == 0 {
		*s = intervals{nil}
	}
	b := slices.Insert((*s)[block], k, v)
	if len(b) == maxBlock {
		*s, b = slices.Insert(*s, block+1, slices.Clone(b[maxBlock/2:])), b[:maxBlock/2]
	}
	(*s)[block] = b
}

// unbounded lies beyond every rest, and can still be added to.
const unbounded = 1 << 62

// inequality builds from the top down. It remembers intervals, by level and in
// rising order, so that its work follows the BDD's size and not the numbers'.
func (s *sum) inequality(i int, rest int64, known []intervals) interval {
	switch {
	case rest <= s.least[i]:
		return interval{-unbounded, s.least[i], True}
	case rest > s.most[i]:
		return interval{s.most[i] + 1, unbounded, False}
	}
	block, k := known[i].search(rest)
	if block < len(known[i]) && k < len(known[i][block]) && known[i][block][k].from <= rest {
		return known[i][block][k]
	}
	coef := s.terms[i].Coef
	high, low := s.inequality(i+1, rest-coef, known), s.inequality(i+1, rest, known)
	both := interval{max(high.from+coef, low.from), min(high.to+coef, low.to), s.make(i, high.node, low.node)}
	known[i].insert(block, k, both)
	return both
}
