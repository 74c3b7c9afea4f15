// Package working holds the working formula: the clauses that were stated, those
// that the proof has added, and the stack that extends models. It knows nothing of BDDs.
//
// A [Formula] lasts as long as the proof, and goes back with a checkpoint. The
// search and the passes work on a [Database], which is a copy of some of its clauses.
//
// Invariants: every clause is proved, also once it is retired, until it lapses. The stack
// extends any model of the needed clauses to one of the stated formula.
package working

import (
	"cmp"
	"slices"

	"bdds/proofout/cnf"
)

// A Ref names a clause for as long as the proof lasts. A stated clause has its
// number, and the added ones follow without gaps, whatever their steps' ids are.
type Ref int32

// A Role says what a clause is good for.
type Role uint8

// The roles.
const (
	Needed    Role = 1 << iota // a model must satisfy it
	Redundant                  // it follows from the others, or defines a variable
	Retired                    // a pass has taken it out

	Working = Needed | Redundant
)

// A Kind says what added a clause.
type Kind uint8

// The kinds.
const (
	Defined    Kind = iota // the extension rule
	Derived                // unit propagation, for a clause that the caller chose
	Simplified             // a pass

	// These are needed.
	Supposed  // a unit, for one block
	Concluded // the negation of a supposition
	Assumed   // without loss of generality
)

// A Clause is one that the proof has added.
type Clause struct {
	Ref  Ref
	Kind Kind
	Lits []cnf.Lit
	ID   cnf.ClauseID // of its first step
}

// A Definition belongs to a variable of the extension rule.
type Definition struct {
	Number     cnf.Var // in the proof
	First, End Ref     // its clauses
}

// A Formula is the working formula. The zero value is empty, and a copy is a
// snapshot: slices are only appended to or replaced.
type Formula struct {
	// Stated must not change once a clause is added.
	Stated cnf.Formula
	// Removed has the clauses that a model must yet be made to satisfy, tagged with their refs.
	Removed Extension

	added   []*Clause
	defined []Definition
	roles   []Role       // by ref, as the last rewriting left them
	occurs  *occurrences // a cache

	narrowings int                 // the needed clauses among the added ones
	ids        paged[cnf.ClauseID] // by ref, where that is not the first
	copies     paged[cnf.Var]      // by variable: the number that stands for it, if it was moved
	lastCopy   cnf.Var
	helpers    []Helper
}

// Clip has the next change copy what f shares with younger snapshots.
func (f *Formula) Clip() {
	f.Stated.Clip()
	f.added, f.defined, f.helpers = slices.Clip(f.added), slices.Clip(f.defined), slices.Clip(f.helpers)
}

// Snapshot returns a copy that may be changed beside f.
func (f *Formula) Snapshot() Formula {
	g := *f
	g.Clip()
	return g
}

// NumVars counts the variables, the defined ones included.
func (f *Formula) NumVars() int { return f.Stated.NumVars() + len(f.defined) }

// End is the ref that the next clause will have.
func (f *Formula) End() Ref { return Ref(f.Stated.Len() + len(f.added) + 1) }

// Added returns an added clause, and nil for a stated one.
func (f *Formula) Added(ref Ref) *Clause {
	if i := int(ref) - f.Stated.Len() - 1; i >= 0 {
		return f.added[i]
	}
	return nil
}

// Lits returns a clause's literals, which the caller must not change.
func (f *Formula) Lits(ref Ref) []cnf.Lit {
	if c := f.Added(ref); c != nil {
		return c.Lits
	}
	return f.Stated.Clause(cnf.ClauseID(ref))
}

// Role returns a clause's present role.
func (f *Formula) Role(ref Ref) Role {
	switch c := f.Added(ref); {
	case f.HasLapsed(ref):
		return Retired
	case int(ref) < len(f.roles):
		return f.roles[ref]
	case c == nil, c.Kind >= Supposed:
		return Needed
	case c.Kind == Simplified: // its rewriting was reverted
		return Retired
	}
	return Redundant
}

// Clauses lists those that have one of the roles, rising.
func (f *Formula) Clauses(roles Role) []Ref {
	refs := make([]Ref, 0, f.End())
	for ref := Ref(1); ref < f.End(); ref++ {
		if f.Role(ref)&roles != 0 {
			refs = append(refs, ref)
		}
	}
	return refs
}

// FirstID returns the number that a clause had when it came, and that the user knows it by.
func (f *Formula) FirstID(ref Ref) cnf.ClauseID {
	if c := f.Added(ref); c != nil {
		return c.ID
	}
	return cnf.ClauseID(ref)
}

// WithID undoes FirstID.
func (f *Formula) WithID(id cnf.ClauseID) (Ref, bool) {
	if id >= 1 && int(id) <= f.Stated.Len() {
		return Ref(id), true
	}
	i, ok := slices.BinarySearchFunc(f.added, id, func(c *Clause, id cnf.ClauseID) int { return cmp.Compare(c.ID, id) })
	if !ok {
		return 0, false
	}
	return f.added[i].Ref, true
}

// Add appends a clause whose step has this id, and keeps lits. Where no proof
// is written the id may be too small, and is raised past the last.
func (f *Formula) Add(kind Kind, lits []cnf.Lit, id cnf.ClauseID) Ref {
	id = max(id, f.FirstID(f.End()-1)+1)
	if kind >= Supposed {
		f.narrowings, f.occurs = f.narrowings+1, nil
	}
	f.added = append(f.added, &Clause{Ref: f.End(), Kind: kind, Lits: lits, ID: id})
	return f.End() - 1
}

// Define declares a variable with this number in the proof. The next so many clauses define it.
func (f *Formula) Define(number cnf.Var, clauses int) cnf.Var {
	f.defined = append(f.defined, Definition{number, f.End(), f.End() + Ref(clauses)})
	return cnf.Var(f.NumVars())
}

// HasDefined tells whether any variable is defined.
func (f *Formula) HasDefined() bool { return len(f.defined) > 0 }

// IsDefined tells a defined variable from a stated one.
func (f *Formula) IsDefined(v cnf.Var) bool { return int(v) > f.Stated.NumVars() }

// Definition returns that of a defined variable.
func (f *Formula) Definition(v cnf.Var) Definition { return f.defined[int(v)-f.Stated.NumVars()-1] }

// Number returns the number that a variable had in the proof before any move.
func (f *Formula) Number(v cnf.Var) cnf.Var {
	if f.IsDefined(v) {
		return f.Definition(v).Number
	}
	return v
}

// VarNumbered undoes Number and Numbered. ok is false for the extension variable of a node, and for no variable at all.
func (f *Formula) VarNumbered(number cnf.Var) (v cnf.Var, ok bool) {
	if !f.IsDefined(number) {
		return number, number > 0
	}
	if h, ok := f.HelperNumbered(number); ok {
		return h.Of, h.Of != 0
	}
	i, ok := slices.BinarySearchFunc(f.defined, number, func(d Definition, n cnf.Var) int { return cmp.Compare(d.Number, n) })
	return cnf.Var(f.Stated.NumVars() + 1 + i), ok
}
