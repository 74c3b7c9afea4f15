package bddcore

import (
	"bdds/bddcore/internal/encode"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/models"
	"bdds/proofout"
)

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
	bdds    *manager.Manager
	encoder *encode.Encoder
	prefix  prefix
	answer  answer
	oracle  models.Oracle
	leftOut Reasoning
}

// answer is what a strategy has found, besides a proof.
type answer struct {
	source *models.Source
	model  []Lit // the first of those
	move   []Lit

	solution []Lit // the latest model of any question
	clauses  int   // of the formula at that time
}

// New returns a Prover with an empty formula.
func New(options Options) *Prover {
	if options.Log == nil {
		options.Log = proofout.NewStream()
	}
	if options.TableSize <= 0 {
		options.TableSize = defaultTableSize
	}
	m := manager.New(options.Log, options.TableSize)
	m.Watch = options.Watch
	return over(m)
}

func over(m *manager.Manager) *Prover { return &Prover{bdds: m, encoder: encode.New(m)} }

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
	case p.Closed() && p.bdds.Log.Refuted():
		return Unsatisfiable
	case p.answer.source != nil, p.Closed() && p.bdds.Log.Proved():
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
	m, f := p.bdds, &p.bdds.Formula.Stated
	s := Stats{Variables: f.NumVars(), Clauses: f.Len(), Live: f.Len(), MaxLive: f.Len()}
	if s.Nodes, s.PeakNodes, s.TotalNodes = m.Nodes(); m.Closed() {
		s.Steps, s.Live, s.MaxLive = m.Steps(), m.Log.Live(), m.Log.MaxLive()
	}
	return s
}

// SetLimits replaces the limits. They are no part of a checkpoint.
func (p *Prover) SetLimits(limits Limits) { p.bdds.Limits = limits }

// SetObserver has observe called with the nodes of each proved result, so
// that one can follow a strategy. It may call Stats. nil turns that off.
func (p *Prover) SetObserver(observe func(nodes int)) { p.bdds.Observer = observe }
