package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/qbf"
)

// Move returns a winning move for the outermost block of a quantified formula:
// a literal for each of its variables, by rising number. It is nil if that
// block's player loses, and for a refutation that rests on steps by hand.
func (p *Prover) Move() []Lit { return slices.Clone(p.move) }

// decide is a strategy for a quantified formula. planFor finds the answer without proof.
func (p *Prover) decide(planFor func(*qbf.Problem) *qbf.Plan) (outcome Outcome, err error) {
	defer halt.Catch(&err)
	defer func() { p.memory.inFork = 0 }()
	items := p.remaining()
	if p.log.Proved() {
		return Outcome{Verdict: Satisfiable}, nil
	}
	byHand := p.stack != nil || p.retired != nil
	problem := p.problem(items)
	plan := planFor(problem)
	// What is left only follows from the formula, so it can be true where that is not.
	if plan.True && byHand {
		items, byHand = p.inputs(), false
		problem = p.problem(items)
		plan = planFor(problem)
	}
	p.memory.inFork = 0
	var result BDD
	if plan.True {
		result = p.proveTrue(problem, plan)
	} else {
		result = p.proveFalse(items, plan)
	}
	halt.On(p.log.Err())
	if p.Verdict() == Unknown {
		return Outcome{}, errors.New("the proof did not come to the answer that was found without it")
	}
	p.stack, p.retired = nil, nil
	p.push(result)
	if existsFirst := problem.Outermost == 0; plan.True == existsFirst && !byHand {
		p.move = p.fullMove(problem.Outermost, plan.Move)
	}
	return Outcome{Verdict: p.Verdict(), Findings: []string{"bucket elimination along the prefix, with the BDDs in " + plan.How}}, nil
}

func (p *Prover) inputs() []BDD {
	clauses := make([]BDD, p.formula.Len())
	for i := range clauses {
		clauses[i] = Input(ClauseID(i + 1))
	}
	return clauses
}

// problem states the conjunction of the items for package qbf.
func (p *Prover) problem(items []BDD) *qbf.Problem {
	problem := &qbf.Problem{Places: slices.Clip(p.run.places), Gates: map[Var]Var{}, Limits: p.qbfLimits()}
	for _, g := range p.gates {
		problem.Gates[g.out] = g.function.x
	}
	for _, d := range p.defined {
		problem.Places = append(problem.Places, d.place)
	}
	occurs := make([]bool, p.numLevels()+1)
	for _, b := range items {
		lits, isClause := p.clauseLits(b)
		term := qbf.Term{Clause: lits}
		if !isClause {
			term.Vars, term.Build = p.support(b), p.graph(p.look(b)).build
		}
		for _, v := range term.Variables() {
			occurs[v] = true
		}
		problem.Terms = append(problem.Terms, term)
	}
	problem.Order = slices.DeleteFunc(p.levelOrder(), func(v Var) bool { return !occurs[v] })
	if len(p.players(0)) == 0 {
		problem.Outermost = 1
	}
	return problem
}

// players lists the variables of a block by rising number, less the gates. One that is in
// no block and in no clause is left out too, lest it make the existential player move first.
func (p *Prover) players(block int32) (vars []Var) {
	bound := map[Var]bool{}
	for _, b := range p.formula.Prefix() {
		for _, v := range b.Vars {
			if p.place(v).Block == block {
				bound[v] = true
			}
		}
	}
	for v := Var(1); int(v) <= p.formula.NumVars(); v++ {
		if (bound[v] || p.place(v).Block == block && len(p.Occurrences(v)) > 0) && !p.isGate(v) {
			vars = append(vars, v)
		}
	}
	return vars
}

// fullMove gives a literal for each variable of a block, of which these are true.
func (p *Prover) fullMove(block int32, trueVars []Var) []Lit {
	slices.Sort(trueVars)
	return mapSlice(p.players(block), func(v Var) Lit {
		_, isTrue := slices.BinarySearch(trueVars, v)
		return signed(v, isTrue)
	})
}

func (p *Prover) qbfLimits() qbf.Limits {
	return qbf.Limits{
		Poll: func() error { return p.pollError(0) }, Reserve: p.checkMemory, Admit: p.checkLastStep,
		Hold: func(nodes int) error {
			p.memory.inFork, p.memory.peak = nodes, max(p.memory.peak, nodes)
			limit := kernel.MaxNodes / 4 // which leaves room for the garbage
			if p.limits.Nodes > 0 {
				limit = min(limit, p.limits.Nodes)
			}
			if nodes > limit {
				return &LimitError{Nodes, int64(limit)}
			}
			return nil
		},
	}
}

// proveFalse repeats the steps of a plan that its last one rests on.
func (p *Prover) proveFalse(terms []BDD, plan *qbf.Plan) BDD {
	p.log.Decide(false)
	p.reorder(plan.Order, nil)
	scope := p.Scope()
	for i, needed := range plan.Needed(len(terms)) {
		step, result := plan.Steps[i], True
		operands := mapSlice(step.Terms, func(term int) BDD { return terms[term] })
		switch {
		case !needed:
			operands = nil
		case len(step.Vars) > 0 && p.place(step.Vars[0]).Universal():
			result = p.reduce(operands[0], step.Vars, step.Vars)
		default:
			result = p.andExists(operands, step.Vars, true)
		}
		scope.release(operands...)
		terms = append(terms, result)
	}
	return terms[len(terms)-1]
}

// proveTrue replaces the proof by one of truth. As after the empty clause, no step can follow it.
func (p *Prover) proveTrue(problem *qbf.Problem, plan *qbf.Plan) BDD {
	p.proof.Forget()
	p.proof.Refuted = true
	p.log.Decide(true)
	qbf.ProveTrue(problem, plan, p.log, p.proof.LastVar)
	return p.wrap(kernel.True, p.derivation(OpAnd, p.inputs()...))
}
