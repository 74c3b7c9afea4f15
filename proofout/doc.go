// Package proofout is the proof log, with the sinks that write and check a proof.
// It knows nothing of BDDs. The formats are listed once, in format.go.
//
// A prover appends steps to a [Log]. A streamed log hands them in batches to
// its sinks, each on a goroutine of its own; a spooled log keeps them, so that
// the prover can backtrack and read earlier steps, and replays them to sinks at the end.
//
// Invariants: clause ids run on from the formula's last clause with no gaps,
// nothing follows the empty clause, and the checker shares no code with the
// prover beyond reading files.
package proofout
