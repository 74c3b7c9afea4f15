package bddcore

import (
	"cmp"
	"iter"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/strategy"
)

// A model is read off a derivation backwards: the last result gives values to
// its variables, and each quantification before it then gives values to those
// that it removed. Keeping every operand would cost a refutation much memory, so
// they are computed again, without proof, once the result is known not to be false.

// modelSource is the result that a strategy found satisfiable, and its first model.
type modelSource struct {
	result *Graph
	origin *Derivation
	// starts yields the values of the decided variables, if a strategy found those without BDDs.
	starts  iter.Seq[[]bool]
	decided []Var
	first   []Lit
}

// anywhere is the start of a source that has decided no variable.
func anywhere(yield func([]bool) bool) { yield(nil) }

// stage gives values to vars under which all its BDDs are true, given those of earlier stages.
type stage struct {
	vars []Var
	bdds []BDD
}

// Models returns n different models if the verdict is Satisfiable, or all if there
// are fewer. Each gives every variable of the formula in turn, and was evaluated on every clause.
func (p *Prover) Models(n int) ([][]Lit, error) { return p.ProjectedModels(n, nil) }

// ProjectedModels is Models for models that differ on the shown variables. nil shows all.
func (p *Prover) ProjectedModels(n int, shown []Var) (models [][]Lit, err error) {
	if p.models == nil || n < 1 {
		return nil, nil
	}
	if n == 1 {
		return [][]Lit{slices.Clone(p.models.first)}, nil
	}
	defer halt.Catch(&err)
	for _, v := range shown {
		if p.checkVar(v); p.isDefined(v) {
			return nil, ErrGone
		}
	}
	s := p.newModelSearch(n, shown)
	exhausted := s.explore(p.models)
	if len(s.models) == n || exhausted && s.falsified == 0 && p.quantifiedEarly(p.models.origin) == 0 {
		return s.models, nil
	}
	// The stages may have missed some.
	known := mapSlice(s.models, func(model []Lit) []bool {
		return append([]bool{false}, mapSlice(model[:min(len(model), p.numLevels())], func(lit Lit) bool { return lit > 0 })...)
	})
	for s.values = range strategy.OtherModels(p.newEngine(), s.shown, known) {
		if s.evaluate(); len(s.models) == n {
			break
		}
	}
	return s.models, nil
}

func (p *Prover) findModel(source *modelSource) Outcome {
	s := p.newModelSearch(1, nil)
	if s.explore(source); len(s.models) > 0 {
		source.first, p.models = s.models[0], source
	}
	if p.models != nil {
		return Outcome{Verdict: Satisfiable}
	}
	return Outcome{Falsified: s.falsified, Early: p.quantifiedEarly(source.origin)}
}

// adoptModels draws the verdict from models of a strategy's results over the
// decided variables. It has made no BDD of them, and only puts True on the stack.
func (p *Prover) adoptModels(scope Scope, results []BDD, decided []Var, models iter.Seq[[]bool]) Outcome {
	results = slices.DeleteFunc(results, func(b BDD) bool { return b.kind != computed })
	origin := p.derivation(OpAnd, slices.Concat(results, p.retired.list())...)
	scope.release(results...)
	outcome := p.findModel(&modelSource{result: p.graph(kernel.True), origin: origin, starts: models, decided: decided})
	p.push(True)
	return outcome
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
func (p *Prover) stages(source *modelSource, order []*Derivation) []stage {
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
	result := p.wrap(p.fromGraph(source.result), nil)
	first := stage{p.firstVars(result, stages, source.decided), []BDD{result}}
	stages = append(stages, first)
	slices.Reverse(stages)
	return stages
}

// variablesOf lists the variables of some BDDs, from the root down.
func (p *Prover) variablesOf(bs []BDD) []Var { return p.varsAt(p.table.Support(p.lookAll(bs...)...)) }

// firstVars trims each stage to the variables that its BDDs depend on, and
// returns those of the first: the result's, and all that are neither decided nor set by a stage.
func (p *Prover) firstVars(result BDD, stages []stage, decided []Var) []Var {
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
	for _, v := range decided {
		later[v] = true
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
