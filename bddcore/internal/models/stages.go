package models

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/slice"
)

// stage gives values to vars under which all its BDDs are true, given those of earlier stages.
type stage struct {
	vars []variable
	bdds []manager.BDD
}

// stages replays a source's derivations on a fork, and lists their stages with
// the last result first. A variable can drop out of one branch unquantified, and
// get its value in another: only the order in time says which comes first.
func stages(m *manager.Manager, source *Source) []stage {
	var stages []stage
	values := map[*derivation.Derivation]manager.BDD{}
	// keep makes a stage of BDDs as they are after an operation.
	keep := func(vars []variable, bs ...manager.BDD) {
		stages = append(stages, stage{vars, slices.Concat(slice.Map(bs, manager.Conjuncts)...)})
	}
	stated := func(c *derivation.Constraint) kernel.Node { return m.RowNode(derivation.Row(c)) }
	for _, d := range derivation.InTimeOrder(source.Origin) {
		notes, operands := derivation.NotesOf(d), slice.Map(d.Clauses, manager.Input)
		for _, part := range d.Parts {
			operands = append(operands, values[part])
		}
		switch {
		case notes.Added != nil:
			values[d] = m.Clause(notes.Added.Ref)
		case d.Op == derivation.And:
			values[d] = m.And(operands)
		case d.Op == derivation.Exists:
			if notes.SmallFirst {
				values[d] = m.AndExists(operands, d.Vars, true)
			} else {
				operands = []manager.BDD{m.And(operands)}
				values[d] = m.Exists(d.Vars, operands[0])
			}
			keep(d.Vars, operands...)
		case d.Op == derivation.Prove, d.Op == derivation.Constrain:
			if d.Op == derivation.Prove {
				values[d] = m.Wrap(m.FromGraph(notes.Goal), d)
			} else {
				values[d] = m.Wrap(stated(d.Constraint), d)
			}
			// The variables that the claim leaves out are as good as quantified.
			keep(nil, operands...)
			last, claimed := &stages[len(stages)-1], among(m.Support(values[d]))
			last.vars = slices.DeleteFunc(m.Support(last.bdds...), claimed)
		case d.Op == derivation.Eliminate:
			values[d] = manager.True
			for _, pivot := range notes.Pivots {
				keep([]variable{pivot.Var}, m.Wrap(stated(pivot.Equation), d))
			}
		}
	}
	result := m.Wrap(m.FromGraph(source.Result), nil)
	stages = append(stages, stage{firstVars(m, result, stages, source.Decided), []manager.BDD{result}})
	slices.Reverse(stages)
	return stages
}

// among sorts vars, and returns the test for being one of them.
func among(vars []variable) func(variable) bool {
	slices.Sort(vars)
	return func(v variable) bool {
		_, found := slices.BinarySearch(vars, v)
		return found
	}
}

// firstVars trims each stage to the variables that its BDDs depend on, and
// returns those of the first: the result's, and all that are neither decided nor set by a stage.
func firstVars(m *manager.Manager, result manager.BDD, stages []stage, decided []variable) []variable {
	later := make([]bool, m.Order.Len()+1)
	for i := range stages {
		s := &stages[i]
		if len(s.vars) > 1 {
			present := among(m.Support(s.bdds...))
			s.vars = slices.DeleteFunc(slices.Clone(s.vars), func(v variable) bool { return !present(v) })
			slices.SortFunc(s.vars, func(a, b variable) int { return cmp.Compare(m.Order.Place(a), m.Order.Place(b)) })
			s.vars = slices.Compact(s.vars)
		} else if len(s.vars) == 1 && !anyDependsOn(m, s.bdds, s.vars[0]) {
			s.vars = nil
		}
		for _, v := range s.vars {
			later[v] = true
		}
	}
	for _, v := range decided {
		later[v] = true
	}
	for _, v := range m.Support(result) {
		later[v] = false
	}
	return slices.DeleteFunc(m.Order.List(), func(v variable) bool { return later[v] || int(v) > m.Formula.NumVars() })
}

func anyDependsOn(m *manager.Manager, bs []manager.BDD, v variable) bool {
	level := m.Order.Level(v)
	return slices.ContainsFunc(m.LookAll(bs...), func(u kernel.Node) bool { return m.Table.Restrict(u, level, true) != u })
}
