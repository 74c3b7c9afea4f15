package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"bdds/lang"
)

// A question is what a subcommand asks about one problem in a file. The answer
// comes in the competitions' form: `c` lines, one `s` line, and what follows that.
type question struct {
	ask func(*lang.Session, context.Context, lang.Problem) error
	// conclude prints what follows the verdict and the models, and gives the exit status.
	conclude func(outcome) (status int)
}

// questionFlags are the flags of every question, with tbsat's letters.
type questionFlags struct {
	sharedFlags
	verbosity int // 0 prints no comments; 2 and 3 add progress lines
}

func (f *questionFlags) register(flags *pflag.FlagSet) {
	f.verbosity = 1
	f.sharedFlags.register(flags, "o", "t")
	flags.VarP(&f.limits.clauses, "max-clauses", "c", "stop the run at N proof clauses, the formula's included")
}

// answer runs a question from its checked arguments to its exit status.
func (a *app) answer(ctx context.Context, q question, problem lang.Problem, flags *questionFlags) error {
	inputs := []string{problem.CNF, problem.Schedule, problem.Order}
	if err := oneFromStdin(inputs...); err != nil {
		return err
	}
	a.begin(true)
	if problem.CNF == "-" && stdinIsTerminal() {
		a.console.Show(lang.Warning{Text: "No file is named, so type one, and then Ctrl-D."})
	}
	comments := flags.verbosity > 0 && !flags.quiet
	options := lang.Options{Output: a.outputFor(!comments)}
	if comments && flags.verbosity > 1 {
		options.Progress = a.progressLog(flags.verbosity)
	}
	o, err := a.performShared(ctx, job{
		options: options,
		work:    func(ctx context.Context, session *lang.Session) error { return q.ask(session, ctx, problem) },
	}, flags.sharedFlags, inputs...)
	if err != nil {
		return err
	}
	a.printOutcome(o, flags.quiet, comments)
	a.status = q.conclude(o)
	return nil
}

func oneFromStdin(paths ...string) error {
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return errors.New("only one file can come from standard input")
	}
	return nil
}

// progressLog prints the figures so far as comments, for the log of a batch job:
// once a second at level 2, and as often as they come at level 3.
func (a *app) progressLog(verbosity int) func(lang.Progress) {
	var last time.Duration
	return func(progress lang.Progress) {
		if verbosity == 2 && progress.Elapsed < last+time.Second {
			return
		}
		last, progress.SoFar.Elapsed = progress.Elapsed, progress.Elapsed
		a.console.Println(lang.StyleFaint, "c so far: "+outcome{Summary: progress.SoFar}.figures())
	}
}
