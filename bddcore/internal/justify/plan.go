package justify

import (
	"math"
	"math/bits"

	"bdds/bddcore/internal/kernel"
)

// ref is the place of a triple in a plan.
type ref uint32

const (
	tautology ref = 0              // the triple needs no lemma
	abandoned ref = math.MaxUint32 // it does not hold, or the budget is spent
)

// needs says which defining clauses one side of a triple cites. On the high
// side these are the paper's UHD, VHD and WHU, on the low side ULD, VLD and WLU:
// the supporting clauses of figure 4, and for an implication those of figure 8.
type needs uint8

const (
	downU needs = 1 << iota
	downV
	upW
)

var bitCounts = [8]uint8{0, 1, 1, 2, 1, 2, 2, 3}

func (n needs) count() int { return int(bitCounts[n&7]) }

// triple is the lemma u ∧ v → w. For an implication, v is True.
type triple struct {
	u, v, w kernel.Node
	next    ref    // the next triple with the same hash
	child   [2]ref // the lemmas for the cofactors: ANDH and ANDL
	needs   [2]needs
	cut     bool // the children are r → w and u ∧ v → r
	lemma
}

// closes tells whether one defining clause alone rules this side out, and so
// gives the value of the variable by unit propagation.
func (t *triple) closes(s side) bool {
	return t.child[s&1] == tautology && t.needs[s&1].count() == 1
}

// plan holds all lemmas of one operation, children first, each once. It is
// complete before a step is written, so a wrong claim or a bad choice of
// method costs no steps.
type plan struct {
	owner   *Justifier
	table   *kernel.Table
	triples []triple // the first is a dummy, for tautology
	heads   []ref
	index   kernel.Index
	budget  int // the most triples to make
	cuts    int
	// path is the counterexample after a triple that does not hold, from the bottom up.
	path []Choice
}

// Choice is the value that a counterexample gives to a level's variable.
type Choice struct {
	Level kernel.Level
	Value bool
}

const (
	tripleBytes    = 48
	triplesPerPoll = 1024
)

// reset starts a plan that is expected to have about size triples.
func (p *plan) reset(size int64, budget int) {
	p.owner.cover()
	p.triples = append(p.triples[:0], triple{})
	p.budget, p.cuts, p.path, p.index = budget, 0, p.path[:0], kernel.Index{}
	p.rehash(2 << bits.Len64(uint64(size)|7))
}

func (p *plan) rehash(size int) {
	if size > cap(p.heads) {
		p.table.Reserve(4 * size)
	}
	p.heads = kernel.Cleared(p.heads, size)
	p.index.Resize(size)
	for i := 1; i < len(p.triples); i++ {
		t := &p.triples[i]
		head := p.head(t.u, t.v, t.w)
		t.next, *head = *head, ref(i)
	}
}

func (p *plan) head(u, v, w kernel.Node) *ref {
	return &p.heads[p.index.Slot(u, v, uint32(w))]
}

// find looks a triple up. One that is found has one more user.
func (p *plan) find(u, v, w kernel.Node) ref {
	for r := *p.head(u, v, w); r != tautology; {
		t := &p.triples[r]
		if t.u == u && t.v == v && t.w == w {
			t.reuse()
			return r
		}
		r = t.next
		p.index.Collisions++
	}
	return tautology
}

// add enters a triple whose other fields the caller fills in.
func (p *plan) add(u, v, w kernel.Node) (ref, *triple) {
	r := len(p.triples)
	if r%triplesPerPoll == 0 {
		p.table.Poll()
		if p.index.Allow(4 * triplesPerPoll) {
			p.rehash(len(p.heads))
		}
	}
	if r == cap(p.triples) {
		p.table.Reserve(2 * r * tripleBytes)
		p.triples = append(make([]triple, 0, 2*r), p.triples...)
	}
	if r >= len(p.heads) {
		p.rehash(4 * len(p.heads))
	}
	head := p.head(u, v, w)
	p.triples = p.triples[:r+1]
	t := &p.triples[r]
	*t = triple{u: u, v: v, w: w, next: *head}
	*head = ref(r)
	return ref(r), t
}

func trivial(u, v, w kernel.Node) bool {
	return u == kernel.False || v == kernel.False || w == kernel.True || u == w || v == w
}

// normal moves a lone premise into u.
func normal(u, v kernel.Node) (kernel.Node, kernel.Node) {
	if u == kernel.True || u == v {
		return v, kernel.True
	}
	return u, v
}

