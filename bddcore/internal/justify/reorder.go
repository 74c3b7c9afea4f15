package justify

import (
	"math"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Rebuilt pairs a node of an earlier order with the same function in the present one.
type Rebuilt struct {
	Old, New kernel.Node
	Level    kernel.Level // where the old node's variable now stands
}

// Reorder carries the proofs of roots over to a new order. nodes holds all
// their nodes, children first.
//
// For an old node u = ITE(x, u1, u0) and its new form w, the lemma u → w takes
// two steps, from u1 → w1 and x ∧ w1 → w and their counterparts for ¬x. The second
// kind lies wholly in the new order, so it is an ordinary triple.
func (j *Justifier) Reorder(nodes []Rebuilt, roots []kernel.Node) {
	if j.Refuted {
		return
	}
	type half struct {
		literal kernel.Node // the BDD of x or ¬x
		lemma   ref
	}
	k := j.table
	place := make(map[kernel.Node]int, len(nodes))
	branches := make([][2]half, len(nodes))
	j.plan.reset(2*int64(len(nodes)), math.MaxInt)
	for i, n := range nodes {
		place[n.Old] = i
		for s, child := range j.children(n.Old) {
			if child > kernel.True {
				child = nodes[place[child]].New
			}
			b := half{literal: k.Literal(n.Level, side(s) == high)}
			j.cover()
			if !trivial(b.literal, child, n.New) {
				b.lemma = j.plan.keepAsStep(j.plan.prove(b.literal, child, n.New, false))
			}
			branches[i][s] = b
		}
	}

	for i, n := range nodes {
		j.define(n.New)
		for s, child := range j.children(n.Old) {
			if child != kernel.False {
				j.define(branches[i][s].literal)
			}
		}
	}
	first := j.writePlan()

	lemmas := make([]proofout.ClauseID, len(nodes))
	for i, n := range nodes {
		j.tick()
		var room [3]proofout.Lit
		lits := j.appendTarget(append(room[:0], -j.Numbers[n.Level]), &triple{u: n.Old, v: kernel.True, w: n.New})
		for s, child := range j.children(n.Old) {
			tag, hints := ReorderHalf, j.hints[:0]
			if side(s) == low {
				tag, lits, hints = Reorder, lits[1:], append(hints, lemmas[i])
			}
			if child != kernel.True {
				hints = append(hints, j.defs[n.Old].down(side(s)))
			}
			if child > kernel.True {
				hints = append(hints, lemmas[place[child]])
			}
			if b := branches[i][s]; child != kernel.False {
				hints = j.appendLemma(append(hints, j.defs[b.literal].up(side(s))), b.lemma)
			}
			j.hints, lemmas[i] = hints, j.log.Add(tag, lits, hints)
		}
	}
	last := j.log.Last()

	for _, u := range roots {
		if i := place[u]; !j.isProved(nodes[i].New) {
			j.beginUnit(Unit, nodes[i].New)
			j.hintProved(u)
			j.log.Hint(lemmas[i])
			j.endUnit(nodes[i].New)
		}
	}
	j.deleteRange(first, last)
}

func (j *Justifier) children(u kernel.Node) [2]kernel.Node {
	u1, u0 := j.table.Children(u)
	return [2]kernel.Node{high: u1, low: u0}
}
