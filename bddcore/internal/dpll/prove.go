package dpll

import (
	"slices"

	"bdds/proofout"
)

// A Step is a clause that follows by reverse unit propagation. Its hints number
// the set's clauses from 0, and the steps after them.
type Step struct {
	Lits  []proofout.Lit
	Hints []int32
}

// A Limit bounds a proof, and the clauses visited in the search for it.
type Limit struct{ Steps, Work int }

// proof is the state of Prove. Steps join the clauses only as reasons.
type proof struct {
	steps  []Step
	hints  []int32
	needed []bool // by variable: scratch of learn
}

// Prove derives the unit clause goal by splitting on the literals of cases, in
// their order: there is one step for each case that ends in a conflict. It
// returns nil if some case has none, or at the limit. The steps hold
// until the next call, and the set must be reset before that. tick is
// called once a step.
func (s *Set) Prove(vars int, goal proofout.Lit, cases []proofout.Lit, limit Limit, tick func()) []Step {
	s.prepare(vars)
	s.steps, s.hints, s.needed = s.steps[:0], s.hints[:0], zeroed(s.needed, vars+1)
	s.assign(-goal, none)
	type decision struct{ trail, next int }
	decisions := make([]decision, 0, 16)
	next := 0
	for conflict := s.assertUnits(); s.work < limit.Work && len(s.steps) < limit.Steps; conflict = s.propagate() {
		if conflict == none {
			for next < len(cases) && s.assigned(cases[next]) {
				next++
			}
			if next == len(cases) {
				return nil
			}
			decisions = append(decisions, decision{len(s.trail), next})
			s.assign(cases[next], none)
			continue
		}
		tick()
		clause := s.learn(conflict)
		if len(clause) == 1 {
			return s.steps
		}
		// Go back to the last decision that the conflict needed, and take its opposite.
		opposite := clause[0]
		for s.isTrue[index(-opposite)] {
			last := decisions[len(decisions)-1]
			decisions, next = decisions[:len(decisions)-1], last.next
			s.backtrack(last.trail)
		}
		s.assign(opposite, int32(len(s.ends)-1))
	}
	return nil
}

// learn adds the step that rules out the decisions behind a conflict, and
// returns its literals: the latest decision's first, the goal last.
func (s *Set) learn(conflict int32) []proofout.Lit {
	firstLit, firstHint := len(s.lits), len(s.hints)
	need := func(c int32) {
		s.hints = append(s.hints, c)
		for _, l := range s.clause(c) {
			s.needed[l.Var()] = true
		}
	}
	need(conflict)
	s.needed[s.trail[0].Var()] = true
	for i := len(s.trail) - 1; i >= 0; i-- {
		v := s.trail[i].Var()
		if !s.needed[v] {
			continue
		}
		if s.reasons[v] == none {
			s.lits = append(s.lits, -s.trail[i])
		} else {
			need(s.reasons[v])
		}
		s.needed[v] = false
	}
	s.work += len(s.trail)
	s.ends = append(s.ends, int32(len(s.lits)))
	step := Step{s.lits[firstLit:], s.hints[firstHint:]}
	slices.Reverse(step.Hints)
	s.steps = append(s.steps, step)
	return step.Lits
}
