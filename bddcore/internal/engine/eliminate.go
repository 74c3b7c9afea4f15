package engine

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// ErrNotEquation is the error of Eliminate for an entry that Constrain did not
// make, or that says nothing modulo 2.
var ErrNotEquation = errors.New("elimination takes only equations modulo 2, as constraint lines leave them")

// A system is a list of rows, each with the reason why it holds.
type system struct {
	rows    []linear.Row
	sources []source
}

// source is a proved BDD, or else clauses from which one has yet to be proved.
type source struct {
	bdd     manager.BDD
	clauses []working.Ref
	encoded bool
}

// Eliminate runs Gauss-Jordan elimination modulo 2 on the top n entries of the stack.
func Eliminate(m *manager.Manager, n int, vars []variable) {
	internal := make(map[variable]bool, len(vars))
	for _, v := range vars {
		m.CheckVar(v)
		internal[v] = true
	}
	var s system
	for _, b := range m.Stack.Top(n) {
		c := statedBy(b)
		if c == nil || c.Relation != derivation.Equal || c.Modulus%2 != 0 {
			halt.On(ErrNotEquation)
		}
		s.rows, s.sources = append(s.rows, derivation.Row(c)), append(s.sources, source{bdd: b})
	}
	projection := linear.Project(s.rows, func(v variable) bool { return internal[v] }, true, m.Meter())
	results, origin := project(m, s, projection, vars)
	origin.Results = len(results)
	if m.Stack.Drop(n); len(results) == 0 {
		m.Retire(origin)
	}
	m.Push(results...)
}

// statedBy returns the constraint that b was proved as, or nil.
func statedBy(b manager.BDD) *derivation.Constraint {
	if origin := manager.Origin(b); origin != nil {
		return origin.Constraint
	}
	return nil
}

// project justifies a projection. It returns the remaining equations, or False
// alone, and the record of the whole elimination.
func project(m *manager.Manager, s system, projection *linear.Projection, vars []variable) ([]manager.BDD, *derivation.Derivation) {
	all := make([]int, len(s.rows))
	for i := range all {
		all[i] = i
	}
	e := newElimination(m, s, projection.Plan, all)
	e.whole.Vars = slices.Clone(vars)
	for _, d := range projection.Definitions {
		notes := derivation.NotesOf(e.whole)
		notes.Pivots = append(notes.Pivots, derivation.Pivot{Var: d.Var, Equation: derivation.ConstraintOf(d.Row)})
	}
	var results []manager.BDD
	for _, f := range e.run() {
		if e.whole.Results = 1; len(f.Row.Terms) > 0 {
			e.whole.Results = -1
		}
		origin := m.Record(derivation.Constrain)
		origin.Parts, origin.Constraint = []*derivation.Derivation{e.whole}, derivation.ConstraintOf(f.Row)
		// A given row's BDD may say more than the row does modulo 2.
		results = append(results, m.Wrap(e.imply(f.Fact, manager.True, f.Row), origin))
		e.Release(f.Fact)
	}
	return results, e.whole
}

// refute justifies a plan that ends in a contradiction, and returns False.
func refute(m *manager.Manager, s system, plan *linear.Plan) manager.BDD {
	e := newElimination(m, s, plan, plan.Given())
	if e.whole != nil {
		e.whole.Results = 1
		e.whole.Vars = linear.Variables(slice.Map(plan.Given(), func(i int) linear.Row { return s.rows[i] }))
	}
	return e.run()[0].Fact
}

// An elimination justifies a plan: each sum is one u ∧ v → w.
type elimination struct {
	m       *manager.Manager
	scope   manager.Scope
	plan    *linear.Plan
	system  system
	origins []*derivation.Derivation // by row, once it is needed
	// whole records all the sums of a plan modulo 2, as a schedule has one line
	// for them. In any other plan each sum has its own record.
	whole *derivation.Derivation
}

