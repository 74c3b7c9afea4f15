package lang

import (
	"fmt"

	"bdds/bddcore"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/lang/internal/typeset"
	"bdds/proofout/cnf"
)

const mostTraced = 2000 // events of one command

func (t *tracer) commands() []interp.Command {
	example := builtin.SmallFormula + "trace on\nconjoin input(1..2)\ntrace off"
	return []interp.Command{
		{Name: "trace on", Usage: "trace on", Needs: interp.ShowsSteps, Run: func(*interp.Interp, interp.Call) error { return t.set(true) },
			Summary: "Shows the recursion of each operation from now on, beside the steps that it writes. Calls whose lemmas are tautologies need no step, and are left out.",
			Example: example},
		{Name: "trace off", Usage: "trace off", Run: func(*interp.Interp, interp.Call) error { return t.set(false) },
			Summary: "Ends the trace.",
			Example: example},
	}
}

// A tracer shows the steps and the recursion of each command, and knows how far it has got.
type tracer struct {
	in      *interp.Interp
	on      bool
	command int // tells the running one from the next, and from what follows an undo inside it
	shown   cnf.ClauseID
	events  int
}

func (t *tracer) set(on bool) error {
	// Lazy conjunctions belong to the commands before this one.
	if err := t.in.WriteSteps(); err != nil {
		return err
	}
	t.showSteps()
	t.on, t.shown, t.events = on, builtin.Proof(t.in).Last(), 0
	t.command, _ = t.in.Budget.LastBegun()
	if t.in.Prover.SetTrace(nil); on {
		t.in.Prover.SetTrace(t.showCall)
	}
	return nil
}

// showSteps shows the definitions and the units that were written since it was last called.
func (t *tracer) showSteps() {
	if !t.active() {
		return
	}
	p := builtin.Proof(t.in)
	if command, steps := t.in.Budget.LastBegun(); t.command != command {
		t.command, t.shown, t.events = command, p.Inputs()+cnf.ClauseID(steps), 0
	}
	first := max(t.shown, p.Inputs()) + 1
	if t.shown = p.Last(); first > p.Last() || t.events > mostTraced {
		return
	}
	for event, err := range p.Events(first, p.Last()) {
		if t.showEvent(event, err); t.events > mostTraced {
			return
		}
	}
}

// active is false in the short form of a trial, whose folded lemmas have no steps to show.
func (t *tracer) active() bool { return t.on && t.in.Mode().Has(interp.PaperForm) }

// showCall is called once an operation is written, so its result stands above its recursion.
func (t *tracer) showCall(call bddcore.Call) {
	if call.Depth == 0 {
		t.showSteps()
	}
	if t.active() && t.events <= mostTraced {
		t.showEvent(builtin.Proof(t.in).Call(call))
	}
}

func (t *tracer) showEvent(event replay.Event, err error) {
	const column, sideBySide = 40, 72 // where the steps begin, and the width that this takes
	if t.events++; err != nil {
		t.events = mostTraced + 1
		t.in.Warn(t.in.Running().Extent().Start, "the trace stops: "+err.Error())
		return
	}
	if t.events > mostTraced {
		t.in.Show(show.Styled(show.Faint, "the trace leaves out the rest of this command; `steps` can list it"))
		return
	}
	var text show.Text
	indent := column
	if t.in.Width() < sideBySide {
		text.Lines, event.What, indent = []show.Line{show.Cell(event.What)}, "", 4
	}
	for _, step := range event.Steps {
		text.Lines = append(text.Lines, show.Line{
			{Text: typeset.Pad(event.What, indent)}, {Text: fmt.Sprintf(" %5d  ", step.ID), Style: show.Step}, {Text: step.Clause, Style: show.Faint},
		})
		event.What = ""
	}
	t.in.Show(text)
}
