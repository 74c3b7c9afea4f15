package strategy

import (
	"iter"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/circuit"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/structure"
)

// Package recovery knows the encodings that it can see in the clauses' shape. One
// test serves all the others: take a connected set of helper variables, conjoin its
// clauses, quantify the helpers, and see whether the BDD only counts its literals.

// A decoder has the items divided by their helpers.
type decoder struct {
	encodings []encoding
	others    []BDD
	encoded   []BDD            // the clauses of all encodings
	circuit   *circuit.Circuit // of those, if all helpers are gates
}

// An encoding is the clauses of one connected set of helpers.
type encoding struct {
	clauses     []BDD
	helpers     []Var
	constraints []circuit.Constraint
}

// byDecoding is byGauss for counters, totalizers and sorting networks.
func (p *portfolio) byDecoding(lane *race.Lane) Strategy {
	if race.Await(lane, &p.gauss).decides() {
		race.Withdraw()
	}
	lane.Handicap = 2 * outsider
	spend := lane.Meter()
	for main := range mainVariables(p.engine, p.items, spend) {
		d := newDecoder(p.engine, p.items, main, spend)
		if d == nil {
			continue
		}
		fork := p.fork(lane)
		items := d.decode(fork, func() { lane.Handicap = 1 })
		if items == nil {
			continue
		}
		plan := planGauss(fork, items, spend)
		if !plan.decides() {
			continue
		}
		plan.findings[0] = english.Plural(len(d.encodings), "set", "") + " of helper variables that encode a count"
		if p.satisfied = plan.model != nil; p.satisfied {
			return plan.run
		}
		return func(e Engine, _ []BDD) Result {
			items := d.decode(e, func() {})
			return Result{BDDs: planGauss(e, items, Meter(e)).run(e, items).BDDs, Findings: plan.findings}
		}
	}
	race.Withdraw()
	return nil
}

// decodingWork is what Gauss lets decoding take for each item, in the race's units.
const decodingWork = 1 << 12

// tryDecoding returns nil if byDecoding does not finish within a budget.
func tryDecoding(e Engine, items []BDD, plan *gaussPlan) (s Strategy) {
	p := &portfolio{root: e, engine: e, items: items, gauss: plan, steady: map[*race.Lane]bool{}}
	(&race.Race{Poll: e.Poll, Runners: []race.Runner{
		func(lane *race.Lane) { s = p.byDecoding(lane) },
		func(lane *race.Lane) { halt.On(lane.Idle(decodingWork * min(len(items), 1<<14))) },
	}}).Run()
	return s
}

// mainVariables yields guesses at which variables are no helpers. Encoders write short
// clauses, so first come those of the long ones, and then the inputs of a circuit.
func mainVariables(v View, items []BDD, spend halt.Meter) iter.Seq[func(Var) bool] {
	return func(yield func(func(Var) bool) bool) {
		longest, lengths := make([]int, len(v.Order(nil))+1), map[int]bool{}
		for _, b := range items {
			vars := v.Vars(b)
			length := min(len(vars), 6)
			if !b.IsClause() {
				length = 6
			}
			for _, x := range vars {
				longest[x] = max(longest[x], length)
			}
			lengths[length] = true
		}
		for least := 6; least > 3; least-- {
			if lengths[least] && !yield(func(x Var) bool { return longest[x] >= least }) {
				return
			}
		}
		if c := findCircuit(v, items, spend); isMostlyGates(c, len(items)) {
			yield(func(x Var) bool { return c.Gate(x) == nil })
		}
	}
}

// maxSeparator is the most helpers that a bucket may pass on.
const maxSeparator = 64

// newDecoder returns nil if there are no helpers, or they are neither gates nor narrow enough for buckets.
func newDecoder(v View, items []BDD, isMain func(Var) bool, spend halt.Meter) *decoder {
	d := new(decoder)
	var shape structure.Shape
	var firsts []Var // by encoded clause: one of its helpers
	connected := make(forest, len(v.Order(nil))+1)
	for _, b := range items {
		helpers := slices.DeleteFunc(v.Vars(b), isMain)
		for _, x := range helpers {
			connected.join(x, helpers[0])
		}
		if len(helpers) == 0 {
			d.others = append(d.others, b)
		} else {
			d.encoded, firsts = append(d.encoded, b), append(firsts, helpers[0])
			shape.Add(helpers)
		}
	}
	if len(d.encoded) == 0 {
		return nil
	}
	helpers := slices.DeleteFunc(variables(v, d.encoded), isMain)
	d.circuit = findCircuit(v, d.encoded, spend, slices.DeleteFunc(variables(v, d.encoded), func(x Var) bool { return !isMain(x) })...)
	if slices.ContainsFunc(helpers, func(x Var) bool { return d.circuit.Gate(x) == nil }) {
		elimination := structure.NewGraph(&shape, spend).MinFill(spend)
		if d.circuit, helpers = nil, elimination.Order; elimination.Width > maxSeparator {
			return nil
		}
	}
	place := map[Var]int{}
	of := func(x Var) *encoding {
		if _, known := place[connected.root(x)]; !known {
			place[connected.root(x)], d.encodings = len(d.encodings), append(d.encodings, encoding{})
		}
		return &d.encodings[place[connected.root(x)]]
	}
	for _, x := range helpers {
		e := of(x)
		e.helpers = append(e.helpers, x)
	}
	for i, b := range d.encoded {
		e := of(firsts[i])
		e.clauses = append(e.clauses, b)
	}
	for i := 0; d.circuit != nil && i < len(d.circuit.Constraints); i++ {
		c := d.circuit.Constraints[i]
		e := of(firsts[c.Clause])
		e.constraints = append(e.constraints, c)
	}
	return d
}

// decode returns the items with a proved constraint in the place of each
// encoding that says one. It tells found of each, and returns nil if there is none.
func (d *decoder) decode(e Engine, found func()) []BDD {
	withoutHelpers := func(c encoding) []BDD { return Eliminate(e, c.clauses, c.helpers) }
	if d.circuit == nil {
		e.Reorder(slices.Concat(slice.Map(d.encodings, func(c encoding) []Var { return c.helpers })...))
	} else { // a sorting network is too wide for buckets, but each of its wires has a small BDD
		s := newSimulation(e, d.encoded, d.circuit)
		s.prepare(nil)
		withoutHelpers = func(c encoding) []BDD {
			return slice.Map(c.constraints, func(c circuit.Constraint) BDD { return s.substitute([]BDD{d.encoded[c.Clause]}, c.Vars) })
		}
	}
	items, decoded := slices.Clone(d.others), false
	for _, c := range d.encodings {
		parts := withoutHelpers(c)
		whole := e.AndExists(parts, nil)
		counts := e.Counts(whole)
		if e.Release(append(parts, whole)...); counts == nil {
			items = append(items, c.clauses...)
			continue
		}
		items, decoded = append(items, counts...), true
		found()
	}
	if !decoded {
		return nil
	}
	return items
}
