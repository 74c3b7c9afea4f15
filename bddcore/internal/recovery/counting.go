package recovery

import (
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout"
)

// appendCounting turns all the clauses into counting constraints, and appends
// them to those found so far. Exactly-one constraints with pairwise clauses come
// first, since their long clause tells which clique is meant.
func appendCounting(found []Constraint, g *graph, others []clause) []Constraint {
	main := make([]bool, len(g.mark)/2) // what is more than an auxiliary variable of at-most-one constraints
	for _, x := range found {
		for _, t := range x.Row.Terms {
			main[t.Var] = true
		}
	}
	found = slices.Grow(found, len(others))
	long := others[:0]
	for _, c := range others {
		markVariables(main, c.lits)
		if g.isClique(c.lits) {
			found = append(found, g.cover(c.lits).constraint(ExactlyOne, c.id))
		} else {
			long = append(long, c)
		}
	}
	for i, c := range g.clauses {
		if !g.covered[i] && g.isClique(c.lits) {
			markVariables(main, c.lits)
			atLeast := g.cover([]proofout.Lit{-c.lits[0], -c.lits[1]})
			found = append(found, g.cover(c.lits).constraint(ExactlyOne, atLeast.clauses...))
		}
	}
	groups := joinByPropagation(g, joinThroughAuxiliaries(g.coverRest(), main), main)
	return pairUp(found, groups, long, main)
}

func markVariables(marked []bool, lits []proofout.Lit) {
	for _, l := range lits {
		marked[l.Var()] = true
	}
}

// constraint makes a constraint of a group and further clauses.
func (g group) constraint(kind Kind, more ...working.Ref) Constraint {
	return Constraint{Kind: kind, Row: countingRow(kind, g.lits), Clauses: append(g.clauses, more...)}
}

// pairUp appends an exactly-one constraint for a group and a clause with the same
// literals, and a constraint of its own for everything else. The group may also
// have spare literals, which nothing else mentions.
func pairUp(found []Constraint, groups []group, long []clause, main []bool) []Constraint {
	mentions := make([]int32, len(main))
	for _, g := range groups {
		for _, l := range g.lits {
			mentions[l.Var()]++
		}
	}
	spare := func(l proofout.Lit) bool { return !main[l.Var()] && mentions[l.Var()] == 1 }
	hash := func(lits []proofout.Lit) (h uint64) {
		for _, l := range lits {
			if !spare(l) {
				h += mix(index(l))
			}
		}
		return h
	}
	byHash := map[uint64]int{}
	for i, g := range groups {
		if len(g.clauses) > 1 {
			byHash[hash(g.lits)] = i
		}
	}
	paired := make([]bool, len(groups))
	pair := func(atLeastOne []proofout.Lit, why group) bool {
		i, ok := byHash[hash(atLeastOne)]
		if !ok || paired[i] {
			return false
		}
		g := groups[i]
		needed := slices.DeleteFunc(slices.Clone(g.lits), spare)
		slices.SortFunc(needed, byVariable)
		if !slices.Equal(needed, atLeastOne) {
			return false
		}
		g.lits, paired[i] = needed, true
		found = append(found, g.constraint(ExactlyOne, why.clauses...))
		return true
	}

	for _, c := range long {
		if g := (group{lits: c.lits, clauses: []working.Ref{c.id}}); !pair(c.lits, g) {
			found = append(found, g.constraint(AtLeastOne))
		}
	}
	for i, g := range groups {
		if len(g.lits) == 2 && !paired[i] { // at most one of two is at least one of their negations
			negations := []proofout.Lit{-g.lits[0], -g.lits[1]}
			slices.SortFunc(negations, byVariable)
			paired[i] = true
			paired[i] = pair(negations, g)
		}
	}
	for i, g := range groups {
		if !paired[i] {
			found = append(found, g.constraint(AtMostOne))
		}
	}
	return found
}
