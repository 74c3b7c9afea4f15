package lang

import (
	"fmt"
	"time"

	"bdds/bddcore"
	"bdds/lang/internal/replay"
	"bdds/lang/internal/typeset"
	"bdds/proofout"
)

const mostTraced = 2000 // events of one command

func traceCommands() []command {
	example := smallFormula + "trace on\nconjoin input(1..2)\ntrace off"
	return []command{
		{name: "trace on", usage: "trace on", traits: looksBack, run: func(s *Session, _ call) error { return s.setTrace(true) },
			summary: "Shows the recursion of each operation from now on, beside the steps that it writes. Calls whose lemmas are tautologies need no step, and are left out.",
			example: example},
		{name: "trace off", usage: "trace off", run: func(s *Session, _ call) error { return s.setTrace(false) },
			summary: "Ends the trace.",
			example: example},
	}
}

// A tracer knows how much of the running command's work has been shown.
type tracer struct {
	command time.Time // tells it from the next, and from what follows an undo inside it
	shown   proofout.ClauseID
	events  int
}

func (s *Session) setTrace(on bool) error {
	// What was put off belongs to the commands before this one.
	if err := s.prover.Settle(); err != nil {
		return err
	}
	s.traceSteps()
	if s.tracer = nil; on {
		s.tracer = &tracer{command: s.commandTime, shown: s.proof().Last()}
		s.prover.SetTrace(s.traceCall)
	} else {
		s.prover.SetTrace(nil)
	}
	return nil
}

// traceSteps shows the definitions and the units that were written since it was last called.
func (s *Session) traceSteps() {
	if s.tracer == nil {
		return
	}
	p := s.proof()
	if s.tracer.command != s.commandTime {
		*s.tracer = tracer{command: s.commandTime, shown: p.Inputs() + proofout.ClauseID(s.commandBase)}
	}
	first := max(s.tracer.shown, p.Inputs()) + 1
	if s.tracer.shown = p.Last(); first > p.Last() || s.tracer.events > mostTraced {
		return
	}
	for event, err := range p.Events(first, p.Last()) {
		if s.traceEvent(event, err); s.tracer.events > mostTraced {
			return
		}
	}
}

// traceCall is called once an operation is written, so its result stands above its recursion.
func (s *Session) traceCall(call bddcore.Call) {
	if call.Depth == 0 {
		s.traceSteps()
	}
	if s.tracer != nil && s.tracer.events <= mostTraced {
		s.traceEvent(s.proof().Call(call))
	}
}

func (s *Session) traceEvent(event replay.Event, err error) {
	const column, sideBySide = 40, 72 // where the steps begin, and the width that this takes
	if s.tracer.events++; err != nil {
		s.tracer.events = mostTraced + 1
		s.warn(s.running.Extent().Start, "the trace stops: "+err.Error())
		return
	}
	if s.tracer.events > mostTraced {
		s.emit(styled(StyleFaint, "the trace leaves out the rest of this command; `steps` can list it"))
		return
	}
	var text Text
	indent := column
	if s.width() < sideBySide {
		text.Lines, event.What, indent = []Line{cell(event.What)}, "", 4
	}
	for _, step := range event.Steps {
		text.Lines = append(text.Lines, Line{
			{Text: typeset.Pad(event.What, indent)}, {fmt.Sprintf(" %5d  ", step.ID), StyleNumber}, {step.Clause, StyleFaint},
		})
		event.What = ""
	}
	s.emit(text)
}
