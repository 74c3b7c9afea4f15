package bddcore

import (
	"cmp"
	"iter"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// A model is read off a derivation backwards: the last result gives values to
// its variables, and each quantification before it then gives values to those
// that it removed. Keeping every operand would cost a refutation much memory, so
// they are computed again, without proof, once the result is known not to be false.

// modelSource is the result that a strategy found satisfiable, and its first model.
type modelSource struct {
	result *Graph
	origin *Derivation
	first  []Lit
	// found, if set, stands in for both: it yields assignments, by variable, that were found without BDDs.
	found iter.Seq[[]bool]
}

// stage gives values to vars under which all its BDDs are true, given those of earlier stages.
type stage struct {
	vars []Var
	bdds []BDD
}

// Models returns up to n different models if the verdict is Satisfiable. Each
// gives every variable of the formula in turn, and was evaluated on every clause.
func (p *Prover) Models(n int) (models [][]Lit, err error) {
	if p.models == nil || n < 1 {
		return nil, nil
	}
	if n == 1 {
		return [][]Lit{slices.Clone(p.models.first)}, nil
	}
	defer halt.Catch(&err)
	models, _ = p.searchModels(p.models, n)
	return models, nil
}

func (p *Prover) findModel(result BDD) Outcome {
	source := &modelSource{result: p.graph(result.h.node), origin: result.h.origin}
	models, falsified := p.searchModels(source, 1)
	if len(models) > 0 {
		source.first, p.models = models[0], source
	}
	if p.models != nil {
		return Outcome{Verdict: Satisfiable}
	}
	return Outcome{Falsified: falsified, Early: p.quantifiedEarly(source.origin)}
}

// adoptModels makes the verdict Satisfiable on assignments of which the first must be a model.
func (p *Prover) adoptModels(found iter.Seq[[]bool]) Outcome {
	source := &modelSource{found: found}
	models, _ := p.searchModels(source, 1)
	if len(models) == 0 {
		panic("bddcore: a strategy's model breaks a clause")
	}
	source.first, p.models = models[0], source
	return Outcome{Verdict: Satisfiable}
}

func (p *Prover) searchModels(source *modelSource, n int) ([][]Lit, ClauseID) {
	s := modelSearch{p: p, wanted: n, values: make([]bool, p.numLevels()+1), seen: map[string]bool{}}
	if source.found != nil {
		for s.values = range source.found {
			if s.evaluate(); len(s.models) == n {
				break
			}
		}
		return s.models, s.falsified
	}
	defer func() { p.memory.inFork = 0 }()
	s.p = p.fork(func(int, int64) error { return p.pollError(0) })
	s.stages = s.p.stages(source.result, p.inTimeOrder(source.origin))
	// A stage may have read a variable that a later one then changed. As
	// stages keep values where they can, a few passes without backtracking repair that.
	for pass := 0; pass < maxPasses && len(s.models) == 0; pass++ {
		s.failures = maxFailures - 1
		s.search()
	}
	if s.failures = 0; len(s.models) < n {
		s.search()
	}
	return s.models, s.falsified
}

// inTimeOrder lists a derivation and all below it, oldest first. A variable can
// drop out of one branch unquantified, and get its value in another: only the
// order in time says which comes first.
func (p *Prover) inTimeOrder(root *Derivation) (ds []*Derivation) {
	p.walk(root, nil, func(d *Derivation) { ds = append(ds, d) })
	slices.SortFunc(ds, func(a, b *Derivation) int { return cmp.Compare(a.serial, b.serial) })
	return ds
}

// stages replays derivations on a fork, and lists their stages with the last result first.
func (p *Prover) stages(last *Graph, order []*Derivation) []stage {
	var stages []stage
	values := map[*Derivation]BDD{}
	operandsOf := func(d *Derivation) (bs []BDD) {
		for _, id := range d.Clauses {
			bs = append(bs, Input(id))
		}
		for _, part := range d.Parts {
			bs = append(bs, values[part])
		}
		return bs
	}
	// keep makes a stage of BDDs as they are after an operation.
	keep := func(vars []Var, bs ...BDD) {
		var flat []BDD
		for _, b := range bs {
			flat = flatten(flat, b, BDD.isLazy)
		}
		stages = append(stages, stage{vars, flat})
	}
	for _, d := range order {
		operands := operandsOf(d)
		switch d.Op {
		case OpAnd:
			values[d] = p.and(operands)
		case OpExists:
			if d.smallFirst {
				values[d] = p.andExists(operands, d.Vars, true)
			} else {
				operands = []BDD{p.and(operands)}
				values[d] = p.exists(d.Vars, operands[0])
			}
			keep(d.Vars, operands...)
		case OpProve, OpConstrain:
			if d.Op == OpProve {
				values[d] = p.wrap(p.fromGraph(d.goal), d)
			} else {
				values[d] = p.wrap(p.constraintNode(d.Constraint), d)
			}
			// The variables that the claim leaves out are as good as quantified.
			keep(nil, operands...)
			last := &stages[len(stages)-1]
			claimed := slices.Sorted(slices.Values(p.support(values[d])))
			last.vars = slices.DeleteFunc(p.variablesOf(last.bdds), func(v Var) bool {
				_, found := slices.BinarySearch(claimed, v)
				return found
			})
		case OpEliminate:
			values[d] = True
			for _, pv := range d.pivots {
				keep([]Var{pv.v}, p.wrap(p.constraintNode(pv.equation), d))
			}
		case OpDefine, OpDerive:
			values[d] = d.added.bdd
		}
	}
	result := p.wrap(p.fromGraph(last), nil)
	first := stage{p.firstVars(result, stages), []BDD{result}}
	stages = append(stages, first)
	slices.Reverse(stages)
	return stages
}

// variablesOf lists the variables of some BDDs, from the root down.
func (p *Prover) variablesOf(bs []BDD) []Var { return p.varsAt(p.table.Support(p.lookAll(bs...)...)) }

// firstVars trims each stage to the variables that its BDDs depend on, and
// returns those of the first: the result's, and all that no stage sets.
func (p *Prover) firstVars(result BDD, stages []stage) []Var {
	later := make([]bool, p.numLevels()+1)
	for i := range stages {
		s := &stages[i]
		if len(s.vars) > 1 {
			present := slices.Sorted(slices.Values(p.variablesOf(s.bdds)))
			s.vars = slices.DeleteFunc(slices.Clone(s.vars), func(v Var) bool {
				_, found := slices.BinarySearch(present, v)
				return !found
			})
			slices.SortFunc(s.vars, func(a, b Var) int { return cmp.Compare(p.Level(a), p.Level(b)) })
			s.vars = slices.Compact(s.vars)
		} else if len(s.vars) == 1 && !p.anyDependsOn(s.bdds, s.vars[0]) {
			s.vars = nil
		}
		for _, v := range s.vars {
			later[v] = true
		}
	}
	for _, v := range p.support(result) {
		later[v] = false
	}
	return slices.DeleteFunc(p.levelOrder(), func(v Var) bool { return later[v] })
}

func (p *Prover) anyDependsOn(bs []BDD, v Var) bool {
	level := p.order.level(v)
	return slices.ContainsFunc(p.lookAll(bs...), func(u kernel.Node) bool { return p.table.Restrict(u, level, true) != u })
}

// quantifiedEarly finds a variable that the user quantified before all its
// clauses had gone in. A strategy's may look so too, if a weaker claim has left them out.
func (p *Prover) quantifiedEarly(root *Derivation) Var {
	var removals []*Derivation
	p.walk(root, nil, func(d *Derivation) {
		if len(d.Vars) > 0 && !d.planned {
			removals = append(removals, d)
		}
	})
	for _, d := range removals {
		p.poll()
		set := p.carriedBy(d)
		for _, v := range d.Vars {
			// Quantifying a variable that is not there yet does no harm.
			if !p.finishedIn(set, v) && slices.ContainsFunc(p.Occurrences(v), set.Has) {
				return v
			}
		}
	}
	return 0
}
