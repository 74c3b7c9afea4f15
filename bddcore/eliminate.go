package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
)

// ErrNotEquation is the error of Eliminate for an entry that Constrain did not
// make, or that says nothing modulo 2.
var ErrNotEquation = errors.New("elimination takes only equations modulo 2, as constraint lines leave them")

// pivot is an equation that elimination dropped, and the variable that it defines.
type pivot struct {
	v        Var
	equation *Constraint
}

// A system is a list of rows, each with the reason why it holds.
type system struct {
	rows    []linear.Row
	sources []source
}

// source is a proved BDD, or else clauses from which one has yet to be proved.
type source struct {
	bdd     BDD
	clauses []ClauseID
}

// Eliminate runs Gauss-Jordan elimination modulo 2 on the top n entries of the
// stack. The equations that then define one of vars are dropped, and the others
// take the entries' place; a contradiction does so alone.
func (p *Prover) Eliminate(n int, vars []Var) (err error) {
	defer halt.Catch(&err)
	if n < 0 || n > p.Depth() {
		return ErrEmptyStack
	}
	internal := make(map[Var]bool, len(vars))
	for _, v := range vars {
		p.checkVar(v)
		internal[v] = true
	}
	s := system{rows: make([]linear.Row, n), sources: make([]source, n)}
	below := p.stack
	for i := n - 1; i >= 0; i, below = i-1, below.below {
		c := statedBy(below.bdd)
		if c == nil || c.Relation != Equal || c.Modulus%2 != 0 {
			return ErrNotEquation
		}
		s.rows[i], s.sources[i].bdd = c.row(), below.bdd
	}
	p.close()
	projection, err := linear.Project(s.rows, func(v Var) bool { return internal[v] }, true, halt.Meter(p.pollError))
	halt.On(err)
	results, origin := p.project(s, projection, vars)
	origin.Results = len(results)
	if p.stack = below; len(results) == 0 {
		p.retire(origin)
	}
	p.push(results...)
	return nil
}

// statedBy returns the constraint that b was proved as, or nil.
func statedBy(b BDD) *Constraint {
	if b.kind != computed || b.h.origin == nil {
		return nil
	}
	return b.h.origin.Constraint
}

// project justifies a projection. It returns the remaining equations, or False
// alone, and the record of the whole elimination.
func (p *Prover) project(s system, projection *linear.Projection, vars []Var) ([]BDD, *Derivation) {
	all := make([]int, len(s.rows))
	for i := range all {
		all[i] = i
	}
	e := p.newElimination(s, projection.Plan, all)
	e.whole.Vars = slices.Clone(vars)
	for _, d := range projection.Definitions {
		e.whole.pivots = append(e.whole.pivots, pivot{d.Var, constraintOf(d.Row)})
	}
	var results []BDD
	for _, f := range e.run() {
		if e.whole.Results = 1; len(f.Row.Terms) > 0 {
			e.whole.Results = -1
		}
		origin := p.derivation(OpConstrain)
		origin.Parts, origin.Constraint = []*Derivation{e.whole}, constraintOf(f.Row)
		// A given row's BDD may say more than the row does modulo 2.
		results = append(results, p.wrap(e.imply(f.Fact, True, f.Row), origin))
		e.Release(f.Fact)
	}
	return results, e.whole
}

// refute justifies a plan that ends in a contradiction, and returns False.
func (p *Prover) refute(s system, plan *linear.Plan) BDD {
	e := p.newElimination(s, plan, plan.Given())
	if e.whole != nil {
		e.whole.Results = 1
		e.whole.Vars = linear.Variables(mapSlice(plan.Given(), func(i int) linear.Row { return s.rows[i] }))
	}
	return e.run()[0].Fact
}

// An elimination justifies a plan: each sum is one u ∧ v → w.
type elimination struct {
	p       *Prover
	scope   Scope
	plan    *linear.Plan
	system  system
	origins []*Derivation // by row, once it is needed
	// whole records all the sums of a plan modulo 2, as a schedule has one line
	// for them. In any other plan each sum has its own record.
	whole *Derivation
}

// newElimination takes the indices of the rows that are eliminated.
func (p *Prover) newElimination(s system, plan *linear.Plan, used []int) *elimination {
	e := &elimination{p: p, scope: p.Scope(), plan: plan, system: s, origins: make([]*Derivation, len(s.rows))}
	if plan.Modulus == 2 {
		parts := mapSlice(used, e.originOf)
		e.whole = p.derivation(OpEliminate)
		e.whole.Parts = parts
	}
	return e
}

func (e *elimination) run() []linear.Derived[BDD] { return linear.Run(e.plan, e) }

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

func (e *elimination) originOf(i int) *Derivation {
	from := e.system.sources[i]
	if from.clauses == nil {
		return from.bdd.h.origin
	}
	if e.origins[i] == nil {
		e.origins[i] = e.p.derivation(OpConstrain)
		e.origins[i].Clauses, e.origins[i].Constraint = from.clauses, constraintOf(e.row(i))
	}
	return e.origins[i]
}

// Given proves a recovered row, just before its first use.
func (e *elimination) Given(i int) BDD {
	from := e.system.sources[i]
	if from.clauses == nil {
		return from.bdd
	}
	if len(from.clauses) == 1 && e.whole == nil {
		return Input(from.clauses[0])
	}
	clauses := mapSlice(from.clauses, Input)
	p, row, origin := e.p, e.row(i), e.originOf(i)
	if p.skipsProof() { // recovery knows that it follows, and the clauses' conjunction may be huge
		return p.wrap(p.rowNode(row), origin)
	}
	if b, ok := p.byCases(row, clauses, origin, false); ok {
		return b
	}
	return p.proveImplied(clauses, origin, func() kernel.Node { return p.rowNode(row) })
}

// Sum proves a row from two others.
//
// When b is absorbed, the row is what remains of a ∧ b without b's variables.
// Proved directly, each of its nodes would meet every node of a that implies
// it; an and-exists has cuts, which spare a factor of the width.
func (e *elimination) Sum(a, b BDD, row linear.Row, absorbed bool) BDD {
	p, origin := e.p, e.whole
	if absorbed {
		gone := slices.DeleteFunc(p.support(b), func(v Var) bool { return row.Coef(v) != 0 })
		a, b = p.andExists([]BDD{a, b}, gone, true), True
		defer e.Release(a)
	}
	if origin == nil {
		origin = p.derivation(OpAnd, a, b)
		if len(row.Terms) > 0 || !row.Contradicts() {
			origin.Op, origin.Constraint = OpConstrain, constraintOf(row)
		}
	}
	sum := p.wrap(e.imply(a, b, row), origin)
	p.maybeCollect()
	return sum
}

// imply proves a row that a and b imply, and returns its root.
func (e *elimination) imply(a, b BDD, row linear.Row) kernel.Node {
	p := e.p
	p.force(a)
	p.force(b)
	before := p.table.Len()
	u, v, w := p.provedNode(a), p.provedNode(b), p.rowNode(row)
	if !p.skipsProof() {
		p.proof.Direct(u, v, w, 2*int64(p.table.Len()-before))
		p.observe(w)
	}
	return w
}

// Release frees a BDD that the elimination made.
func (e *elimination) Release(b BDD) { e.scope.release(b) }
