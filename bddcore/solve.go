package bddcore

import (
	"cmp"
	"fmt"
	"slices"

	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/models"
	"bdds/bddcore/internal/qbf"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/working"
)

// Outcome is what a strategy came to.
type Outcome struct {
	Verdict Verdict
	// Findings says, in a few words each, what structure the strategy found.
	Findings []string
	// The verdict is Unknown if what was left is satisfiable but gives no model
	// of the formula. Falsified is then a clause that the attempt breaks, and
	// Early a variable that was quantified before all its clauses had gone in,
	// or 0 if the cause is a weaker claim that took the place of its premises.
	Falsified ClauseID
	Early     Var
}

// Reasoning is a set of the ways in which strategies go beyond the formula's own clauses.
type Reasoning = strategy.Reasoning

// The kinds of reasoning.
const (
	Lemmas      = strategy.Lemmas      // all but Linear and Bucket use the clauses of Define and Derive
	Simplifying = strategy.Simplifying // Solve and Search run the passes of Simplify, and keep the result to themselves
	Symmetry    = strategy.Symmetry    // Solve breaks symmetries, and keeps that to itself
)

// LeaveOut has strategies do without some reasoning from now on. That is no part of a checkpoint.
func (p *Prover) LeaveOut(r Reasoning) { p.leftOut |= r }

// LeftOut returns all that LeaveOut was given.
func (p *Prover) LeftOut() Reasoning { return p.leftOut }

// Strategies lists the names that Run takes.
func Strategies() []string {
	return slice.Map(strategy.Table, func(e strategy.Entry) string { return e.Name })
}

// Run runs a strategy by the name of its method, in lower case. note is as for Solve.
func (p *Prover) Run(name string, note func(string)) (Outcome, error) {
	i := slices.Index(Strategies(), name)
	switch {
	case i < 0:
		return Outcome{}, fmt.Errorf("there is no strategy %q", name)
	case p.Quantified() && name == "bucket":
		return p.Bucket(nil)
	case p.Quantified() && name == "solve":
		return p.decide(func(problem *qbf.Problem) *qbf.Plan { return qbf.Decide(problem, note) })
	case p.leftOut&Lemmas != 0:
		return p.solveBy(strategy.Table[i].New(note), working.Needed)
	}
	return p.solveBy(strategy.Table[i].New(note), strategy.Table[i].Roles)
}

// Linear conjoins what is left, with no quantification. As in the paper, it
// takes two from the front of a queue and puts their conjunction at the back.
// What is left is the stack, and the working clauses that have gone into none of its entries.
func (p *Prover) Linear() (Outcome, error) { return p.Run("linear", nil) }

// Bucket runs bucket elimination on what is left. It eliminates the variables
// in by first, in that order, and then the others from the root down. Under a
// prefix it goes block by block, and of the others takes the cheapest first.
func (p *Prover) Bucket(by []Var) (outcome Outcome, err error) {
	defer halt.Catch(&err)
	sequence := p.bdds.CompleteOrder(by)
	if p.Quantified() {
		return p.decide(func(problem *qbf.Problem) *qbf.Plan { return qbf.Bucket(problem, by) })
	}
	return p.solveBy(strategy.Bucket(sequence), working.Needed)
}

// Scan finds a column scan of what is left from its structure alone, and runs
// it. Unless the present order runs across the columns, it is replaced by one that does.
// It defines variables for long at-most-one constraints that cross the columns.
func (p *Prover) Scan() (Outcome, error) { return p.Run("scan", nil) }

// Gauss works on what is left by constraint elimination. It recovers XOR and
// cardinality constraints from the clauses, adds those that
// Constrain has put on the stack, and looks for a sum of them that is a
// contradiction: modulo 2, modulo a small number, or as inequalities. Only
// what that sum needs is proved. If there is none, and no solution of the
// constraints extends to a model, what remains goes on to bucket elimination,
// or, if it is wide, to a race between that and Search.
func (p *Prover) Gauss() (Outcome, error) { return p.Run("gauss", nil) }

// Gates finds a circuit in what is left, whatever the numbering and the signs,
// and proves each gate's BDD over the circuit's inputs. It changes the order.
func (p *Prover) Gates() (Outcome, error) { return p.Run("gates", nil) }

