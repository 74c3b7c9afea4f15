// Package cores finds unsatisfiable cores: the clauses that a proof's step rests
// on, and among those a set in which each is needed.
package cores

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
	"bdds/proofout/cnf"
)

// Of follows the hints of a step back through a spooled log, to the first so many
// clauses. A definition rests on nothing, so the clauses that it lists are passed over.
func Of(log *proofout.Log, step cnf.ClauseID, stated int, spend halt.Meter) (core []cnf.ClauseID) {
	const window = 1 << 16
	needed := make([]bool, step+1)
	needed[step] = true
	for last := step; int(last) > stated; last -= window {
		var steps []proofout.Step
		for s, err := range log.Steps(last-window+1, last) {
			halt.On(err)
			spend(1 + len(s.Hints))
			steps = append(steps, s)
		}
		for _, s := range slices.Backward(steps) {
			for _, hint := range s.Hints {
				if hint > 0 && needed[s.ID] {
					needed[hint] = true
				}
			}
		}
	}
	for id := range min(cnf.ClauseID(stated), step) + 1 {
		if needed[id] {
			core = append(core, id)
		}
	}
	return core
}

// A minimizer leaves out one clause after the other. Each has a selector variable that switches it on.
type minimizer struct {
	clauses [][]cnf.Lit
	needed  []bool
	open    []int // the clauses that are neither left out nor known to be needed, rising
	occurs  map[cnf.Lit][]int
	spend   halt.Meter
}

// Minimal cuts an unsatisfiable set of f's clauses down until each is needed. Their variables go up to vars.
func Minimal(f *cnf.Formula, vars int, core []cnf.ClauseID, spend halt.Meter) (minimal []cnf.ClauseID) {
	m := minimizer{needed: make([]bool, len(core)), occurs: map[cnf.Lit][]int{}, spend: spend}
	selector := func(i int) cnf.Lit { return cnf.Lit(vars + 1 + i) }
	var switched [][]cnf.Lit
	for i, id := range core {
		lits := f.Clause(id)
		m.clauses, m.open, switched = append(m.clauses, lits), append(m.open, i), append(switched, append(slices.Clip(lits), -selector(i)))
		for _, lit := range lits {
			m.occurs[lit] = append(m.occurs[lit], i)
		}
	}
	problem := working.Problem{Vars: vars + len(core), Clauses: slices.Values(switched)}
	solver := cdcl.New(problem, cdcl.Options{Poll: func(ticks int, _ int64) error { spend(ticks); return nil }})
	for len(m.open) > 0 {
		last := len(m.open) - 1
		var assumed []cnf.Lit
		for _, i := range m.open[:last] {
			assumed = append(assumed, selector(i))
		}
		settled := func(i int) bool { return m.needed[i] }
		if solver.SolveUnder(assumed...) {
			m.rotate(m.open[last], solver.Model())
		} else {
			blamed := slices.Sorted(slices.Values(solver.Core()))
			settled = func(i int) bool {
				_, found := slices.BinarySearch(blamed, -selector(i))
				return !found
			}
		}
		m.open = slices.DeleteFunc(m.open, func(i int) bool {
			if !settled(i) {
				return false
			}
			if solver.Add(selector(i).Var().Signed(m.needed[i])); !m.needed[i] {
				m.clauses[i] = nil
			}
			return true
		})
	}
	for i, id := range core {
		if m.needed[i] {
			minimal = append(minimal, id)
		}
	}
	return minimal
}

// rotate takes values that falsify clause i alone, so that it is needed. If flipping one of its
// variables falsifies just one other clause, so is that (Belov and Marques-Silva, FMCAD 2011).
func (m *minimizer) rotate(i int, values []bool) {
	m.needed[i] = true
	for _, lit := range m.clauses[i] {
		values[lit.Var()] = lit > 0
		m.spend(len(m.occurs[-lit]))
		falsified := slices.DeleteFunc(slices.Compact(slices.Clone(m.occurs[-lit])), func(k int) bool {
			return m.clauses[k] == nil || slices.ContainsFunc(m.clauses[k], func(l cnf.Lit) bool { return values[l.Var()] == (l > 0) })
		})
		if len(falsified) == 1 && !m.needed[falsified[0]] {
			m.rotate(falsified[0], values)
		}
		values[lit.Var()] = lit < 0
	}
}
