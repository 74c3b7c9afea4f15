// Bdds proves formulas unsatisfiable with BDDs, and writes the proofs in extended resolution.
//
// This package has the flags, the signals and the exit statuses, and knows
// nothing of BDDs. A verdict is printed last, when every output is safe, and
// never beside an error.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/pprof"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"bdds/cmd/bdds/internal/guard"
	"bdds/lang"
	"bdds/proofout/fileio"
	"bdds/repl"
)

// The exit statuses. Those of the verdicts are the SAT competition's.
const (
	exitOK        = 0
	exitFailure   = 1
	exitWrongCall = 2
	exitSat       = 10
	exitUnsat     = 20
	exitOptimum   = 30
)

const release = "0.2.0"

// commit is set by .ci/package. Other builds have what the Go tool has noted.
var commit string

// app is what the subcommands share.
type app struct {
	guard   *guard.Guard
	console *repl.Console  // made once the arguments are known to be valid
	flags   *pflag.FlagSet // those of the command that was called
	color   colorFlag
	status  int // the exit status, unless there is an error
}

func main() {
	guard.LimitMallocArenas()
	cobra.MousetrapHelpText = "" // on Windows a double-click opens the prompt
	os.Exit(execute(os.Args[1:]))
}

func execute(args []string) int {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then a failed write like any other
	defer fileio.DiscardOutputs()
	defer profile()()

	var a app
	var ctx context.Context
	a.guard, ctx = guard.New(context.Background())
	context.AfterFunc(ctx, forceExit)
	root := a.rootCommand()
	root.SetArgs(args)
	var help strings.Builder // cobra would overlook a failure to write it
	root.SetOut(&help)
	called := root
	err := guard.Catch(func() (err error) {
		called, err = root.ExecuteContextC(ctx)
		return err
	})
	if a.console == nil {
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\nSee '%[1]s --help'.\n", called.CommandPath(), err)
			return exitWrongCall
		}
		a.begin(false)
		a.console.Println(lang.StylePlain, strings.TrimSuffix(help.String(), "\n"))
	}
	if err == nil {
		err = a.console.Flush()
	}
	if err != nil {
		a.console.Report(err)
		if noted, ok := errors.AsType[notedError](err); ok {
			for _, note := range noted.notes {
				a.console.Show(lang.Warning{Text: note})
			}
		}
		return exitFailure
	}
	return a.status
}

// forceExit makes a signal end the program even if its last output blocks
// on a pipe that nobody reads.
func forceExit() {
	time.Sleep(2 * time.Second)
	fileio.DiscardOutputs()
	os.Exit(exitFailure)
}

// begin makes the console. An error before it is a wrong call, and one after it a failure.
func (a *app) begin(comments bool) {
	out := os.Stdout
	if a.flags != nil && takesStdout(a.flags) { // the file stays pure for whoever reads it
		out = os.Stderr
	}
	a.console = repl.NewConsole(repl.ConsoleOptions{
		Out:      out,
		Err:      os.Stderr,
		Color:    a.color.mode,
		Comments: comments,
		Failed:   a.guard.Cancel,
	})
	if a.flags != nil && a.flags.Changed("max-memory") && !a.flags.Changed("launcher") { // which may lead to another machine
		if size, ok := a.flags.Lookup("max-memory").Value.(*sizeFlag); ok {
			a.fitMemory(size)
		}
	}
}

// newFiles returns the files of a run, whose writes to a stream do not overtake the console's.
func (a *app) newFiles() *fileio.Files { return &fileio.Files{Flush: a.console.Flush} }

func (a *app) rootCommand() *cobra.Command {
	var limits limitFlags
	var asJSON bool
	root := &cobra.Command{
		Use:   "bdds",
		Short: "BDD proofs in extended resolution",
		Long: `bdds refutes Boolean formulas with binary decision diagrams, and writes proofs
in extended resolution that other programs can check.

With no command it opens the prompt. Piped input is read the same way.`,
		Example: `  bdds                               the prompt; try "help" or "tutorial"
  bdds run pigeon -D n=20 --check    prove a built-in example, and check the proof
  bdds solve f.cnf --proof f.lrat    refute a DIMACS formula`,
		Version:                    version(),
		Args:                       unknownCommand,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		PersistentPreRun:           func(cmd *cobra.Command, _ []string) { a.flags = cmd.Flags() },
		RunE: func(cmd *cobra.Command, _ []string) error {
			a.begin(false)
			if asJSON {
				return a.answerInJSON(cmd.Context(), limits)
			}
			return a.promptOnly(cmd.Context(), limits)
		},
	}
	root.SetVersionTemplate("bdds {{.Version}}\n")
	root.PersistentFlags().Var(&a.color, "color", "use colour: auto, always or never")
	root.Flags().BoolVar(&asJSON, "json", false, "answer each statement with one line of JSON, for programs")
	limits.register(root.Flags(), "a command", "")
	root.AddCommand(a.runCommand(), a.solveCommand(), a.countCommand(), a.verifyCommand(), a.describeCommand(), a.checkCommand(), a.sweepCommand(), a.workerCommand(), a.examplesCommand())
	root.AddCommand(a.vetCommand(), a.fmtCommand(), a.lspCommand(), a.editorCommand(), a.jupyterCommand())
	return root
}

func unknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	message := fmt.Sprintf("unknown command %q", args[0])
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		message += fmt.Sprintf("; did you mean 'bdds %s'?", near[0])
	} else if _, err := os.Stat(args[0]); err == nil {
		message += "; 'bdds run FILE' runs a script, and 'bdds solve FILE' solves a formula"
	}
	return errors.New(message)
}

// takes returns a check on the number of arguments, which names what is wanted.
func takes(least, most int, what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("it needs %s", what)
		case len(args) > most:
			return fmt.Errorf("it takes %s, so %q is one too many", what, args[most])
		}
		return nil
	}
}

// version names the release and, if the build knew it, the commit.
func version() string {
	revision, modified := commit, ""
	if info, ok := debug.ReadBuildInfo(); ok && revision == "" {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				revision = setting.Value[:min(7, len(setting.Value))]
			} else if setting.Key == "vcs.modified" && setting.Value == "true" {
				modified = "-dirty"
			}
		}
	}
	if revision == "" {
		return release
	}
	return fmt.Sprintf("%s (%s%s)", release, revision, modified)
}

// profile writes a CPU profile to the file that BDDS_CPU_PROFILE names, if it names one.
func profile() (stop func()) {
	path := os.Getenv("BDDS_CPU_PROFILE")
	if path == "" {
		return func() {}
	}
	file, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bdds: warning: no CPU profile:", err)
		return func() {}
	}
	return func() {
		pprof.StopCPUProfile()
		file.Close()
	}
}
