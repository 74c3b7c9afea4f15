package builtin

import (
	"time"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
)

func limitCommands() []interp.Command {
	return []interp.Command{
		{Name: "limit", Usage: "limit", Run: showLimits,
			Summary: "Shows the limits. A command that would pass one fails, and is taken back.",
			Example: "limit nodes 100000\nlimit"},
		{Name: "limit nodes", Usage: "limit nodes N", Min: 1, Max: 1, Run: limitSetter(func(l *interp.Limits, n int64) { l.Nodes = n }),
			Summary: "Bounds the living nodes.",
			Example: SmallFormula + "limit nodes 1000\nbucket"},
		{Name: "limit steps", Usage: "limit steps N", Min: 1, Max: 1, Run: limitSetter(func(l *interp.Limits, n int64) { l.Steps = n }),
			Summary: "Bounds the proof steps that one command may add.",
			Example: SmallFormula + "limit steps 5\ntry { bucket }"},
		{Name: "limit seconds", Usage: "limit seconds N", Min: 1, Max: 1,
			Run:     limitSetter(func(l *interp.Limits, n int64) { l.Time = time.Duration(min(n, 1<<32)) * time.Second }),
			Summary: "Bounds the time that one command may take.",
			Example: SmallFormula + "limit seconds 10\nbucket"},
		{Name: "limit off", Usage: "limit off", Run: limitOff,
			Summary: "Lifts all three limits.",
			Example: SmallFormula + "limit steps 5\nlimit off\nbucket"},
	}
}

func limitSetter(set func(*interp.Limits, int64)) func(*interp.Interp, interp.Call) error {
	return func(in *interp.Interp, c interp.Call) error {
		n, err := c.Int(0, "a limit")
		if err != nil {
			return err
		}
		if n < 1 {
			return show.Errorf(c.Pos(0), "a limit must be 1 or more").WithHint("`limit off` lifts the limits")
		}
		// Lazy conjunctions belong to the commands before this one.
		if err := in.Prover.Settle(); err != nil {
			return err
		}
		set(&in.Budget.Command, n)
		in.Budget.BeginCommand()
		return in.Sweep() // only a sweep can tell which nodes live
	}
}

func limitOff(in *interp.Interp, _ interp.Call) error {
	in.Budget.Command = interp.Limits{}
	in.Budget.BeginCommand()
	return nil
}

func showLimits(in *interp.Interp, _ interp.Call) error {
	in.Say(in.Budget.String())
	return nil
}
