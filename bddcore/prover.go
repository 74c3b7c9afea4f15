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
package bddcore

import (
	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/qbf"
	"bdds/proofout"
)

// Var is a variable: the formula's from 1 as in DIMACS, then the defined ones.
// See [Prover.Number] for the number that a defined one has in the proof.
type Var = proofout.Var

// Lit is a variable or its negation.
type Lit = proofout.Lit

// ClauseID is the number of a clause of the formula or of the proof.
type ClauseID = proofout.ClauseID

// Options sets up a Prover. The zero value counts steps and writes none.
type Options struct {
	// Log takes the proof. A spooled log allows Checkpoint and Restart.
	Log *proofout.Log
	// Watch is called every few thousand units of work, on the Prover's
	// goroutine, and may call Stats. An error stops the operation.
	Watch func() error
	// TableSize is the number of nodes that the tables start with, and that
	// are made between two collections at least. 0 chooses well.
	TableSize int
}

// defaultTableSize keeps nodes, unique table and cache within a second-level cache.
const defaultTableSize = 1 << 12

// Prover holds a formula, an order, a stack of proved BDDs, and the proof so far.
type Prover struct {
	state

	table    *kernel.Table
	proof    *justify.Justifier
	log      *proofout.Log
	watch    func() error
	observer func(nodes int)

	limits  Limits
	memory  memory
	now     *Checkpoint // the checkpoint under construction
	noProof bool        // this is a fork, which justifies nothing
	clock   uint64      // stamps derivations

	// These are caches of what state holds.
	occurs    *occurrences
	gateByKey map[uint64]gate
	unitCache *cdcl.Propagator
	shapes    map[string][][]Lit
	scratch   []justify.Literal
}

// state is what a checkpoint saves by copying. Slices in it are only appended
// to or replaced, and what its pointers lead to does not change.
type state struct {
	formula proofout.Formula
	blocks  []proofout.Block // the prefix as it was stated
	order   order
	fresh   []Var // the variables of AddFresh
	gates   []gate
	run     *run // nil while the formula is open

	stack        *entry
	retired      *entry         // proved constants that carry clauses which no stack entry needs
	lazy         []*handle      // conjunctions that may be lazy and unused, oldest first
	addedClauses []*addedClause // the defined and derived clauses, by rising id
	defined      []definedVar

	models     *modelSource
	refutation *Derivation
	move       []Lit
}

// run identifies one proof. A BDD is proved only in the run that made it.
type run struct {
	steps  int         // the length of the formula, which steps are counted from
	places []qbf.Place // by variable, if the formula has a prefix
}

// New returns a Prover with an empty formula.
func New(options Options) *Prover {
	if options.Log == nil {
		options.Log = proofout.NewStream()
	}
	if options.TableSize <= 0 {
		options.TableSize = defaultTableSize
	}
	p := &Prover{table: kernel.New(options.TableSize), log: options.Log, watch: options.Watch, now: &Checkpoint{active: true}}
	p.memory.minBatch = options.TableSize
	p.table.Poll, p.table.Reserve = p.poll, p.checkMemory
	p.proof = justify.New(p.table, p.log)
	p.proof.Fold = !p.log.Spooled()
	p.proof.Admit = p.checkLastStep
	return p
}

// Verdict is what is known of the formula.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Satisfiable
	Unsatisfiable
)

// Verdict says what has been shown. Call Settle first.
func (p *Prover) Verdict() Verdict {
	switch {
	case p.run != nil && p.log.Refuted():
		return Unsatisfiable
	case p.models != nil, p.run != nil && p.log.Proved():
		return Satisfiable
	}
	return Unknown
}

// Stats holds a Prover's figures. They cost nothing to read.
type Stats struct {
	Variables, Clauses int   // of the formula
	Steps              int   // the clauses that the proof has added
	Live, MaxLive      int   // clauses not deleted, the formula's included
	Nodes              int   // in the table, garbage since the last collection included
	PeakNodes          int   // the most that a collection had to keep, or that one step made
	TotalNodes         int64 // made so far, also by what was taken back
}

// Stats returns the present figures.
func (p *Prover) Stats() Stats {
	nodes := max(p.tableNodes(), p.memory.inFork)
	s := Stats{
		Variables: p.formula.NumVars(), Clauses: p.formula.Len(),
		Live: p.formula.Len(), MaxLive: p.formula.Len(),
		Nodes: nodes, PeakNodes: p.memory.peak, TotalNodes: p.memory.dropped + int64(nodes),
	}
	if p.run != nil {
		s.Steps, s.Live, s.MaxLive = p.steps(), p.log.Live(), p.log.MaxLive()
	}
	return s
}

func (p *Prover) steps() int { return int(p.log.Last()) - p.run.steps }

// tableNodes counts the inner nodes.
func (p *Prover) tableNodes() int { return p.table.Len() - 2 }

// skipsProof tells whether operations go unjustified: in a fork, and after the empty clause.
func (p *Prover) skipsProof() bool { return p.noProof || p.proof.Refuted }
