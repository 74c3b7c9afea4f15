package bddcore

import (
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/encode"
	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/models"
	"bdds/bddcore/internal/order"
	"bdds/proofout/cnf"
)

// The types that the parts of a Prover share. Each is described in full where it is declared.

// Var is a variable: the formula's from 1 as in DIMACS, then the defined ones.
// See [Prover.Number] for the number that a defined one has in the proof.
type Var = cnf.Var

// Lit is a variable or its negation.
type Lit = cnf.Lit

// ClauseID is the number of a clause of the formula or of the proof.
type ClauseID = cnf.ClauseID

// BDD is a Boolean function, plain or proved. The zero value is False.
// == tells whether two are the same object: see [Prover.Equal] for equivalence.
// Its methods Lit and ClauseID undo [Literal] and [Input].
type BDD = manager.BDD

// The constants. True is proved, and False is plain.
var (
	False = manager.False
	True  = manager.True
)

// Literal returns the BDD of a literal.
func Literal(lit Lit) BDD { return manager.Literal(lit) }

// Input returns the BDD of a clause of the formula.
func Input(id ClauseID) BDD { return manager.Input(id) }

type (
	// Derivation says how a proved BDD was made: by its Op, from its Clauses and Parts.
	Derivation = derivation.Derivation
	// Op is the operation that made a proved BDD.
	Op = derivation.Op
	// ClauseSet is the set of clauses that have gone into some BDDs.
	ClauseSet = derivation.ClauseSet
	// Graph is a copy of some BDDs' nodes: the leaves 0 and 1, and then the others from the deepest level up.
	Graph = derivation.Graph
	// GraphNode is a node of a Graph.
	GraphNode = derivation.GraphNode
	// Constraint is a linear equation or inequality over its Terms.
	Constraint = derivation.Constraint
	// Term is a Coefficient times a Var that counts as 0 or 1.
	Term = derivation.Term
	// Relation is the kind of a Constraint.
	Relation = derivation.Relation
	// Scope is a moment in the life of a Prover. The zero value is its beginning.
	Scope = manager.Scope
	// Limits bounds a Prover's Nodes, Steps and Memory. 0 means no bound.
	Limits = manager.Limits
	// Resource is what a limit bounds.
	Resource = manager.Resource
	// Propagated is a literal that unit propagation made true, and its Reason.
	Propagated = manager.Propagated
)

// The operations.
const (
	OpAnd       = derivation.And       // the conjunction of the operands; of none, True
	OpExists    = derivation.Exists    // that conjunction with Vars quantified
	OpProve     = derivation.Prove     // something that the conjunction implies
	OpConstrain = derivation.Constrain // Constraint, which the conjunction implies
	OpEliminate = derivation.Eliminate // the operands as a system of constraints, with Vars eliminated
	OpDefine    = derivation.Define    // a clause of a definition; it has no operands
	OpDerive    = derivation.Derive    // a clause derived by unit propagation; its step has the hints
	OpSearch    = derivation.Search    // false, which Search derived from the operands
	OpReduce    = derivation.Reduce    // the one operand with the universal Vars quantified
	OpSimplify  = derivation.Simplify  // a clause that a pass derived; its step has the hints
	OpSuppose   = derivation.Suppose   // a supposed literal
	OpConclude  = derivation.Conclude  // the negation of a supposition; its step has the hints
	OpAssume    = derivation.Assume    // a clause without loss of generality; its step has the hints
)

// The relations.
const (
	Equal   = derivation.Equal   // the sum is Bound, modulo Modulus unless that is 0
	AtLeast = derivation.AtLeast // the sum is at least Bound
)

// The resources, as in Limits.
const (
	Nodes  = manager.Nodes
	Steps  = manager.Steps
	Memory = manager.Memory
)

type (
	// LimitError is the error of an operation that would have passed the Limit on a Resource.
	LimitError = manager.LimitError
	// Counterexample is the error of a claim that does not follow. Under its
	// Lits the premises are true and the claim is false, whatever the other variables are.
	Counterexample = manager.Counterexample
	// StuckError is the error of a clause that does not follow by unit propagation, which found these Units.
	StuckError = manager.StuckError
	// OutsideError is the error of a count over variables that leave out a Var which the BDD depends on.
	OutsideError = models.OutsideError
)

// The errors that carry no data.
var (
	ErrGone           = order.ErrGone            // Restore or Restart took away a BDD or a variable
	ErrNotProved      = manager.ErrNotProved     // an operation wants proved operands
	ErrTautology      = manager.ErrTautology     // Derive was given one
	ErrNoClause       = manager.ErrNoClause      // Derive was given another BDD as a hint
	ErrTooManyClauses = encode.ErrTooManyClauses // a function takes more than were allowed
	ErrCountTooBig    = models.ErrCountTooBig    // a count has more bits than were allowed
	ErrNotEquation    = engine.ErrNotEquation    // Eliminate met an entry that says nothing modulo 2
)
