// Package engine carries out what a strategy asks for, on a manager: conjunctions,
// the sums of an elimination, and the steps of a search.
package engine

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/encode"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

type (
	variable = cnf.Var
	literal  = cnf.Lit
)

// An Engine is a manager as one run of a strategy sees it. [strategy.Engine] describes the methods.
type Engine struct {
	// LeftOut is the reasoning that strategies must do without.
	LeftOut strategy.Reasoning

	m     *manager.Manager
	scope manager.Scope // what is younger is the strategy's to release
	began cnf.ClauseID  // the last step before it
	bdds  []manager.BDD // the strategy knows bdds[i] as -1-i
	vars  []variable    // scratch

	propagator cdcl.Propagator // for Derive
}

// New returns an Engine that knows no BDD but the clauses.
func New(m *manager.Manager) *Engine { return &Engine{m: m, scope: m.Scope(), began: m.Log.Last()} }

// Manager returns the one that e works on.
func (e *Engine) Manager() *manager.Manager { return e.m }

// Name returns what the strategy knows a proved BDD as.
func (e *Engine) Name(b manager.BDD) strategy.BDD {
	if ref := manager.RefOf(b); ref != 0 {
		return strategy.BDD(ref)
	}
	e.bdds = append(e.bdds, b)
	return strategy.BDD(-len(e.bdds))
}

// BDD undoes Name.
func (e *Engine) BDD(b strategy.BDD) manager.BDD {
	switch {
	case b > 0:
		return e.m.Clause(working.Ref(b))
	case b == strategy.True:
		return manager.True
	}
	return e.bdds[-1-b]
}

// Items names some BDDs and then some clauses.
func (e *Engine) Items(bs []manager.BDD, clauses []working.Ref) []strategy.BDD {
	items := slices.Grow(slice.Map(bs, e.Name), len(clauses))
	for _, ref := range clauses {
		items = append(items, strategy.BDD(ref))
	}
	return items
}

// All is BDD for several.
func (e *Engine) All(bs []strategy.BDD) []manager.BDD { return slice.Map(bs, e.BDD) }

func (e *Engine) May(r strategy.Reasoning) bool     { return e.LeftOut&r == 0 }
func (e *Engine) Formula() *working.Formula         { return &e.m.Formula }
func (e *Engine) Order(first []variable) []variable { return e.m.CompleteOrder(first) }
func (e *Engine) Poll() error                       { return e.m.PollError() }
func (e *Engine) Reorder(root []variable)           { e.m.Reorder(root, nil) }
func (e *Engine) Root(b strategy.BDD) variable      { return e.m.Root(e.BDD(b)) }

func (e *Engine) Clause(b strategy.BDD) ([]literal, bool) {
	if b <= 0 {
		return nil, false
	}
	return e.m.Formula.Lits(working.Ref(b)), true
}

func (e *Engine) Vars(b strategy.BDD) []variable {
	lits, ok := e.Clause(b)
	if !ok {
		return e.m.Support(e.BDD(b))
	}
	e.vars = e.vars[:0]
	for _, lit := range lits {
		e.vars = append(e.vars, lit.Var())
	}
	return e.vars
}

func (e *Engine) IsFalse(b strategy.BDD) bool {
	if lits, ok := e.Clause(b); ok {
		return len(lits) == 0
	}
	return e.m.Look(e.BDD(b)) == kernel.False
}

func (e *Engine) Row(b strategy.BDD) (linear.Row, bool) {
	if b < 0 && statedBy(e.BDD(b)) != nil {
		return derivation.Row(statedBy(e.BDD(b))), true
	}
	return linear.Row{}, false
}

func (e *Engine) Conjuncts(bs []strategy.BDD) (refs []working.Ref) {
	var others []manager.BDD
	for _, b := range bs {
		if b > 0 {
			refs = append(refs, working.Ref(b))
		} else {
			others = append(others, e.BDD(b))
		}
	}
	derivation.Walk(e.m.Record(derivation.And, others...), func(d *derivation.Derivation) bool {
		if c := derivation.NotesOf(d).Added; c != nil {
			refs = append(refs, c.Ref)
		}
		return d.Op == derivation.And
	}, func(d *derivation.Derivation) {
		for _, id := range d.Clauses {
			refs = append(refs, working.Ref(id))
		}
	})
	slices.Sort(refs)
	return slices.Compact(refs)
}

