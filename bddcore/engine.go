package bddcore

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/strategy"
	"bdds/proofout"
)

// engine is a Prover as one run of a strategy sees it. [strategy.Engine] describes the methods.
type engine struct {
	p     *Prover
	scope Scope // what is younger is the strategy's to release
	bdds  []BDD // the strategy knows bdds[i] as -1-i
	vars  []Var // scratch
}

func (p *Prover) newEngine() *engine { return &engine{p: p, scope: p.Scope()} }

func (e *engine) name(b BDD) strategy.BDD {
	if b.kind == input {
		return strategy.BDD(b.n)
	}
	e.bdds = append(e.bdds, b)
	return strategy.BDD(-len(e.bdds))
}

func (e *engine) nameAll(bs []BDD) []strategy.BDD { return mapSlice(bs, e.name) }

func (e *engine) bdd(b strategy.BDD) BDD {
	switch {
	case b > 0:
		return Input(ClauseID(b))
	case b == strategy.True:
		return True
	}
	return e.bdds[-1-b]
}

func (e *engine) all(bs []strategy.BDD) []BDD { return mapSlice(bs, e.bdd) }

func mapSlice[From, To any](items []From, f func(From) To) []To {
	mapped := make([]To, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

func (e *engine) Formula() *proofout.Formula          { return &e.p.formula }
func (e *engine) Clause(b strategy.BDD) ([]Lit, bool) { return e.p.clauseLits(e.bdd(b)) }
func (e *engine) Order(first []Var) []Var             { return e.p.completeOrder(first) }
func (e *engine) Poll() error                         { return e.p.pollError(0) }
func (e *engine) Reorder(root []Var)                  { e.p.reorder(root, nil) }

func (e *engine) Vars(b strategy.BDD) []Var {
	lits, ok := e.Clause(b)
	if !ok {
		return e.p.support(e.bdd(b))
	}
	e.vars = e.vars[:0]
	for _, lit := range lits {
		e.vars = append(e.vars, lit.Var())
	}
	return e.vars
}

func (e *engine) Root(b strategy.BDD) Var {
	if level := e.p.operand(e.p.view(e.bdd(b))).root; level != kernel.LeafLevel {
		return e.p.order.vars[level]
	}
	return 0
}

func (e *engine) IsFalse(b strategy.BDD) bool {
	if lits, ok := e.Clause(b); ok {
		return len(lits) == 0
	}
	return e.p.look(e.bdd(b)) == kernel.False
}

func (e *engine) Row(b strategy.BDD) (linear.Row, bool) {
	if c := statedBy(e.bdd(b)); c != nil {
		return c.row(), true
	}
	return linear.Row{}, false
}

func (e *engine) Conjuncts(bs []strategy.BDD) (ids []ClauseID) {
	isAnd := func(d *Derivation) bool { return d.Op == OpAnd }
	e.p.walk(e.p.derivation(OpAnd, e.all(bs)...), isAnd, func(d *Derivation) { ids = append(ids, d.Clauses...) })
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (e *engine) AndExists(bs []strategy.BDD, vars []Var) strategy.BDD {
	return e.name(e.p.andExists(e.all(bs), vars, true))
}

func (e *engine) AndExistsBottomUp(bs []strategy.BDD, vars []Var) strategy.BDD {
	return e.name(e.p.andExists(e.all(bs), vars, false))
}

func (e *engine) system(s strategy.System) system {
	return system{s.Rows, mapSlice(s.Sources, func(from strategy.Source) source { return source{e.bdd(from.BDD), from.Clauses} })}
}

func (e *engine) Refute(s strategy.System, plan *linear.Plan) strategy.BDD {
	return e.name(e.p.refute(e.system(s), plan))
}

func (e *engine) Project(s strategy.System, projection *linear.Projection, vars []Var) []strategy.BDD {
	results, origin := e.p.project(e.system(s), projection, vars)
	if origin.planned = true; len(results) == 0 {
		results = append(results, e.p.wrap(kernel.True, origin))
	}
	return e.nameAll(results)
}

func (e *engine) DefineOr(lits []Lit) (Lit, []strategy.BDD) {
	or := e.p.plain(e.p.clauseNode(lits))
	defer e.scope.release(or)
	v, clauses, err := e.p.Define(or, len(lits))
	halt.On(err)
	return v.Lit(), e.nameAll(clauses)
}

func (e *engine) Derive(lits []Lit) strategy.BDD {
	if e.p.skipsProof() {
		return e.name(e.p.addClause(OpDerive, justify.Derive, lits, nil))
	}
	clause, hints, err := e.p.Derive(lits, nil)
	halt.On(err)
	// It takes the place of the formula's clauses among its hints, so these count as used.
	clause.h.origin.Clauses = slices.DeleteFunc(hints, func(id ClauseID) bool { return int(id) > e.p.formula.Len() })
	return e.name(clause)
}

func (e *engine) Release(bs ...strategy.BDD) {
	for _, b := range bs {
		e.scope.release(e.bdd(b))
	}
}

func (e *engine) Fork(watch func(nodes int, calls int64) error) strategy.Engine {
	// A trial counts no steps. It gives up once its proof would clearly pass their limit.
	steps := int64(e.p.limits.Steps)
	fork := e.p.fork(func(nodes int, calls int64) error {
		if steps > 0 && max(int64(nodes)/4, calls/64) > steps+1<<14 {
			return &LimitError{Steps, steps}
		}
		return watch(nodes, calls)
	})
	copies := mapSlice(e.bdds, func(b BDD) BDD {
		if _, isClause := e.p.clauseLits(b); isClause || b.kind != computed || b.h.owner == nil {
			return b
		}
		return fork.wrap(fork.fromGraph(e.p.graph(e.p.look(b))), b.h.origin)
	})
	return &engine{p: fork, scope: fork.Scope(), bdds: copies}
}

func (e *engine) Adopt(from strategy.Engine, results []strategy.BDD) (strategy.BDD, bool) {
	p, fork := e.p, from.(*engine)
	if len(fork.p.defined) > len(p.defined) {
		return strategy.True, false
	}
	p.reorder(fork.p.levelOrder(), nil)
	p.clock = max(p.clock, fork.p.clock)
	return e.name(p.wrap(kernel.True, p.derivation(OpAnd, fork.all(results)...))), true
}

// fork returns a Prover that computes without proof, in a table of its own. It
// has p's formula, order and limits, and its nodes show in p's Stats.
func (p *Prover) fork(watch func(nodes int, calls int64) error) *Prover {
	fork := New(Options{TableSize: p.memory.minBatch})
	fork.formula, fork.defined, fork.run, fork.noProof = p.Formula(), slices.Clip(p.defined), p.run, true
	fork.limits = Limits{Nodes: p.limits.Nodes, Memory: p.limits.Memory}
	fork.clock, fork.proof.LastVar, fork.proof.Fold = p.clock, p.proof.LastVar, p.proof.Fold
	fork.install(p.levelOrder())
	fork.watch = func() error {
		p.memory.inFork, p.memory.peak = fork.tableNodes(), max(p.memory.peak, fork.memory.peak)
		return watch(fork.tableNodes(), fork.table.Work())
	}
	return fork
}
