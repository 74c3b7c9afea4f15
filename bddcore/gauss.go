package bddcore

import (
	"fmt"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/recovery"
)

// Gauss works on what is left by constraint elimination. It recovers XOR,
// at-most-one and exactly-one constraints from the clauses, adds those that
// Constrain has put on the stack, and looks for a sum of them that is a
// contradiction: modulo 2, modulo a small number, or as inequalities. Only
// what that sum needs is proved. If there is none, and no solution of the
// constraints extends to a model, what remains goes on to bucket elimination.
func (p *Prover) Gauss() (outcome Outcome, err error) {
	defer catch(&err)
	left := p.left()
	if i := slices.IndexFunc(left, p.isFalse); i >= 0 {
		return p.conclude(p.Scope(), left[i:i+1]), nil
	}
	return p.runGauss(p.planGauss(left, p.pollWork)), nil
}

// isFalse tells whether a BDD that has been forced is the constant False.
func (p *Prover) isFalse(b BDD) bool {
	if lits, ok := p.clauseLits(b); ok {
		return len(lits) == 0
	}
	return p.node(b) == kernel.False
}

// gaussPlan is what arithmetic alone finds out about what is left.
type gaussPlan struct {
	left     []BDD
	system   system
	result   linear.Result
	model    []bool // by variable: a model of the formula, if one was found
	findings []string
}

func (g *gaussPlan) refutes() bool { return g.result.Refutation != nil }

// cost estimates the clauses of the refutation.
func (g *gaussPlan) cost() float64 { return g.result.Refutation.Cost }

// maxModulus keeps products of two residues from overflowing.
const maxModulus = 1 << 30

// planGauss makes no BDD and changes nothing. It tells spend of its work, and
// halts on an error from that.
func (p *Prover) planGauss(left []BDD, spend linear.Poll) *gaussPlan {
	g := &gaussPlan{left: left}
	ids := make([]ClauseID, 0, len(left))
	var others []*Derivation
	for _, b := range left {
		if c := statedBy(b); c != nil && c.Modulus <= maxModulus {
			g.system.add(c.row(), source{bdd: b})
		} else if b.kind == input {
			ids = append(ids, ClauseID(b.n))
		} else if b.kind == computed {
			others = append(others, b.h.origin)
		}
	}
	if n := len(g.system.rows); n > 0 {
		g.findings = append(g.findings, counted(n, "constraint")+" on the stack")
	}
	// A clause that was only conjoined is still there to be read.
	p.walk(others, func(d *Derivation) bool { return d.Op == OpAnd }, func(d *Derivation) { ids = append(ids, d.Clauses...) })
	slices.Sort(ids)
	found := recovery.Find(slices.Compact(ids), p.formula.Clause, func(work int) { must(spend(work)) })
	g.system.rows, g.system.sources = slices.Grow(g.system.rows, len(found)), slices.Grow(g.system.sources, len(found))
	for _, c := range found {
		g.system.add(c.Row, source{clauses: c.Clauses})
	}
	g.findings = append(g.findings, census(found)...)

	var err error
	g.result, err = linear.Solve(g.system.rows, spend)
	must(err)
	if g.refutes() {
		g.findings = append(g.findings, describe(g.result.Refutation))
	} else if !p.proof.Refuted {
		if g.model = p.completeSolution(g.result); g.model != nil {
			g.findings = append(g.findings, "a model, by solving the constraints and propagating")
		}
	}
	return g
}

// runGauss carries out a plan for the present state.
func (p *Prover) runGauss(g *gaussPlan) (outcome Outcome) {
	scope := p.Scope()
	switch {
	case g.refutes():
		outcome = p.conclude(scope, []BDD{p.refute(g.system, g.result.Refutation)})
	case g.model != nil:
		outcome = p.adoptSolution(g.model, g.result)
	default:
		rest := p.withoutInnerXORs(g)
		outcome = p.conclude(scope, p.buckets(scope, rest, p.sequenceFor(rest)))
	}
	outcome.Findings = g.findings
	return outcome
}

