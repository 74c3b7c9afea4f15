// Package justify writes the proof for results that the kernel has already
// computed (sections 3.1 to 3.3 of the paper).
//
// A node gets its extension variable and its defining clauses when a step
// first needs them, children first. A BDD is proved when its root has a unit
// clause. Both are deleted when the node is collected. Lemmas live for one
// operation.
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
)

// side picks a node's high or low branch.
type side uint8

const (
	high side = iota
	low
)

// definition is what the proof knows of a node. The zero value is "nothing".
type definition struct {
	lit   proofout.Lit      // the extension variable
	first proofout.ClauseID // the first defining clause
	unit  proofout.ClauseID // the unit clause, if the node is proved
	// HD, LD, HU and LU follow each other, less those that are tautologies.
	ld, hu, lu, count uint8
}

func (d *definition) down(s side) proofout.ClauseID {
	if s == high {
		return d.first
	}
	return d.first + proofout.ClauseID(d.ld)
}

func (d *definition) up(s side) proofout.ClauseID {
	if s == high {
		return d.first + proofout.ClauseID(d.hu)
	}
	return d.first + proofout.ClauseID(d.lu)
}

// State is the part of a Justifier that is saved by copying.
type State struct {
	Numbers []proofout.Lit // by level: the variable's number in the proof
	LastVar proofout.Lit   // the latest extension variable
	Refuted bool           // the empty clause is written, and nothing may follow
}

// Justifier writes the proof for one kernel table.
type Justifier struct {
	State
	// Fold has a lemma that is used once written into the step that uses it.
	// Without it, steps have the paper's form.
	Fold bool
	// Trace, if set, is shown the recursion behind each operation.
	Trace func(Call)
	// Admit is asked before an operation's last step, and may panic to stop it.
	Admit func()

	table *kernel.Table
	log   *proofout.Log
	defs  []definition // by node; may be shorter than the table
	trail []change     // what happened to frozen nodes since the last Freeze
	plan  plan
	cases cases
	ticks uint
}

// New returns a Justifier that writes to log.
func New(table *kernel.Table, log *proofout.Log) *Justifier {
	return &Justifier{table: table, log: log, Admit: func() {}, plan: plan{table: table}}
}

// Number returns u's extension variable, or 0 if no step has needed it.
func (j *Justifier) Number(u kernel.Node) proofout.Lit { return j.lookUp(u).lit }

// UnitClause returns the step that proves u, or 0.
func (j *Justifier) UnitClause(u kernel.Node) proofout.ClauseID { return j.lookUp(u).unit }

// settled tells whether nothing remains to be written for u to count as proved.
func (j *Justifier) settled(u kernel.Node) bool {
	return j.Refuted || u == kernel.True || j.UnitClause(u) != 0
}

func (j *Justifier) lookUp(u kernel.Node) definition {
	if int(u) >= len(j.defs) {
		return definition{}
	}
	return j.defs[u]
}

// cover makes defs as long as the table.
func (j *Justifier) cover() {
	size := j.table.Len()
	if size > cap(j.defs) {
		j.table.Reserve(2 * size * 16)
		j.defs = append(make([]definition, 0, 2*size), j.defs...)
	}
	if size > len(j.defs) {
		j.defs = append(j.defs, make([]definition, size-len(j.defs))...)
	}
}

// edit returns u's definition for writing.
func (j *Justifier) edit(u kernel.Node) *definition {
	if u < j.table.Frozen() {
		j.trail = append(j.trail, change{u, j.defs[u]})
	}
	return &j.defs[u]
}

// tick is called between steps, where an operation may stop.
func (j *Justifier) tick() {
	if j.ticks++; j.ticks%1024 == 0 {
		j.table.Poll()
	}
}

// define makes sure that u has its extension variable and its defining clauses.
func (j *Justifier) define(u kernel.Node) {
	if u > kernel.True && j.defs[u].lit == 0 {
		j.defineNew(u)
	}
}

func (j *Justifier) defineNew(u kernel.Node) {
	u1, u0 := j.table.Children(u)
	j.define(u1)
	j.define(u0)
	j.tick()
	j.LastVar++
	log, x, e := j.log, j.Numbers[j.table.Level(u)], j.LastVar
	e1, e0 := j.defs[u1].lit, j.defs[u0].lit // 0 for a leaf
	first := log.Last() + 1
	var count uint8
	if u1 != kernel.True {
		j.defining(HD, -e, -x, e1, first, 0)
		count++
	}
	ld := count
	if u0 != kernel.True {
		j.defining(LD, -e, x, e0, first, 0)
		count++
	}
	hu := count
	if u1 != kernel.False {
		j.defining(HU, e, -x, -e1, first, hu)
		count++
	}
	lu := count
	if u0 != kernel.False {
		j.defining(LU, e, x, -e0, first, hu)
		count++
	}
	// Field by field: copying a struct that was just built stalls the processor.
	d := j.edit(u)
	d.lit, d.first, d.ld, d.hu, d.lu, d.count = e, first, ld, hu, lu, count
}

// defining writes a clause that is blocked on e. The clauses with ¬e, which
// LRAT wants listed, are the next few from first on.
func (j *Justifier) defining(tag proofout.Tag, e, x, child proofout.Lit, first proofout.ClauseID, opposed uint8) {
	log := j.log
	log.Begin(tag)
	log.Lit(e)
	log.Lit(x)
	if child != 0 {
		log.Lit(child)
	}
	log.Hints()
	for i := range proofout.ClauseID(opposed) {
		log.Hint(-(first + i))
	}
	log.End()
}

// beginUnit starts the step that asserts w: its unit clause, or for False the empty clause.
func (j *Justifier) beginUnit(tag proofout.Tag, w kernel.Node) {
	j.Admit()
	j.log.Begin(tag)
	if w != kernel.False {
		j.log.Lit(j.defs[w].lit)
	}
	j.log.Hints()
}

func (j *Justifier) endUnit(w kernel.Node) {
	if id := j.log.End(); w == kernel.False {
		j.Refuted = true
	} else {
		j.edit(w).unit = id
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
