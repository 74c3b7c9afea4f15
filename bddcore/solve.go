package bddcore

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/qbf"
	"bdds/bddcore/internal/strategy"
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

// Linear conjoins what is left, with no quantification. As in the paper, it
// takes two from the front of a queue and puts their conjunction at the back.
// What is left is the stack, and the clauses that have gone into none of its entries.
func (p *Prover) Linear() (Outcome, error) { return p.solveBy(strategy.Linear) }

// Bucket runs bucket elimination on what is left. It eliminates the variables
// in by first, in that order, and then the others from the root down. Under a
// prefix it goes block by block, and of the others takes the cheapest first.
func (p *Prover) Bucket(by []Var) (outcome Outcome, err error) {
	defer halt.Catch(&err)
	sequence := p.completeOrder(by)
	if p.Quantified() {
		return p.decide(func(problem *qbf.Problem) *qbf.Plan { return qbf.Bucket(problem, by) })
	}
	return p.solveBy(strategy.Bucket(sequence))
}

// EliminateVars runs one bucket for each variable in turn. It conjoins the stack's entries and the
// unused clauses that mention the variable, quantifies it, and pushes the result in their place.
func (p *Prover) EliminateVars(vars []Var) (err error) {
	defer halt.Catch(&err)
	for _, v := range vars {
		p.checkVar(v)
	}
	p.close()
	stack, e := p.Stack(), p.newEngine()
	items := slices.Concat(stack, mapSlice(slices.DeleteFunc(p.Mentioning(vars), p.Used().Has), Input))
	results := e.all(strategy.Eliminate(e, e.nameAll(items), vars))
	// The entries at the bottom stay, with what they have cached.
	kept := 0
	for kept < min(len(stack), len(results)) && stack[kept] == results[kept] {
		kept++
	}
	for p.Depth() > kept {
		p.stack = p.stack.below
	}
	p.push(results[kept:]...)
	return nil
}

// Scan finds a column scan of what is left from its structure alone, and runs
// it. Unless the present order runs across the columns, it is replaced by one that does.
// It defines variables for long at-most-one constraints that cross the columns.
func (p *Prover) Scan() (Outcome, error) { return p.solveBy(strategy.Scan) }

// Gauss works on what is left by constraint elimination. It recovers XOR and
// cardinality constraints from the clauses, adds those that
// Constrain has put on the stack, and looks for a sum of them that is a
// contradiction: modulo 2, modulo a small number, or as inequalities. Only
// what that sum needs is proved. If there is none, and no solution of the
// constraints extends to a model, what remains goes on to bucket elimination,
// or, if it is wide, to a race between that and Search.
func (p *Prover) Gauss() (Outcome, error) { return p.solveBy(strategy.Gauss) }

// Gates finds a circuit in what is left, whatever the numbering and the signs,
// and proves each gate's BDD over the circuit's inputs. It changes the order.
func (p *Prover) Gates() (Outcome, error) { return p.solveBy(strategy.Gates) }

// Solve tries the strategies on what is left, side by side and without proof,
// with Search on a second goroutine, and justifies the one that finishes first.
// It may change the order. It tells note, which may be nil, which has won, and
// before that if the formula seems to suit no BDDs. Under a prefix it tries
// bucket elimination in several orders.
func (p *Prover) Solve(note func(string)) (Outcome, error) {
	if p.Quantified() {
		return p.decide(func(problem *qbf.Problem) *qbf.Plan { return qbf.Decide(problem, note) })
	}
	return p.solveBy(strategy.Portfolio(note))
}

// AutoOrder reads an order off the formula, for Reorder. It
// is the min-fill order, which suits Bucket. Where that would make wide buckets
// and a column scan is narrower, it is the order across the scan's columns.
func (p *Prover) AutoOrder() (order []Var, err error) {
	defer halt.Catch(&err)
	return strategy.AutoOrder(p.newEngine()), nil
}

// solveBy runs a strategy on what is left, and draws the verdict.
func (p *Prover) solveBy(s strategy.Strategy) (outcome Outcome, err error) {
	defer halt.Catch(&err)
	if p.Quantified() {
		return Outcome{}, ErrQuantified
	}
	defer func() { p.memory.inFork = 0 }()
	items := p.remaining()
	e := p.newEngine()
	result := s(e, e.nameAll(items))
	if result.Models != nil && !p.proof.Refuted {
		outcome = p.adoptModels(e.scope, e.all(result.BDDs), result.Decided, result.Models)
	} else {
		outcome = p.drawVerdict(e.scope, e.all(result.BDDs))
	}
	outcome.Findings = result.Findings
	return outcome, nil
}

// remaining closes the formula and returns what a strategy has to work on: the
// stack, justified, and the clauses that have gone into none of its entries.
func (p *Prover) remaining() []BDD {
	p.close()
	bs := p.Stack()
	p.settleFor(bs)
	p.prepare(bs, true)
	used := p.Used()
	for id := range ClauseID(p.formula.Len()) {
		if !used.Has(id + 1) {
			bs = append(bs, Input(id+1))
		}
	}
	return bs
}

// drawVerdict replaces the stack by the conjunction of a strategy's results, and
// looks for a model if that is not false.
func (p *Prover) drawVerdict(scope Scope, results []BDD) Outcome {
	all := p.andExists(results, nil, false)
	scope.release(results...)
	outcome := Outcome{Verdict: Unsatisfiable}
	if all.h.node != kernel.False {
		all.h.origin.Parts = append(all.h.origin.Parts, p.derivation(OpAnd, p.retired.list()...).Parts...)
	}
	if !p.proof.Refuted {
		outcome = p.findModel(&modelSource{result: p.graph(all.h.node), origin: all.h.origin, starts: anywhere})
	}
	halt.On(p.log.Err())
	p.stack, p.retired = nil, nil
	p.push(all)
	return outcome
}

// SetObserver has observe called with the nodes of each proved result, so
// that one can follow a strategy. It may call Stats. nil turns that off.
func (p *Prover) SetObserver(observe func(nodes int)) { p.observer = observe }

func (p *Prover) observe(result kernel.Node) {
	if p.observer != nil {
		p.observer(len(p.table.Reach(result)))
	}
}