// sequenceFor orders the buckets by min-fill if that keeps them narrow, so that
// the BDD order does not matter, and otherwise along the BDD order.
func (p *Prover) sequenceFor(items []BDD) []Var {
	spend := p.patiently()
	elimination, err := p.structureOf(items, spend).MinFill(spend)
	if must(err); elimination.Width > narrow {
		return p.listedOrder()
	}
	return p.completeOrder(elimination.Order)
}

// withoutInnerXORs eliminates the variables that occur in nothing but equations
// modulo 2, and returns what is left then.
func (p *Prover) withoutInnerXORs(g *gaussPlan) []BDD {
	all, others := g.system.split(g.left, func(r linear.Row) bool { return r.Modulus == 2 })
	if len(all.rows) == 0 {
		return g.left
	}
	outer := make([]bool, p.listed()+1)
	for _, b := range others {
		if lits, ok := p.clauseLits(b); ok {
			for _, l := range lits {
				outer[l.Var()] = true
			}
			continue
		}
		for _, v := range p.support(b) {
			outer[v] = true
		}
	}
	inner := func(v Var) bool { return !outer[v] }
	equations, rest := all.split(g.left, func(r linear.Row) bool {
		return slices.ContainsFunc(r.Terms, func(t linear.Term) bool { return inner(t.Var) })
	})
	projection, err := linear.Project(equations.rows, inner, false, p.pollWork)
	must(err)
	if projection == nil || len(projection.Definitions) == 0 {
		return g.left
	}
	vars := slices.DeleteFunc(linear.Variables(equations.rows), func(v Var) bool { return outer[v] })
	results, origin := p.project(equations, projection, vars)
	if origin.planned = true; len(results) == 0 {
		results = append(results, p.wrap(kernel.True, origin))
	}
	return append(rest, results...)
}

// split returns the chosen rows, and the items that are not among their sources.
func (s system) split(items []BDD, chosen func(linear.Row) bool) (part system, rest []BDD) {
	taken := map[BDD]bool{}
	for i, r := range s.rows {
		if !chosen(r) {
			continue
		}
		part.add(r, s.sources[i])
		if s.sources[i].clauses == nil {
			taken[s.sources[i].bdd] = true
		}
		for _, id := range s.sources[i].clauses {
			taken[Input(id)] = true
		}
	}
	return part, slices.DeleteFunc(slices.Clone(items), func(b BDD) bool { return taken[b] })
}

// census counts the constraints that say more than a single clause does.
func census(found []recovery.Constraint) (findings []string) {
	var count [4]int
	pairs := 0 // exactly one of two is also an XOR, and goes with the majority
	for _, c := range found {
		switch n := len(c.Row.Terms); {
		case n == 2 && c.Kind == recovery.ExactlyOne:
			pairs++
		case n > 2:
			count[c.Kind]++
		}
	}
	if count[recovery.ExactlyOne] > count[recovery.XOR] {
		count[recovery.ExactlyOne] += pairs
	} else {
		count[recovery.XOR] += pairs
	}
	if count[recovery.AtMostOne] == 0 {
		count[recovery.AtLeastOne] = 0
	}
	for kind, name := range [...]string{
		recovery.XOR: "XOR", recovery.ExactlyOne: "exactly-one", recovery.AtMostOne: "at-most-one", recovery.AtLeastOne: "at-least-one",
	} {
		if count[kind] > 0 {
			findings = append(findings, counted(count[kind], name+" constraint"))
		}
	}
	return findings
}

func describe(refutation *linear.Plan) string {
	n := len(refutation.Given())
	if refutation.Modulus == 0 {
		return "a contradiction in the sum of " + counted(n, "constraint") + " as inequalities"
	}
	return fmt.Sprintf("a contradiction in the sum of %s modulo %d", counted(n, "equation"), refutation.Modulus)
}
