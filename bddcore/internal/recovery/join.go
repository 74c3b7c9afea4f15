package recovery

import (
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout"
)

// joinThroughAuxiliaries joins groups that an auxiliary variable links: at most one of
// A and h, and at most one of B and ¬h, make at most one of A and B. Sinz's
// encoding is a chain of triangles linked in this way, {s[i-1], x[i], ¬s[i]},
// and the commander encoding is a tree of cliques.
func joinThroughAuxiliaries(groups []group, main []bool) (joined []group) {
	const none, several = -1, -2
	holder := slices.Repeat([]int32{none}, 2*len(main)) // by literal: its group
	for i, g := range groups {
		for _, l := range g.lits {
			if holder[index(l)] == none && !main[l.Var()] {
				holder[index(l)] = int32(i)
			} else {
				holder[index(l)] = several
			}
		}
	}
	type link struct {
		group int32
		entry proofout.Lit // the group's literal of the auxiliary that led here
	}
	var pending []link
	seen := make([]bool, len(groups))
	for root := range groups {
		if seen[root] {
			continue
		}
		seen[root] = true
		var whole group
		for pending = append(pending, link{group: int32(root)}); len(pending) > 0; {
			at := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			g := groups[at.group]
			whole.clauses = append(whole.clauses, g.clauses...)
			for _, l := range g.lits {
				switch next := holder[index(-l)]; {
				case l == at.entry:
				case holder[index(l)] >= 0 && next >= 0 && !seen[next]:
					seen[next] = true
					pending = append(pending, link{next, -l})
				default:
					whole.lits = append(whole.lits, l)
				}
			}
		}
		joined = append(joined, whole)
	}
	return joined
}

// A reach follows exclusions through auxiliary variables: if a excludes h and ¬h
// excludes b, then a excludes b. It finds the encodings whose auxiliaries are each
// shared by many clauses, such as the binary and the product encoding.
type reach struct {
	*graph
	main   []bool
	parent []proofout.Lit // by literal: the true literal that made it false in the last search
	within [][]int32      // by literal: the cliques that have it
	found  []group
}

// joinByPropagation adds the cliques that reach finds from those groups that
// still have an auxiliary variable, and removes the groups that they make redundant.
func joinByPropagation(g *graph, groups []group, main []bool) []group {
	mentions := make([]int32, len(g.mark))
	for _, gr := range groups {
		for _, l := range gr.lits {
			mentions[index(l)]++
		}
	}
	shared := func(l proofout.Lit) bool {
		positive, negative := mentions[index(l)], mentions[index(-l)]
		return !main[l.Var()] && negative > 0 && positive+negative > 2
	}
	var seeds []proofout.Lit
	for _, gr := range groups {
		if slices.ContainsFunc(gr.lits, shared) {
			seeds = append(seeds, gr.lits...)
		}
	}
	seeds = slices.DeleteFunc(seeds, func(l proofout.Lit) bool { return !main[l.Var()] })
	if len(seeds) == 0 {
		return groups
	}
	slices.SortFunc(seeds, byVariable)
	r := &reach{graph: g, main: main, parent: make([]proofout.Lit, len(g.mark)), within: make([][]int32, len(g.mark))}
	for _, a := range slices.Compact(seeds) {
		r.coverFrom(a)
	}
	used := map[working.Ref]bool{}
	for _, gr := range r.found {
		for _, id := range gr.clauses {
			used[id] = true
		}
	}
	groups = slices.DeleteFunc(groups, func(gr group) bool {
		return !slices.ContainsFunc(gr.clauses, func(id working.Ref) bool { return !used[id] })
	})
	return append(r.found, groups...)
}

// excluded marks and returns the main literals that a excludes.
func (r *reach) excluded(a proofout.Lit) (lits []proofout.Lit) {
	r.stamp++
	for holding := []proofout.Lit{a}; len(holding) > 0; holding = holding[1:] {
		r.spend(len(r.from(holding[0])))
		for _, x := range r.from(holding[0]) {
			if r.mark[index(x.to)] == r.stamp || x.to.Var() == a.Var() {
				continue
			}
			r.mark[index(x.to)], r.parent[index(x.to)] = r.stamp, holding[0]
			if r.main[x.to.Var()] {
				lits = append(lits, x.to)
			} else {
				holding = append(holding, -x.to)
			}
		}
	}
	return lits
}

// coverFrom puts a in a clique with each literal that it excludes through auxiliaries.
func (r *reach) coverFrom(a proofout.Lit) {
	if !r.spend(1) {
		return
	}
	excluded := r.excluded(a)
	for _, b := range excluded {
		together := slices.ContainsFunc(r.within[index(a)], func(k int32) bool { return slices.Contains(r.within[index(b)], k) })
		if r.spend(len(r.within[index(a)])) && !together && len(r.between(a, b)) == 0 {
			r.grow(a, b, slices.Clone(excluded))
		}
	}
}

// grow extends a and b to a clique, out of the candidates that a excludes.
func (r *reach) grow(a, b proofout.Lit, candidates []proofout.Lit) {
	clique := group{lits: []proofout.Lit{a}}
	var auxiliaries []proofout.Var
	inside := map[proofout.Lit]bool{a: true} // members, and both literals of auxiliaries
	for next := b; ; next = candidates[0] {
		r.excluded(next)
		for _, member := range clique.lits {
			for l := r.parent[index(member)]; l != next; l = r.parent[index(-l)] {
				if !inside[l] {
					inside[l], inside[-l] = true, true
					auxiliaries = append(auxiliaries, l.Var())
				}
			}
		}
		clique.lits, inside[next] = append(clique.lits, next), true
		candidates = slices.DeleteFunc(candidates, func(l proofout.Lit) bool { return r.mark[index(l)] != r.stamp })
		if len(candidates) == 0 || !r.spend(len(candidates)) {
			break
		}
	}
	sources := slices.Clone(clique.lits)
	for _, h := range auxiliaries {
		sources = append(sources, h.Lit(), -h.Lit())
	}
	for _, l := range sources {
		for _, x := range r.from(l) {
			if inside[x.to] {
				clique.clauses = append(clique.clauses, r.clauses[x.clause].id)
			}
		}
		delete(inside, l) // so that each clause is taken once
	}
	for _, l := range clique.lits {
		r.within[index(l)] = append(r.within[index(l)], int32(len(r.found)))
	}
	r.found = append(r.found, clique)
}
