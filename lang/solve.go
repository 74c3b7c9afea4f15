package lang

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/proofout"
)

// Solve reads a formula and solves it, in place of RunScript. What it finds out
// on the way goes to Options.Output as Text, with no `c` before it.
func (s *Session) Solve(ctx context.Context, problem Problem) error {
	s.begin(0)
	s.enter(ctx)
	s.solving, s.models = true, max(problem.Models, 1)
	s.failure = s.publish(s.solveProblem(problem))
	return s.failure
}

func (s *Session) solveProblem(problem Problem) (err error) {
	var script *proofout.Output
	if problem.WriteScript != "" {
		if script, err = s.files.Create(problem.WriteScript); err != nil {
			return err
		}
		defer script.Discard()
	}
	if err := s.loadFormula(problem.CNF, s.globalName(loadedFamily)); err != nil {
		return err
	}
	stats := s.prover.Stats()
	s.say(plural(stats.Variables, "variable") + ", " + plural(stats.Clauses, "clause"))
	s.beginBudget()
	if problem.Seed != nil {
		err = s.shuffleOrder(*problem.Seed)
	}
	if err == nil && problem.Order != "" {
		err = s.readOrder(problem.Order)
	}
	if err == nil && problem.Schedule != "" {
		err = s.runSchedule(problem.Schedule)
	}
	mode := s.modeFor(problem)
	if err == nil && s.prover.Verdict() == bddcore.Unknown {
		err = s.runMode(mode)
	}
	if err != nil || script == nil {
		return err
	}
	return s.writeSolution(script, problem, mode)
}

// modeFor chooses the strategy. What a schedule leaves is solved in the schedule's order,
// and as a system if there are constraints among it.
func (s *Session) modeFor(problem Problem) string {
	switch {
	case problem.Mode != "" && problem.Mode != "auto":
		return problem.Mode
	case problem.Schedule == "":
		return "solve"
	}
	for _, b := range s.prover.Stack() {
		if s.prover.Derivation(b).Constraint != nil {
			return "gauss"
		}
	}
	return "bucket"
}

func (s *Session) runMode(mode string) error {
	switch mode {
	case "solve":
		return s.solve()
	case "linear":
		return s.linear()
	case "bucket":
		return s.tell(s.prover.Bucket(nil))
	case "gauss":
		return s.gauss()
	case "scan":
		return s.scan()
	}
	return fmt.Errorf("there is no mode %s", quote(mode))
}

// writeSolution saves a script that loads the formula and repeats the steps.
func (s *Session) writeSolution(script *proofout.Output, problem Problem, mode string) error {
	w := bufio.NewWriter(script)
	if info, err := os.Stat(problem.CNF); err == nil && info.Mode().IsRegular() && problem.CNF != "-" {
		fmt.Fprintln(w, "load", syntax.Quote(pathFrom(filepath.Dir(problem.WriteScript), problem.CNF)))
	} else {
		s.spellFormula(w) // a pipe cannot be read again
	}
	if !s.spellFound(w, s.findings(nil)) {
		fmt.Fprintln(w, mode)
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return script.Commit()
}

func (s *Session) spellFormula(w *bufio.Writer) {
	formula := s.prover.Formula()
	fmt.Fprintf(w, "var %s[1..%d]\n", loadedFamily, formula.NumVars())
	for id := range proofout.ClauseID(formula.Len()) {
		lits := formula.Clause(id + 1)
		fmt.Fprint(w, "clause")
		for _, lit := range lits {
			fmt.Fprint(w, " ", lit)
		}
		if len(lits) == 0 {
			fmt.Fprint(w, " false")
		}
		fmt.Fprintln(w)
	}
}
