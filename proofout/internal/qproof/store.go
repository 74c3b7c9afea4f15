package qproof

// pageClauses is small, as one live clause keeps its whole page.
const pageClauses = 64

// A store holds the live clauses of a proof whose ids run on from 1 without gaps.
type store struct {
	pages []*page // by id; nil once all its clauses are deleted
	spare []*page
}

type page struct {
	words   []int64
	entries [pageClauses]entry
	live    int
}

// An entry has its literals in words[from:mid], and its hints in words[mid:to].
type entry struct {
	from, mid, to  int32
	live, defining bool
}

// A clause is a view into a store, which holds until the next add.
type clause struct {
	lits, hints []int64
	defining    bool // it is part of the definition of its first variable
}

func (s *store) add(id int64, lits, hints []int64, defining bool) {
	for id/pageClauses >= int64(len(s.pages)) {
		s.pages = append(s.pages, nil)
	}
	p := s.pages[id/pageClauses]
	if p == nil {
		if n := len(s.spare); n > 0 {
			p, s.spare = s.spare[n-1], s.spare[:n-1]
		} else {
			p = new(page)
		}
		s.pages[id/pageClauses] = p
	}
	from := len(p.words)
	p.words = append(append(p.words, lits...), hints...)
	p.entries[id%pageClauses] = entry{int32(from), int32(from + len(lits)), int32(len(p.words)), true, defining}
	p.live++
}

func (s *store) find(id int64) (c clause, live bool) {
	if id < 1 || id/pageClauses >= int64(len(s.pages)) || s.pages[id/pageClauses] == nil {
		return clause{}, false
	}
	p := s.pages[id/pageClauses]
	e := &p.entries[id%pageClauses]
	if !e.live {
		return clause{}, false
	}
	return clause{p.words[e.from:e.mid], p.words[e.mid:e.to], e.defining}, true
}

// remove deletes a live clause.
func (s *store) remove(id int64) {
	p := s.pages[id/pageClauses]
	p.entries[id%pageClauses].live = false
	if p.live--; p.live == 0 {
		p.words, s.pages[id/pageClauses] = p.words[:0], nil
		s.spare = append(s.spare, p)
	}
}
