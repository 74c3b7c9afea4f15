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
// two steps, from u1 → w1 and x ∧ w1 → w and their twins for ¬x. The second
// kind lies wholly in the new order, so it is an ordinary triple.
func (j *Justifier) Reorder(nodes []Rebuilt, roots []kernel.Node) {
	if j.Refuted {
		return
	}
	type branch struct {
		literal kernel.Node // the BDD of x or ¬x
		lemma   ref
	}
	k := j.table
	place := make(map[kernel.Node]int, len(nodes))
	branches := make([][2]branch, len(nodes))
	j.plan.reset(2*int64(len(nodes)), math.MaxInt)
	for i, n := range nodes {
		place[n.Old] = i
		for s, child := range j.children(n.Old) {
			if child > kernel.True {
				child = nodes[place[child]].New
			}
			b := branch{literal: k.Literal(n.Level, side(s) == high)}
			if !trivial(b.literal, child, n.New) {
				b.lemma = j.plan.share(j.plan.prove(b.literal, child, n.New, false))
			}
			branches[i][s] = b
		}
	}

	j.cover()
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
		old := &triple{u: n.Old, v: kernel.True, w: n.New}
		for s, child := range j.children(n.Old) {
			if side(s) == high {
				j.log.Begin(ReorderHalf)
				j.log.Lit(-j.Numbers[n.Level])
				j.target(old)
			} else {
				j.log.Begin(Reorder)
				j.target(old)
				j.log.Hint(lemmas[i])
			}
			if child != kernel.True {
				j.log.Hint(j.defs[n.Old].down(side(s)))
			}
			if child > kernel.True {
				j.log.Hint(lemmas[place[child]])
			}
			if b := branches[i][s]; child != kernel.False {
				j.log.Hint(j.defs[b.literal].up(side(s)))
				j.hintLemma(b.lemma)
			}
			lemmas[i] = j.log.End()
		}
	}
	last := j.log.Last()

	for _, u := range roots {
		if i := place[u]; !j.settled(nodes[i].New) {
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
