package encode

import (
	"errors"
	"maps"
	"slices"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/kernel"
	"bdds/proofout/cnf"
)

// Latches makes a machine of a formula. A copy is a snapshot.
type Latches struct {
	updates  []update
	start    []literal
	property []*function

	// These are caches.
	updated map[variable]bool
	starts  map[literal]bool
}

type update struct {
	latch variable
	next  *function
}

// Rewind makes an older snapshot ready for use.
func (l *Latches) Rewind() {
	l.updates, l.start, l.updated, l.starts = slices.Clip(l.updates), slices.Clip(l.start), nil, nil
}

func (l *Latches) index() {
	if l.updated != nil {
		return
	}
	l.updated, l.starts = map[variable]bool{}, map[literal]bool{}
	for _, u := range l.updates {
		l.updated[u.latch] = true
	}
	for _, lit := range l.start {
		l.starts[lit] = true
	}
}

// A LatchError is that of a variable which cannot be a latch in this way. Its Flaw completes a sentence about it.
type LatchError struct {
	Var  cnf.Var
	Flaw error
}

func (e *LatchError) Error() string { return "a variable " + e.Flaw.Error() }

var (
	errTwice    = errors.New("is updated twice, and a latch has one next value")
	errGate     = errors.New("is a gate, whose operands give its value in every frame")
	errBothWays = errors.New("cannot start both true and false")
	errNoLatch  = errors.New("has a first value and no update, so it is no latch")
)

// function copies a BDD.
func (e *Encoder) function(u kernel.Node) *function {
	return (&tseitin{Encoder: e, copies: map[kernel.Node]*function{}}).copy(u)
}

// Update makes a variable a latch.
func (e *Encoder) Update(latch variable, next kernel.Node) error {
	l := &e.Latches
	if l.index(); l.updated[latch] {
		return &LatchError{latch, errTwice}
	} else if e.Gates.Has(latch) {
		return &LatchError{latch, errGate}
	}
	l.updates, l.updated[latch] = append(l.updates, update{latch, e.function(next)}), true
	return nil
}

// Initially gives a latch its first value. Its update may come later.
func (e *Encoder) Initially(lit literal) error {
	l := &e.Latches
	if l.index(); l.starts[-lit] {
		return &LatchError{lit.Var(), errBothWays}
	} else if e.Gates.Has(lit.Var()) {
		return &LatchError{lit.Var(), errGate}
	}
	l.start, l.starts[lit] = append(l.start, lit), true
	return nil
}

// Expect makes a state bad unless all of these hold.
func (e *Encoder) Expect(property []kernel.Node) {
	e.Latches.property = nil
	for _, u := range property {
		e.Latches.property = append(e.Latches.property, e.function(u))
	}
}

// Circuit returns the machine, and the formula's variable for each of its inputs and latches, from 1. The
// inputs are the variables that are neither latches nor gates, and the constraints are the clauses that define no gate.
func (e *Encoder) Circuit() (*aig.Circuit, []variable, error) {
	l, f, vars := &e.Latches, &e.m.Formula.Stated, []variable{0}
	l.index()
	for _, lit := range l.start {
		if !l.updated[lit.Var()] {
			return nil, nil, &LatchError{lit.Var(), errNoLatch}
		}
	}
	for v := variable(1); int(v) <= f.NumVars(); v++ {
		if !l.updated[v] && !e.Gates.Has(v) {
			vars = append(vars, v)
		}
	}
	b := wiring{aig.Extend(aig.Circuit{Inputs: len(vars) - 1, Latches: make([]aig.Latch, len(l.updates))}),
		make([]aig.Lit, f.NumVars()+1), map[*function]aig.Lit{falseFunction: aig.False, trueFunction: aig.True}}
	vars = append(vars, slices.Sorted(maps.Keys(l.updated))...)
	for i, v := range vars {
		b.wires[v] = aig.Signed(i, true)
	}
	defining := make([]bool, f.Len()+1)
	for _, g := range e.Gates.list {
		b.wires[g.out] = b.wire(g.function)
		for id := g.first; id <= g.last; id++ {
			defining[id] = true
		}
	}
	for _, u := range l.updates {
		own := b.wires[u.latch]
		latch := aig.Latch{Next: b.wire(u.next), Reset: own}
		if l.starts[u.latch.Lit()] {
			latch.Reset = aig.True
		} else if l.starts[-u.latch.Lit()] {
			latch.Reset = aig.False
		}
		*b.Latch(own.Var()) = latch
	}
	for id := cnf.ClauseID(1); int(id) <= f.Len(); id++ {
		if !defining[id] {
			b.Constraints = append(b.Constraints, b.clause(f.Clause(id)))
		}
	}
	for _, holds := range l.property {
		b.Bad = b.Or(b.Bad, b.wire(holds).Not())
	}
	return &b.Circuit, vars, nil
}

// A wiring turns functions into a multiplexer for each node.
type wiring struct {
	*aig.Builder
	wires []aig.Lit // by the formula's variable
	built map[*function]aig.Lit
}

func (b wiring) wire(f *function) aig.Lit {
	if _, ok := b.built[f]; !ok {
		b.built[f] = b.Ite(b.wires[f.x], b.wire(f.high), b.wire(f.low))
	}
	return b.built[f]
}

func (b wiring) clause(lits []literal) (some aig.Lit) {
	for _, lit := range lits {
		if lit < 0 {
			some = b.Or(some, b.wires[lit.Var()].Not())
		} else {
			some = b.Or(some, b.wires[lit.Var()])
		}
	}
	return some
}
