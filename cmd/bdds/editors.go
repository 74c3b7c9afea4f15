package main

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"bdds/cmd/bdds/internal/grammar"
	"bdds/cmd/bdds/internal/guard"
	"bdds/cmd/bdds/internal/jupyter"
	"bdds/cmd/bdds/internal/lsp"
	"bdds/lang"
)

// tool makes a subcommand that needs no check but that of the number of its arguments.
func (a *app) tool(use, short string, args cobra.PositionalArgs, run func(ctx context.Context, args []string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: args, RunE: func(cmd *cobra.Command, args []string) error {
		a.begin(false)
		return run(cmd.Context(), args)
	}}
}

// group makes a command that only has subcommands.
func group(use, short, needs string, subcommands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, RunE: func(*cobra.Command, []string) error { return errors.New("it needs " + needs) }}
	cmd.AddCommand(subcommands...)
	return cmd
}

func (a *app) lspCommand() *cobra.Command {
	cmd := a.tool("lsp", "Serve an editor with the Language Server Protocol", takes(0, 0, "no file"), func(ctx context.Context, _ []string) error {
		_, err := guard.Run(ctx, func() error { return lsp.Serve(ctx, os.Stdin, os.Stdout) })
		return err
	})
	cmd.Flags().Bool("stdio", true, "use standard input and output, as it always does")
	return cmd
}

func (a *app) editorCommand() *cobra.Command {
	return group("editor", "Write the files with which an editor colours scripts", "vim, or vscode and a folder",
		a.tool("vim", "Print a syntax file for Vim and Neovim", takes(0, 0, "no file"), func(context.Context, []string) error {
			return emit(grammar.Vim())
		}),
		a.tool("vscode DIR", "Write an extension for VS Code into a folder", takes(1, 1, "one folder"), func(_ context.Context, args []string) error {
			files := grammar.VSCode(release)
			for _, name := range slices.Sorted(maps.Keys(files)) {
				if err := a.install(filepath.Join(args[0], name), files[name]); err != nil {
					return err
				}
			}
			return nil
		}))
}

// install writes a file, with the folders that lead to it.
func (a *app) install(path, text string) error {
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = a.writeFile(path, text)
	}
	if err == nil {
		a.console.Println(lang.StylePlain, "wrote "+path)
	}
	return err
}

func (a *app) jupyterCommand() *cobra.Command {
	var prefix fileFlag
	install := a.tool("install", "Register the kernel bdds with Jupyter", takes(0, 0, "no file"), func(context.Context, []string) error {
		program, err := os.Executable()
		if err != nil {
			return err
		}
		path, err := jupyter.SpecPath(string(prefix))
		if err != nil {
			return err
		}
		return a.install(path, jupyter.Spec(program, "jupyter", "kernel"))
	})
	install.Flags().Var(&prefix, "prefix", "install under `DIR`, such as a virtual environment, and not for the user")

	var limits limitFlags
	kernel := a.tool("kernel CONNECTION-FILE", "Be the kernel; Jupyter runs this", takes(1, 1, "one connection file"), func(ctx context.Context, args []string) error {
		k := &jupyter.Kernel{Version: release, Log: os.Stderr}
		defer k.Close()
		if err := k.Listen(args[0]); err != nil {
			return err
		}
		go a.endWithParent(os.Getenv("JPY_PARENT_PID"))
		return a.serve(ctx, lang.Options{Output: k.Show, Images: true}, limits, func(ctx context.Context, session *lang.Session, eval evaluator) error {
			k.Serve(ctx, session, eval)
			return nil
		})
	})
	limits.register(kernel.Flags(), "a cell", "")
	return group("jupyter", "Use bdds in notebooks", "install", install, kernel)
}

// endWithParent keeps a kernel from outliving the server with this process id, if that has started it.
func (a *app) endWithParent(pid string) {
	if pid != strconv.Itoa(os.Getppid()) {
		return
	}
	for pid == strconv.Itoa(os.Getppid()) {
		time.Sleep(time.Second)
	}
	a.guard.Cancel(&guard.Stop{Reason: "Jupyter has ended"})
}
