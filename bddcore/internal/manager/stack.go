package manager

import (
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/working"
)

// A Stack holds proved BDDs. It is a list, so that checkpoints share it. The zero value is empty.
type Stack struct {
	top     *entry
	retired *entry // proved constants that carry clauses which no entry needs
}

type entry struct {
	bdd   BDD
	below *entry
	depth int
	owner *Checkpoint
	used  *derivation.ClauseSet // a cache: see usedUpTo
	nodes BDD                   // set by ProveTop: keeps the nodes of a clause, which has none of its own
}

func (e *entry) size() int {
	if e == nil {
		return 0
	}
	return e.depth
}

// last returns the BDDs of the n entries that end in e, the lowest first.
func (e *entry) last(n int) []BDD {
	bs := make([]BDD, n)
	for i := n - 1; i >= 0; i, e = i-1, e.below {
		bs[i] = e.bdd
	}
	return bs
}

// Depth counts the entries.
func (s *Stack) Depth() int { return s.top.size() }

// Top lists the top n entries, the topmost last.
func (s *Stack) Top(n int) []BDD { return s.top.last(n) }

// List is Top for all entries.
func (s *Stack) List() []BDD { return s.Top(s.Depth()) }

// Retired lists what [Manager.Retire] was given.
func (s *Stack) Retired() []BDD { return s.retired.last(s.retired.size()) }

// Drop takes n entries off.
func (s *Stack) Drop(n int) {
	for range n {
		s.top = s.top.below
	}
}

// Push puts proved BDDs on the stack, the last on top.
func (m *Manager) Push(bs ...BDD) {
	for _, b := range bs {
		m.Stack.top = &entry{bdd: b, below: m.Stack.top, depth: m.Stack.top.size() + 1, owner: m.now}
	}
}

// Retire keeps the clauses that d carries from counting as left, although no stack entry carries them.
func (m *Manager) Retire(d *derivation.Derivation) {
	m.Stack.retired = &entry{bdd: BDD{h: &handle{origin: d}, kind: computed}, below: m.Stack.retired, depth: m.Stack.retired.size() + 1}
}

// ProveTop builds and proves the BDDs of the clauses among the top n entries.
func (m *Manager) ProveTop(n int) {
	var clauses []*entry
	for e := m.Stack.top; e != nil && e.depth > m.Stack.Depth()-n; e = e.below {
		if RefOf(e.bdd) != 0 {
			clauses = append(clauses, e)
		}
	}
	for _, e := range slices.Backward(clauses) {
		e.nodes = m.Plain(m.ProvedNode(e.bdd))
	}
}

// Carried returns the clauses that have gone into those of bs that are proved.
func (m *Manager) Carried(bs ...BDD) *derivation.ClauseSet {
	if len(bs) == 1 && bs[0].kind == computed && m.Proved(bs[0]) {
		return m.CarriedBy(bs[0].h.origin)
	}
	proved := slices.DeleteFunc(slices.Clone(bs), func(b BDD) bool { return !m.Proved(b) })
	return derivation.Carried(m.Record(derivation.And, proved...), false)
}

// CarriedBy is Carried for a derivation. A stream never returns to an operand, so those forget their answers.
func (m *Manager) CarriedBy(d *derivation.Derivation) *derivation.ClauseSet {
	return derivation.Carried(d, !m.Log.Spooled())
}

// Used returns the clauses that have gone into the stack's entries.
func (m *Manager) Used() *derivation.ClauseSet {
	return derivation.Union(m.usedUpTo(m.Stack.top), m.usedUpTo(m.Stack.retired))
}

// Remaining lists those of the clauses that have gone into no entry.
func (m *Manager) Remaining(refs []working.Ref) []working.Ref {
	used := m.Used()
	return slices.DeleteFunc(refs, func(ref working.Ref) bool { return derivation.Holds(used, ref) })
}

// usedUpTo returns the clauses of e and of the entries below it. It keeps the
// answer at e, and halfway to e again and again, so that a status line after
// each command does not cost the depth of the stack.
func (m *Manager) usedUpTo(e *entry) *derivation.ClauseSet {
	var fresh []*entry
	for ; e != nil && e.used == nil; e = e.below {
		fresh = append(fresh, e)
	}
	below := new(derivation.ClauseSet)
	if e != nil {
		below = e.used
	}
	for len(fresh) > 0 {
		half := len(fresh) / 2
		var bs []BDD
		for _, e := range fresh[half:] {
			bs = append(bs, e.bdd)
		}
		set := derivation.Union(below, m.Carried(bs...))
		fresh[half].used, below, fresh = set, set, fresh[:half]
	}
	return below
}
