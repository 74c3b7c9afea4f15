package builtin

import (
	"fmt"
	"strconv"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

func viewCommands() []interp.Command {
	return []interp.Command{
		{Name: "stack", Usage: "stack", Effect: interp.Inspects, Run: showStack,
			Summary: "Lists the entries of the stack, the top first.",
			Example: SmallFormula + "push input(1)\nconjoin input(2..3)\nstack"},
		{Name: "names", Usage: "names", Effect: interp.Inspects, Run: showNames,
			Summary: "Lists the variables, groups, functions and other names.",
			Example: "var x[1..3]\ngroup one { require exactly(1, x) }\nk = 2\nnames"},
		{Name: "suggest", Usage: "suggest", Effect: interp.Inspects, Run: suggest,
			Summary: "Says what can be quantified now, and which groups and clauses are cheapest to conjoin next.",
			Example: "var a b c\nclause a b; clause -b c; clause -c\nconjoin input(1)\nsuggest"},
		{Name: "profile", Usage: "profile [E]", Max: 1, Run: profile,
			Summary: "Shows the nodes of a BDD, by default the top, as a bar for each level.",
			Example: "var x[1..8]\nprofile at_most(3, x)"},
	}
}

func showStack(in *interp.Interp, _ interp.Call) error {
	if in.Prover.Depth() == 0 {
		in.Say("the stack is empty")
		return nil
	}
	table, err := StackTable(in)
	if err != nil {
		return err
	}
	in.Show(table)
	if below := in.Prover.Depth() - len(table.Rows); below > 0 {
		in.Show(show.Styled(show.Faint, fmt.Sprintf("... and %s below", show.Commas(below))))
	}
	return nil
}

// StackTable has a row for each of the upper entries, the top first.
func StackTable(in *interp.Interp) (show.Table, error) {
	const most = 50
	stack := in.Prover.Stack()
	table := show.Table{Columns: []show.Column{{Title: "", Right: true}, {Title: "nodes", Right: true}, {Title: "vars", Right: true}, {Title: "clauses", Right: true}, {Title: "", Right: false}}}
	for i := len(stack) - 1; i >= max(0, len(stack)-most); i-- {
		b := stack[i]
		nodes, vars, err := in.Measure(b)
		if err != nil {
			return table, err
		}
		what, err := in.ShortName(b)
		if err == nil && what == "" {
			support, _ := in.Prover.Support(b) // it has just been measured
			what = "over " + in.Names.Variables(support, 5)
		}
		if err != nil {
			return table, err
		}
		table.Rows = append(table.Rows, []show.Line{
			{{Text: "#" + strconv.Itoa(i+1), Style: show.Faint}}, show.Cell(show.Commas(nodes)), show.Cell(show.Commas(vars)), show.Cell(show.Commas(in.Prover.Carried(b).Len())), show.Cell(what),
		})
	}
	return table, nil
}

func showNames(in *interp.Interp, _ interp.Call) error {
	table := show.Table{Columns: make([]show.Column, 2)}
	for _, name := range in.Names.Bound() {
		what, err := in.Describe(name, in.Names.Global(name))
		if err != nil {
			return err
		}
		table.Rows = append(table.Rows, []show.Line{{{Text: name, Style: show.Name}}, show.Cell(syntax.Shorten(what, 100))})
	}
	if len(table.Rows) == 0 {
		in.Say("there are no names yet")
	} else {
		in.Show(table)
	}
	return nil
}
