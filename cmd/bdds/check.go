package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"bdds/cmd/bdds/internal/guard"
	"bdds/lang"
	"bdds/proofout"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

type checkFlags struct {
	explain, quiet bool
	bound          boundFlag
	limits         limitFlags
}

func (a *app) checkCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check FORMULA PROOF",
		Short: "Check a proof or a count, whoever made it",
		Long: `Check that an LRAT proof, in text or binary, refutes a formula in DIMACS CNF.
Or check a QPROOF proof that a formula in QDIMACS is true or false.
Or check an SCPOG certificate, and count the formula's models from it.
A formula in OPB, WCNF or KNF is encoded as for "bdds solve"; the proof of an
optimum N needs --bound N.
Either file may be compressed, and one may be "-", standard input.

The exit status is 0 with "s VERIFIED" and UNSAT, TRUE, FALSE or COUNT N, and else 1.`,
		Example: `  bdds check f.cnf f.lrat
  bdds check f.qdimacs f.qproof
  bdds check f.cnf broken.lrat --explain`,
		Args: takes(2, 2, "a formula and a proof"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := oneFromStdin(args...); err != nil {
				return err
			}
			a.begin(true)
			return a.check(cmd.Context(), args[0], args[1], f)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.explain, "explain", false, "replay the first bad step, and say what is wrong with it")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print only the verdict")
	flags.Var(&f.bound, "bound", boundUsage)
	f.limits.registerTimeAndMemory(flags, "the check", "")
	return cmd
}

// A judgement is the checker's answer on files that could be opened.
type judgement struct {
	proofout.CheckResult
	verdict string // what follows "s VERIFIED"
	note    string // on what the proof does not cover
	refusal error  // nil if the proof holds
	guessed bool   // the formula's reader had to guess
}

func (a *app) check(ctx context.Context, formula, proof string, flags checkFlags) error {
	_, limits := flags.limits.apply(true)
	ctx, release := guard.Within(ctx, limits)
	defer release()
	var j judgement
	abandoned, err := guard.Run(ctx, func() (err error) {
		j, err = a.judge(ctx, formula, proof, flags.bound.value)
		return err
	})
	switch stopped := context.Cause(ctx); {
	case abandoned, stopped != nil && (err != nil || j.refusal != nil):
		a.refuse(fmt.Errorf("the check did not come to its end: %w", stopped), false)
	case err != nil:
		return err
	case j.refusal != nil:
		a.qualify(j, flags.quiet)
		a.refuse(j.refusal, flags.explain)
	default:
		if !flags.quiet && j.Steps == 0 && j.Refuted {
			a.console.Println(lang.StyleNote, "c the formula itself has the empty clause")
		}
		if !flags.quiet {
			a.console.Println(lang.StyleFaint, fmt.Sprintf("c checked %s steps, with at most %s clauses live",
				humanize.Comma(j.Steps), humanize.Comma(int64(j.MaxLive))))
		}
		a.qualify(j, flags.quiet)
		a.console.Println(lang.StyleGood, "s VERIFIED "+j.verdict)
	}
	return nil
}

// qualify says what the verdict rests on, on its own stream, since the warnings may go where nobody looks.
func (a *app) qualify(j judgement, quiet bool) {
	if j.note != "" {
		a.note(j.note, quiet)
	}
	if j.guessed {
		a.note("warning: the verdict rests on a guess at how to read the formula, and other checkers may read another", quiet)
	}
}

func (a *app) judge(ctx context.Context, formulaPath, proofPath string, bound *big.Int) (judgement, error) {
	var files fileio.Files
	in, err := files.Open(ctx, formulaPath, fileio.RoleFormula)
	if err != nil {
		return judgement{}, err
	}
	defer in.Close()
	instance, err := formats.ReadInstance(in)
	j := judgement{verdict: "UNSAT"}
	showGuesses := func(warnings []*fileio.Diagnostic) {
		for _, warning := range warnings {
			a.console.Show(lang.Warning{Text: warning.Error()})
			j.guessed = true
		}
	}
	showGuesses(instance.Warnings)
	if err == nil && bound != nil {
		err, j.note = instance.Bound(bound), fmt.Sprintf("the formula is the file's with \"better than %v\" added", bound)
	}
	if err != nil {
		return judgement{}, err
	}
	proof, err := files.Open(ctx, proofPath, fileio.RoleProof)
	if err != nil {
		return judgement{}, err
	}
	defer proof.Close()
	if instance.Formula.Quantified() || formats.NamesQBF(formulaPath) {
		j.verdict = "FALSE"
	}
	switch {
	case proofout.IsQPROOF(instance.Formula, proof):
		if j.CheckResult, j.refusal = proofout.CheckQPROOF(instance.Formula, proof); !j.Refuted {
			j.verdict = "TRUE"
		}
	case fileio.IsCertificate(proof) && bound != nil:
		return j, errors.New("--bound is for a refutation, and this is the certificate of a count")
	case fileio.IsCertificate(proof):
		showGuesses(instance.CountWarnings)
		j.checkCount(instance, proof)
	default:
		if j.CheckResult, j.refusal = proofout.CheckProof(instance.Formula, proof); j.refusal != nil && instance.Objective != nil {
			j.note = "the file has an objective: the proof of the optimum N needs --bound N"
		}
	}
	return j, nil
}

func (a *app) refuse(reason error, explain bool) {
	a.console.Report(reason)
	if failure, ok := errors.AsType[*proofout.Failure](reason); ok && explain {
		for line := range strings.Lines(failure.Explain()) {
			a.console.Println(lang.StylePlain, strings.TrimRight("c "+line, " \n"))
		}
	}
	a.console.Println(lang.StyleBad, "s NOT VERIFIED")
	a.status = exitFailure
}
