package strategy

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/recovery"
	"bdds/bddcore/internal/working"
)

// addEncoded adds the constraints that the encoder has announced among some clauses, and returns the
// other clauses. It passes over those that are sorted, of which no BDD can be proved.
func (s *System) addEncoded(f *working.Formula, clauses []working.Ref, spend halt.Meter) (rest []working.Ref) {
	_, rest = f.Encodings(clauses, true, spend)
	found, rest := f.Encodings(rest, false, spend)
	for _, e := range found {
		s.add(linear.Row{Terms: e.Terms, Const: e.Const, Modulus: e.Modulus, AtLeast: e.AtLeast}, Source{Clauses: e.Clauses, Encoded: true})
	}
	return rest
}

// withLinks puts the links of each encoded XOR in its place. Other clauses may share its helpers.
func (s System) withLinks(v View) (linked System) {
	var chains []working.Ref
	for i, from := range s.Sources {
		if from.Encoded && s.Rows[i].Modulus == 2 {
			chains = append(chains, from.Clauses...)
		} else {
			linked.add(s.Rows[i], from)
		}
	}
	slices.Sort(chains)
	for _, c := range recovery.Find(slices.Compact(chains), v.Formula().Lits, Meter(v)) {
		linked.add(c.Row, Source{Clauses: c.Clauses})
	}
	return linked
}

// byConstraints is bucket elimination with one BDD in the place of each encoded constraint, so that no helper
// is left. A bound on an objective is so carried from bucket to bucket, as in dynamic programming.
func byConstraints(alongPath bool) func(*portfolio, *race.Lane) Strategy {
	return func(p *portfolio, lane *race.Lane) Strategy {
		var system System
		if len(p.engine.Formula().Stated.Encoded()) == 0 || !allClauses(p.items) {
			race.Withdraw()
		}
		lane.Handicap = outsider / 2
		rest := itemsOf(system.addEncoded(p.engine.Formula(), p.engine.Conjuncts(p.items), lane.Meter()))
		if len(system.Rows) == 0 {
			race.Withdraw()
		}
		var order []Var
		if alongPath {
			lane.Handicap = 2 * outsider
			order = graphOf(p.engine, rest, lane.Meter()).PathOrder(lane.Meter())
		}
		findings := []string{"bucket elimination on the encoded constraints"}
		eliminate := func(e Engine, _ []BDD) Result {
			e.Reorder(order)
			return Result{BDDs: Eliminate(e, slices.Concat(rest, e.Constrain(system)), e.Order(nil)), Findings: findings}
		}
		if fork := p.fork(lane); slices.ContainsFunc(eliminate(fork, nil).BDDs, fork.IsFalse) {
			return eliminate
		}
		kept := &keeper{Engine: p.fork(lane)}
		eliminate(kept, nil)
		plan := &gaussPlan{findings: findings, model: searchFrom(wholeFormula(p.engine), kept.solution(), lane.Meter())}
		if plan.model == nil {
			race.Withdraw()
		}
		p.satisfied = true
		return plan.run
	}
}

// A keeper is an engine that keeps the buckets of an elimination.
type keeper struct {
	Engine
	vars    []Var
	buckets [][]BDD
}

func (k *keeper) Release(...BDD) {}

func (k *keeper) AndExists(bs []BDD, vars []Var) BDD {
	k.vars, k.buckets = append(k.vars, vars[0]), append(k.buckets, bs)
	return k.Engine.AndExists(bs, vars)
}

// solution goes back through the buckets, and gives each one's variable a value that satisfies it.
func (k *keeper) solution() (lits []Lit) {
	values := make([]bool, len(k.Order(nil))+1)
	for i, v := range slices.Backward(k.vars) {
		values[v] = slices.ContainsFunc(k.buckets[i], func(b BDD) bool { return !k.Holds(b, values) })
		lits = append(lits, v.Signed(values[v]))
	}
	return lits
}
