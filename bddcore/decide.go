package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/qbf"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// Move returns a winning move for the outermost block of a quantified formula:
// a literal for each of its variables, by rising number. It is nil if that
// block's player loses, and for a refutation that rests on steps by hand.
func (p *Prover) Move() []Lit { return slices.Clone(p.answer.move) }

// decide is a strategy for a quantified formula. planFor finds the answer without proof.
func (p *Prover) decide(planFor func(*qbf.Problem) *qbf.Plan) (outcome Outcome, err error) {
	defer halt.Catch(&err)
	defer p.bdds.Charge(0, 0)
	stack, clauses := p.left(working.Needed)
	items := append(stack, slice.Map(clauses, p.bdds.Clause)...)
	if p.bdds.Log.Proved() {
		return Outcome{Verdict: Satisfiable}, nil
	}
	byHand := p.bdds.Stack != manager.Stack{}
	problem := p.problem(items)
	plan := planFor(problem)
	// What is left only follows from the formula, so it can be true where that is not.
	if plan.True && byHand {
		items, byHand = p.inputs(), false
		problem = p.problem(items)
		plan = planFor(problem)
	}
	p.bdds.Charge(0, 0)
	var result BDD
	if plan.True {
		result = p.proveTrue(problem, plan)
	} else {
		result = p.proveFalse(items, plan)
	}
	halt.On(p.bdds.Log.Err())
	if p.Verdict() == Unknown {
		return Outcome{}, errors.New("the proof did not come to the answer that was found without it")
	}
	p.bdds.Stack = manager.Stack{}
	p.bdds.Push(result)
	if existsFirst := problem.Outermost == 0; plan.True == existsFirst && !byHand {
		p.answer.move = p.fullMove(problem.Outermost, plan.Move)
	}
	return Outcome{Verdict: p.Verdict(), Findings: []string{"bucket elimination along the prefix, with the BDDs in " + plan.How}}, nil
}

func (p *Prover) inputs() []BDD {
	return slice.Map(p.bdds.Formula.Clauses(working.Needed), p.bdds.Clause)
}

// problem states the conjunction of the items for package qbf.
func (p *Prover) problem(items []BDD) *qbf.Problem {
	problem := &qbf.Problem{Places: p.prefix.places, Gates: p.encoder.Gates.Roots(), Limits: p.qbfLimits()}
	occurs := make([]bool, p.bdds.Order.Len()+1)
	for _, b := range items {
		lits, isClause := p.bdds.Lits(b)
		term := qbf.Term{Clause: lits}
		if !isClause {
			graph := p.bdds.Graph(p.bdds.Look(b))
			term.Vars = p.bdds.Support(b)
			term.Build = func(t *kernel.Table, level func(Var) kernel.Level) kernel.Node {
				return derivation.Build(graph, t, level)
			}
		}
		for _, v := range term.Variables() {
			occurs[v] = true
		}
		problem.Terms = append(problem.Terms, term)
	}
	problem.Order = slices.DeleteFunc(p.bdds.Order.List(), func(v Var) bool { return !occurs[v] })
	if len(p.players(0)) == 0 {
		problem.Outermost = 1
	}
	return problem
}

// players lists the variables of a block by rising number, less the gates. One that is in
// no block and in no clause is left out too, lest it make the existential player move first.
func (p *Prover) players(block int32) (vars []Var) {
	bound := map[Var]bool{}
	for _, b := range p.bdds.Formula.Stated.Prefix() {
		for _, v := range b.Vars {
			if p.prefix.place(v).Block == block {
				bound[v] = true
			}
		}
	}
	for v := Var(1); int(v) <= p.bdds.Formula.Stated.NumVars(); v++ {
		if (bound[v] || p.prefix.place(v).Block == block && len(p.bdds.Formula.Occurrences(v)) > 0) && !p.encoder.Gates.Has(v) {
			vars = append(vars, v)
		}
	}
	return vars
}

// fullMove gives a literal for each variable of a block, of which these are true.
func (p *Prover) fullMove(block int32, trueVars []Var) []Lit {
	slices.Sort(trueVars)
	return slice.Map(p.players(block), func(v Var) Lit {
		_, isTrue := slices.BinarySearch(trueVars, v)
		return v.Signed(isTrue)
	})
}

func (p *Prover) qbfLimits() qbf.Limits {
	return qbf.Limits{
		Poll: p.bdds.PollError, Reserve: p.bdds.CheckMemory, Admit: p.bdds.CheckLastStep,
		Hold: func(nodes int) error {
			p.bdds.Charge(nodes, nodes)
			limit := kernel.MaxNodes / 4 // which leaves room for the garbage
			if p.bdds.Limits.Nodes > 0 {
				limit = min(limit, p.bdds.Limits.Nodes)
			}
			if nodes > limit {
				return &LimitError{Resource: Nodes, Limit: int64(limit)}
			}
			return nil
		},
	}
}

// proveFalse repeats the steps of a plan that its last one rests on.
func (p *Prover) proveFalse(terms []BDD, plan *qbf.Plan) BDD {
	p.bdds.Log.Decide(false)
	p.bdds.Reorder(plan.Order, nil)
	scope := p.Scope()
	for i, needed := range plan.Needed(len(terms)) {
		step, result := plan.Steps[i], True
		operands := slice.Map(step.Terms, func(term int) BDD { return terms[term] })
		switch {
		case !needed:
			operands = nil
		case len(step.Vars) > 0 && p.prefix.place(step.Vars[0]).Universal():
			result = p.bdds.Reduce(operands[0], step.Vars, step.Vars)
		default:
			result = p.bdds.AndExists(operands, step.Vars, true)
		}
		manager.Release(scope, operands...)
		terms = append(terms, result)
	}
	return terms[len(terms)-1]
}

// proveTrue replaces the proof by one of truth. As after the empty clause, no step can follow it.
func (p *Prover) proveTrue(problem *qbf.Problem, plan *qbf.Plan) BDD {
	p.bdds.Proof.Forget()
	p.bdds.Proof.Refuted = true
	p.bdds.Log.Decide(true)
	qbf.ProveTrue(problem, plan, p.bdds.Log, p.bdds.Proof.LastVar)
	return p.bdds.Wrap(kernel.True, p.bdds.Record(OpAnd, p.inputs()...))
}
