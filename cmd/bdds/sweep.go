package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/google/shlex"
	"github.com/spf13/cobra"

	"bdds/cmd/bdds/internal/guard"
	"bdds/cmd/bdds/internal/sweep"
	"bdds/lang"
	"bdds/proofout/fileio"
	"bdds/repl"
)

type sweepFlags struct {
	definitions []string
	csv, plot   outputFlag
	jobs        int
	launcher    string
	check       bool
	limits      limitFlags
}

func (a *app) sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep SCRIPT -D NAME=VALUES",
		Short: "Run a script over a range of sizes, and fit the growth",
		Long: `Run a script once for each combination of its parameters' values, and tabulate
nodes, clauses and time with the power or the exponential that fits their growth.

VALUES are separated by commas, and may be ranges: 4..9, 10..100:10 (in steps of
ten), 4..64*2 (doubling). The limits apply to each run separately.

With --jobs or --launcher each run has a process of its own. A run that is lost
keeps its row.`,
		Example: `  bdds sweep pigeon -D n=4,8,16,32
  bdds sweep chess -D n=10..100:10 --timeout 60 --csv chess.csv --plot chess.svg
  bdds sweep chess -D n=20..400:20 --jobs 20 --launcher "srun -n1 -c2 --mem=6G"`,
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
			var processes *sweep.Processes
			if cmd.Flags().Changed("jobs") || cmd.Flags().Changed("launcher") {
				if processes, err = f.processes(); err != nil {
					return err
				}
			}
			a.begin(false)
			return a.sweep(cmd.Context(), args[0], grid, f, processes)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVarP(&f.definitions, "define", "D", nil, "a parameter and its values: `NAME=VALUES`")
	flags.Var(&f.csv, "csv", "write the table as CSV")
	flags.Var(&f.plot, "plot", "write a chart as SVG, or as TikZ if the name ends in .tex")
	flags.BoolVar(&f.check, "check", false, "check each proof as it is made")
	flags.IntVarP(&f.jobs, "jobs", "j", 1, "make `N` runs at a time, each with its share of the memory")
	flags.StringVar(&f.launcher, "launcher", "", "start each run through this `COMMAND`, such as \"srun -n1\"")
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
	case slices.Contains([]string{".png", ".pdf", ".jpg", ".jpeg", ".eps"}, fileio.Extension(string(f.plot))):
		return nil, fmt.Errorf("--plot writes SVG or TikZ, which %s does not look like", f.plot)
	}
	return grid, nil
}

// sweep prints each row as it comes, and writes the files only when every run has been made.
func (a *app) sweep(ctx context.Context, script string, grid sweep.Grid, flags sweepFlags, processes *sweep.Processes) error {
	files := a.newFiles()
	csv, err := a.createOutput(files, flags.csv, ".csv", script)
	if err != nil {
		return err
	}
	ending, draw := ".svg", lang.Growth.SVG
	if fileio.Extension(string(flags.plot)) == ".tex" {
		ending, draw = ".tex", lang.Growth.TikZ
	}
	plot, err := a.createOutput(files, flags.plot, ending, script)
	if err != nil {
		return err
	}

	attempt := func(ctx context.Context, point sweep.Point) sweep.Attempt {
		defer debug.FreeOSMemory() // each run has the memory limit to itself
		return a.attempt(ctx, script, grid.Params(point), flags, files)
	}
	if processes != nil {
		attempt = func(ctx context.Context, point sweep.Point) sweep.Attempt {
			return processes.Attempt(ctx, flags.workerArguments(script, grid.Params(point), csv, plot))
		}
	}
	runs, err := a.tabulate(ctx, grid, flags.jobs, attempt)
	for _, line := range grid.Growth(runs) {
		a.console.Println(lang.StyleHeading, line)
	}
	if err == nil && csv != nil {
		err = save(csv, grid.CSV(runs))
	}
	if err == nil && plot != nil {
		err = save(plot, draw(grid.Charts(strings.TrimSuffix(filepath.Base(script), ".bdds"), runs)))
	}
	if err == nil && !slices.ContainsFunc(runs, func(r sweep.Run) bool { return !r.Lost }) {
		err = errors.New("every run was lost")
	}
	return err
}

// attempt makes one run in this process.
func (a *app) attempt(ctx context.Context, script string, params map[string]string, flags sweepFlags, files *fileio.Files) sweep.Attempt {
	o, err := a.perform(ctx, job{
		options: lang.Options{Params: params, Check: flags.check, Files: files, Output: a.outputFor(true)},
		limits:  flags.limits,
		work:    func(ctx context.Context, session *lang.Session) error { return session.RunScript(ctx, script) },
	})
	o.Models = nil
	return sweep.Attempt{Run: sweep.Run{Summary: o.Summary, Result: o.result(), Stopped: o.stopped}, Err: err}
}

