// Package qbf decides quantified Boolean formulas by bucket elimination, after
// Bryant and Heule, "Dual Proof Generation for Quantified Boolean Formulas with
// a BDD-Based Solver" (CADE 2021).
//
// The formula is a set of terms, at first its clauses. Variables are eliminated
// from the innermost block outward: an existential one from the conjunction of
// the terms that mention it, a universal one from each term by itself. The BDD
// order is free of the prefix.
//
// A false formula and a true one need different proofs, so [Decide] works
// without one, and records its steps in a [Plan]. The Prover repeats them as a
// refutation, and [ProveTrue] as a proof of truth. The verdict comes from that
// proof, so a wrong plan can cost time but never a verdict.
//
// Limits and interrupts stop the work by package halt.
package qbf

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Var is a variable, of the formula or defined.
type Var = proofout.Var

// Lit is a variable or its negation.
type Lit = proofout.Lit

// A Place is where a variable stands in the prefix.
type Place struct {
	// Block counts the alternations outside the variable, so it is odd for a universal one.
	Block int32
	// Index orders the variables of a universal block. A proof must reduce them from the last to the first.
	Index int32
}

// Universal tells whether the place is in a universal block.
func (p Place) Universal() bool { return p.Block%2 == 1 }

// Existential returns the outermost existential block that can depend on a variable at this place.
func (p Place) Existential() int32 { return p.Block + p.Block%2 }

// Compare orders places from the outside in.
func Compare(p, q Place) int {
	return cmp.Or(cmp.Compare(p.Block, q.Block), cmp.Compare(p.Index, q.Index))
}

// A Problem is a conjunction of terms under a prefix.
type Problem struct {
	Terms  []Term
	Places []Place // by variable
	Order  []Var   // the present order, which has all the variables of the terms
	// Gates gives for some variables the top input of the function that they stand for.
	Gates map[Var]Var
	// Outermost is the block of the player who moves first: 0 or 1.
	Outermost int32
	Limits    Limits
}

// A Term is a clause, or else a BDD.
type Term struct {
	Clause []Lit
	// Build makes the BDD, which has these variables, in another table and order.
	Build func(t *kernel.Table, level func(Var) kernel.Level) kernel.Node
	Vars  []Var
}

// Variables lists the term's variables, of a clause perhaps with repeats.
func (t Term) Variables() []Var {
	vars := t.Vars
	for _, lit := range t.Clause {
		vars = append(vars, lit.Var())
	}
	return vars
}

// Limits are asked as the work goes on.
type Limits struct {
	// Poll halts all work, for an interrupt or a limit on time.
	Poll func() error
	// Hold is told the live nodes of a table, and Reserve the bytes that one is about to take. They halt one order only.
	Hold    func(nodes int) error
	Reserve func(bytes int)
	// Admit is asked before each operation of a proof.
	Admit func()
}

// A Plan is a way to decide a Problem.
type Plan struct {
	True  bool
	Order []Var  // the BDD order, of the variables that occur
	How   string // says where that comes from
	// Steps end in false, or else leave only true terms. They number the terms:
	// first the Problem's, and then each step's result.
	Steps []Step
	// Move has the true variables of a winning move, if the player of the outermost block wins.
	Move []Var
}

// A Step replaces one or two terms by their conjunction, with Vars quantified.
// Those are existential and in no other term, or else one universal variable.
type Step struct {
	Terms []int
	Vars  []Var
}

// Needed marks the steps that the last one rests on.
func (p *Plan) Needed(terms int) []bool {
	needed := make([]bool, len(p.Steps))
	for i, step := range slices.Backward(p.Steps) {
		needed[i] = needed[i] || i == len(p.Steps)-1
		for _, t := range step.Terms {
			if needed[i] && t >= terms {
				needed[t-terms] = true
			}
		}
	}
	return needed
}
