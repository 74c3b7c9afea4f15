package derivation

import (
	"math/bits"
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

const pageBits = 4096

type page [pageBits / 64]uint64

// bitset shares its pages with the sets that it was made from, so that a
// scan's state pays only for the clauses that are new in it.
type bitset struct {
	pages []*page
	owned []bool // while it is being built: the pages that are not shared
	count int
}

func (s *bitset) has(n int) bool {
	i := n / pageBits
	return n >= 0 && i < len(s.pages) && s.pages[i] != nil && s.pages[i][n%pageBits/64]>>(n%64)&1 == 1
}

// own returns page i for writing.
func (s *bitset) own(i int) *page {
	for len(s.pages) <= i {
		s.pages, s.owned = append(s.pages, nil), append(s.owned, false)
	}
	if !s.owned[i] {
		fresh := new(page)
		if s.pages[i] != nil {
			*fresh = *s.pages[i]
		}
		s.pages[i], s.owned[i] = fresh, true
	}
	return s.pages[i]
}

func (s *bitset) add(n int) {
	if !s.has(n) {
		s.own(n / pageBits)[n%pageBits/64] |= 1 << (n % 64)
		s.count++
	}
}

func (s *bitset) addAll(other *bitset) {
	if s.count < other.count {
		smaller := *s
		*s = bitset{slices.Clone(other.pages), make([]bool, len(other.pages)), other.count}
		other = &smaller
	}
	for i, from := range other.pages {
		if from == nil || i < len(s.pages) && s.pages[i] == from {
			continue
		}
		to := s.own(i)
		for k, word := range from {
			s.count += bits.OnesCount64(word &^ to[k])
			to[k] |= word
		}
	}
}

// ClauseSet is the set of clauses that have gone into some BDDs.
type ClauseSet struct{ stated, added bitset } // by ref

// Has tells whether the set holds a clause of the formula.
func (s *ClauseSet) Has(id cnf.ClauseID) bool { return s.stated.has(int(id)) }

// Len counts the formula's clauses in the set.
func (s *ClauseSet) Len() int { return s.stated.count }

// Holds is Has for any clause of the working formula.
func Holds(s *ClauseSet, ref working.Ref) bool {
	return s.stated.has(int(ref)) || s.added.has(int(ref))
}

// Union returns a new set.
func Union(a, b *ClauseSet) *ClauseSet {
	s := new(ClauseSet)
	s.addAll(a)
	s.addAll(b)
	return s
}

func (s *ClauseSet) addAll(other *ClauseSet) {
	s.stated.addAll(&other.stated)
	s.added.addAll(&other.added)
}

// Carried returns the clauses that have gone into d, and keeps the answer. So
// it costs what has been added since the question was last asked of an operand.
// With forget the operands lose their answers, which on a long chain would add up.
func Carried(d *Derivation, forget bool) *ClauseSet {
	if d.carried != nil {
		return d.carried
	}
	set := new(ClauseSet)
	Walk(d, func(d *Derivation) bool {
		if d.carried == nil {
			return true
		}
		if set.addAll(d.carried); forget {
			d.carried = nil
		}
		return false
	}, func(d *Derivation) {
		for _, id := range d.Clauses {
			set.stated.add(int(id))
		}
		if c := d.notes.Added; c != nil {
			set.added.add(int(c.Ref))
		}
	})
	d.carried = set
	return set
}

// Finished tells whether a set has all the needed clauses of v. For a defined
// variable it must also have those of its definition that are still at work.
func Finished(s *ClauseSet, f *working.Formula, v cnf.Var) bool {
	if f.IsDefined(v) {
		d := f.Definition(v)
		for ref := d.First; ref < d.End; ref++ {
			if f.Role(ref)&working.Working != 0 && !Holds(s, ref) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(f.Occurrences(v), func(ref working.Ref) bool { return !Holds(s, ref) })
}
