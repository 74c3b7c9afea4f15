package models

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// search backtracks over the stages. If nothing was quantified too early,
// it never fails, and meets each model once.
type search struct {
	m       *manager.Manager
	stages  []stage
	values  []bool // by variable
	removed working.Extension
	wanted  int
	shown   []variable // models must differ on these

	choices   []choice
	models    [][]literal
	seen      map[string]bool
	failures  int
	falsified cnf.ClauseID
}

// These bound the search after a quantification that came too early.
const (
	maxPasses   = 16
	maxFailures = 256
)

// A choice is the value given to one variable of a stage.
type choice struct {
	stage, at int32
	other     kernel.Node // what the opposite value leaves of the stage's solutions
	flipped   bool
}

func newSearch(m *manager.Manager, wanted int, shown []variable) *search {
	if shown == nil {
		shown = m.StatedOrder()
	}
	return &search{m: m, wanted: wanted, shown: shown, values: make([]bool, m.Order.Len()+1), seen: map[string]bool{}}
}

// explore collects the models of a source, and reports whether it went through all its assignments.
func (s *search) explore(source *Source) (exhausted bool) {
	m := s.m
	defer m.Charge(0, 0)
	defer func() { s.m = m }()
	s.m = m.Fork(func(int, int64) error { return m.PollError() })
	s.m.Formula = source.Formula
	s.stages, s.removed = stages(s.m, source), source.Formula.Removed
	starts := source.Starts
	if starts == nil {
		starts = slices.Values([][]bool{nil})
	}
	passes := maxPasses
	for start := range starts {
		copy(s.values, start)
		// A stage may have read a variable that a later one then changed. As
		// stages keep values where they can, a few passes without backtracking repair that.
		for ; passes > 0 && len(s.models) == 0; passes-- {
			s.failures = maxFailures - 1
			s.run()
			s.failures = 0
		}
		if len(s.models) == s.wanted || !s.run() {
			return false
		}
	}
	return true
}

// run follows the paths of each stage's solutions, and tries the present
// value of a variable first. Its choices are too many for Go's stack.
func (s *search) run() (exhausted bool) {
	s.choices = s.choices[:0]
	for s.extend(0, 0, kernel.True); !s.evaluate(); {
		c, ok := s.backtrack()
		if !ok {
			return true
		}
		s.extend(c.stage, c.at+1, c.other)
	}
	return false
}

// extend chooses the values of stage i from its variable at on, for which u
// remains of its solutions, and then those of all later stages.
func (s *search) extend(i, at int32, u kernel.Node) {
	for ; int(i) < len(s.stages); i, at = i+1, 0 {
		vars := s.stages[i].vars
		if at == 0 && len(vars) > 0 {
			u = s.solutions(s.stages[i])
		}
		// If there is no solution, the evaluation will name a clause.
		for ; int(at) < len(vars) && u != kernel.False; at++ {
			v := vars[at]
			other, next := s.m.Table.Cofactors(u, s.m.Order.Level(v))
			if s.values[v] {
				other, next = next, other
			}
			c := choice{stage: i, at: at, other: other, flipped: next == kernel.False}
			if u = next; c.flipped {
				u, s.values[v] = other, !s.values[v]
			}
			s.choices = append(s.choices, c)
		}
	}
}

// backtrack flips the latest choice that has another way, and undoes those after it.
func (s *search) backtrack() (_ choice, ok bool) {
	for ; len(s.choices) > 0; s.choices = s.choices[:len(s.choices)-1] {
		c := &s.choices[len(s.choices)-1]
		switch v := s.stages[c.stage].vars[c.at]; {
		case c.flipped:
			s.values[v] = !s.values[v]
		case c.other != kernel.False:
			s.values[v], c.flipped = !s.values[v], true
			return *c, true
		}
	}
	return choice{}, false
}

// solutions returns what a stage asks of its variables, given the values of the others.
func (s *search) solutions(st stage) kernel.Node {
	m := s.m
	// All BDDs were forced by firstVars, so nothing is collected from here on.
	nodes := slice.Map(st.bdds, m.Node)
	m.Table.Project(nodes, m.Levels(st.vars), func(level kernel.Level) bool { return s.values[m.Order.Var(level)] })
	slices.SortStableFunc(nodes, func(u, v kernel.Node) int { return cmp.Compare(m.Table.Level(v), m.Table.Level(u)) })
	solutions := kernel.True
	for _, u := range nodes {
		solutions = m.Table.And(solutions, u)
	}
	return solutions
}

// evaluate keeps the present values if they are a new model. It reports whether to stop.
func (s *search) evaluate() bool {
	s.m.Poll()
	values := s.values
	if !s.removed.Empty() {
		values = slices.Clone(values)
		s.removed.Extend(values)
	}
	key := make([]byte, len(s.shown)/8+1)
	for i, v := range s.shown {
		if values[v] {
			key[i/8] |= 1 << (i % 8)
		}
	}
	if s.seen[string(key)] {
		s.failures++
		return s.failures >= maxFailures+4*len(s.models)
	}
	model, falsified := evaluated(&s.m.Formula.Stated, values)
	if falsified != 0 {
		s.falsified = cmp.Or(s.falsified, falsified)
		s.failures++
		return s.failures >= maxFailures
	}
	s.seen[string(key)] = true
	s.models = append(s.models, model)
	return len(s.models) == s.wanted
}
