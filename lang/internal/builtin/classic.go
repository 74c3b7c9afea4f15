package builtin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"bdds/bddcore"
	"bdds/lang/internal/classic"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

// classicCommands are the commands that read and write classic files.
func classicCommands() []interp.Command {
	return []interp.Command{
		{Name: "schedule", Usage: "schedule \"f.schedule\"", Min: 1, Max: 1, Effect: interp.Proves, Check: checkSchedule, Run: scheduleFile,
			Summary: "Runs a classic schedule file, and at its end goes on with what is left. To run a schedule's lines and no more, `include` it.",
			Example: "load \"formula.cnf\"\nschedule \"formula.schedule\""},
		{Name: "order from", Usage: "order from \"f.order\"", Min: 1, Max: 1, Effect: interp.Changes, Run: orderFile,
			Summary: "Takes the order from a classic order file: DIMACS numbers, the root first.",
			Example: "load \"formula.cnf\"\norder from \"formula.order\"\norder"},
		{Name: "write order", Usage: "write order \"f.order\"", Min: 1, Max: 1, Writes: []string{".order"}, Check: interp.CheckOutput, Run: writeOrder,
			Summary: "Saves the order as a classic order file. Variables past the last one in a clause are left out, as tbsat refuses them.",
			Example: SmallFormula + "order b a\nwrite order \"small.order\""},
		{Name: "write schedule", Usage: "write schedule \"f.schedule\"", Min: 1, Max: 1, Needs: interp.AsStated, Writes: []string{".schedule"}, Check: interp.CheckOutput, Run: writeSchedule,
			Summary: "Saves the derivation of the stack, or of false, as a classic schedule that tbsat runs, with strategies written out as steps. If tbsat has no form for a step, it says which.",
			Example: SmallFormula + "bucket\nwrite schedule \"small.schedule\""},
	}
}

func scheduleFile(in *interp.Interp, c interp.Call) error {
	path, err := c.InputPath(0)
	if err == nil {
		err = RunSchedule(in, path)
	}
	if err != nil || in.Prover.Verdict() != bddcore.Unknown {
		return err
	}
	return RunStrategy(in, AfterSchedule(in))
}

// RunSchedule runs the lines of a classic schedule file.
func RunSchedule(in *interp.Interp, path string) error {
	file, err := in.Sources.Files.Open(in.Context(), path, fileio.RoleSchedule)
	if err != nil {
		return err
	}
	defer file.Close()
	host := classic.Host{
		Store: func(name string, b bddcore.BDD) error {
			return in.Assign(interp.Target{Name: in.Names.GlobalName(name)}, value.BDD(b))
		},
		Recall: func(name string) (bddcore.BDD, error) {
			if v := in.Names.Global(name); v.IsBDD() {
				return v.BDD(), nil
			}
			return bddcore.False, fmt.Errorf("no BDD is stored under the name %s", show.Quote(name))
		},
		Warn: func(warning *fileio.Diagnostic) { in.Show(show.Warning{Text: warning.Error()}) },
		MaybeCollect: func() error {
			if in.Prover.Crowded() {
				return in.Sweep()
			}
			return in.Budget.Tick()
		},
	}
	if !in.Quiet {
		host.Info = func(text string) error { return sayTopSize(in, text) }
	}
	if err := classic.Run(in.Prover, file, host); err != nil {
		return err
	}
	return in.Prover.Settle()
}

// checkSchedule lets the script use the names that the `s` lines of the file bind.
func checkSchedule(checker interp.Checker, c *syntax.Command) error {
	checker.MayBind(func(ctx context.Context) []string {
		name, quoted := c.Args[0].(*syntax.String)
		if !quoted {
			return nil
		}
		path := checker.Sources().Near(name.At, name.Value)
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return nil // a pipe can be read only once
		}
		file, err := checker.Sources().Files.Open(ctx, path, fileio.RoleSchedule)
		if err != nil {
			return nil // the command reports it
		}
		defer file.Close()
		return classic.StoredNames(file)
	})
	return nil
}

func orderFile(in *interp.Interp, c interp.Call) error {
	path, err := c.InputPath(0)
	if err != nil {
		return err
	}
	return ReadOrder(in, path)
}

// ReadOrder takes the order from a classic order file.
func ReadOrder(in *interp.Interp, path string) error {
	file, err := in.Sources.Files.Open(in.Context(), path, fileio.RoleOrder)
	if err != nil {
		return err
	}
	defer file.Close()
	vars, warning, err := classic.ReadOrder(in.Prover, file)
	if err != nil {
		return err
	}
	if warning != nil {
		in.Show(show.Warning{Text: warning.Error()})
	}
	return reorder(in, vars)
}

func writeOrder(in *interp.Interp, c interp.Call) error {
	_, err := c.WriteFile(func(w io.Writer, _ string) error { return classic.WriteOrder(w, in.Prover) })
	if left := in.Prover.Stats().Variables - classic.Listed(in.Prover); err == nil && left > 0 {
		in.Warn(c.Start, "the order leaves out the last "+show.Plural(left, "variable")+", in no clause, which tbsat would refuse")
	}
	return err
}

func writeSchedule(in *interp.Interp, c interp.Call) error {
	if err := SettleIfFalse(in); err != nil {
		return err
	}
	text, err := classic.ForTbsat(in.Prover)
	if noForm, ok := errors.AsType[*classic.NoFormError](err); ok {
		return show.Errorf(0, "tbsat has no form for %s", noForm.Step).WithHint("`write script` saves every kind of step")
	}
	_, err = c.WriteFile(func(w io.Writer, _ string) error {
		_, err := w.Write(text)
		return err
	})
	return err
}
