package bddcore

import (
	"slices"

	"bdds/bddcore/internal/kernel"
)

// Outcome is what a strategy came to.
type Outcome struct {
	Verdict Verdict
	// Findings says, in a few words each, what structure the strategy found.
	Findings []string
	// The verdict is Unknown if what was left is satisfiable but gives no model
	// of the formula. Falsified is then a clause that the attempt breaks, and
	// Early a variable that was quantified before all its clauses had gone in,
	// or 0 if the cause is a weaker claim that took the place of its premises.
	Falsified ClauseID
	Early     Var
}

// left closes the formula and returns what a strategy has to work on: the
// stack, forced, and the clauses that have gone into none of its entries.
func (p *Prover) left() []BDD {
	p.close()
	bs := p.Stack()
	p.settleFor(bs)
	for _, b := range bs {
		p.force(b)
	}
	used := p.Used()
	for id := range ClauseID(p.formula.Len()) {
		if !used.Has(id + 1) {
			bs = append(bs, Input(id+1))
		}
	}
	return bs
}

// conclude ends a strategy. The results must carry all that was left, unless
// one is false. Their conjunction takes the stack's place, and if it is not false a model is sought.
func (p *Prover) conclude(scope Scope, results []BDD) Outcome {
	all := p.conjoinExists(results, nil)
	scope.release(results...)
	retired := p.retired.list()
	outcome := Outcome{Verdict: Unsatisfiable}
	if all.h.node != kernel.False {
		all.h.origin.Parts = append(all.h.origin.Parts, p.derivation(OpAnd, retired...).Parts...)
	}
	if !p.proof.Refuted {
		outcome = p.findModel(all)
	}
	must(p.log.Err())
	p.stack, p.retired = nil, nil
	p.push(all)
	return outcome
}

// Linear conjoins what is left, with no quantification. As in the paper, it
// takes two from the front of a queue and puts their conjunction at the back.
func (p *Prover) Linear() (outcome Outcome, err error) {
	defer catch(&err)
	queue := p.left()
	scope := p.Scope()
	for len(queue) > 1 {
		both := p.andExists(queue[:2], nil)
		scope.release(queue[:2]...)
		queue = append(queue[2:], both)
		if both.h.node == kernel.False {
			scope.release(queue[:len(queue)-1]...)
			queue = []BDD{both}
		}
	}
	return p.conclude(scope, queue), nil
}

// Bucket runs bucket elimination on what is left. It eliminates the variables
// in by first, in that order, and then the others from the root down.
func (p *Prover) Bucket(by []Var) (outcome Outcome, err error) {
	defer catch(&err)
	sequence := p.completeOrder(by)
	items := p.left()
	scope := p.Scope()
	return p.conclude(scope, p.buckets(scope, items, sequence)), nil
}

// buckets eliminates a sequence of all variables from the items. It returns
// constants: one that is false, or else true ones that carry all the items.
func (p *Prover) buckets(scope Scope, items []BDD, sequence []Var) []BDD {
	turn := make([]int, p.listed()+1)
	for i, v := range sequence {
		turn[v] = i
	}
	// Along the BDD order the root is the first to go, which spares a walk over each result.
	byRoot := slices.Equal(sequence, p.order.vars[p.order.first:])
	buckets := make([][]BDD, len(sequence)+1) // the last holds constants
	place := func(b BDD) {
		first := len(sequence)
		if lits, ok := p.clauseLits(b); ok {
			for _, lit := range lits {
				first = min(first, turn[lit.Var()])
			}
		} else if u := p.node(b); u > kernel.True {
			nodes := []kernel.Node{u}
			if !byRoot {
				nodes = p.table.Reach(u)
			}
			for _, v := range nodes {
				first = min(first, turn[p.order.vars[p.table.Level(v)]])
			}
		}
		buckets[first] = append(buckets[first], b)
	}
	for _, b := range items {
		place(b)
	}
	for i := range sequence {
		if len(buckets[i]) == 0 {
			continue
		}
		result := p.andExists(buckets[i], sequence[i:i+1:i+1])
		scope.release(buckets[i]...)
		buckets[i] = nil
		if result.h.node == kernel.False {
			scope.release(slices.Concat(buckets...)...)
			return []BDD{result}
		}
		place(result)
	}
	return buckets[len(sequence)]
}
