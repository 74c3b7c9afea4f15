package strategy

import (
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/cdcl"
)

// A CNF states some items as clauses. Variables beyond the engine's stand for nodes.
// All but Refute may be used on another goroutine.
type CNF struct {
	cdcl.Problem
	// Hints is the memory that a search may keep hints in.
	Hints int
	// Admit returns an error if so many learned clauses pass a limit.
	Admit func(conflicts int64) error
	// Refute writes the proof of a solver that has found no model, and returns false.
	Refute func(*cdcl.Solver, cdcl.Poll) BDD
}

// poll lets a search be stopped by a limit, or by spend, which hears of its ticks.
func (c CNF) poll(spend func(ticks int) error) cdcl.Poll {
	return func(ticks int, conflicts int64) error {
		if err := c.Admit(conflicts); err != nil {
			return err
		}
		return spend(ticks)
	}
}

// Search is conflict-driven clause learning.
func Search(e Engine, items []BDD) Result { return search(e.Encode(items), meter(e))(e, items) }

// search needs no engine. It returns the strategy that hands its answer to the one that made cnf.
func search(cnf CNF, spend func(ticks int) error) Strategy {
	solver := cdcl.New(cnf.Problem, cdcl.Options{Poll: cnf.poll(spend), Hints: cnf.Hints})
	model := solver.Solve()
	findings := []string{"a search with " + english.Plural(int(solver.Stats().Conflicts), "conflict", "")}
	return func(e Engine, items []BDD) Result {
		if model == nil {
			return Result{BDDs: []BDD{cnf.Refute(solver, cnf.poll(meter(e)))}, Findings: findings}
		}
		vars, problem := variables(e, items), cnf.Problem
		return Result{BDDs: items, Findings: findings, Decided: vars, Models: func(yield func([]bool) bool) {
			if yield(model) {
				yieldAll(enumerator(e, problem, vars, model), nil, yield)
			}
		}}
	}
}

// variables lists those of the items, in the engine's order.
func variables(v View, items []BDD) []Var {
	order := v.Order(nil)
	occurs := make([]bool, len(order)+1)
	for _, b := range items {
		for _, x := range v.Vars(b) {
			occurs[x] = true
		}
	}
	return slices.DeleteFunc(order, func(x Var) bool { return !occurs[x] })
}
