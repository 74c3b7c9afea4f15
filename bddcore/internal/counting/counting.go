// Package counting builds the BDD of a whole formula, from which its models
// are counted. It propagates units, and conjoins what is left from the bottom
// of the order up. The order decides all, so several are raced without proof.
//
// Unlike a strategy's, a mistake here could give a wrong answer: that is what
// the certificate is for.
package counting

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/structure"
	"bdds/proofout"
)

type (
	variable = proofout.Var
	literal  = proofout.Lit
)

// A Plan is a way to the BDD of all clauses, with all choices made.
type Plan struct {
	Finding string // says which order it takes

	*reduction
	order  []variable
	hidden []bool // by variable; nil if none is
}

// Run returns that BDD, with the hidden variables quantified from the bottom of the order up.
func (p Plan) Run(e strategy.Engine) strategy.BDD {
	// The units stand on top, where they cost one node each.
	e.Reorder(slices.Concat(p.fixed, p.order))
	items := p.apply(e)
	if p.hidden != nil {
		hidden := slices.DeleteFunc(reversed(e.Order(nil)), func(v variable) bool { return !p.hidden[v] })
		items = strategy.Eliminate(e, items, hidden)
	}
	return e.AndExistsBottomUp(items, nil)
}

// Watch is told an attempt's nodes, and its recursive calls so far. An error ends the attempt.
type Watch = func(nodes int, calls int64) error

// A Race looks for the cheapest way to a count.
type Race struct {
	Engine strategy.Engine
	// Shown lists the variables to project on, or is nil for all.
	Shown []variable
	// Refutes tries to show that there is no model, which needs no large BDD.
	Refutes func(Watch) (bool, error)
	// Note is told, once, if the formula seems not to suit BDDs.
	Note func(string)
}

// A Winner is a plan that has run to its end, on a fork of the engine.
type Winner struct {
	Plan
	Fork   strategy.Engine
	Result strategy.BDD
}

const discouraging = 1 << 22 // nodes that every attempt may have

// Run returns the winner, or nil if the formula was refuted.
func (r *Race) Run() *Winner {
	reduced := reduce(r.Engine)
	graph, err := structure.NewGraph(&reduced.shape, halt.Meter(func(int) error { return r.Engine.Poll() }))
	halt.On(err)
	hidden := r.hidden()

	var winner *Winner
	attempt := func(finding string, handicap float64, find func(*race.Lane) []variable) race.Runner {
		return func(lane *race.Lane) (err error) {
			defer halt.Catch(&err)
			lane.Handicap = handicap
			plan := Plan{finding, reduced, find(lane), hidden}
			fork := r.Engine.Fork(lane.Watch())
			winner = &Winner{plan, fork, plan.Run(fork)}
			return nil
		}
	}
	given := func(*race.Lane) []variable { return nil }
	var path []variable
	pathFound := false
	along := func(lane *race.Lane) []variable {
		found, err := graph.PathOrder(lane.Meter())
		halt.On(err)
		path, pathFound = found, true
		return path
	}
	against := func(lane *race.Lane) []variable {
		for !pathFound {
			halt.On(lane.Wait())
		}
		return reversed(path)
	}
	// A walk does badly on a tree. The reverse of an elimination order takes one subtree after the other.
	tree := func(lane *race.Lane) []variable {
		elimination, err := graph.MinFill(lane.Meter())
		halt.On(err)
		return reversed(elimination.Order)
	}
	_, err = (&race.Race{Round: r.round, Poll: r.Engine.Poll, Runners: []race.Runner{
		attempt("an order of small pathwidth", 1, along),
		attempt("an order of small pathwidth", 1, against),
		attempt("the given order", 1, given),
		attempt("a min-fill order", 2, tree),
		r.refute,
	}}).Run()
	halt.On(err)
	return winner
}

func (r *Race) hidden() []bool {
	if r.Shown == nil {
		return nil
	}
	hidden := slices.Repeat([]bool{true}, len(r.Engine.Order(nil))+1)
	for _, v := range r.Shown {
		if int(v) < len(hidden) { // the others are in no clause
			hidden[v] = false
		}
	}
	return hidden
}

func (r *Race) refute(lane *race.Lane) error {
	lane.Handicap = 8 // the work of its own trials shows only as polls
	refuted, err := r.Refutes(lane.Watch())
	if err == nil && !refuted {
		return race.ErrWithdrawn
	}
	return err
}

func (r *Race) round(nodes int) error {
	if nodes >= discouraging && r.Note != nil {
		r.Note("the formula's BDD is large in every order tried: a counter that searches, such as D4 or Ganak, may do better")
		r.Note = nil
	}
	return nil
}

func reversed(order []variable) []variable {
	order = slices.Clone(order)
	slices.Reverse(order)
	return order
}
