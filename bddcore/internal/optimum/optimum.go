// Package optimum finds a best model of a formula. Its own methods write no proof, and give up when they stall.
// The proof is one refutation of the formula with the last bound, which it leaves to the caller.
//
// Invariant: a model is reported only if it was evaluated on every clause, and is better than the last.
package optimum

import (
	"errors"
	"math/big"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/proofout/cnf"
	"bdds/proofout/pb"
)

// A Task is an objective, and the caller's part in the work.
type Task struct {
	Objective pb.Objective
	// Better is told of each better model, which has a literal for each variable in turn.
	Better func(model []cnf.Lit, value *big.Int) error
	// Decide returns a model of a formula, or nil once it has refuted it. That ends the work: the
	// formula was then the one with the constraint "better than the last model", if there was any.
	Decide func(cnf.Formula) ([]cnf.Lit, error)
}

// An optimizer is one run of a task.
type optimizer struct {
	Task
	formula cnf.Formula
	costs   []pb.Term
	poll    func() error

	best  []cnf.Lit // nil until there is a model
	value *big.Int
}

// firstPatience is the work, in ticks of the search, that may go by without a better model.
const firstPatience = 1 << 21

var errStalled = errors.New("no better model within the budget")

// Run works until Decide has refuted a formula. It stops by package halt.
func Run(f cnf.Formula, task Task, poll func() error) {
	o := &optimizer{Task: task, formula: f, costs: task.Objective.Costs(), poll: poll}
	for patience := firstPatience + 64*int64(f.Len()); ; patience = min(4*patience, 1<<40) {
		if ended := o.search(patience); !ended {
			o.buckets(patience / 2)
		}
		question := f
		if o.best != nil {
			question = o.Objective.Bounded(f, o.value)
		}
		model, err := o.Decide(question)
		if halt.On(err); model == nil {
			return
		}
		if !o.offer(func(v cnf.Var) bool { return model[v-1] > 0 }) {
			panic("optimum: a model of the bound is no better")
		}
	}
}

// offer takes an assignment if it is a better model.
func (o *optimizer) offer(isTrue func(cnf.Var) bool) bool {
	model := make([]cnf.Lit, o.formula.NumVars())
	for i := range model {
		model[i] = cnf.Var(i + 1).Signed(isTrue(cnf.Var(i + 1)))
	}
	for id := range cnf.ClauseID(o.formula.Len()) {
		if !slices.ContainsFunc(o.formula.Clause(id+1), func(lit cnf.Lit) bool { return model[lit.Var()-1] == lit }) {
			return false
		}
	}
	if o.best != nil && o.cost(model).Cmp(o.cost(o.best)) >= 0 {
		return false
	}
	o.best, o.value = model, o.Objective.Value(model)
	halt.On(o.Better(o.best, o.value))
	return true
}

// cost differs from the objective by its sign and a constant, and is never negative.
func (o *optimizer) cost(model []cnf.Lit) *big.Int { return pb.Objective{Terms: o.costs}.Value(model) }
