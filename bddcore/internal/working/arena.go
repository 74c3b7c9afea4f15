package working

import "iter"

// A Place is where a clause stands in an Arena. No clause is at 0.
type Place uint32

// A clause is these words, and then its literals.
const (
	nameWord   = iota
	infoWord   // the flags, and the glue above them
	ResumeWord // where the last search for a literal to watch ended
	SizeWord
	HeaderWords
)

// The flags of a clause.
const (
	Learned  Lit = 1 << iota // it is redundant, so it may be forgotten
	Garbage                  // it goes at the next compaction
	Vivified                 // vivification has tried it
	Used                     // a conflict has needed it since the last reduction
	Spared                   // the last reduction kept it although it was unused

	glueShift = 8
)

// MaxWords leaves a Place's highest bit to the watches, and room for the clauses that come between two checks.
const MaxWords = 1<<31 - 1<<27

// An Arena holds clauses one after another, so that propagation touches little memory.
type Arena struct{ Words []Lit }

// Reset must come before the first Add.
func (a *Arena) Reset() { a.Words = append(a.Words[:0], 0) }

// Add appends a copy of a clause. info has its flags and its glue.
func (a *Arena) Add(n Name, info Lit, lits []Lit) Place {
	c := a.End()
	a.Words = append(append(a.Words, Lit(n), info, 2, Lit(len(lits))), lits...)
	return c
}

// End is the place of the next clause.
func (a *Arena) End() Place { return Place(len(a.Words)) }

// Lits returns a clause's literals, whose order is free. They move at the next Add.
func (a *Arena) Lits(c Place) []Lit {
	start := int(c) + HeaderWords
	return a.Words[start : start+int(a.Words[start-1])]
}

func (a *Arena) Size(c Place) int            { return int(a.Words[c+SizeWord]) }
func (a *Arena) Name(c Place) Name           { return Name(a.Words[c+nameWord]) }
func (a *Arena) Info(c Place) Lit            { return a.Words[c+infoWord] }
func (a *Arena) Has(c Place, flags Lit) bool { return a.Info(c)&flags != 0 }
func (a *Arena) Set(c Place, flags Lit)      { a.Words[c+infoWord] |= flags }
func (a *Arena) Unset(c Place, flags Lit)    { a.Words[c+infoWord] &^= flags }

// Glue is the least number of decision levels that a learned clause has been seen to span.
func (a *Arena) Glue(c Place) int { return int(a.Info(c) >> glueShift) }

// SetGlue keeps the flags.
func (a *Arena) SetGlue(c Place, glue int) {
	a.Words[c+infoWord] = a.Info(c)&(1<<glueShift-1) | GlueInfo(glue)
}

// GlueInfo is the glue's part of a clause's info.
func GlueInfo(glue int) Lit { return Lit(min(glue, 1<<20)) << glueShift }

// Without yields the clauses that have none of these flags, oldest first.
// Clauses that are added meanwhile are left out.
func (a *Arena) Without(flags Lit) iter.Seq[Place] { return a.From(1, flags) }

// From is Without for the clauses from first on.
func (a *Arena) From(first Place, flags Lit) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for c, end := first, a.End(); c < end; c += HeaderWords + Place(a.Size(c)) {
			if !a.Has(c, flags) && !yield(c) {
				return
			}
		}
	}
}

// Compact slides the clauses over the garbage. Every Place is stale afterwards.
func (a *Arena) Compact() {
	to := 1
	for from := 1; from < len(a.Words); {
		end := from + HeaderWords + a.Size(Place(from))
		if !a.Has(Place(from), Garbage) {
			to += copy(a.Words[to:], a.Words[from:end])
		}
		from = end
	}
	a.Words = a.Words[:to]
}
