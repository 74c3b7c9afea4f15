package simplify

import "slices"

// occurrences lists each literal's clauses of two literals or more, and what has changed in them.
type occurrences struct {
	occurs  [][]occurrence // by literal, garbage included
	indexed place          // the clauses before it are listed
	fresh   []place        // clauses that may subsume others

	touched []int    // the variables whose clauses have changed, in order and perhaps again
	changes []uint32 // by variable: the length of touched when it last came in
	seen    uint32   // the most of touched that any reader has seen
}

type occurrence struct {
	clause place
	// signature has a bit for each of the clause's variables, which rules out most tests for subsumption.
	signature uint32
}

// A learned clause of higher glue is not worth listing.
const maxGlue = 2

func (s *simplifier) isListed(c place) bool {
	return s.Size(c) > 1 && (!s.Has(c, learned) || s.Glue(c) <= maxGlue)
}

func signatureOf(lits []lit) (signature uint32) {
	for _, l := range lits {
		signature |= 1 << (uint32(l.Var()) * 0x9e3779b1 >> 27)
	}
	return signature
}

// index cuts the lists out of one block.
func (s *simplifier) index() {
	counts, total := make([]int32, len(s.marked)), 0
	for c := range s.Without(garbage) {
		if s.isListed(c) {
			for _, l := range s.Lits(c) {
				counts[l]++
			}
			total += s.Size(c)
		}
	}
	block := make([]occurrence, total)
	s.occurs, s.changes, s.indexed = make([][]occurrence, len(counts)), make([]uint32, len(s.fixed)), 1
	for l, n := range counts {
		s.occurs[l], block = block[:0:n], block[n:]
	}
	s.catchUp()
}

// catchUp lists the clauses that are new.
func (s *simplifier) catchUp() {
	for c := range s.From(s.indexed, garbage) {
		lits := s.Lits(c)
		if s.spend(len(lits)); len(lits) == 1 {
			s.fixed[lits[0].Var()], s.unseen = true, true
		} else if s.isListed(c) {
			at := occurrence{c, signatureOf(lits)}
			for _, l := range lits {
				s.occurs[l] = append(s.occurs[l], at)
				s.touch(l.Var())
			}
			s.fresh = append(s.fresh, c)
		}
	}
	s.indexed = s.End()
}

func (s *simplifier) touch(v int) {
	if s.changes[v] <= s.seen {
		s.touched = append(s.touched, v)
		s.changes[v] = uint32(len(s.touched))
	}
}

// touchedSince returns the variables whose clauses have changed since a reader's last call, each once.
func (s *simplifier) touchedSince(read *int) (vars []int) {
	for ; *read < len(s.touched); *read++ {
		if v := s.touched[*read]; int(s.changes[v]) == *read+1 && !s.Gone[v] {
			vars = append(vars, v)
		}
	}
	s.seen = uint32(*read)
	return vars
}

func (s *simplifier) drop(c place) {
	s.Set(c, garbage)
	for _, l := range s.Lits(c) {
		s.touch(l.Var())
	}
}

// needed appends the clauses that have l and are not learned.
func (s *simplifier) needed(clauses []place, l lit) []place {
	s.spend(1 + len(s.occurs[l])/2)
	kept := s.occurs[l][:0]
	for _, at := range s.occurs[l] {
		if !s.Has(at.clause, garbage) {
			if kept = append(kept, at); !s.Has(at.clause, learned) {
				clauses = append(clauses, at.clause)
			}
		}
	}
	s.occurs[l] = kept
	return clauses
}

// isFree tells whether a variable may be taken out.
func (s *simplifier) isFree(v int) bool { return !s.Frozen[v] && !s.fixed[v] && !s.Gone[v] }

// remove takes out the needed clauses of a literal, which is their witness.
func (s *simplifier) remove(l lit, clauses []place) {
	for _, c := range clauses {
		s.Remove(c, l)
		s.drop(c)
	}
	s.Gone[l.Var()] = true
}

// forget drops the learned clauses of the variables that are gone.
func (s *simplifier) forget() {
	for c := range s.Without(garbage) {
		if s.Has(c, learned) && slices.ContainsFunc(s.Lits(c), func(l lit) bool { return s.Gone[l.Var()] }) {
			s.Set(c, garbage)
		}
	}
	s.spend(len(s.Words) / 16)
}
