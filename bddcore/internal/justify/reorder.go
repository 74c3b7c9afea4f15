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
func (j *Justifier) Reorder(nodes []Rebuilt, roots []kernel.Node) {
	if j.Refuted {
		return
	}
	place := make(map[kernel.Node]int, len(nodes)+2)
	place[kernel.False], place[kernel.True] = ToFalse, ToTrue
	old := make([]Branching, len(nodes))
	for i, n := range nodes {
		d := &j.defs[n.Old]
		u1, u0 := j.table.Children(n.Old)
		place[n.Old], old[i] = i, Branching{d.lit, n.Level, n.New, [2]int{place[u1], place[u0]}, [2]proofout.ClauseID{d.down(high), d.down(low)}}
	}
	var proved []Root
	for _, u := range roots {
		if u > kernel.True {
			proved = append(proved, Root{place[u], j.defs[u].unit})
		}
	}
	j.Carry(old, proved, false)
}

// A Branching is a node of a BDD that is not in the table, such as one of an earlier order, or one that the formula encodes.
type Branching struct {
	Lit      proofout.Lit // stands for it in the proof. If that is the level's own literal, it has no children
	Level    kernel.Level // where its variable stands
	New      kernel.Node  // the same function in the table
	Children [2]int       // high and low: places in the list, ToFalse or ToTrue
	Down     [2]proofout.ClauseID
}

// The leaves among a Branching's children.
const (
	ToFalse = -1 - iota
	ToTrue
)

// A Root is a Branching that has a unit clause.
type Root struct {
	Place int
	Unit  proofout.ClauseID
}

// Carry proves the new forms of roots. nodes holds all that they lead to, children first.
//
// For u = ITE(x, u1, u0) and its new form w, the lemma u → w takes two steps, from u1 → w1
// and x ∧ w1 → w and their counterparts for ¬x. The second kind lies wholly in the table, so it is an
// ordinary triple. Where w1 is a child of w it is also a defining clause, which is cited if direct is set.
func (j *Justifier) Carry(nodes []Branching, roots []Root, direct bool) {
	type half struct {
		up    kernel.Node // its HU or LU is cited: w, or the BDD of x or ¬x
		lemma ref
	}
	k := j.table
	isLiteral := func(n Branching) bool { return n.Lit.Var() == j.Numbers[n.Level].Var() }
	branches := make([][2]half, len(nodes))
	j.plan.reset(2*int64(len(nodes)), math.MaxInt)
	for i, n := range nodes {
		for s, place := range n.Children {
			child := kernel.True
			if place == ToFalse || isLiteral(n) {
				continue
			} else if place != ToTrue {
				child = nodes[place].New
			}
			if w1, w0 := k.Children(n.New); direct && k.Level(n.New) == n.Level && child == [...]kernel.Node{w1, w0}[s] {
				branches[i][s].up = n.New
				continue
			}
			b := half{up: k.Literal(n.Level, side(s) == high)}
			j.cover()
			if !trivial(b.up, child, n.New) {
				b.lemma = j.plan.keepAsStep(j.plan.prove(b.up, child, n.New, false))
			}
			branches[i][s] = b
		}
	}

	for i, n := range nodes {
		j.define(n.New)
		j.define(branches[i][high].up)
		j.define(branches[i][low].up)
	}
	first := j.writePlan()

	lemmas := make([]proofout.ClauseID, len(nodes))
	for i, n := range nodes {
		if j.tick(); isLiteral(n) {
			if lemmas[i] = j.defs[n.New].up(high); n.Lit < 0 {
				lemmas[i] = j.defs[n.New].up(low)
			}
			continue
		}
		lits := []proofout.Lit{-j.Numbers[n.Level], -n.Lit, j.defs[n.New].lit}
		for s, place := range n.Children {
			tag, hints := ReorderHalf, j.hints[:0]
			if side(s) == low {
				tag, lits, hints = Reorder, lits[1:], append(hints, lemmas[i])
			}
			if place != ToTrue {
				hints = append(hints, n.Down[s])
			}
			if place >= 0 {
				hints = append(hints, lemmas[place])
			}
			if b := branches[i][s]; place != ToFalse {
				hints = j.appendLemma(append(hints, j.defs[b.up].up(side(s))), b.lemma)
			}
			j.hints, lemmas[i] = hints, j.log.Add(tag, lits, hints)
		}
	}
	last := j.log.Last()

	for _, root := range roots {
		if w := nodes[root.Place].New; !j.isProved(w) {
			j.beginUnit(Unit, w)
			j.log.Hint(root.Unit)
			j.log.Hint(lemmas[root.Place])
			j.endUnit(w)
		}
	}
	j.deleteRange(first, last)
}
