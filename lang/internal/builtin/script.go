package builtin

import (
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/proofout/fileio"
)

func scriptCommands() []interp.Command {
	return []interp.Command{
		{Name: "print", Usage: "print ARGS", Max: interp.Many, Run: printLine,
			Summary: "Shows its arguments on one line, parted by single spaces. At the prompt a long list is cut short.",
			Example: "var a b\nprint \"literals:\" [a -b] \"and a BDD:\" a | b"},
		{Name: "assert", Usage: "assert COND [, \"message\"]", Min: 1, Max: interp.Many, Run: assert,
			Summary: "Fails unless the condition is true.",
			Example: "var a b\nassert -(a & b) == (-a | -b), \"De Morgan was wrong\""},
		{Name: "warn", Usage: "warn ARGS", Min: 1, Max: interp.Many, Run: warn,
			Summary: "Shows its arguments as a warning that the script had to guess what its input means. The verdict then says so too.",
			Example: "param n = 7\nif n % 2 == 1 { warn \"n is odd, and is rounded down\" }"},
		{Name: "param", Usage: "param NAME = DEFAULT", Min: 1, Max: 1, Syntax: interp.Assigns | interp.TakesValue, Check: checkParam, Run: param,
			Summary: "Assigns the default, or the value of `-D NAME=VALUE`, which is read with the default's type: an integer, a string, true or false, or a list of integers.",
			Example: "param n = 8\nprint n * n"},
		{Name: "include", Usage: "include \"file\"\ninclude \"file\" n=8 k=3", Min: 1, Max: 1, Check: checkInclude, Run: include,
			Summary: "Runs another script, or a built-in example, in this place. The settings give its `param`s their values, over `-D`. The name is a string in quotes, or a `param` whose default is one.",
			Example: "include \"pigeon\" n=4"},
		{Name: "quit", Usage: "quit", Effect: interp.Quits, Run: func(*interp.Interp, interp.Call) error { return interp.ErrQuit },
			Summary: "Leaves the prompt, or ends a script early.",
			Example: "print \"this is shown\"\nquit\nprint \"this is not\""},
		{Name: "exit", Usage: "exit", Effect: interp.Quits, Run: func(*interp.Interp, interp.Call) error { return interp.ErrQuit },
			Summary: "The same as `quit`.",
			Example: "exit"},
	}
}

func printLine(in *interp.Interp, c interp.Call) error {
	words, err := c.Words()
	if err == nil {
		in.Say(strings.Join(words, " "))
	}
	// A line with words of its own speaks for itself in a report, and a bare value does not.
	in.Notes.Unlisted = in.TopLevel() && strings.Contains(in.Sources.Text(c.Span), `"`)
	return err
}

func warn(in *interp.Interp, c interp.Call) error {
	words, err := c.Words()
	if err == nil {
		place := in.Sources.Place(c.Start)
		in.WarnOfGuess(&fileio.Diagnostic{File: place.File, Line: place.Line, Warning: true, Message: strings.Join(words, " ")}, false)
		in.Changed = true // the verdict's note goes back with `undo`, and into a saved script
	}
	return err
}

func assert(in *interp.Interp, c interp.Call) error {
	holds, err := c.Condition(0, "assert")
	if holds || err != nil {
		return err
	}
	words, err := c.Rest(1).Words()
	if err != nil {
		return err
	}
	if len(words) == 0 {
		return show.Errorf(0, "assertion failed")
	}
	return show.Errorf(0, "assertion failed: %s", syntax.Shorten(strings.Join(words, " "), 1000))
}
