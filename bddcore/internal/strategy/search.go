package strategy

import (
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/simplify"
	"bdds/bddcore/internal/working"
)

// A CNF states some items as clauses. Variables beyond the engine's stand for nodes.
// All but Refute may be used on another goroutine.
type CNF struct {
	working.Problem
	// Sums, if there are any, say the same together with the clauses BesideSums, which leave their helpers without meaning.
	Sums       []cdcl.Sum
	BesideSums working.Problem
	// Hints is the memory that a search may keep hints in.
	Hints int
	// Memory is the limit on the whole program's, or 0.
	Memory int64
	// Passes are those that it runs between its turns.
	Passes simplify.Passes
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

func polling(v View) func(int) error { return func(int) error { return v.Poll() } }

// Search is conflict-driven clause learning.
func Search(e Engine, items []BDD) Result { return search(e.Encode(items), polling(e)).run(e, items) }

// An answer is a finished search.
type answer struct {
	cnf    CNF
	solver *cdcl.Solver
	model  []bool // nil if there is none
}

// search needs no engine.
func search(cnf CNF, spend func(ticks int) error) answer {
	options := cdcl.Options{Poll: cnf.poll(spend), Hints: cnf.Hints, Simplifier: simplify.BetweenTurns(cnf.Passes), Sums: cnf.Sums}
	if cnf.Sums == nil {
		solver := cdcl.New(cnf.Problem, options)
		return answer{cnf, solver, solver.Solve()}
	}
	solver := cdcl.New(cnf.BesideSums, options)
	model := solver.Solve()
	if model != nil {
		model = withHelpers(cnf, model, options.Poll)
	}
	return answer{cnf, solver, model}
}

// withHelpers completes a model of the sums and the clauses beside them. Propagation does that.
func withHelpers(cnf CNF, model []bool, poll cdcl.Poll) []bool {
	var terms, others []Lit
	for _, sum := range cnf.Sums {
		for _, t := range sum.Terms {
			terms = append(terms, t.Lit.Var().Signed(model[t.Lit.Var()]))
		}
	}
	for v := range Var(cnf.Vars) {
		others = append(others, (v + 1).Signed(model[v+1]))
	}
	solver := cdcl.New(cnf.Problem, cdcl.Options{Poll: poll})
	solver.Prefer(append(terms, others...))
	return solver.Solve()
}

func (a answer) findings() []string {
	return []string{"a search with " + english.Plural(int(a.solver.Stats().Conflicts), "conflict", "")}
}

// run is the Strategy that hands the answer to the engine which encoded the items.
func (a answer) run(e Engine, items []BDD) Result {
	if a.model != nil {
		return a.satisfied(e, items, variables(e, items))
	}
	return Result{BDDs: []BDD{a.cnf.Refute(a.solver, a.cnf.poll(polling(e)))}, Findings: a.findings()}
}

// satisfied hands over the model, and the way to further ones. The solver is not kept for them.
func (a answer) satisfied(v View, results []BDD, decided []Var) Result {
	problem, model := a.cnf.Problem, a.model
	return Result{BDDs: results, Findings: a.findings(), Decided: decided, Models: func(yield func([]bool) bool) {
		if yield(model) {
			yieldAll(enumerator(v, problem, decided, model), nil, yield)
		}
	}}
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
