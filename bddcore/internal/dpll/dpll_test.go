package dpll

import (
	"slices"
	"testing"

	"bdds/proofout"
	"bdds/proofout/families"
)

const vars = 8

func load(f proofout.Formula) (s *Set, clauses [][]proofout.Lit) {
	s = new(Set)
	for id := range proofout.ClauseID(f.Len()) {
		s.Add(f.Clause(id + 1)...)
		clauses = append(clauses, f.Clause(id+1))
	}
	return s, clauses
}

func satisfies(value func(proofout.Var) bool, clauses [][]proofout.Lit) bool {
	return !slices.ContainsFunc(clauses, func(c []proofout.Lit) bool {
		return !slices.ContainsFunc(c, func(l proofout.Lit) bool { return value(l.Var()) == (l > 0) })
	})
}

// follows replays a step strictly: each hint is unit, and the last is the conflict.
func follows(step Step, clauses [][]proofout.Lit) bool {
	falsified := slices.Clone(step.Lits)
	for i, hint := range step.Hints {
		open := slices.DeleteFunc(slices.Clone(clauses[hint]), func(l proofout.Lit) bool { return slices.Contains(falsified, l) })
		if len(open) != 1 || slices.Contains(falsified, -open[0]) {
			return len(open) == 0 && i == len(step.Hints)-1
		}
		falsified = append(falsified, -open[0])
	}
	return false
}

func TestProveAgreesWithTruthTables(t *testing.T) {
	for seed := range uint64(500) {
		s, clauses := load(families.RandomSAT(vars, 20+int(seed%25), seed))
		implied := true
		for bits := range 1 << vars {
			if bits&1 == 0 && satisfies(func(v proofout.Var) bool { return bits>>(v-1)&1 == 1 }, clauses) {
				implied = false
			}
		}
		steps := s.Prove(vars, 1, []proofout.Lit{2, -3, 4, 5, -6, 7, 8}, Limit{1 << 10, 1 << 20}, func() {})
		if (steps != nil) != implied {
			t.Fatalf("seed %d: %d steps, implied: %v", seed, len(steps), implied)
		}
		for _, step := range steps {
			if !follows(step, clauses) {
				t.Fatalf("seed %d: %v does not follow", seed, step)
			}
			clauses = append(clauses, step.Lits)
		}
		if implied && !slices.Equal(steps[len(steps)-1].Lits, []proofout.Lit{1}) {
			t.Fatalf("seed %d: the last step is not the goal", seed)
		}
	}
}

func TestCompleteGivesModels(t *testing.T) {
	found := 0
	for seed := range uint64(500) {
		s, clauses := load(families.RandomSAT(vars, 10+int(seed%35), seed))
		if values := s.Complete(vars, []proofout.Lit{3, -5}); values != nil {
			found++
			if !satisfies(func(v proofout.Var) bool { return values[v] }, clauses) {
				t.Fatalf("seed %d: %v is no model", seed, values)
			}
		}
	}
	if found < 200 {
		t.Errorf("only %d models", found)
	}
}
