package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"bdds/lang"
	"bdds/repl"
)

type runFlags struct {
	sharedFlags
	definitions          []string
	verbose, interactive bool
}

func (a *app) runCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run SCRIPT",
		Short: "Run a script, or a built-in example",
		Long: `Run a script. If there is no such file, SCRIPT names a built-in example (see
'bdds examples'); "-" is standard input.

The exit status is 0 if the script ran to its end, and else 1.`,
		Example: `  bdds run pigeon -D n=50 --check
  bdds run mine.bdds --proof mine.lrat --write-cnf mine.cnf
  bdds run mine.bdds --interactive`,
		Args:              takes(1, 1, "one script"),
		ValidArgsFunction: completeScript,
		RunE: func(cmd *cobra.Command, args []string) error {
			params, err := parseDefinitions(flags.definitions)
			if err != nil {
				return err
			}
			a.begin(false)
			return a.run(cmd.Context(), args[0], params, flags)
		},
	}
	cmd.Flags().StringArrayVarP(&flags.definitions, "define", "D", nil, "set a parameter of the script: `NAME=VALUE`")
	cmd.Flags().BoolVarP(&flags.verbose, "verbose", "v", false, "show a status line for each command")
	cmd.Flags().BoolVarP(&flags.interactive, "interactive", "i", false, "open the prompt where the script ends or fails")
	flags.register(cmd.Flags(), "", "")
	flags.registerCore(cmd.Flags())
	return cmd
}

func (a *app) run(ctx context.Context, script string, params map[string]string, flags runFlags) error {
	j := job{
		options: lang.Options{
			Params:      params,
			Verbose:     flags.verbose && !flags.quiet,
			Interactive: flags.interactive,
			Output:      a.outputFor(flags.quiet),
		},
		work: func(ctx context.Context, session *lang.Session) error { return session.RunScript(ctx, script) },
	}
	var failed bool
	if flags.interactive {
		show := j.options.Output
		j.options.Output = func(result lang.Result) { show(result) }
		j.work = func(ctx context.Context, session *lang.Session) error {
			scriptFailed := a.runBeforePrompt(ctx, session, script, flags.limits)
			show = a.console.Show // -q is for the script: a prompt must answer
			inputFailed, err := a.prompt(ctx, session, flags.limits, "")
			failed = scriptFailed || inputFailed
			return err
		}
	}
	o, err := a.performShared(ctx, j, flags.sharedFlags, script)
	if err != nil {
		return err
	}
	a.printOutcome(o, flags.quiet, flags.verbose || flags.check || flags.proof != "")
	if o.stopped != "" || failed {
		a.status = exitFailure
	}
	return nil
}

// runBeforePrompt runs a script as if it were a command: whatever ends it, the prompt follows.
func (a *app) runBeforePrompt(ctx context.Context, session *lang.Session, script string, flags limitFlags) (failed bool) {
	_, limits := flags.apply(false)
	ctx, release := a.guard.Command(ctx, limits)
	defer release()
	err := session.RunScript(ctx, script)
	if err != nil {
		a.console.Report(err)
	}
	return err != nil
}

// promptOnly is `bdds` with no command. The prompt announces its verdicts, so none follows.
func (a *app) promptOnly(ctx context.Context, limits limitFlags) error {
	var failed bool
	o, err := a.perform(ctx, job{
		options: lang.Options{Interactive: true, Output: a.console.Show, Files: a.newFiles()},
		limits:  limits,
		work: func(ctx context.Context, session *lang.Session) (err error) {
			greeting := fmt.Sprintf(`bdds %s. Type "help" or "tutorial". Tab completes, Ctrl-D leaves.`, release)
			failed, err = a.prompt(ctx, session, limits, greeting)
			return err
		},
	})
	if err != nil {
		return err
	}
	if o.stopped != "" {
		a.printOutcome(o, false, true)
	}
	if o.stopped != "" || failed {
		a.status = exitFailure
	}
	return nil
}

// prompt runs the prompt, and reports whether a command of piped input failed.
func (a *app) prompt(ctx context.Context, session *lang.Session, flags limitFlags, greeting string) (failed bool, err error) {
	_, limits := flags.apply(false)
	if stdinIsTerminal() {
		defer a.guard.IgnoreInterrupts()() // one Ctrl-C too many must not cost the session
	}
	prompt := repl.Prompt{
		Session:     session,
		Console:     a.console,
		In:          os.Stdin,
		Greeting:    greeting,
		HistoryFile: historyFile(),
		Command:     func(ctx context.Context) (context.Context, context.CancelFunc) { return a.guard.Command(ctx, limits) },
	}
	if err = prompt.Run(ctx); errors.Is(err, repl.ErrInputFailed) {
		return true, nil
	}
	return false, err
}

func stdinIsTerminal() bool { return term.IsTerminal(int(os.Stdin.Fd())) }

// historyFile follows the XDG convention. BDDS_HISTORY names another file, or none if it is empty.
func historyFile() string {
	if file, set := os.LookupEnv("BDDS_HISTORY"); set {
		return file
	}
	state := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(state) {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		state = filepath.Join(home, ".local", "state")
	}
	return filepath.Join(state, "bdds", "history")
}
