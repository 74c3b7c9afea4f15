// Package derivation records how each proved BDD was made, and tells from that
// which clauses have gone into it. A record holds no nodes.
package derivation

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// Op is the operation that made a proved BDD.
type Op uint8

// The operations. Package bddcore describes them.
const (
	And Op = iota
	Exists
	Prove
	Constrain
	Eliminate
	Define
	Derive
	Search
	Reduce
	Simplify
	Suppose
	Conclude
	Assume
)

// Derivation says how a proved BDD was made. It holds no nodes, so it is kept
// for every BDD. Derivations form a graph without cycles, and are read-only.
type Derivation struct {
	Op         Op
	Clauses    []cnf.ClauseID // the operands that are clauses of the formula
	Parts      []*Derivation  // the other operands
	Vars       []cnf.Var
	Constraint *Constraint
	// Results, for OpEliminate, is the number of entries that Eliminate leaves
	// of these operands: a contradiction, or equations that each have this
	// derivation as their one part. It is -1 if a strategy stopped short of that.
	Results int

	notes   Notes
	visit   *byte      // the latest walk to come by
	carried *ClauseSet // kept for the latest that was asked
}

// Notes are the part of a Derivation that stays inside bddcore.
type Notes struct {
	Run        *Run
	LastCopy   cnf.Var         // of the working formula, at the time
	Serial     uint64          // rises with time
	Added      *working.Clause // for an added clause
	Goal       *Graph          // for Prove
	Pivots     []Pivot         // for Eliminate
	SmallFirst bool            // the operands were conjoined small first, not deepest first
	Planned    bool            // a strategy chose Vars, on which no other remaining item depended
}

// NotesOf is no method, as users of bddcore see the methods.
func NotesOf(d *Derivation) *Notes { return &d.notes }

// A Run is one proof, or its part under a supposition. A BDD is proved only within the run that made it.
type Run struct {
	Stated int // the length of the formula, which steps are counted from
	Outer  *Run
}

// Within tells whether r is outer, or lies inside it.
func (r *Run) Within(outer *Run) bool {
	return r == outer || r != nil && r.Outer != nil && r.Outer.Within(outer)
}

// A Pivot is an equation that elimination dropped, and the variable that it defines.
type Pivot struct {
	Var      cnf.Var
	Equation *Constraint
}

// Clause returns the number and the literals of a clause that the proof has added.
func (d *Derivation) Clause() (cnf.ClauseID, []cnf.Lit) {
	if c := d.notes.Added; c != nil {
		return c.ID, c.Lits
	}
	return 0, nil
}

// Walk visits each derivation from the root down once, operands first. It
// does not go below one for which enter, which may be nil, is false.
func Walk(root *Derivation, enter func(*Derivation) bool, visit func(*Derivation)) {
	stamp := new(byte) // unique, also among forks
	var descend func(*Derivation)
	descend = func(d *Derivation) {
		if d.visit == stamp {
			return
		}
		d.visit = stamp
		if enter == nil || enter(d) {
			for _, part := range d.Parts {
				descend(part)
			}
			visit(d)
		}
	}
	descend(root)
}

// InTimeOrder lists a derivation and all below it, oldest first.
func InTimeOrder(root *Derivation) (ds []*Derivation) {
	Walk(root, nil, func(d *Derivation) { ds = append(ds, d) })
	slices.SortFunc(ds, func(a, b *Derivation) int { return cmp.Compare(a.notes.Serial, b.notes.Serial) })
	return ds
}
