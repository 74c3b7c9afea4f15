package lang

import (
	"slices"

	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
)

// A section is a part of the manual.
type section struct {
	title     string
	syntax    []Topic
	commands  []interp.Command
	functions []interp.Function
}

// sections lists all rows: the built-in ones, and those of the session's parts.
func (s *Session) sections() []section {
	h := &s.history
	return []section{
		{title: "Syntax", syntax: syntaxTopics(), commands: append(builtin.Script(), s.helpCommand())},
		{title: "Formula and order", commands: builtin.Formula(), functions: builtin.StatingFunctions()},
		{title: "Proving", commands: builtin.Proving()},
		{title: "Quantified formulas", commands: builtin.Quantified()},
		{title: "Machines", commands: builtin.Machines(), functions: builtin.MachineFunctions()},
		{title: "Classic schedules", commands: builtin.Classic()},
		{title: "Exploring", commands: slices.Concat(h.undoCommands(), h.tryCommands(), builtin.Exploring(), h.viewCommands())},
		{title: "Teaching", functions: builtin.TeachingFunctions(),
			commands: slices.Concat(builtin.Teaching(), s.tracer.commands(), h.reportCommands(), s.tutor.Commands())},
		{title: "Saving", commands: append(builtin.Saving(), s.exporter.command())},
		{title: "Functions", functions: builtin.Functions()},
	}
}

func (s *Session) newTable() *interp.Table {
	var commands []interp.Command
	var functions []interp.Function
	for _, section := range s.sections() {
		commands, functions = append(commands, section.commands...), append(functions, section.functions...)
	}
	return interp.NewTable(commands, functions)
}
