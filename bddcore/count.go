package bddcore

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"bdds/bddcore/internal/counting"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// A ModelCount is the number of a formula's models, and the way to it.
type ModelCount struct {
	Count   *big.Int
	Finding string // says in a few words how it was found

	p     *Prover
	build func(*Prover) BDD // the BDD of all clauses, in a Prover that has just the formula
}

// CountOptions says what CountModels is to do.
type CountOptions struct {
	Shown   []Var        // if not nil, models that agree on these distinct variables count as one
	Certify bool         // ModelCount.Prove will be called; Shown must be nil
	Note    func(string) // is told if the formula seems not to suit BDDs; may be nil
}

// CountModels counts the formula's models, on one BDD in the best order that
// it finds. It works on the side: order, stack and proof stay as they are.
func (p *Prover) CountModels(options CountOptions) (count *ModelCount, err error) {
	defer halt.Catch(&err)
	if p.Quantified() {
		return nil, ErrQuantified
	}
	defer func() { p.memory.inFork = 0 }()
	refutes := func(watch counting.Watch) (bool, error) {
		q := p.again(nil, watch)
		outcome, err := q.Solve(nil)
		// A certificate has no room for a variable that is not a node's.
		return outcome.Verdict == Unsatisfiable && (!options.Certify || len(q.defined) == 0), err
	}
	base := p.again(nil, nil)
	winner := (&counting.Race{Engine: base.newEngine(), Shown: options.Shown, Refutes: refutes, Note: options.Note}).Run()
	if winner == nil {
		return &ModelCount{new(big.Int), "a refutation", p, func(q *Prover) BDD {
			outcome, err := q.Solve(nil)
			if halt.On(err); outcome.Verdict != Unsatisfiable {
				panic("bddcore: a refutation does not repeat")
			}
			return False
		}}, nil
	}
	fork, plan, vars := winner.Fork.(*engine), winner.Plan, p.formula.NumVars()
	if options.Shown != nil {
		vars = len(options.Shown)
	}
	fork.p.watch = p.watch // the race is over
	p.memory.peak = max(p.memory.peak, fork.p.memory.peak)
	return &ModelCount{fork.p.count(fork.p.look(fork.bdd(winner.Result)), vars, math.MaxInt), "one BDD in " + plan.Finding, p, func(q *Prover) BDD {
		e := q.newEngine()
		return e.bdd(plan.Run(e))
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
		p.walk(origin, nil, func(d *Derivation) { conjoined = conjoined && d.Op == OpAnd })
	}
	if !conjoined || p.Carried(b).Len() < p.formula.Len() && p.look(b) != kernel.False {
		return nil, ErrNotConjunction
	}
	return &ModelCount{p.count(p.look(b), p.formula.NumVars(), math.MaxInt), "the given conjunctions", p, func(q *Prover) BDD {
		made := map[*Derivation]BDD{}
		p.walk(origin, nil, func(d *Derivation) {
			parts := mapSlice(d.Parts, func(part *Derivation) BDD { return made[part] })
			made[d] = q.and(append(parts, mapSlice(d.Clauses, Input)...))
		})
		return made[origin]
	}}, nil
}

// Prove builds the counted BDD once more, with a proof in the paper's form. It
// is what [proofout.WriteCertificate] wants. The Prover must not have changed meanwhile.
func (c *ModelCount) Prove(log *proofout.Log) (root Lit, unit ClauseID, err error) {
	defer halt.Catch(&err)
	defer func() { c.p.memory.inFork = 0 }()
	q := c.p.again(log, nil)
	q.SetShortForm(false)
	q.limits.Steps = c.p.limits.Steps
	all := c.build(q)
	if q.proof.Refuted {
		return 0, 0, nil
	}
	q.prepare([]BDD{all}, true)
	u := q.provedNode(all)
	return q.proof.Number(u), q.proof.UnitClause(u), nil
}

// again returns a Prover with p's formula, order and limits on space, at the
// beginning of a proof of its own. Its nodes show in p's Stats. log and watch may be nil.
func (p *Prover) again(log *proofout.Log, watch counting.Watch) *Prover {
	q := New(Options{Log: log, TableSize: p.memory.minBatch})
	q.formula, q.limits = p.Formula(), Limits{Nodes: p.limits.Nodes, Memory: p.limits.Memory}
	q.install(slices.DeleteFunc(p.levelOrder(), p.isDefined))
	q.close()
	q.watch = func() error {
		stats := q.Stats()
		p.memory.inFork, p.memory.peak = stats.Nodes, max(p.memory.peak, stats.PeakNodes)
		if watch != nil {
			return watch(stats.Nodes, q.table.Work())
		} else if p.watch != nil {
			return p.watch()
		}
		return nil
	}
	return q
}