func (e *Engine) AndExists(bs []strategy.BDD, vars []variable) strategy.BDD {
	return e.Name(e.m.AndExists(e.All(bs), vars, true))
}

func (e *Engine) AndExistsBottomUp(bs []strategy.BDD, vars []variable) strategy.BDD {
	return e.Name(e.m.AndExists(e.All(bs), vars, false))
}

func (e *Engine) system(s strategy.System) system {
	return system{s.Rows, slice.Map(s.Sources, func(from strategy.Source) source { return source{e.BDD(from.BDD), from.Clauses, from.Encoded} })}
}

func (e *Engine) Constrain(s strategy.System) (proved []strategy.BDD) {
	rows := newElimination(e.m, e.system(s), new(linear.Plan), nil)
	for i := range s.Rows {
		proved = append(proved, e.Name(rows.Given(i)))
	}
	return proved
}

func (e *Engine) Holds(b strategy.BDD, values []bool) bool {
	k, u := e.m.Table, e.m.Look(e.BDD(b))
	for u > kernel.True {
		high, low := k.Children(u)
		if values[e.m.Order.Var(k.Level(u))] {
			low = high
		}
		u = low
	}
	return u == kernel.True
}

func (e *Engine) Refute(s strategy.System, plan *linear.Plan) strategy.BDD {
	return e.Name(refute(e.m, e.system(s), plan))
}

func (e *Engine) Project(s strategy.System, projection *linear.Projection, vars []variable) []strategy.BDD {
	results, origin := project(e.m, e.system(s), projection, vars)
	if derivation.NotesOf(origin).Planned = true; len(results) == 0 {
		results = append(results, e.m.Wrap(kernel.True, origin))
	}
	return e.Items(results, nil)
}

func (e *Engine) DefineOr(lits []literal) (literal, []strategy.BDD) {
	m := e.m
	or := m.ClauseNode(lits)
	v, clauses := m.Define(encode.Primes(m, or, len(lits)), encode.Primes(m, m.Table.Not(or), len(lits)))
	return v.Lit(), e.Items(clauses, nil)
}

func (e *Engine) Rewrite(d working.Draft) { e.m.Rewrite(d) }

func (e *Engine) Assume(step redundancy.Step) strategy.BDD { return e.Name(e.m.Assume(step, e.began)) }

func (e *Engine) Derive(lits []literal) strategy.BDD { return e.Name(e.m.Replace(lits, &e.propagator)) }

func (e *Engine) Release(bs ...strategy.BDD) {
	for _, b := range bs {
		if b < 0 {
			manager.Release(e.scope, e.BDD(b))
		}
	}
}

func (e *Engine) Fork(watch func(nodes int, calls int64) error) strategy.Engine {
	// A trial counts no steps. It gives up once its proof would clearly pass their limit.
	steps := int64(e.m.Limits.Steps)
	fork := e.m.Fork(func(nodes int, calls int64) error {
		if steps > 0 && max(int64(nodes)/4, calls/64) > steps+1<<14 {
			return &manager.LimitError{Resource: manager.Steps, Limit: steps}
		}
		return watch(nodes, calls)
	})
	copies := slice.Map(e.bdds, func(b manager.BDD) manager.BDD {
		if !manager.HasNodes(b) {
			return b
		}
		return fork.Wrap(fork.FromGraph(e.m.Graph(e.m.Look(b))), manager.Origin(b))
	})
	return &Engine{LeftOut: e.LeftOut, m: fork, scope: fork.Scope(), bdds: copies}
}

func (e *Engine) Adopt(from strategy.Engine, results []strategy.BDD) strategy.BDD {
	m, fork := e.m, from.(*Engine)
	m.Follow(fork.m)
	return e.Name(m.Wrap(kernel.True, m.Record(derivation.And, fork.All(results)...)))
}
