package bddcore

import (
	"errors"
	"math"
	"math/big"

	"bdds/bddcore/internal/counting"
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/models"
	"bdds/bddcore/internal/slice"
	"bdds/proofout"
)

// A ModelCount is the number of a formula's models, and the way to it.
type ModelCount struct {
	Count   *big.Int
	Finding string   // says in a few words how it was found
	Weight  *big.Rat // of all models, if there were weights

	p     *Prover
	build func(*Prover) BDD // the BDD of all clauses, in a Prover that has just the formula
}

// CountOptions says what CountModels is to do.
type CountOptions struct {
	Shown   []Var // if not nil, models that agree on these distinct variables count as one
	Certify bool  // ModelCount.Prove will be called; Shown must be nil
	// Weights, if not nil, has both literals of a variable or neither, which then weigh 1.
	Weights map[Lit]*big.Rat
	Note    func(string) // is told if the formula seems not to suit BDDs; may be nil
}

// CountModels counts the formula's models, on one BDD in the best order that
// it finds. It works on the side: order, stack and proof stay as they are.
func (p *Prover) CountModels(options CountOptions) (count *ModelCount, err error) {
	defer halt.Catch(&err)
	if p.Quantified() {
		return nil, ErrQuantified
	}
	defer p.bdds.Charge(0, 0)
	refutes := func(watch counting.Watch) bool {
		q := p.again(proofout.NewStream(), watch)
		outcome, err := q.Solve(nil)
		halt.On(err)
		// A certificate has no room for a variable that is not a node's.
		return outcome.Verdict == Unsatisfiable && (!options.Certify || !q.bdds.Formula.HasDefined())
	}
	base := p.again(proofout.NewStream(), p.watchChild)
	winner := (&counting.Race{Engine: engine.New(base.bdds), Shown: options.Shown, Refutes: refutes, Note: options.Note}).Run()
	var weight *big.Rat
	if winner == nil {
		if options.Weights != nil {
			weight = new(big.Rat)
		}
		return &ModelCount{new(big.Int), "a refutation", weight, p, func(q *Prover) BDD {
			outcome, err := q.Solve(nil)
			if halt.On(err); outcome.Verdict != Unsatisfiable {
				panic("bddcore: a refutation does not repeat")
			}
			return False
		}}, nil
	}
	fork, plan, vars := winner.Fork.(*engine.Engine), winner.Plan, p.bdds.Formula.Stated.NumVars()
	if options.Shown != nil {
		vars = len(options.Shown)
	}
	m := fork.Manager()
	m.Watch = p.bdds.Watch // the race is over
	_, peak, _ := m.Nodes()
	p.bdds.Charge(0, peak)
	if options.Weights != nil {
		weight = models.Weight(m, m.Look(fork.BDD(winner.Result)), vars, options.Weights)
	}
	return &ModelCount{models.Count(m, m.Look(fork.BDD(winner.Result)), vars, math.MaxInt), "one BDD in " + plan.Finding, weight, p, func(q *Prover) BDD {
		e := engine.New(q.bdds)
		return e.BDD(plan.Run(e))
	}}, nil
}

// ErrNotConjunction is the error of CountOf for a BDD that does not stand for the formula.
var ErrNotConjunction = errors.New("this is not the conjunction of all clauses")

// CountOf counts the formula's models on b, which conjunctions alone must have
// made from all the clauses. If b is false, some of them will do.
func (p *Prover) CountOf(b BDD) (count *ModelCount, err error) {
	defer halt.Catch(&err)
	if p.Quantified() {
		return nil, ErrQuantified
	}
	origin := p.Derivation(b)
	conjoined := origin != nil
	if conjoined {
		derivation.Walk(origin, nil, func(d *Derivation) { conjoined = conjoined && d.Op == OpAnd })
	}
	if !conjoined || p.Carried(b).Len() < p.bdds.Formula.Stated.Len() && p.bdds.Look(b) != kernel.False {
		return nil, ErrNotConjunction
	}
	return &ModelCount{models.Count(p.bdds, p.bdds.Look(b), p.bdds.Formula.Stated.NumVars(), math.MaxInt), "the given conjunctions", nil, p, func(q *Prover) BDD {
		made := map[*Derivation]BDD{}
		derivation.Walk(origin, nil, func(d *Derivation) {
			parts := slice.Map(d.Parts, func(part *Derivation) BDD { return made[part] })
			made[d] = q.bdds.And(append(parts, slice.Map(d.Clauses, Input)...))
		})
		return made[origin]
	}}, nil
}

// Prove builds the counted BDD once more, with a proof in the paper's form. It
// is what [proofout.WriteCertificate] wants. The Prover must not have changed meanwhile.
func (c *ModelCount) Prove(log *proofout.Log) (root Lit, unit ClauseID, err error) {
	defer halt.Catch(&err)
	defer c.p.bdds.Charge(0, 0)
	q := c.p.again(log, c.p.watchChild)
	q.SetShortForm(false)
	q.bdds.Limits.Steps = c.p.bdds.Limits.Steps
	all := c.build(q)
	if q.bdds.Proof.Refuted {
		return 0, 0, nil
	}
	q.bdds.Prepare([]BDD{all}, true)
	u := q.bdds.ProvedNode(all)
	return q.bdds.Proof.Number(u), q.bdds.Proof.UnitClause(u), nil
}

// again returns a Prover with p's formula, order and limits on space, at the beginning of a proof of its own.
func (p *Prover) again(log *proofout.Log, watch manager.Watch) *Prover {
	q := over(p.bdds.Again(log, watch))
	q.LeaveOut(Simplifying | Symmetry)
	return q
}

// watchChild lets the user's Watch stop a child, whose work p's other limits do not count.
func (p *Prover) watchChild(int, int64) error {
	if p.bdds.Watch == nil {
		return nil
	}
	return p.bdds.Watch()
}
