package lang

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
	"bdds/proofout/pb"
)

// Solve reads a formula and solves it, in place of RunScript. What it finds out
// on the way goes to Options.Output as Text, with no `c` before it.
func (s *Session) Solve(ctx context.Context, problem Problem) error {
	s.start(0)
	s.in.Budget.Enter(ctx)
	s.in.Solving, s.models = true, max(problem.Models, 1)
	s.failure = s.in.Publish(s.solveProblem(problem))
	return s.failure
}

func (s *Session) solveProblem(problem Problem) (err error) {
	in := s.in
	var script *fileio.Output
	if problem.WriteScript != "" {
		if script, err = in.Sources.Files.Create(problem.WriteScript); err != nil {
			return err
		}
		defer script.Discard()
		in.WarnOfName(problem.WriteScript, ".bdds")
	}
	in.Asked.QBF = formats.NamesQBF(problem.CNF)
	instance, err := builtin.ReadInstance(in, problem.CNF)
	if err == nil && problem.Bound != nil {
		err = instance.Bound(problem.Bound)
	}
	if err == nil {
		err = s.state(instance)
	}
	if err == nil && s.models > 1 {
		s.shown, err = instance.Shown()
	}
	if err == nil && instance.Objective != nil && (problem.Schedule != "" || s.models > 1) {
		err = fmt.Errorf("%s has an objective, so it takes no schedule and gives one model: with --bound it has none", problem.CNF)
	}
	if err != nil {
		return err
	}
	// With no prefix every strategy applies, but only that for a prefix proves truth.
	if in.Asked.QBF && !in.Prover.Quantified() && proofout.FormatOf(s.opts.Proof).Quantified() && problem.Mode+problem.Schedule == "" {
		if err := in.Prover.AddBlock(cnf.Block{}); err != nil {
			return err
		}
	}
	if s.models > 1 && in.Prover.Quantified() {
		in.Show(show.Warning{Text: problem.CNF + ": warning: a quantified formula has no models to list, only one winning move"})
	} else if s.shown != nil {
		in.Say("the models differ on the " + show.Plural(len(s.shown), "shown variable"))
	}
	if s.shown == nil && in.Asked.Helpers > 0 {
		s.shown = make([]cnf.Var, instance.Variables)
		for i := range s.shown {
			s.shown[i] = cnf.Var(i + 1)
		}
	}
	if problem.NoSimplify {
		in.Prover.LeaveOut(bddcore.Simplifying)
	}
	if problem.NoSymmetry {
		in.Prover.LeaveOut(bddcore.Symmetry)
	}
	in.Budget.BeginCommand()
	if problem.Seed != nil {
		err = builtin.ShuffleOrder(in, *problem.Seed)
	}
	if err == nil && problem.Order != "" {
		err = builtin.ReadOrder(in, problem.Order)
	}
	if err == nil && problem.Schedule != "" {
		err = builtin.RunSchedule(in, problem.Schedule)
	}
	mode := cmp.Or(problem.Mode, "auto")
	if mode == "auto" && problem.Schedule != "" {
		mode = builtin.AfterSchedule(in)
	} else if mode == "auto" {
		mode = "solve"
	}
	if err == nil && instance.Objective != nil {
		err = builtin.Optimize(in, *instance.Objective, mode)
	} else if err == nil && (in.Prover.Verdict() == bddcore.Unknown || in.Prover.Quantified()) {
		// A quantified formula with the empty clause has its verdict, but no move yet.
		err = builtin.RunStrategy(in, mode)
	}
	if err != nil || script == nil {
		return err
	}
	return writeSolution(in, script, problem, mode)
}

// Describe reads a formula and shows what it is made of, in place of RunScript. It proves nothing.
func (s *Session) Describe(ctx context.Context, path string) error {
	s.start(0)
	s.in.Budget.Enter(ctx)
	_, err := builtin.Load(s.in, path)
	if err == nil {
		err = builtin.Describe(s.in)
	}
	s.failure = s.in.Publish(err)
	return s.failure
}

// state makes a file's formula the one that a question is about.
func (s *Session) state(instance formats.Instance) error {
	in := s.in
	in.Asked.Format, in.Asked.Helpers = instance.Format, instance.Formula.NumVars()-instance.Variables
	if err := builtin.AddInstance(in, instance); err != nil {
		return err
	}
	s.outputs.comments = instance.CountComments()
	size := show.Plural(instance.Variables, "variable")
	if in.Asked.Helpers > 0 {
		size += " and " + show.Plural(in.Asked.Helpers, "helper")
	}
	in.Say(size + ", " + show.Plural(instance.Formula.Len(), "clause"))
	return nil
}

// writeSolution saves a script that loads the formula and repeats the steps.
func writeSolution(in *interp.Interp, script *fileio.Output, problem Problem, mode string) error {
	w := bufio.NewWriter(script)
	fromScript := func(path string) string {
		return syntax.Quote(source.PathFrom(filepath.Dir(problem.WriteScript), path))
	}
	loads := isFile(problem.CNF) && problem.Bound == nil
	if loads {
		fmt.Fprintln(w, "load", fromScript(problem.CNF))
	} else {
		writeFormula(in, w) // a pipe cannot be read again
	}
	if objective := in.Objective.Loaded; objective != nil {
		writeObjective(w, objective, loads)
	} else if !builtin.Expansion(in, nil)(w) {
		if isFile(problem.Order) {
			fmt.Fprintln(w, "order from", fromScript(problem.Order))
		}
		fmt.Fprintln(w, mode)
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return script.Commit()
}

func writeObjective(w *bufio.Writer, objective *pb.Objective, loaded bool) {
	fmt.Fprint(w, map[bool]string{false: "minimize", true: "maximize"}[objective.Maximize])
	if !loaded {
		var lits, weights strings.Builder
		for _, t := range objective.Terms {
			fmt.Fprint(&lits, t.Lit, ", ")
			fmt.Fprint(&weights, t.Coef, ", ")
		}
		fmt.Fprintf(w, " [%s] by [%s]", &lits, &weights)
	}
	fmt.Fprintln(w)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && path != "-"
}

func writeFormula(in *interp.Interp, w *bufio.Writer) {
	formula := in.Prover.Formula()
	fmt.Fprintf(w, "var %s[1..%d]\n", builtin.LoadedFamily, formula.NumVars())
	for _, block := range formula.Prefix() {
		fmt.Fprint(w, "prefix ", map[bool]string{false: "exists", true: "forall"}[block.Universal], " [")
		for _, v := range block.Vars {
			fmt.Fprint(w, v, ", ")
		}
		fmt.Fprintln(w, "]")
	}
	for id := range cnf.ClauseID(formula.Len()) {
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
