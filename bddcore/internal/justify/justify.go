// Package justify writes the proof for results that the kernel has already
// computed (sections 3.1 to 3.3 of the paper).
//
// A node gets its extension variable and its defining clauses when a step
// first needs them, children first. A BDD is proved when its root has a unit
// clause. Both are deleted when the node is collected. Lemmas live for one
// operation.
//
// Steps have the paper's form or the short form: see [Justifier.Fold].
package justify

import (
	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// The tags of steps. bddcore.Rule describes them.
const (
	HD proofout.Tag = iota + 1
	LD
	HU
	LU
	Copy
	ClauseUnit
	Half
	Lemma
	Cut
	Unit
	ReorderHalf
	Reorder
	Define
	Derive
	Case
	Cases
	Learn
	Cofactor
	Restate
	Simplify
	DefineGuard
	Conclude
	DefineOn
	DefineCopy
	Mapped
	Carry
	Assume
)

// side picks a node's high or low branch.
type side uint8

const (
	high side = iota
	low
)

// State is the part of a Justifier that is saved by copying.
type State struct {
	Numbers  []proofout.Lit // by level: the variable's number in the proof
	LastVar  proofout.Lit   // the latest extension variable
	Refuted  bool           // the empty clause is written, and nothing may follow under these Guards
	Guards   []proofout.Lit // negated, one for each open supposition
	lastUnit proofout.ClauseID
	overrun  overrun
}

// Justifier writes the proof for one kernel table.
type Justifier struct {
	State
	// Fold chooses the short form. There a lemma's hints are folded into the
	// steps that use it, where that is shorter than a step of its own, and a
	// node uses the negation of its complement's variable.
	Fold bool
	// Trace, if set, is shown the recursion behind each operation.
	Trace func(Call)
	// Admit is asked before an operation's last step, and may panic to stop it.
	Admit func()

	table *kernel.Table
	log   *proofout.Log
	defs  []definition // by node; cover extends it to the whole table
	span  Span         // what has happened since the last Freeze
	ticks uint

	// Scratch memory.
	plan    plan
	cases   cases
	ordered ordered
	hints   []proofout.ClauseID
}

// New returns a Justifier that writes to log.
func New(table *kernel.Table, log *proofout.Log) *Justifier {
	j := &Justifier{table: table, log: log, Admit: func() {}}
	j.plan.owner, j.plan.table = j, table
	return j
}

// Number returns the literal that stands for u, or 0 if no step has needed one.
// It is negative if u uses its complement's variable.
func (j *Justifier) Number(u kernel.Node) proofout.Lit { return j.lookUp(u).lit }

// UnitClause returns the step that proves u, or 0.
func (j *Justifier) UnitClause(u kernel.Node) proofout.ClauseID { return j.lookUp(u).unit }

// isProved tells whether u needs no further step. After the empty clause nothing does.
func (j *Justifier) isProved(u kernel.Node) bool {
	return j.Refuted || u == kernel.True || j.UnitClause(u) != 0
}

// tick is called between steps, where an operation may stop.
func (j *Justifier) tick() {
	if j.ticks++; j.ticks%1024 == 0 {
		j.table.Poll()
	}
}

// beginUnit starts the step that asserts w: its unit clause, or for False the empty clause.
func (j *Justifier) beginUnit(tag proofout.Tag, w kernel.Node) {
	j.Admit()
	j.log.Begin(tag)
	if w != kernel.False {
		j.log.Lit(j.defs[w].lit)
	}
	j.endLits()
}

func (j *Justifier) endUnit(w kernel.Node) {
	if id := j.log.End(); w == kernel.False {
		j.Refuted = true
	} else {
		j.edit(w).unit, j.lastUnit = id, id
	}
}

// hintProved cites the unit clause of an operand.
func (j *Justifier) hintProved(u kernel.Node) {
	if u == kernel.True {
		return
	}
	if j.defs[u].unit == 0 {
		panic("justify: an operand is not proved")
	}
	j.log.Hint(j.defs[u].unit)
}

// deleteRange deletes the steps from first to last.
func (j *Justifier) deleteRange(first, last proofout.ClauseID) {
	if first <= last && !j.Refuted {
		j.log.Delete(first, int(last-first)+1)
	}
}
