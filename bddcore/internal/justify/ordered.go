package justify

import (
	"iter"
	"math/bits"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// This file proves a BDD from many clauses at once, by ordered resolution.
// Conjoining the clauses one by one would define a chain of nodes for each, and
// the top of the result again and again; here only the result is defined.
//
// The search splits on the clauses' variables from the top of the order, and
// follows the same path down the BDD. A branch ends at the leaf 1, or where a
// clause is false. For each node u on the way it learns a lemma, u ∨ context,
// whose context holds the literals from higher levels that the branches below
// needed false. The lemma serves again wherever u is reached with its context false.

// A Literal is twice its variable's level, plus 1 if it is positive.
type Literal uint32

// LiteralAt returns a literal of a level's variable.
func LiteralAt(level kernel.Level, positive bool) Literal {
	if positive {
		return Literal(2*level + 1)
	}
	return Literal(2 * level)
}

// Level returns the level of l's variable.
func (l Literal) Level() kernel.Level { return kernel.Level(l / 2) }

// Positive tells whether l is its variable and not the negation.
func (l Literal) Positive() bool { return l%2 == 1 }

// The search is bounded by the size of its task, which counts the clauses'
// literals and the BDD's nodes. Past that, conjoining is likely to be cheaper.
const (
	callsPerItem    = 2
	literalsPerItem = 64      // that it reads or writes
	maxLevels       = 1 << 13 // the depth of its recursion
)

// ordered is the scratch memory of FromClauses.
type ordered struct {
	levels  []kernel.Level // of the clauses' variables, rising
	vars    []variable     // by level
	clauses []bucketed     // the first is a dummy
	lits    []Literal      // of the clauses and the contexts, each list rising
	lemmas  []learned      // children first; the first is a dummy, for tautology
	calls   []call         // the first is a dummy
	heads   []uint32       // the hash table of calls
	work    int            // literals that may still be read or written
	step    []proofout.Lit
}

type variable struct {
	bucket uint32 // the first clause in which it is the deepest
	value  bool   // on the present path
	listed bool   // in levels
}

// A list is a part of lits.
type list struct{ from, to uint32 }

type bucketed struct {
	id   proofout.ClauseID
	lits list
	next uint32 // in its bucket
}

// learned is the lemma node ∨ context, proved by a split at a level. The node is False if no branch needs it.
type learned struct {
	node     kernel.Node
	level    kernel.Level
	context  list
	branches [2]branch
	lemma
}

// A branch cites HU or LU if up is set, and ends in a false clause or in a lemma.
type branch struct {
	clause uint32
	lemma  ref
	up     bool
}

// A call records that a lemma was found for a node at a level.
type call struct {
	node  kernel.Node
	level kernel.Level
	lemma ref
	next  uint32
}

// FromClauses proves w from clauses that imply it, and that mention all its
// variables. Each has its literals rising. If one repeats a variable, or the
// search passes its bounds, it writes nothing and returns false.
func (j *Justifier) FromClauses(w kernel.Node, clauses iter.Seq2[proofout.ClauseID, []Literal]) bool {
	if j.isProved(w) {
		return true
	}
	o := &j.ordered
	if !o.load(clauses, len(j.Numbers)) || len(o.levels) > maxLevels {
		return false
	}
	size := len(o.lits) + len(j.table.Reach(w))
	o.work = literalsPerItem * size
	o.heads = kernel.Cleared(o.heads, 1<<bits.Len(uint(callsPerItem*size)))
	o.lemmas, o.calls = append(o.lemmas[:0], learned{}), append(o.calls[:0], call{})
	root := j.learn(0, w)
	if root != abandoned {
		j.writeLearned(w, root)
	}
	return root != abandoned
}

// load puts each clause into the bucket of its deepest literal.
func (o *ordered) load(clauses iter.Seq2[proofout.ClauseID, []Literal], levels int) bool {
	for _, level := range o.levels {
		o.vars[level] = variable{}
	}
	if levels > len(o.vars) {
		o.vars = make([]variable, levels+levels/8)
	}
	o.levels, o.lits, o.clauses = o.levels[:0], o.lits[:0], append(o.clauses[:0], bucketed{})
	for id, lits := range clauses {
		for i, l := range lits {
			if i > 0 && l.Level() == lits[i-1].Level() {
				return false
			}
			if v := &o.vars[l.Level()]; !v.listed {
				v.listed, o.levels = true, append(o.levels, l.Level())
			}
		}
		from, deepest := uint32(len(o.lits)), lits[len(lits)-1]
		o.lits = append(o.lits, lits...)
		bucket := &o.vars[deepest.Level()].bucket
		o.clauses = append(o.clauses, bucketed{id, list{from, uint32(len(o.lits))}, *bucket})
		*bucket = uint32(len(o.clauses) - 1)
	}
	slices.Sort(o.levels)
	return true
}

func (o *ordered) allFalse(lits list) bool {
	for i, l := range slices.Backward(o.lits[lits.from:lits.to]) {
		if o.vars[l.Level()].value == l.Positive() {
			o.work -= int(lits.to-lits.from) - i
			return false
		}
	}
	o.work -= int(lits.to - lits.from)
	return true
}

// learn returns a lemma for u, or for False, whose context is false. The levels before the depth have values.
func (j *Justifier) learn(depth int, u kernel.Node) ref {
	o := &j.ordered
	if depth == len(o.levels) || o.work < 0 || len(o.calls) >= len(o.heads) {
		return abandoned
	}
	level := o.levels[depth]
	head := &o.heads[kernel.Hash(uint32(u), uint32(level), 0)>>kernel.Shift(len(o.heads))]
	for i := *head; i != 0; i = o.calls[i].next {
		if c := &o.calls[i]; c.node == u && c.level == level && o.allFalse(o.lemmas[c.lemma].context) {
			o.lemmas[c.lemma].reuse()
			return c.lemma
		}
	}
	j.tick()
	r := j.resolve(depth, u)
	o.calls = append(o.calls, call{u, level, r, *head})
	if r != abandoned {
		*head = uint32(len(o.calls) - 1)
	}
	return r
}

// resolve splits on the variable at a depth, and joins what the two branches give.
func (j *Justifier) resolve(depth int, u kernel.Node) ref {
	o := &j.ordered
	l := learned{level: o.levels[depth]}
	x := &o.vars[l.level]
	var children [2]kernel.Node
	var contexts [2]list
	children[high], children[low] = j.table.Cofactors(u, l.level)
	for s, child := range children {
		b, context := &l.branches[s], &contexts[s]
		if child == kernel.True {
			b.up, l.node = true, u
			continue
		}
		x.value = side(s) == high
		for b.clause = x.bucket; b.clause != 0 && !o.allFalse(o.clauses[b.clause].lits); {
			b.clause = o.clauses[b.clause].next
		}
		if *context = o.clauses[b.clause].lits; b.clause == 0 {
			if b.lemma = j.learn(depth+1, child); b.lemma == abandoned {
				return abandoned
			}
			below := &o.lemmas[b.lemma]
			if *context = below.context; below.node != kernel.False {
				b.up, l.node = child != u, u
			}
		}
		if context.to > context.from && o.lits[context.to-1].Level() == l.level {
			context.to--
		} else if !b.up {
			return b.lemma // it holds whatever the variable is
		}
	}
	l.context = o.union(contexts[high], contexts[low])
	o.lemmas = append(o.lemmas, l)
	return ref(len(o.lemmas) - 1)
}

// union merges two rising lists.
func (o *ordered) union(a, b list) list {
	from := len(o.lits)
	left, right := o.lits[a.from:a.to], o.lits[b.from:b.to]
	for len(left) > 0 && len(right) > 0 {
		l := min(left[0], right[0])
		o.lits = append(o.lits, l)
		if left[0] == l {
			left = left[1:]
		}
		if right[0] == l {
			right = right[1:]
		}
	}
	o.lits = append(append(o.lits, left...), right...)
	o.work -= len(o.lits) - from
	return list{uint32(from), uint32(len(o.lits))}
}
