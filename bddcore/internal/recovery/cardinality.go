package recovery

import (
	"math/bits"
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/proofout"
)

// If every w literals of a set S are a clause, fewer than w of S are false, so at
// least |S| - w + 1 are true. That is the direct encoding of a cardinality
// constraint. A set is grown from one of its clauses, a literal at a time.

// A bound says that at least so many of its literals, which are sorted, are true.
type bound struct {
	group
	least int
}

// subsets indexes the clauses that may be in such an encoding. A face is a clause less one literal.
type subsets struct {
	clauses []clause
	byHash  map[uint64]int32
	faces   map[uint64][]proofout.Lit // the literals that make each a clause
	chosen  []proofout.Lit
	found   []int32
	work    int // what failed attempts may still spend
	spend   func(work int)
}

func hashOf(lits []proofout.Lit) (h uint64) {
	for _, l := range lits {
		h += mix(index(l))
	}
	return h
}

// appendCardinality finds the constraints whose clauses have three literals or
// more, and returns the other clauses.
func appendCardinality(found []Constraint, clauses []clause, spend func(work int)) (_ []Constraint, rest []clause) {
	s, seeds := newSubsets(clauses, spend)
	taken := make([]bool, len(clauses))
	var bounds []bound
	for _, seed := range seeds {
		if taken[seed] {
			continue
		}
		if lits := s.grow(seed); len(s.found) > 1 {
			b := bound{group{lits: lits}, len(lits) - len(clauses[seed].lits) + 1}
			for _, i := range s.found {
				taken[i], b.clauses = true, append(b.clauses, clauses[i].id)
			}
			bounds = append(bounds, b)
		}
	}
	return appendBounds(found, bounds), without(clauses, taken)
}

// newSubsets also lists the clauses that it has indexed: those each of whose faces
// is in another clause too. A table of counts sorts out nearly all the rest.
func newSubsets(clauses []clause, spend func(work int)) (s *subsets, indexed []int32) {
	size := 0
	for _, c := range clauses {
		size += len(c.lits)
	}
	counts := make([]uint8, 2<<bits.Len(uint(size)))
	count := func(h uint64, l proofout.Lit) *uint8 { return &counts[(h-mix(index(l)))&uint64(len(counts)-1)] }
	for _, c := range clauses {
		h := hashOf(c.lits)
		for _, l := range c.lits {
			*count(h, l) = min(*count(h, l)+1, 2)
		}
		spend(len(c.lits))
	}
	s = &subsets{clauses: clauses, byHash: map[uint64]int32{}, faces: map[uint64][]proofout.Lit{}, work: 1<<22 + 16*size, spend: spend}
	for i, c := range clauses {
		h := hashOf(c.lits)
		if len(c.lits) < 3 || slices.ContainsFunc(c.lits, func(l proofout.Lit) bool { return *count(h, l) < 2 }) {
			continue
		}
		if _, repeated := s.byHash[h]; repeated {
			continue
		}
		s.byHash[h], indexed = int32(i), append(indexed, int32(i))
		for _, l := range c.lits {
			s.faces[h-mix(index(l))] = append(s.faces[h-mix(index(l))], l)
		}
		spend(8 * len(c.lits))
	}
	return s, indexed
}

// grow returns a set that cannot be extended, and leaves its clauses in s.found.
func (s *subsets) grow(seed int32) []proofout.Lit {
	first := s.clauses[seed].lits
	set := slices.Clone(first)
	s.found = append(s.found[:0], seed)
	for _, l := range s.faces[hashOf(first[1:])] {
		if s.work < 0 || slices.Contains(set, l) || slices.Contains(set, -l) {
			continue
		}
		before := len(s.found)
		if s.chosen = append(s.chosen[:0], l); s.allAreClauses(set, len(first)-1) {
			set = append(set, l)
		} else {
			s.work -= 1 + len(s.found) - before
			s.found = s.found[:before]
		}
	}
	slices.SortFunc(set, byVariable)
	return set
}

// allAreClauses tells whether the chosen literals are a clause with any n more from the set.
func (s *subsets) allAreClauses(set []proofout.Lit, n int) bool {
	if n == 0 {
		s.spend(len(s.chosen))
		i, ok := s.byHash[hashOf(s.chosen)]
		s.found = append(s.found, i)
		return ok && len(s.clauses[i].lits) == len(s.chosen) &&
			!slices.ContainsFunc(s.clauses[i].lits, func(l proofout.Lit) bool { return !slices.Contains(s.chosen, l) })
	}
	for i := 0; i+n <= len(set); i++ {
		s.chosen = append(s.chosen, set[i])
		if !s.allAreClauses(set[i+1:], n-1) {
			return false
		}
		s.chosen = s.chosen[:len(s.chosen)-1]
	}
	return true
}

// appendBounds makes one equation of two bounds that meet from opposite sides.
func appendBounds(found []Constraint, bounds []bound) []Constraint {
	byHash := make(map[uint64]int, len(bounds))
	for i, b := range bounds {
		byHash[hashOf(b.lits)+mix(-b.least)] = i
	}
	paired := make([]bool, len(bounds))
	for i, b := range bounds {
		if paired[i] {
			continue
		}
		negated := slice.Map(b.lits, func(l proofout.Lit) proofout.Lit { return -l })
		c := Constraint{Kind: AtLeastK, Row: sumRow(b.lits, 1, b.least), Clauses: b.clauses}
		if j, ok := byHash[hashOf(negated)+mix(b.least-len(b.lits))]; ok && j > i && !paired[j] &&
			slices.Equal(bounds[j].lits, negated) && bounds[j].least == len(b.lits)-b.least {
			c.Kind, c.Row.AtLeast, c.Clauses, paired[j] = ExactlyK, false, append(c.Clauses, bounds[j].clauses...), true
		}
		found = append(found, c)
	}
	return found
}
