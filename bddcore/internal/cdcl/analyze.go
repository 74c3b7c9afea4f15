package cdcl

import "bdds/bddcore/internal/slice"

// Conflict analysis resolves a conflict with the reasons of the last level until
// one literal of that level is left, the first unique implication point
// (Marques-Silva and Sakallah, 1999). Minimisation then drops each literal that
// the others imply (Sörensson and Biere, SAT 2009).

// An analyzer turns conflicts into clauses.
type analyzer struct {
	clauses *arena
	trail   *trail

	clause []lit // the result: the implication point, then a literal of the highest other level
	glue   int   // the number of its other levels
	seen   []lit // the literals that took part

	marks  []mark // by variable
	judged []lit  // marked by minimisation
	levels []levelSeen
	stamp  uint64
}

type mark uint8

const (
	unmarked  mark = iota
	inClause       // or resolved away, if it is of the last level
	redundant      // the clause's literals imply it
	needed
)

// levelSeen is what a clause has of one decision level.
type levelSeen struct {
	stamp    uint64 // the rest is stale unless this is the analyzer's
	count    int32
	earliest int32 // the least place on the trail
}

// maxDepth bounds the recursion of minimisation.
const maxDepth = 200

// analyze needs a conflict above level 0. If wide, the reasons of the clause's literals count as seen too.
func (a *analyzer) analyze(conflict ref, wide bool) {
	t := a.trail
	a.levels = slice.Grown(a.levels, t.level()+1)
	a.clause, a.seen = append(a.clause[:0], 0), a.seen[:0]
	level, open, next := int32(t.level()), 0, len(t.lits)
	for c := conflict; ; c = t.of(t.lits[next]).reason {
		a.use(c)
		for _, l := range a.clauses.Lits(c) {
			if a.marks[l>>1] != unmarked || t.of(l).level == 0 {
				continue
			}
			a.marks[l>>1], a.seen = inClause, append(a.seen, l)
			if t.of(l).level == level {
				open++
			} else {
				a.clause = append(a.clause, l)
			}
		}
		for next--; a.marks[t.lits[next]>>1] == unmarked; {
			next--
		}
		if open--; open == 0 {
			break
		}
	}
	a.clause[0] = t.lits[next].Not()
	a.glue = a.countLevels(a.clause[1:])
	if a.minimize(); wide {
		a.seeReasons()
	}
	for _, marked := range [...][]lit{a.seen, a.judged} {
		for _, l := range marked {
			a.marks[l>>1] = unmarked
		}
	}
	for i := 2; i < len(a.clause); i++ {
		if t.of(a.clause[i]).level > t.of(a.clause[1]).level {
			a.clause[1], a.clause[i] = a.clause[i], a.clause[1]
		}
	}
}

func (a *analyzer) seeReasons() {
	for _, l := range a.clause {
		if reason := a.trail.of(l).reason; reason != none {
			for _, k := range a.clauses.Lits(reason) {
				if a.marks[k>>1] != inClause && a.trail.of(k).level > 0 {
					a.marks[k>>1], a.seen = inClause, append(a.seen, k)
				}
			}
		}
	}
}

// use saves a learned clause from the next reduction, and may lower its glue.
func (a *analyzer) use(c ref) {
	if !a.clauses.Has(c, learned) || a.clauses.Has(c, used) {
		return
	}
	a.clauses.Set(c, used)
	if glue := a.clauses.Glue(c); glue > coreGlue {
		a.clauses.SetGlue(c, min(glue, a.countLevels(a.clauses.Lits(c))))
	}
}

// countLevels also notes what the literals have of each level.
func (a *analyzer) countLevels(lits []lit) (count int) {
	a.stamp++
	for _, l := range lits {
		at := a.trail.of(l)
		if seen := &a.levels[at.level]; seen.stamp != a.stamp {
			*seen = levelSeen{a.stamp, 1, at.place}
			count++
		} else {
			seen.count, seen.earliest = seen.count+1, min(seen.earliest, at.place)
		}
	}
	return count
}

func (a *analyzer) minimize() {
	a.judged = a.judged[:0]
	kept := a.clause[:1]
	for _, l := range a.clause[1:] {
		if a.levels[a.trail.of(l).level].count == 1 || !a.follows(l, 0) {
			kept = append(kept, l)
		}
	}
	a.clause = kept
}

// follows tells whether the clause's other literals, all false, make l false by its reason.
func (a *analyzer) follows(l lit, depth int) bool {
	at := a.trail.of(l)
	// What is implied at a level needs an earlier literal of that level.
	if seen := &a.levels[at.level]; seen.stamp != a.stamp || at.place <= seen.earliest || depth > maxDepth {
		return false
	}
	for _, k := range a.clauses.Lits(at.reason) {
		m := a.marks[k>>1]
		if m == inClause || m == redundant || k == l.Not() || a.trail.of(k).level == 0 {
			continue
		}
		if m == needed {
			return false
		}
		if a.judged = append(a.judged, k); !a.follows(k, depth+1) {
			a.marks[k>>1] = needed
			return false
		}
		a.marks[k>>1] = redundant
	}
	return true
}
