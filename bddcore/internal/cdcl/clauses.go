package cdcl

import (
	"iter"
	"slices"

	"bdds/proofout"
)

// A lit is twice its variable, plus 1 if it is negative.
type lit uint32

func litOf(l proofout.Lit) lit {
	if l < 0 {
		return lit(1 - 2*l)
	}
	return lit(2 * l)
}

func positive(v int) lit { return lit(2 * v) }

func (l lit) not() lit      { return l ^ 1 }
func (l lit) variable() int { return int(l >> 1) }

func (l lit) dimacs() proofout.Lit {
	if l&1 == 1 {
		return -proofout.Lit(l >> 1)
	}
	return proofout.Lit(l >> 1)
}

// A ref is the place of a clause in the arena.
type ref uint32

// none is the reason of a decision, and the conflict where there is none.
const none ref = 0

// A name stands for a clause in hints. The given clauses are named from 0, and
// the derived ones after them.
type name uint32

// A clause is these words, and then its literals. The first two are watched.
const (
	nameWord   = iota
	infoWord   // the flags, and the glue above them
	resumeWord // where the last search for a literal to watch ended
	sizeWord
	headerWords
)

// The flags of a clause.
const (
	learned  = 1 << iota // the other clauses imply it, so it may be forgotten
	garbage              // it goes at the next collection
	vivified             // vivification has tried it
	used                 // a conflict has needed it since the last reduction
	spared               // the last reduction kept it although it was unused

	glueShift = 8
)

// maxWords leaves a ref's highest bit to the watches, and room for the clauses
// that come between two checks.
const maxWords = 1<<31 - 1<<27

// An arena holds the clauses one after another, so that propagation touches little memory.
type arena struct{ words []lit }

func (a *arena) reset() { a.words = append(a.words[:0], 0) } // no clause is at none

func (a *arena) add(n name, info lit, lits []lit) ref {
	c := ref(len(a.words))
	a.words = append(append(a.words, lit(n), info, 2, lit(len(lits))), lits...)
	return c
}

func (a *arena) lits(c ref) []lit {
	start := int(c) + headerWords
	return a.words[start : start+int(a.words[start-1])]
}

func (a *arena) size(c ref) int            { return int(a.words[c+sizeWord]) }
func (a *arena) name(c ref) name           { return name(a.words[c+nameWord]) }
func (a *arena) rename(c ref, n name)      { a.words[c+nameWord] = lit(n) }
func (a *arena) info(c ref) lit            { return a.words[c+infoWord] }
func (a *arena) has(c ref, flags lit) bool { return a.info(c)&flags != 0 }
func (a *arena) set(c ref, flags lit)      { a.words[c+infoWord] |= flags }
func (a *arena) unset(c ref, flags lit)    { a.words[c+infoWord] &^= flags }

// glue is the least number of decision levels that a learned clause has been seen to span.
func (a *arena) glue(c ref) int { return int(a.info(c) >> glueShift) }

func (a *arena) setGlue(c ref, glue int) {
	a.words[c+infoWord] = a.info(c)&(1<<glueShift-1) | glueInfo(glue)
}

func glueInfo(glue int) lit { return lit(min(glue, 1<<20)) << glueShift }

// without yields the clauses that have none of these flags, oldest first.
// Clauses that are added meanwhile are left out.
func (a *arena) without(flags lit) iter.Seq[ref] {
	return func(yield func(ref) bool) {
		for c, end := ref(1), ref(len(a.words)); c < end; c += headerWords + ref(a.size(c)) {
			if !a.has(c, flags) && !yield(c) {
				return
			}
		}
	}
}

// compact slides the clauses over the garbage. Every ref is stale afterwards.
func (a *arena) compact() {
	to := 1
	for from := 1; from < len(a.words); {
		end := from + headerWords + a.size(ref(from))
		if !a.has(ref(from), garbage) {
			to += copy(a.words[to:], a.words[from:end])
		}
		from = end
	}
	a.words = a.words[:to]
}

// grown returns s with at least n items, the new ones zero.
func grown[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return append(s, make([]T, n-len(s))...)
}

// Distinct returns the literals without repeats, in their order, and whether
// they are a tautology. It returns lits itself if no variable is repeated.
func Distinct(lits []proofout.Lit) (distinct []proofout.Lit, tautology bool) {
	var few [8]proofout.Var
	vars := few[:0]
	for _, l := range lits {
		vars = append(vars, l.Var())
	}
	if slices.Sort(vars); len(slices.Compact(vars)) == len(lits) {
		return lits, false
	}
	seen := make(map[proofout.Lit]bool, len(lits))
	for _, l := range lits {
		if seen[-l] {
			return nil, true
		}
		if !seen[l] {
			seen[l] = true
			distinct = append(distinct, l)
		}
	}
	return distinct, false
}
