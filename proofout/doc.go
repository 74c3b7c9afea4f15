// Package proofout deals in clauses: formulas in DIMACS, proofs in LRAT and
// DRAT, and the checker. It knows nothing of BDDs.
//
// A prover appends steps to a [Log]. A streamed log hands them in batches to
// its sinks, each on a goroutine of its own; a spooled log keeps them, so that
// the prover can go back and look back, and replays them to sinks at the end.
//
// Invariants: clause ids run on from the formula's last clause with no gaps,
// nothing follows the empty clause, and the checker shares no code with the
// prover beyond reading files.
package proofout
