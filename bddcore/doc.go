// Package bddcore computes with BDDs and proves, in extended resolution, that
// the results follow from a formula in CNF. It follows Bryant and Heule,
// "Generating Extended Resolution Proofs with a BDD-Based SAT Solver", and knows
// no names, text or files.
//
// Make a [Prover] with a [proofout.Log] for the proof, and give it a formula.
// Then either call a strategy such as [Prover.Solve], or follow a schedule of
// your own with [Prover.And] and [Prover.Exists].
//
// # Proved and plain BDDs
//
// A BDD is proved by how it was made: the formula's clauses, True, and what
// And, Exists and Prove make of proved BDDs. Every other BDD is plain, and
// costs no proof step. The verdict is Unsatisfiable only once the empty clause
// is in the log, and Satisfiable only with a model that was evaluated on every clause.
//
// # Lazy conjunctions
//
// A conjunction of proved BDDs is justified only when an operation needs it,
// so that a quantification which follows becomes one and-exists. Looking at it,
// as Size and Graph do, does not change the proof. Call [Prover.Settle] before
// Stats or Verdict, and see [Prover.SetShortForm] for the two forms of the steps.
//
// # Memory and errors
//
// BDDs live until [Prover.Sweep] frees them, so that no proof depends on Go's
// collector. A Prover belongs to one goroutine. An operation that returns an
// error, also one stopped by a limit, leaves it usable.
//
// # Reading the code beside the paper
//
// These files under internal are the core, in the order in which to read them.
// Each figure and equation is named where its code is.
//
//   - kernel/table.go: nodes, the unique table and GetNode (section 2.5)
//   - kernel/apply.go and kernel/cache.go: Apply (figures 1 and 3)
//   - justify/justify.go and justify/define.go: the extension variable of a node, and HD, LD, HU and LU (section 3)
//   - manager/clause.go and justify/clause.go: the BDD of a clause, and its unit step (figure 2)
//   - justify/plan.go: the lemmas of a conjunction or an implication (figures 3, 4 and 6 to 8)
//   - justify/write.go: JustifyAnd and JustifyImplication (figures 5 and 9, equations 1 and 2)
//   - kernel/quantify.go and justify/andexists.go: quantification
//   - manager/product.go: one operation, from its operands to its proof
//   - strategy/bucket.go and strategy/scan.go: linear evaluation, buckets, and the column scan (equations 3 and 4)
package bddcore