// newElimination takes the indices of the rows that are eliminated.
func newElimination(m *manager.Manager, s system, plan *linear.Plan, used []int) *elimination {
	e := &elimination{m: m, scope: m.Scope(), plan: plan, system: s, origins: make([]*derivation.Derivation, len(s.rows))}
	if plan.Modulus == 2 {
		parts := slice.Map(used, e.originOf)
		e.whole = m.Record(derivation.Eliminate)
		e.whole.Parts = parts
	}
	return e
}

func (e *elimination) run() []linear.Derived[manager.BDD] { return linear.Run(e.plan, e) }

// row returns a row in the form in which it is proved. Modulo 2 that is the
// only form that every reader of schedules knows.
func (e *elimination) row(i int) linear.Row {
	r := e.system.rows[i]
	if e.plan.Modulus == 2 && r.Modulus != 2 {
		r.Terms, r.Modulus = slices.Clone(r.Terms), 2
		return r.Normalize()
	}
	return r
}

func (e *elimination) originOf(i int) *derivation.Derivation {
	from := e.system.sources[i]
	if from.clauses == nil {
		return manager.Origin(from.bdd)
	}
	if e.origins[i] == nil {
		e.origins[i] = e.m.Record(derivation.Constrain, slice.Map(from.clauses, e.m.Clause)...)
		e.origins[i].Constraint = derivation.ConstraintOf(e.row(i))
	}
	return e.origins[i]
}

// Given proves a recovered row, just before its first use.
func (e *elimination) Given(i int) manager.BDD {
	from := e.system.sources[i]
	if from.clauses == nil {
		return from.bdd
	}
	if len(from.clauses) == 1 && e.whole == nil {
		return e.m.Clause(from.clauses[0])
	}
	clauses := slice.Map(from.clauses, e.m.Clause)
	m, row, origin := e.m, e.row(i), e.originOf(i)
	if m.SkipsProof() { // recovery knows that it follows, and the clauses' conjunction may be huge
		return m.Wrap(m.RowNode(row), origin)
	}
	if from.encoded {
		if b, ok := m.FromDiagrams(row, from.clauses, origin); ok {
			return b
		}
	}
	if b, ok := m.ByCases(row, clauses, origin, false); ok {
		return b
	}
	return m.ProveImplied(clauses, origin, func() kernel.Node { return m.RowNode(row) })
}

// Sum proves a row from two others.
//
// When b is absorbed, the row is what remains of a ∧ b without b's variables.
// Proved directly, each of its nodes would meet every node of a that implies
// it; an and-exists has cuts, which spare a factor of the width.
func (e *elimination) Sum(a, b manager.BDD, row linear.Row, absorbed bool) manager.BDD {
	m, origin := e.m, e.whole
	if absorbed {
		gone := slices.DeleteFunc(m.Support(b), func(v variable) bool { return row.Coef(v) != 0 })
		a, b = m.AndExists([]manager.BDD{a, b}, gone, true), manager.True
		defer e.Release(a)
	}
	if origin == nil {
		origin = m.Record(derivation.And, a, b)
		if len(row.Terms) > 0 || !row.Contradicts() {
			origin.Op, origin.Constraint = derivation.Constrain, derivation.ConstraintOf(row)
		}
	}
	sum := m.Wrap(e.imply(a, b, row), origin)
	m.MaybeCollect()
	return sum
}

// imply proves a row that a and b imply, and returns its root.
func (e *elimination) imply(a, b manager.BDD, row linear.Row) kernel.Node {
	m := e.m
	m.Force(a)
	m.Force(b)
	before := m.Table.Len()
	u, v, w := m.ProvedNode(a), m.ProvedNode(b), m.RowNode(row)
	if !m.SkipsProof() {
		m.Proof.Direct(u, v, w, 2*int64(m.Table.Len()-before))
		m.Observe(w)
	}
	return w
}

// Release frees a BDD that the elimination made.
func (e *elimination) Release(b manager.BDD) { manager.Release(e.scope, b) }
