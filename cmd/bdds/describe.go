package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"bdds/lang"
)

func (a *app) describeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "describe FORMULA",
		Short: "Say what a formula is made of",
		Long: `Say what a formula in DIMACS CNF is made of, and which strategy is likely to
suit it. Nothing is proved. With "-" it reads standard input.`,
		Example: "  bdds describe f.cnf.xz",
		Args:    takes(1, 1, "one formula"),
		RunE: func(cmd *cobra.Command, args []string) error {
			a.begin(false)
			o, err := a.perform(cmd.Context(), job{
				options: lang.Options{Output: a.outputFor(false)},
				work:    func(ctx context.Context, session *lang.Session) error { return session.Describe(ctx, args[0]) },
			})
			if err == nil && o.stopped != "" {
				return errors.New("stopped: " + o.stopped)
			}
			return err
		},
	}
}