// cite works out the defining clauses that lead from u, v and ¬w to the
// cofactors u1, v1 and ¬w1. Checkers want each hint to give a new unit, so
// those that say nothing new are left out, and a trivial triple stops at its
// conflict: these are the special cases of figure 6. Otherwise u1 ∧ v1 → goal remains to be proved.
func (p *plan) cite(u, v, w, u1, v1, w1 kernel.Node) (n needs, goal kernel.Node, done bool) {
	switch {
	case u1 == kernel.False:
		return downU, w1, true
	case v1 == kernel.False:
		return downV, w1, true
	case w1 == kernel.True:
		return upW, w1, true
	}
	notU, notV := p.owner.complement(u1), p.owner.complement(v1)
	if u1 != u && u1 != v && u1 != kernel.True && notU != w {
		n = downU
	}
	if v1 != v && v1 != u1 && v1 != kernel.True && notV != w {
		n |= downV
	}
	if goal = w1; w1 == notU || w1 == notV {
		goal = kernel.False
	} else if w1 != w && w1 != kernel.False {
		n |= upW
	}
	switch {
	case v1 == notU:
		return n &^ upW, goal, true
	case u1 == w1:
		return n &^ downV, goal, true
	case v1 == w1:
		return n &^ downU, goal, true
	}
	return n, goal, false
}

// prove plans u ∧ v → w, which must not be trivial, by the recursion of the
// paper's And (figure 3) and, if v is True, of its Imply (figure 7). With cuts, w must be the latest AndExists of u and v.
func (p *plan) prove(u, v, w kernel.Node, cuts bool) ref {
	switch j := p.owner; {
	case j.complement(u) == v:
		return tautology
	case j.complement(u) == w, j.complement(v) == w:
		w = kernel.False
	}
	return p.split(u, v, w, cuts)
}

// split is prove for three nodes of which no two share a variable.
func (p *plan) split(u, v, w kernel.Node, cuts bool) ref {
	u, v = normal(u, v)
	if r := p.find(u, v, w); r != tautology {
		return r
	}
	k := p.table
	level := min(k.Level(u), k.Level(v), k.Level(w))
	if level == kernel.LeafLevel || len(p.triples) > p.budget {
		return abandoned
	}
	u1, u0 := k.Cofactors(u, level)
	v1, v0 := k.Cofactors(v, level)
	w1, w0 := k.Cofactors(w, level)
	n1, w1, done1 := p.cite(u, v, w, u1, v1, w1)
	n0, w0, done0 := p.cite(u, v, w, u0, v0, w0)
	cutHere := cuts && k.Chosen(level)

	// A side that cites nothing has a lemma that subsumes this one.
	var r1, r0 ref
	if !done1 && (n0 != 0 || n1 == 0) {
		if cutHere {
			r1 = p.cut(u1, v1, w1)
		} else {
			r1 = p.split(u1, v1, w1, cuts)
		}
		if r1 == abandoned {
			return p.abandon(level, true)
		}
		if n1 == 0 {
			return r1
		}
	}
	if !done0 {
		if cutHere {
			r0 = p.cut(u0, v0, w0)
		} else {
			r0 = p.split(u0, v0, w0, cuts)
		}
		if r0 == abandoned {
			return p.abandon(level, false)
		}
		if n0 == 0 {
			return r0
		}
	}
	r, t := p.add(u, v, w)
	t.child, t.needs = [2]ref{r1, r0}, [2]needs{n1, n0}
	return r
}

func (p *plan) abandon(level kernel.Level, value bool) ref {
	p.path = append(p.path, Choice{level, value})
	return abandoned
}

// cut plans u ∧ v → w below a quantified level, by way of the pair's own
// result r. Each pair then has one lemma, however many w it has to imply.
func (p *plan) cut(u, v, w kernel.Node) ref {
	u, v = normal(u, v)
	r := p.table.Again(u, v)
	if int(r) >= len(p.owner.defs) {
		p.owner.cover()
	}
	switch r {
	case w:
		return p.split(u, v, w, true)
	case kernel.False:
		return p.keepAsStep(p.split(u, v, r, true))
	case u, v:
		return p.keepAsStep(p.split(r, kernel.True, w, false))
	}
	if known := p.find(u, v, w); known != tautology {
		return known
	}
	weaken := p.keepAsStep(p.split(r, kernel.True, w, false))
	own := p.keepAsStep(p.split(u, v, r, true))
	at, t := p.add(u, v, w)
	t.child, t.cut = [2]ref{weaken, own}, true
	p.cuts++
	return at
}

// keepAsStep makes a lemma a step of its own. It must be one if its user has
// assigned other nodes than the lemma's, which its hints might assign again.
func (p *plan) keepAsStep(r ref) ref {
	p.triples[r].ownStep = true
	return r
}
