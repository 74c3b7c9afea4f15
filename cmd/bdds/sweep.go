package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bdds/cmd/bdds/internal/sweep"
	"bdds/lang"
	"bdds/proofout"
)

type sweepFlags struct {
	definitions []string
	csv, plot   fileFlag
	check       bool
	limits      limitFlags
}

func (a *app) sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep SCRIPT -D NAME=VALUES",
		Short: "Run a script over a range of sizes, and fit the growth",
		Long: `Run a script once for each combination of its parameters' values, and tabulate
nodes, clauses and time with the fitted exponent of growth.

VALUES are parted by commas, and may be ranges: 4..9, 10..100:10 (in steps of
ten), 4..64*2 (doubling). The limits hold for each run by itself.`,
		Example: `  bdds sweep pigeon -D n=4,8,16,32
  bdds sweep chess -D n=10..100:10 --timeout 60 --csv chess.csv --plot chess.svg`,
		Args:              takes(1, 1, "one script"),
		ValidArgsFunction: completeScript,
		RunE: func(cmd *cobra.Command, args []string) error {
			grid, err := f.grid()
			if err != nil {
				return err
			}
			if args[0] == "-" {
				return errors.New("each run reads the script anew, so it cannot come from standard input")
			}
			a.begin(false)
			return a.sweep(cmd.Context(), args[0], grid, f)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVarP(&f.definitions, "define", "D", nil, "a parameter and its values: `NAME=VALUES`")
	flags.Var(&f.csv, "csv", "write the table as CSV")
	flags.Var(&f.plot, "plot", "write a log-log chart as SVG")
	flags.BoolVar(&f.check, "check", false, "check each proof as it is made")
	f.limits.register(flags, "a run", "")
	return cmd
}

func (f sweepFlags) grid() (sweep.Grid, error) {
	var grid sweep.Grid
	for _, definition := range f.definitions {
		name, values, err := cutDefinition(definition)
		if err != nil {
			return nil, err
		}
		if err := grid.Add(name, values); err != nil {
			return nil, fmt.Errorf("-D %s: %w", name, err)
		}
	}
	switch {
	case len(grid) == 0:
		return nil, errors.New("it needs values to sweep over, as in -D n=4,8,16")
	case f.plot != "" && !grid.CanPlot():
		return nil, errors.New("--plot needs a parameter whose values are numbers")
	case slices.Contains([]string{".png", ".pdf", ".jpg", ".jpeg", ".eps"}, strings.ToLower(filepath.Ext(string(f.plot)))):
		return nil, fmt.Errorf("--plot writes SVG, which %s does not look like", f.plot)
	}
	return grid, nil
}

// sweep prints each row as it comes, and writes the files only when every run has been made.
func (a *app) sweep(ctx context.Context, script string, grid sweep.Grid, flags sweepFlags) error {
	var files proofout.Files
	csv, err := createOutput(&files, flags.csv, script)
	if err != nil {
		return err
	}
	plot, err := createOutput(&files, flags.plot, script)
	if err != nil {
		return err
	}

	runs, err := a.sweepRuns(ctx, script, grid, flags, &files)
	for _, line := range grid.Growth(runs) {
		a.console.Println(lang.StyleHeading, line)
	}
	if err != nil {
		return err
	}
	if csv != nil {
		if err := a.save(csv, grid.CSV(runs)); err != nil {
			return err
		}
	}
	if plot != nil {
		return a.save(plot, grid.SVG(strings.TrimSuffix(filepath.Base(script), ".bdds"), runs))
	}
	return nil
}

// sweepRuns makes the runs one after another, so that none disturbs another's time, and prints their rows.
func (a *app) sweepRuns(ctx context.Context, script string, grid sweep.Grid, flags sweepFlags, files *proofout.Files) ([]sweep.Run, error) {
	var runs []sweep.Run
	for i := range grid.Len() {
		point := grid.Point(i)
		o, err := a.perform(ctx, job{
			options: lang.Options{Params: grid.Params(point), Check: flags.check, Files: files, Output: a.outputFor(true)},
			limits:  flags.limits,
			work:    func(ctx context.Context, session *lang.Session) error { return session.RunScript(ctx, script) },
		})
		if err != nil {
			return runs, notedError{err, []string{"The sweep ended at " + grid.Describe(point) + "."}}
		}
		if i == 0 {
			a.console.Println(lang.StyleHeading, grid.Heading())
		}
		o.Models = nil
		runs = append(runs, sweep.Run{Point: point, Summary: o.Summary, Result: o.result(), Stopped: o.stopped})
		a.console.Println(lang.StylePlain, grid.Row(runs[i]))
		if ctx.Err() != nil {
			return runs, fmt.Errorf("the sweep ended after %d of %d runs: %w", len(runs), grid.Len(), context.Cause(ctx))
		}
		debug.FreeOSMemory() // each run has the memory limit to itself
	}
	return runs, nil
}