// Search decides what is left by conflict-driven clause learning. A proved BDD
// takes part as its unit clause and its nodes' defining clauses. Only the
// learned clauses that the refutation needs become steps, but each counts
// against the limits, as a step and as a node.
func (p *Prover) Search() (Outcome, error) { return p.Run("search", nil) }

// Solve tries the strategies on what is left, side by side and without proof,
// with Search on a second goroutine, and justifies the one that finishes first.
// It may change the order. It tells note, which may be nil, which has won, and
// before that if the formula seems to suit no BDDs. Under a prefix it tries
// bucket elimination in several orders.
func (p *Prover) Solve(note func(string)) (Outcome, error) { return p.Run("solve", note) }

// solveBy runs a strategy on what is left, and draws the verdict.
func (p *Prover) solveBy(s strategy.Strategy, roles working.Role) (outcome Outcome, err error) {
	defer halt.Catch(&err)
	if p.Quantified() {
		return Outcome{}, ErrQuantified
	}
	m := p.bdds
	defer m.Charge(0, 0)
	stack, clauses := p.left(roles)
	scope, e, before := m.Scope(), engine.New(m), m.Formula
	e.LeftOut = p.leftOut
	defer m.Revert(&before)
	entries := m.Stack
	result := s(e, e.Items(stack, clauses))
	source := &models.Source{Formula: *cmp.Or(result.Formula, &m.Formula)}
	if result.Models != nil && !m.Proof.Refuted {
		outcome = p.adoptModels(scope, e, result, source)
	} else {
		outcome = p.drawVerdict(scope, e.All(result.BDDs), source)
	}
	// What a strategy has simplified or assumed stays inside it. So does a result that rests on that, unless it is false.
	if (m.Revert(&before) || result.Formula != nil) && !m.Proof.Refuted {
		m.Stack = entries
		m.Push(True)
	}
	outcome.Findings = result.Findings
	return outcome, nil
}

// left closes the formula and returns what a strategy has to work on: the
// stack, justified, and the clauses that have gone into none of its entries.
func (p *Prover) left(roles working.Role) ([]BDD, []working.Ref) {
	p.close()
	m, stack := p.bdds, p.Stack()
	m.SettleFor(stack)
	m.Prepare(stack, true)
	return stack, m.Remaining(m.Formula.Clauses(roles))
}

// drawVerdict replaces the stack by the conjunction of a strategy's results, and
// looks for a model if that is not false.
func (p *Prover) drawVerdict(scope Scope, results []BDD, source *models.Source) Outcome {
	m := p.bdds
	all := m.AndExists(results, nil, false)
	manager.Release(scope, results...)
	outcome, origin := Outcome{Verdict: Unsatisfiable}, manager.Origin(all)
	if m.Node(all) != kernel.False {
		origin.Parts = append(origin.Parts, slice.Map(m.Stack.Retired(), manager.Origin)...)
	}
	if !m.Proof.Refuted {
		source.Result, source.Origin = m.Graph(m.Node(all)), origin
		outcome = p.findModel(source)
	}
	halt.On(m.Log.Err())
	m.Stack = manager.Stack{}
	m.Push(all)
	return outcome
}

// adoptModels draws the verdict from a strategy's own models. It has made no BDD of them, and only puts True on the stack.
func (p *Prover) adoptModels(scope Scope, e *engine.Engine, result strategy.Result, source *models.Source) Outcome {
	m := p.bdds
	results := e.All(slices.DeleteFunc(result.BDDs, strategy.BDD.IsClause))
	origin := m.Record(OpAnd, slices.Concat(results, m.Stack.Retired())...)
	manager.Release(scope, results...)
	source.Result, source.Origin, source.Starts, source.Decided = m.Graph(kernel.True), origin, result.Models, result.Decided
	outcome := p.findModel(source)
	m.Push(True)
	return outcome
}

func (p *Prover) findModel(source *models.Source) Outcome {
	model, falsified := source.First(p.bdds)
	if model != nil {
		p.answer.source, p.answer.model = source, model
		p.SetSolution(model)
	}
	if p.answer.source != nil {
		return Outcome{Verdict: Satisfiable}
	}
	return Outcome{Falsified: falsified, Early: models.QuantifiedEarly(p.bdds, source.Origin)}
}
