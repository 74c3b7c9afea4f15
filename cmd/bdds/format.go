package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bdds/lang"
)

func (a *app) vetCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "vet SCRIPT...",
		Short: "Check scripts without running them",
		Long: `Make the checks that 'bdds run' makes before it runs a script, and report all that
they find. The exit status is 1 if there is an error.`,
		Example:           `  bdds vet *.bdds`,
		Args:              takes(1, math.MaxInt, "a script"),
		ValidArgsFunction: completeScript,
		RunE: func(cmd *cobra.Command, paths []string) error {
			a.begin(false)
			for _, path := range paths {
				for _, err := range lang.Vet(cmd.Context(), path) {
					a.complain(err)
				}
			}
			return nil
		},
	}
}

// complain reports an error after which the work goes on.
func (a *app) complain(err error) {
	a.console.Report(err)
	a.status = exitFailure
}

type fmtFlags struct{ write, check bool }

func (a *app) fmtCommand() *cobra.Command {
	var f fmtFlags
	cmd := &cobra.Command{
		Use:   "fmt [SCRIPT...]",
		Short: "Lay scripts out in one way",
		Long: `Print scripts with the standard spacing and indentation. Comments, line breaks and
meaning stay as they are. With no file it filters standard input.

A script with a syntax error is left alone, and the exit status is 1.`,
		Example: `  bdds fmt -w mine.bdds
  bdds fmt --check *.bdds`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				paths = []string{"-"}
			}
			if f.write && slices.Contains(paths, "-") {
				return errors.New("-w needs files, and cannot rewrite standard input")
			}
			a.begin(false)
			for _, path := range paths {
				if err := a.format(cmd.Context(), path, f); err != nil {
					a.complain(err)
				}
			}
			return nil
		},
	}
	cmd.Flags().BoolVarP(&f.write, "write", "w", false, "rewrite the files that differ")
	cmd.Flags().BoolVar(&f.check, "check", false, "name the files that differ, and then exit with 1")
	return cmd
}

func (a *app) format(ctx context.Context, path string, f fmtFlags) error {
	name, text, err := readAsItIs(path)
	if err != nil {
		return err
	}
	draft, err := lang.NewDraft(ctx, name, text)
	if err != nil {
		return err
	}
	formatted, err := draft.Format()
	if err != nil {
		return err
	}
	if first, _, _ := strings.Cut(text, "\n"); strings.HasSuffix(first, "\r") {
		formatted = strings.ReplaceAll(formatted, "\n", "\r\n")
	}
	if !f.write && !f.check {
		return emit(formatted)
	}
	if f.check && formatted != text {
		a.console.Println(lang.StylePlain, name)
		a.status = exitFailure
	}
	if f.write && formatted != text {
		return a.writeFile(path, formatted)
	}
	return nil
}

// readAsItIs neither unpacks nor decodes, so that writing the text back loses nothing.
func readAsItIs(path string) (name, text string, err error) {
	var data []byte
	if name = path; path == "-" {
		name = "<stdin>"
		data, err = io.ReadAll(os.Stdin)
	} else {
		data, err = os.ReadFile(path)
	}
	if pathError, ok := errors.AsType[*os.PathError](err); ok {
		err = fmt.Errorf("%s: cannot read: %w", name, pathError.Err)
	}
	return name, string(data), err
}

// emit writes to standard output byte for byte, which the console would not.
func emit(text string) error {
	if _, err := os.Stdout.WriteString(text); err != nil {
		return fmt.Errorf("cannot write to standard output: %w", err)
	}
	return nil
}

// writeFile writes a file whole, or not at all.
func (a *app) writeFile(path, text string) error {
	out, err := a.newFiles().Create(path)
	if err != nil {
		return err
	}
	return save(out, text)
}
