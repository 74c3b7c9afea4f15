package builtin

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

func scriptCommands() []interp.Command {
	return []interp.Command{
		{Name: "print", Usage: "print ARGS", Max: interp.Many, Run: printLine,
			Summary: "Shows its arguments on one line, parted by single spaces.",
			Example: "var a b\nprint \"literals:\" [a -b] \"and a BDD:\" a | b"},
		{Name: "assert", Usage: "assert COND [, \"message\"]", Min: 1, Max: interp.Many, Run: assert,
			Summary: "Fails unless the condition is true.",
			Example: "var a b\nassert -(a & b) == (-a | -b), \"De Morgan was wrong\""},
		{Name: "param", Usage: "param NAME = DEFAULT", Min: 1, Max: 1, Syntax: interp.Assigns | interp.TakesValue, Check: checkParam, Run: param,
			Summary: "Assigns the default, or the value of `-D NAME=VALUE`, which is read with the default's type: an integer, a string, true or false, or a list of integers.",
			Example: "param n = 8\nprint n * n"},
		{Name: "include", Usage: "include \"file\"", Min: 1, Max: 1, Check: checkInclude,
			Run:     func(in *interp.Interp, c interp.Call) error { return in.ExecBlock(c.Blocks[0]) },
			Summary: "Runs another script in this place. A script reads files from its own folder.",
			Example: "include \"library.bdds\""},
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

// checkInclude makes the file the block of the command.
func checkInclude(checker interp.Checker, c *syntax.Command) error {
	name, ok := c.Args[0].(*syntax.String)
	if !ok {
		return show.Errorf(c.Args[0].Pos(), "`include` needs the file's name in quotes, since it is read before the script runs")
	}
	sources := checker.Sources()
	block, err := checker.Include(name.At, sources.Near(name.At, name.Value))
	if err != nil {
		return err
	}
	c.Blocks = []syntax.Block{block}
	// In a copy, a block keeps the file one command, as `undo` saw it.
	sources.Edit(c.Span, func(dir string) string {
		return fmt.Sprintf("if true { # %s\n%s\n}", sources.Headline(c.Span), sources.Copy(block.Span, dir))
	})
	return nil
}

func checkParam(checker interp.Checker, c *syntax.Command) error {
	name, ok := c.Args[0].(*syntax.Name)
	if !ok {
		return show.Errorf(c.Args[0].Pos(), "a parameter has a plain name, with no indices")
	}
	checker.Param(name.Text)
	return nil
}

func param(in *interp.Interp, c interp.Call) error {
	name := syntax.TargetName(c.Exprs[0])
	v, err := in.Eval(c.Value)
	if err != nil {
		return err
	}
	if given, ok := in.Params[name.Text]; ok {
		kind := v.Noun()
		if v, ok = parseParam(given, v); !ok {
			return show.Errorf(name.At, "the parameter %s is %s, and cannot be set to %s", show.Quote(name.Text), kind, show.Quote(given))
		}
		text, err := in.Format(v)
		if err != nil {
			return err
		}
		if v.Kind == value.StringKind {
			text = syntax.Quote(text)
		}
		text = "param " + name.Text + " = " + text
		if in.Sources.Edit(c.Span, func(string) string { return text }); in.TopLevel() {
			in.Notes.Source = text
		}
	}
	return in.Assign(interp.Target{Name: name}, v)
}

// parseParam reads the text of a -D flag with the type of the default.
func parseParam(text string, like value.Value) (value.Value, bool) {
	switch {
	case like.Kind == value.StringKind:
		return value.String(text), true
	case like.Kind == value.BoolKind:
		return value.Bool(text == "true"), text == "true" || text == "false"
	case like.IsInt() && len(text) <= syntax.MaxDigits:
		if n, ok := new(big.Int).SetString(strings.TrimSpace(text), 10); ok {
			return value.Big(n), true
		}
	case like.Kind == value.ListKind:
		return parseIntegers(text)
	}
	return like, false
}

// parseIntegers reads a list such as `1,2,5..9`.
func parseIntegers(text string) (value.Value, bool) {
	var b value.Builder
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("[], ", r) }) {
		from, to, isRange := strings.Cut(item, "..")
		if !isRange {
			to = from
		}
		low, lowErr := strconv.ParseInt(from, 10, 62)
		high, highErr := strconv.ParseInt(to, 10, 62)
		if lowErr != nil || highErr != nil || b.Add(value.Progression(value.IntKind, low, 1, int(max(0, high-low+1))).Value()) != nil {
			return value.Value{}, false
		}
	}
	return b.List().Value(), true
}
