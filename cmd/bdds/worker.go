package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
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
