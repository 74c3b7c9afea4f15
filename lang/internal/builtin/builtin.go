// Package builtin holds the commands and functions that need no history, output
// file or tutor. Each is a row of a table, and a plain function of an
// interpreter and its arguments. To add one, add its row and its function.
package builtin

import (
	"slices"

	"bdds/lang/internal/interp"
)

// The rows, by the sections of the manual.

func Script() []interp.Command { return scriptCommands() }
func Formula() []interp.Command {
	return slices.Concat(formulaCommands(), describeCommands(), orderCommands())
}
func Proving() []interp.Command {
	return slices.Concat(stackCommands(), simplifyCommands(), caseCommands(), strategyCommands(), optimumCommands())
}
func Classic() []interp.Command { return slices.Concat(scheduleCommands(), classicCommands()) }
func Exploring() []interp.Command {
	return slices.Concat(limitCommands(), viewCommands(), tableCommands())
}
func Teaching() []interp.Command {
	return slices.Concat(explainCommands(), drawCommands(), byHandCommands())
}
func Saving() []interp.Command {
	return append(writeCommands(), writeRemainingCommand, writeCoreCommand)
}

func Functions() []interp.Function {
	return slices.Concat(bddFunctions(), composeFunctions(), modelFunctions(), []interp.Function{optimumFunction, exchangeFunction}, coreFunctions(), describeFunctions(), listFunctions(), setFunctions())
}

// SmallFormula begins many examples.
const SmallFormula = "var a b\nclause a b; clause -a b\nclause a -b; clause -a -b\n"
