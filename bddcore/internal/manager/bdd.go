package manager

import (
	"errors"
	"math"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/order"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// BDD is a Boolean function, plain or proved. The zero value is False.
// Constants, literals and the formula's clauses take no memory until they are
// used. == tells whether two are the same object, and not whether they are equivalent.
type BDD struct {
	h    *handle
	n    int32
	kind kind
}

type kind uint8

const (
	constant kind = iota // n is 0 or 1
	single               // n is the literal
	input                // n is the clause's number
	computed             // h has the rest
)

// The constants. True is proved, and False is plain.
var (
	False = BDD{}
	True  = BDD{n: 1}
)

// Literal returns the BDD of a literal.
func Literal(lit literal) BDD { return BDD{n: saturate(int64(lit)), kind: single} }

// Input returns the BDD of a clause of the formula.
func Input(id cnf.ClauseID) BDD { return BDD{n: saturate(int64(id)), kind: input} }

// saturate keeps a BDD small. Variables and the formula's clauses fit 32 bits,
// and a larger number must not wrap round to one of them.
func saturate(n int64) int32 { return int32(max(-math.MaxInt32, min(n, math.MaxInt32))) }

// Lit tells whether b came from Literal, and from which.
func (b BDD) Lit() (cnf.Lit, bool) { return literal(b.n), b.kind == single }

// ClauseID tells whether b came from Input, and from which clause.
func (b BDD) ClauseID() (cnf.ClauseID, bool) { return cnf.ClauseID(b.n), b.kind == input }

// isLazy tells whether b is a conjunction that is not yet justified.
func (b BDD) isLazy() bool { return b.kind == computed && b.h.parts != nil }

// handle gives a computed BDD a fixed address, while collections move its nodes.
type handle struct {
	content
	origin *derivation.Derivation // nil if plain
	added  *working.Clause        // set for an added clause, which keeps no node
	owner  *Checkpoint            // the handle is valid while this is active; nil once freed
	serial uint64
	marked bool
}

// content is the part of a handle that changes.
type content struct {
	node     kernel.Node
	hasNode  bool  // node is set; for a lazy conjunction it is a preview
	consumed bool  // the parts have gone into another operation
	parts    []BDD // the operands of a lazy conjunction
	lapsed   bool  // it was computed when it was no longer proved
	edited   *Checkpoint
	keptIn   *block
}

// Wrap gives a node a handle.
func (m *Manager) Wrap(u kernel.Node, origin *derivation.Derivation) BDD {
	m.noteRefutation(origin)
	mem := &m.memory
	mem.serial++
	h := &handle{content: content{node: u, hasNode: true}, origin: origin, owner: m.now, serial: mem.serial}
	mem.handles = append(mem.handles, h)
	return BDD{h: h, kind: computed}
}

// Plain wraps the result of an operation that needs no proof.
func (m *Manager) Plain(u kernel.Node) BDD {
	b := m.Wrap(u, nil)
	m.MaybeCollect()
	return b
}

// Proved tells whether b is shown to follow from the formula.
func (m *Manager) Proved(b BDD) bool {
	if b.kind == computed {
		return b.h.origin != nil && (m.noProof || m.stillHolds(b.h))
	}
	return b == True || b.kind == input && (m.noProof || !m.Formula.HasLapsed(working.Ref(b.n)))
}

// Check halts on a BDD that does not exist in the present state.
func (m *Manager) Check(b BDD) {
	switch b.kind {
	case single:
		m.CheckVar(literal(b.n).Var())
	case input:
		if b.n < 1 || int(b.n) > m.Formula.Stated.Len() {
			halt.On(order.ErrGone)
		}
	case computed:
		if b.h.owner == nil || !b.h.owner.active {
			halt.On(order.ErrGone)
		}
	case constant:
	}
}

// CheckVar halts on a variable that does not exist, and makes sure that it has a level.
func (m *Manager) CheckVar(v variable) {
	if v < 1 || int(v) > m.Formula.NumVars() {
		halt.On(order.ErrGone)
	}
	m.ensureLevels(int(v))
}

// Force justifies b if it is lazy, and rebuilds it if the order has changed. It may collect.
func (m *Manager) Force(b BDD) {
	m.Check(b)
	if b.kind != computed {
		return
	}
	if b.h.parts != nil {
		m.forceConjunction(b.h)
	}
	if m.stale(b.h) {
		m.rebuild([]*handle{b.h})
	}
}

// Node returns the root of a BDD that has been forced. Like every bare node,
// it is valid until the next MaybeCollect.
func (m *Manager) Node(b BDD) kernel.Node {
	if lits, ok := m.Lits(b); ok {
		return m.ClauseNode(lits)
	}
	switch b.kind {
	case single:
		return m.Table.Literal(m.Order.Level(literal(b.n).Var()), b.n > 0)
	case computed:
		return b.h.node
	default:
		return kernel.Node(b.n)
	}
}

// ProvedNode is Node for an operand of a proof step: a clause gets its unit clause now.
func (m *Manager) ProvedNode(b BDD) kernel.Node {
	u := m.Node(b)
	if lits, ok := m.Lits(b); ok && !m.SkipsProof() {
		m.proveClause(u, m.ID(b), lits)
	}
	return u
}

// ErrNotProved is the error of an operation that wants proved operands.
var ErrNotProved = errors.New("this BDD is not proved")

// CheckProved halts unless all of bs exist and are proved.
func (m *Manager) CheckProved(bs []BDD) {
	for _, b := range bs {
		if m.Check(b); !m.Proved(b) {
			halt.On(ErrNotProved)
		}
	}
}

// Origin returns how a computed BDD was made. It is nil for any other, and for one that was never proved.
func Origin(b BDD) *derivation.Derivation {
	if b.kind != computed {
		return nil
	}
	return b.h.origin
}

// HasNodes tells whether b is computed, is no clause, and has not been freed.
func HasNodes(b BDD) bool { return b.kind == computed && b.h.added == nil && b.h.owner != nil }
