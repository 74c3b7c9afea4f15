package strategy

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/recovery"
	"bdds/bddcore/internal/working"
)

// A System is a list of linear constraints, each with the reason why it holds.
type System struct {
	Rows    []linear.Row
	Sources []Source
}

// A Source is a BDD that states a row, or else clauses from which it has yet to be proved.
type Source struct {
	BDD     BDD
	Clauses []working.Ref
	Encoded bool // the encoder has announced them
}

func (s *System) add(row linear.Row, from Source) {
	s.Rows, s.Sources = append(s.Rows, row), append(s.Sources, from)
}

// Gauss recovers linear constraints from the items, and looks for a sum of them
// that is a contradiction, or for a solution that extends to a model. Failing
// both, it eliminates what it can modulo 2 and leaves the rest to buckets or the search.
func Gauss(e Engine, items []BDD) Result {
	if i := slices.IndexFunc(items, e.IsFalse); i >= 0 {
		return Result{BDDs: items[i : i+1]}
	}
	plan := planGauss(e, items, Meter(e))
	if plan.decides() {
		return plan.run(e, items)
	}
	if decoded := tryDecoding(e, items, plan); decoded != nil {
		return decoded(e, items)
	}
	return plan.then(func(e Engine, rest []BDD) Result {
		if order, narrow := narrowOrder(e, rest); narrow {
			return bucketTheRest(order)(e, rest)
		}
		p := newPortfolio(e, rest, nil)
		return p.race(candidate{try: func(p *portfolio, lane *race.Lane) Strategy { return p.trial(lane, bucketTheRest(nil)) }})
	})(e, items)
}

// gaussPlan is what arithmetic alone finds out about the items.
type gaussPlan struct {
	system   System
	result   linear.Result
	model    []bool // by variable: a model of the formula, if one was found
	findings []string
}

// maxModulus keeps products of two residues from overflowing.
const maxModulus = 1 << 30

func planGauss(v View, items []BDD, spend halt.Meter) *gaussPlan {
	g := new(gaussPlan)
	s := &g.system
	others := make([]BDD, 0, len(items))
	for _, b := range items {
		if row, ok := v.Row(b); ok && row.Modulus <= maxModulus {
			s.add(row, Source{BDD: b})
		} else {
			others = append(others, b)
		}
	}
	if n := len(s.Rows); n > 0 {
		g.findings = append(g.findings, english.Plural(n, "constraint", "")+" on the stack")
	}
	stacked := len(s.Rows)
	rest := s.addEncoded(v.Formula(), v.Conjuncts(others), spend)
	if n := len(s.Rows) - stacked; n > 0 {
		g.findings = append(g.findings, english.Plural(n, "encoded constraint", ""))
	}
	found := recovery.Find(rest, v.Formula().Lits, spend)
	s.Rows, s.Sources = slices.Grow(s.Rows, len(found)), slices.Grow(s.Sources, len(found))
	for _, c := range found {
		s.add(c.Row, Source{Clauses: c.Clauses})
	}
	g.findings = append(g.findings, census(found)...)

	g.result = linear.Solve(s.Rows, spend)
	if g.result.Refutation != nil {
		g.findings = append(g.findings, describeRefutation(g.result.Refutation))
	} else if g.model = completeSolution(v, g.result, spend); g.model != nil {
		g.findings = append(g.findings, "a model, by solving the constraints and propagating")
	}
	return g
}

func (g *gaussPlan) decides() bool { return g.result.Refutation != nil || g.model != nil }

func (g *gaussPlan) hasXORs() bool {
	return slices.ContainsFunc(g.system.Rows, func(r linear.Row) bool { return r.Modulus == 2 && len(r.Terms) > 2 })
}

// run is the Strategy that carries out a plan which decides.
func (g *gaussPlan) run(e Engine, _ []BDD) Result {
	if g.model != nil {
		return Result{Models: modelsFrom(e, g.model, g.result), Decided: e.Order(nil), Findings: g.findings}
	}
	return Result{BDDs: []BDD{e.Refute(g.system, g.result.Refutation)}, Findings: g.findings}
}

// then eliminates what it can modulo 2, and leaves the rest to finish.
func (g *gaussPlan) then(finish Strategy) Strategy {
	return func(e Engine, items []BDD) Result { return g.report(finish(e, withoutInnerXORs(e, items, g.system))) }
}

// report puts the plan's findings before those of what finished.
func (g *gaussPlan) report(result Result) Result {
	result.Findings = slices.Concat(g.findings, result.Findings)
	return result
}

// narrowOrder returns min-fill's order of the buckets, if they are so narrow that the BDD order does not matter.
func narrowOrder(v View, items []BDD) (order []Var, narrow bool) {
	spend := Meter(v)
	if elimination := graphOf(v, items, spend).MinFill(spend); elimination.Width <= smallWidth {
		return elimination.Order, true
	}
	return nil, false
}

func bucketTheRest(order []Var) Strategy { return Bucket(order, "bucket elimination of the rest") }

// withoutInnerXORs eliminates the variables that occur in nothing but equations
// modulo 2, and returns the items that remain.
func withoutInnerXORs(e Engine, items []BDD, s System) []BDD {
	all, others := s.withLinks(e).split(items, func(r linear.Row) bool { return r.Modulus == 2 })
	if len(all.Rows) == 0 {
		return items
	}
	outer := make([]bool, len(e.Order(nil))+1)
	for _, b := range others {
		for _, v := range e.Vars(b) {
			outer[v] = true
		}
	}
	inner := func(v Var) bool { return !outer[v] }
	equations, rest := all.split(items, func(r linear.Row) bool {
		return slices.ContainsFunc(r.Terms, func(t linear.Term) bool { return inner(t.Var) })
	})
	projection := linear.Project(equations.Rows, inner, false, Meter(e))
	if projection == nil || len(projection.Definitions) == 0 {
		return items
	}
	vars := slices.DeleteFunc(linear.Variables(equations.Rows), func(v Var) bool { return outer[v] })
	return append(rest, e.Project(equations, projection, vars)...)
}

// split returns the chosen rows, and the items that are not among their sources.
func (s System) split(items []BDD, chosen func(linear.Row) bool) (part System, rest []BDD) {
	taken := map[BDD]bool{}
	for i, r := range s.Rows {
		if !chosen(r) {
			continue
		}
		part.add(r, s.Sources[i])
		if s.Sources[i].Clauses == nil {
			taken[s.Sources[i].BDD] = true
		}
		for _, id := range s.Sources[i].Clauses {
			taken[BDD(id)] = true
		}
	}
	return part, slices.DeleteFunc(slices.Clone(items), func(b BDD) bool { return taken[b] })
}

// census counts the constraints that say more than a single clause does.
func census(found []recovery.Constraint) (findings []string) {
	var count [recovery.Kinds]int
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
		recovery.ExactlyK: "exactly-k", recovery.AtLeastK: "at-least-k",
	} {
		if count[kind] > 0 {
			findings = append(findings, english.Plural(count[kind], name+" constraint", ""))
		}
	}
	return findings
}

func describeRefutation(refutation *linear.Plan) string {
	n := len(refutation.Given())
	if refutation.Modulus == 0 {
		return "a contradiction in the sum of " + english.Plural(n, "constraint", "") + " as inequalities"
	}
	return fmt.Sprintf("a contradiction in the sum of %s modulo %d", english.Plural(n, "equation", ""), refutation.Modulus)
}
