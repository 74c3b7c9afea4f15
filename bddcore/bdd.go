package bddcore

import (
	"errors"
	"math"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// BDD is a Boolean function, plain or proved. The zero value is False.
// Constants, literals and the formula's clauses take no memory until they are
// used. == tells whether two are the same object: see Equal for equivalence.
type BDD struct {
	h    *handle
	n    int32
	kind kind
}

type kind uint8

const (
	constant kind = iota // n is 0 or 1
	literal              // n is the literal
	input                // n is the clause's number
	computed             // h has the rest
)

// The constants. True is proved, and False is plain.
var (
	False = BDD{}
	True  = BDD{n: 1}
)

// Literal returns the BDD of a literal.
func Literal(lit Lit) BDD { return BDD{n: saturate(int64(lit)), kind: literal} }

// Input returns the BDD of a clause of the formula.
func Input(id ClauseID) BDD { return BDD{n: saturate(int64(id)), kind: input} }

// saturate keeps a BDD small. Variables and the formula's clauses fit 32 bits,
// and a larger number must not wrap round to one of them.
func saturate(n int64) int32 { return int32(max(-math.MaxInt32, min(n, math.MaxInt32))) }

// Lit tells whether b came from Literal, and from which. See also [Prover.AsLiteral].
func (b BDD) Lit() (Lit, bool) { return Lit(b.n), b.kind == literal }

// ClauseID tells whether b came from Input, and from which clause.
func (b BDD) ClauseID() (ClauseID, bool) { return ClauseID(b.n), b.kind == input }

// isLazy tells whether b is a conjunction that is not yet justified.
func (b BDD) isLazy() bool { return b.kind == computed && b.h.parts != nil }

// ErrGone is the error for a BDD or a variable that Restore or Restart took away.
var ErrGone = errors.New("this BDD was taken back, or belongs to a variable that was")

// handle gives a computed BDD a fixed address, while collections move its nodes.
type handle struct {
	content
	origin *Derivation  // nil if plain
	added  *addedClause // set for a defined or derived clause, which keeps no node
	owner  *Checkpoint  // the handle is valid while this is active; nil once freed
	serial uint64
	marked bool
}

// content is the part of a handle that changes.
type content struct {
	node     kernel.Node
	hasNode  bool  // node is set; for a lazy conjunction it is a preview
	consumed bool  // the parts have gone into another operation
	parts    []BDD // the operands of a lazy conjunction
	edited   *Checkpoint
}

// wrap gives a node a handle.
func (p *Prover) wrap(u kernel.Node, origin *Derivation) BDD {
	p.noteRefutation(origin)
	m := &p.memory
	m.serial++
	h := &handle{content: content{node: u, hasNode: true}, origin: origin, owner: p.now, serial: m.serial}
	m.handles = append(m.handles, h)
	return BDD{h: h, kind: computed}
}

// plain wraps the result of an operation that needs no proof.
func (p *Prover) plain(u kernel.Node) BDD {
	b := p.wrap(u, nil)
	p.maybeCollect()
	return b
}

// Proved tells whether b is shown to follow from the formula.
func (p *Prover) Proved(b BDD) bool {
	if b.kind == computed {
		return b.h.origin != nil && b.h.origin.run == p.run
	}
	return b == True || b.kind == input
}

// check halts on a BDD that does not exist in the present state.
func (p *Prover) check(b BDD) {
	switch b.kind {
	case literal:
		p.checkVar(Lit(b.n).Var())
	case input:
		if b.n < 1 || int(b.n) > p.formula.Len() {
			halt.On(ErrGone)
		}
	case computed:
		if b.h.owner == nil || !b.h.owner.active {
			halt.On(ErrGone)
		}
	case constant:
	}
}

func (p *Prover) checkVar(v Var) {
	if v < 1 || int(v) > p.NumVars() {
		halt.On(ErrGone)
	}
	p.ensureLevels(int(v))
}

// force justifies b if it is lazy, and rebuilds it if the order has changed. It may collect.
func (p *Prover) force(b BDD) {
	p.check(b)
	if b.kind != computed {
		return
	}
	if b.h.parts != nil {
		p.forceConjunction(b.h)
	}
	if p.stale(b.h) {
		p.rebuild([]*handle{b.h})
	}
}

// node returns the root of a BDD that has been forced. Like every bare node,
// it is valid until the next maybeCollect.
func (p *Prover) node(b BDD) kernel.Node {
	if lits, ok := p.clauseLits(b); ok {
		return p.clauseNode(lits)
	}
	switch b.kind {
	case literal:
		return p.table.Literal(p.order.level(Lit(b.n).Var()), b.n > 0)
	case computed:
		return b.h.node
	default:
		return kernel.Node(b.n)
	}
}

// provedNode is node for an operand of a proof step: a clause gets its unit clause now.
func (p *Prover) provedNode(b BDD) kernel.Node {
	u := p.node(b)
	if lits, ok := p.clauseLits(b); ok && !p.skipsProof() {
		p.proveClause(u, p.clauseID(b), lits)
	}
	return u
}