// tabulate makes the runs, and prints their rows in the grid's order.
func (a *app) tabulate(ctx context.Context, grid sweep.Grid, jobs int, attempt func(context.Context, sweep.Point) sweep.Attempt) ([]sweep.Run, error) {
	var runs []sweep.Run
	for made := range grid.Attempts(ctx, jobs, attempt) {
		if made.Messages != "" {
			a.console.Show(lang.Warning{Text: made.Messages})
		}
		if made.Err != nil {
			return runs, notedError{made.Err, []string{"The sweep ended at " + grid.Describe(made.Point) + "."}}
		}
		if len(runs) == 0 {
			a.console.Println(lang.StyleHeading, grid.Heading())
		}
		runs = append(runs, made.Run)
		a.console.Println(lang.StylePlain, grid.Row(made.Run))
	}
	if ctx.Err() != nil {
		return runs, fmt.Errorf("the sweep ended after %d of %d runs: %w", len(runs), grid.Len(), context.Cause(ctx))
	}
	return runs, nil
}

// workerName is the hidden command that makes one run of a sweep in a process of its own.
const workerName = "sweep-worker"

// processes checks --jobs and --launcher, and returns the way to start a worker.
func (f sweepFlags) processes() (*sweep.Processes, error) {
	launcher, err := shlex.Split(f.launcher)
	if err == nil && len(launcher) > 0 {
		_, err = exec.LookPath(launcher[0])
	}
	if err != nil {
		return nil, fmt.Errorf("--launcher: %w", err)
	}
	if f.jobs < 1 {
		return nil, errors.New("--jobs takes 1 or more")
	}
	self, err := os.Executable()
	return &sweep.Processes{Command: append(launcher, self)}, err
}

// workerArguments says what a worker is to run. It gives the flags as workerCommand takes them.
func (f sweepFlags) workerArguments(script string, params map[string]string, outputs ...*fileio.Output) []string {
	args := []string{workerName, "--check=" + strconv.FormatBool(f.check), "--timeout=" + f.limits.time.String(),
		"--max-nodes=" + f.limits.nodes.String(), "--max-steps=" + f.limits.steps.String()}
	if f.limits.memory.given {
		args = append(args, "--max-memory="+f.limits.memory.String())
	} else if share := guard.DefaultMemory() / int64(f.jobs); share > 0 {
		host, _ := os.Hostname() // if it is unknown here, it is so for a local worker too
		args = append(args, "--host="+host, "--share="+strconv.FormatInt(share, 10))
	}
	for _, out := range outputs {
		if out != nil && out.Replaces() {
			args = append(args, "--replaced="+out.Name())
		}
	}
	for _, name := range slices.Sorted(maps.Keys(params)) {
		args = append(args, "-D", name+"="+params[name])
	}
	return append(args, "--", script)
}

func (a *app) workerCommand() *cobra.Command {
	var f sweepFlags
	var host string
	var share int64
	var replaced []string
	cmd := &cobra.Command{
		Use:    workerName + " SCRIPT",
		Hidden: true,
		Args:   takes(1, 1, "one script"),
		RunE: func(cmd *cobra.Command, args []string) error {
			params, err := parseDefinitions(f.definitions)
			if err != nil {
				return err
			}
			a.begin(false)
			if here, _ := os.Hostname(); share > 0 && here == host {
				f.limits.memory = sizeFlag{min(share, guard.DefaultMemory()), true}
			}
			go func(stdin *os.File) {
				if sweep.AwaitEnd(stdin) {
					a.guard.Cancel(&guard.Stop{Reason: "the sweep has ended"})
				}
			}(os.Stdin)
			os.Stdin, _ = os.Open(os.DevNull) // a script must not wait on the sweep's pipe

			files := a.newFiles()
			for _, path := range replaced {
				_, _ = files.Create(path) // and never committed: this only keeps the script from using it
			}
			made := a.attempt(cmd.Context(), args[0], params, f, files)
			if made.Err != nil {
				var text strings.Builder // with its source line and hint
				repl.NewConsole(repl.ConsoleOptions{Err: &text}).Report(made.Err)
				made.Err = errors.New(strings.TrimSuffix(text.String(), "\n"))
			}
			a.console.Println(lang.StylePlain, made.Report())
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.definitions, "define", "D", nil, "a parameter and its value")
	flags.BoolVar(&f.check, "check", false, "check the proof")
	flags.StringVar(&host, "host", "", "the machine that the sweep runs on")
	flags.Int64Var(&share, "share", 0, "the bytes of memory for a run on that machine")
	flags.StringArrayVar(&replaced, "replaced", nil, "a file that the sweep will replace")
	f.limits.register(flags, "the run", "")
	return cmd
}
