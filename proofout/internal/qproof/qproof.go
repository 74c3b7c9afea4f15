// Package qproof reads and writes proofs about quantified formulas, in QPROOF
// and QRAT, and makes them from the steps of a proof log. It checks nothing.
//
// docs/formats.md has the formats. Literals and ids are plain numbers.
package qproof

// Rules takes a proof line by line. It must not keep or change the slices.
type Rules interface {
	// Place is `- l LEVEL VARS 0`, which moves variables of the formula to a finer level.
	Place(level int64, vars []int64) error
	// Extend is `- x LEVEL VARS 0`, which declares new existential variables.
	Extend(level int64, vars []int64) error

	// Add is `ID a LITS 0`.
	Add(id int64, lits []int64) error
	// AddBlocked is `ID ab LITS 0 -IDS 0`.
	AddBlocked(id int64, lits, opposed []int64) error
	// AddImplied is `ID ar LITS 0 HINTS 0`.
	AddImplied(id int64, lits, hints []int64) error
	// Reduce is `ID u LIT OLD`.
	Reduce(id, lit, old int64) error

	// Delete is `- d IDS 0`.
	Delete(ids []int64) error
	// DeleteImplied is `- dr ID HINTS 0`.
	DeleteImplied(id int64, hints []int64) error
	// Eliminate is `- dd VAR IDS 0 RESOLVENTS 0`.
	Eliminate(v int64, ids, resolvents []int64) error
}

func variable(lit int64) int64 { return max(lit, -lit) }
