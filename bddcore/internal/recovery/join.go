package recovery

import (
	"slices"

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
