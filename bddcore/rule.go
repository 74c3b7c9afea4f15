package bddcore

import (
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/proofout"
)

// Rule says what a step is. It is the step's tag in the log.
type Rule proofout.Tag

// The rules. Below, x is a variable, and u, v and w are the extension variables
// of nodes; literals stand in the order shown, and leaves are left out.
const (
	RuleHD = Rule(justify.HD) // ¬u ¬x u1
	RuleLD = Rule(justify.LD) // ¬u x u0
	RuleHU = Rule(justify.HU) // u ¬x ¬u1
	RuleLU = Rule(justify.LU) // u x ¬u0

	RuleCopy   = Rule(justify.Copy)       // a clause of the formula without its repeated literals
	RuleClause = Rule(justify.ClauseUnit) // u, the BDD of the clause that is the last hint

	// A lemma with one negative node is an implication, one with two a conjunction.
	RuleHalf  = Rule(justify.Half)  // ¬x ¬u ¬v w: the first of a lemma's two steps
	RuleLemma = Rule(justify.Lemma) // ¬u ¬v w
	RuleCut   = Rule(justify.Cut)   // ¬u ¬v w, from r → w and u ∧ v → r
	RuleUnit  = Rule(justify.Unit)  // w, or the empty clause: an operation's result

	RuleReorderHalf = Rule(justify.ReorderHalf) // ¬x ¬u w
	RuleReorder     = Rule(justify.Reorder)     // ¬u w, where w is u in a new order

	RuleDefine = Rule(justify.Define) // a clause of Define, the new variable first
	RuleDerive = Rule(justify.Derive) // a clause of Derive

	// A BDD is proved straight from clauses by splitting on their variables.
	RuleCase  = Rule(justify.Case)  // ±x... u: a node holds in one case
	RuleCases = Rule(justify.Cases) // w, from the cases

	RuleLearn    = Rule(justify.Learn)    // a clause that Search derived
	RuleSimplify = Rule(justify.Simplify) // a clause that a pass of Simplify derived

	// Under a supposition, a step that rests on the formula ends in the negated guards ¬g.
	RuleGuard    = Rule(justify.DefineGuard) // a clause that defines g as the supposed literals
	RuleConclude = Rule(justify.Conclude)    // their negations

	// These are the steps of Assume.
	RuleOn     = Rule(justify.DefineOn)   // a clause that defines on as "the new clause is false"
	RuleMove   = Rule(justify.DefineCopy) // a clause of x' = ite(on, the image of x, x)
	RuleMapped = Rule(justify.Mapped)     // a clause over the copies, and ¬on
	RuleCarry  = Rule(justify.Carry)      // a working clause over the copies
	RuleAssume = Rule(justify.Assume)     // the new clause over the copies

	// These serve quantified formulas.
	RuleCofactor = Rule(justify.Cofactor)   // ±x w: w is a proved BDD with a value for x
	RuleReduce   = Rule(proofout.TagReduce) // w, or the empty clause: its one hint less the universal x
	RuleAssert   = Rule(proofout.TagAssert) // w, which a proof of truth adds with no hints
	RuleRestate  = Rule(justify.Restate)    // a clause that a proof of truth derives from the others, in order to delete it
)

// SetShortForm chooses the form of the steps from now on. The short form folds
// lemmas into the steps that use them, lets a node use its complement's
// variable, and proves a conjunction of clauses at once. A streamed log starts
// in the short form, and a spooled one in the paper's. The paper's form also
// proves a lazy conjunction as soon as it is seen to be false. The choice is no
// part of a checkpoint.
func (p *Prover) SetShortForm(on bool) { p.bdds.Proof.Fold = on }

// Call is one call in the recursion that proves an operation: the lemma U ∧ V → W.
// Calls that are tautologies are left out.
type Call struct {
	Depth   int
	U, V, W Var        // extension variables; V is 0 for true, and W for false
	Split   Var        // the top variable
	Cut     bool       // it is proved from two other lemmas, and not by splitting
	Cached  bool       // it was met before, so nothing follows below it
	Steps   []ClauseID // the one or two steps that prove it
}

// SetTrace has trace called, after each operation, for every call of its
// recursion, parents first. nil turns that off.
func (p *Prover) SetTrace(trace func(Call)) {
	p.bdds.Proof.Trace = nil
	if trace != nil {
		p.bdds.Proof.Trace = func(c justify.Call) {
			trace(Call{c.Depth, c.U.Var(), c.V.Var(), c.W.Var(), p.bdds.Order.Var(c.Level), c.Cut, c.Cached, c.Steps})
		}
	}
}

// UnitStep proves b's root if that is still to do, and returns the step that
// did. It is 0 for True, for a plain BDD, and for what came after the empty clause.
func (p *Prover) UnitStep(b BDD) (id ClauseID, err error) {
	defer halt.Catch(&err)
	if p.bdds.Force(b); !p.Proved(b) || !p.Closed() {
		return 0, nil
	}
	u := p.bdds.ProvedNode(b)
	if u == 0 && p.bdds.Proof.Refuted {
		return p.bdds.Log.Last(), nil
	}
	return p.bdds.Proof.UnitClause(u), nil
}
