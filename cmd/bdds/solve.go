package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bdds/lang"
	"bdds/proofout/fileio"
)

// solveFlags has tbsat's letters for the same things.
type solveFlags struct {
	questionFlags
	input, schedule, order fileFlag
	writeScript            outputFlag

	mode               string
	bucket, noSimplify bool
	noSymmetry         bool
	bound              boundFlag
	seed               int64
	models             countFlag
}

func (a *app) solveCommand() *cobra.Command {
	f := solveFlags{models: 1}
	cmd := &cobra.Command{
		Use:   "solve [FORMULA [PROOF]]",
		Short: "Solve a formula in DIMACS, QDIMACS, OPB, WCNF or KNF",
		Long: `Solve a formula in DIMACS CNF, which may be compressed. With "-" or no formula
it reads standard input. A second name is the proof's, as for Kissat and CaDiCaL.
The one-letter flags are those of tbsat. A formula with a quantifier prefix, in
QDIMACS, is proved true or false. Constraints in OPB, WCNF or KNF, and XOR lines,
are encoded as clauses. With an objective it finds a best model, and the proof
refutes the formula with "better than that" added, which --write-cnf saves.

The exit status is 10 if it is satisfiable or true, 20 if it is not, 30 for an
optimum, and 0 if unknown.`,
		Example: `  bdds solve f.cnf --proof f.lrat
  bdds solve f.cnf.xz --mode bucket --check --timeout 60
  bdds solve f.qdimacs --proof f.qproof
  bdds solve -i f.cnf -s f.schedule -p f.order -o f.lrat`,
		Args: takes(0, 2, "a formula and a proof"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 2 {
				if err := f.takeProof(args[1]); err != nil {
					return err
				}
				args = args[:1]
			}
			problem, err := f.problem(args)
			if err != nil {
				return err
			}
			// A schedule is written for an order.
			if cmd.Flags().Changed("seed") && problem.Schedule == "" {
				problem.Seed = &f.seed
			}
			return a.answer(cmd.Context(), question{(*lang.Session).Solve, verdictStatus}, problem, &f.questionFlags)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.mode, "mode", "", "the strategy, `M`: "+strings.Join(lang.Modes(), ", ")+" (default auto)")
	flags.VarP(&f.schedule, "schedule", "s", "run a classic schedule first")
	flags.VarP(&f.order, "order", "p", "take the variable order from a classic order file")
	flags.Int64Var(&f.seed, "seed", 0, "take a random order, made from `N`, unless there is a schedule")
	flags.VarP(&f.models, "models", "m", "print up to N different models")
	flags.Var(&f.writeScript, "write-script", "write the steps that were found as a script")
	flags.Var(&f.bound, "bound", boundUsage)
	flags.BoolVar(&f.noSimplify, "no-simplify", false, "do not simplify the formula")
	flags.BoolVar(&f.noSymmetry, "no-symmetry", false, "do not look for symmetries")
	f.register(flags)
	f.registerCore(flags)
	flags.VarP(&f.input, "input", "i", "the formula")
	flags.BoolVarP(&f.bucket, "bucket", "b", false, "--mode bucket, unless there is a schedule")
	flags.Int64P("tie-seed", "r", 0, "tbsat's seed `N` for breaking ties, which bdds takes and does not need")
	flags.IntVarP(&f.verbosity, "verbosity", "v", 1, "`LEVEL` 0 prints no comments; 2 and 3 add progress lines")
	return cmd
}

// takeProof takes a second argument as the proof's name, unless it looks like
// a second input, as it does after `bdds solve *.cnf`.
func (f *solveFlags) takeProof(path string) error {
	switch {
	case f.proof != "":
		return fmt.Errorf("two proofs are named, %s and %s", f.proof, path)
	case fileio.IsProblemFile(path):
		return fmt.Errorf("it takes one formula, so %q is one too many: a second name is for the proof, which would replace that file", path)
	}
	return f.proof.Set(path)
}

// problem checks that the flags agree, and says what they ask for.
func (f solveFlags) problem(args []string) (lang.Problem, error) {
	p := lang.Problem{
		CNF:         "-",
		Mode:        f.mode,
		Schedule:    string(f.schedule),
		Order:       string(f.order),
		Models:      int(min(f.models, math.MaxInt32)),
		WriteScript: string(f.writeScript),
		Bound:       f.bound.value,
		NoSimplify:  f.noSimplify,
		NoSymmetry:  f.noSymmetry,
	}
	if f.input != "" {
		args = append(args, string(f.input))
	}
	switch {
	case len(args) > 1:
		return p, fmt.Errorf("two formulas are named, %s and %s", args[0], args[1])
	case f.mode != "" && !slices.Contains(lang.Modes(), f.mode):
		return p, fmt.Errorf("there is no mode %q; the modes are %s", f.mode, strings.Join(lang.Modes(), ", "))
	case f.bucket && f.mode != "" && f.mode != "bucket":
		return p, fmt.Errorf("-b asks for bucket elimination, but --mode for %s", f.mode)
	case f.verbosity < 0 || f.verbosity > 3:
		return p, errors.New("-v takes 0, 1, 2 or 3")
	case len(args) == 1:
		p.CNF = args[0]
	}
	if f.bucket && f.schedule == "" {
		p.Mode = "bucket"
	}
	return p, nil
}

// verdictStatus is the SAT competition's exit status.
func verdictStatus(o outcome) int {
	switch o.Verdict {
	case lang.Satisfiable, lang.Unsafe:
		return exitSat
	case lang.Unsatisfiable, lang.Safe:
		return exitUnsat
	case lang.Optimum:
		return exitOptimum
	}
	return exitOK
}
