// Package counting builds the BDD of a whole formula, from which its models
// are counted. It propagates units, and conjoins what is left from the bottom
// of the order up. The order decides all, so several are raced without proof.
//
// Unlike a strategy's, a mistake here could give a wrong answer: that is what
// the certificate is for.
package counting

import (
	"slices"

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
	Refutes func(Watch) bool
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
	graph, hidden := structure.NewGraph(&reduced.shape, strategy.Meter(r.Engine)), r.hidden()

	var winner *Winner
	attempt := func(finding string, handicap float64, find func(*race.Lane) []variable) race.Runner {
		return func(lane *race.Lane) {
			lane.Handicap = handicap
			plan := Plan{finding, reduced, find(lane), hidden}
			fork := r.Engine.Fork(lane.Watch())
			winner = &Winner{plan, fork, plan.Run(fork)}
		}
	}
	var path *[]variable
	along := func(lane *race.Lane) []variable {
		path = new(graph.PathOrder(lane.Meter()))
		return *path
	}
	(&race.Race{Poll: r.Engine.Poll, Patience: discouraging, Runners: []race.Runner{
		attempt("an order of small pathwidth", 1, along),
		attempt("an order of small pathwidth", 1, func(lane *race.Lane) []variable { return reversed(*race.Await(lane, &path)) }),
		attempt("the given order", 1, func(*race.Lane) []variable { return nil }),
		// A walk does badly on a tree. The reverse of an elimination order takes one subtree after the other.
		attempt("a min-fill order", 2, func(lane *race.Lane) []variable { return reversed(graph.MinFill(lane.Meter()).Order) }),
		func(lane *race.Lane) {
			if lane.Handicap = 8; !r.Refutes(lane.Watch()) { // the work of its own trials shows only as polls
				race.Withdraw()
			}
		},
	}, Discouraged: race.Tell(r.Note, "the formula's BDD is large in every order tried: a counter that searches, such as D4 or Ganak, may do better")}).Run()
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

func reversed(order []variable) []variable {
	order = slices.Clone(order)
	slices.Reverse(order)
	return order
}
