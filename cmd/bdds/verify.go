package main

import (
	"context"

	"github.com/spf13/cobra"

	"bdds/lang"
)

func (a *app) verifyCommand() *cobra.Command {
	var f questionFlags
	var trace, witness outputFlag
	var property int
	cmd := &cobra.Command{
		Use:   "verify [CIRCUIT]",
		Short: "Decide whether a sequential circuit can reach a bad state",
		Long: `Decide whether a sequential circuit in AIGER can reach a bad state, or if it has
none, a true output. With "-" or no circuit it reads standard input.

"s UNSAFE" rests on a run that was simulated. "s SAFE" rests on an invariant, and
on the refutation of the formula "it misses the start, can be left, or allows a
violation", which --proof and --write-cnf save.

The exit status is 10 if it is unsafe, 20 if it is safe, and 0 if unknown.`,
		Example: `  bdds verify f.aig --check
  bdds verify f.aig --trace run.txt --witness witness.aig
  bdds verify f.aig --property 2 --proof f.lrat --write-cnf f.cnf`,
		Args: takes(0, 1, "one circuit (--witness names the certificate)"),
		RunE: func(cmd *cobra.Command, args []string) error {
			machine := lang.Machine{AIGER: append(args, "-")[0], Trace: string(trace), Witness: string(witness)}
			if cmd.Flags().Changed("property") {
				machine.Property = &property
			}
			ask := func(s *lang.Session, ctx context.Context, _ lang.Problem) error { return s.Verify(ctx, machine) }
			return a.answer(cmd.Context(), question{ask, verdictStatus}, lang.Problem{CNF: machine.AIGER}, &f)
		},
	}
	flags := cmd.Flags()
	flags.Var(&trace, "trace", "write the run to a bad state, as an AIGER trace")
	flags.Var(&witness, "witness", "write the invariant, as a witness circuit")
	flags.IntVar(&property, "property", 0, "take only the bad state `K`, from 0, and not all")
	f.register(flags)
	return cmd
}
