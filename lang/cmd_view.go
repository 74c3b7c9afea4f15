package lang

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

func viewCommands() []command {
	return []command{
		{name: "stack", usage: "stack", traits: unlimited, run: (*Session).showStack,
			summary: "Lists the entries of the stack, the top first.",
			example: smallFormula + "push input(1)\nconjoin input(2..3)\nstack"},
		{name: "names", usage: "names", traits: unlimited, run: (*Session).showNames,
			summary: "Lists the variables, groups, functions and other names.",
			example: "var x[1..3]\ngroup one { require exactly(1, x) }\nk = 2\nnames"},
		{name: "status", usage: "status", traits: unlimited, run: (*Session).showStatus,
			summary: "Shows the figures of the formula, the stack and the proof.",
			example: smallFormula + "bucket\nstatus"},
		{name: "suggest", usage: "suggest", traits: unlimited, run: (*Session).suggest,
			summary: "Says what can be quantified now, and which groups and clauses are cheapest to conjoin next.",
			example: "var a b c\nclause a b; clause -b c; clause -c\nconjoin input(1)\nsuggest"},
	}
}

func (s *Session) showStack(call) error {
	const most = 50
	stack := s.prover.Stack()
	if len(stack) == 0 {
		s.say("the stack is empty")
		return nil
	}
	table := Table{Columns: []Column{{"", true}, {"nodes", true}, {"vars", true}, {"clauses", true}, {"", false}}}
	for i := len(stack) - 1; i >= max(0, len(stack)-most); i-- {
		b := stack[i]
		nodes, vars, err := s.measure(b)
		if err != nil {
			return err
		}
		what, err := s.formatBDD(b)
		if err == nil && strings.HasPrefix(what, "a proved") {
			support, _ := s.prover.Support(b) // it has just been measured
			what = "over " + s.variableNames(support, 5)
		}
		if err != nil {
			return err
		}
		table.Rows = append(table.Rows, []Line{
			{{"#" + strconv.Itoa(i+1), StyleFaint}}, cell(commas(nodes)), cell(commas(vars)), cell(commas(s.prover.Carried(b).Len())), cell(what),
		})
	}
	s.emit(table)
	if len(stack) > most {
		s.emit(styled(StyleFaint, fmt.Sprintf("... and %s below", commas(len(stack)-most))))
	}
	return nil
}

func (s *Session) showNames(call) error {
	table := Table{Columns: make([]Column, 2)}
	for _, name := range s.boundNames() {
		what, err := s.describe(name, s.global(name))
		if err != nil {
			return err
		}
		table.Rows = append(table.Rows, []Line{{{name, StyleName}}, cell(syntax.Shorten(what, 100))})
	}
	if len(table.Rows) == 0 {
		s.say("there are no names yet")
	} else {
		s.emit(table)
	}
	return nil
}

// describe says in a few words what a name stands for.
func (s *Session) describe(name string, v value.Value) (string, error) {
	switch v.Kind {
	case value.StringKind:
		return syntax.Quote(syntax.Shorten(v.Text(), 60)), nil
	case value.FunctionKind:
		var params []string
		for _, param := range v.Function().(*function).def.Params {
			params = append(params, param.Text)
		}
		return "function of (" + strings.Join(params, ", ") + ")", nil
	case value.FamilyKind:
		f := v.Family()
		if f.Rank == 0 {
			return "variable", nil
		}
		members := strings.TrimPrefix(strings.TrimPrefix(describeFamily(name, f), "the family is "), "the family has ")
		if f.Variables {
			return "variables: " + members, nil
		}
		return "family: " + members, nil
	case value.ListKind:
		if v.List().Of(value.ClauseKind) {
			return "group of " + plural(v.List().Len(), "clause"), nil
		}
	}
	return s.formatUpTo(v, 8)
}

func (s *Session) showStatus(call) error {
	stats, state := s.prover.Stats(), "open"
	if s.prover.Closed() {
		state = "closed"
	}
	stack := "empty"
	if top, ok := s.prover.Top(); ok {
		nodes, err := s.prover.Size(top)
		if err != nil {
			return err
		}
		stack = fmt.Sprintf("%s deep, %s on top; %s of the clauses have gone in", commas(s.prover.Depth()), plural(nodes, "node"), commas(s.prover.Used().Len()))
	}
	rows := [][2]string{
		{"formula", fmt.Sprintf("%s, %s; %s", plural(stats.Variables, "variable"), plural(stats.Clauses, "clause"), state)},
		{"order", s.variableNames(s.prover.Order(), 8)},
		{"stack", stack},
		{"proof", fmt.Sprintf("%s; %s live clauses, %s at most", plural(stats.Steps, "step"), commas(stats.Live), commas(stats.MaxLive))},
		{"nodes", fmt.Sprintf("%s held, garbage included; %s living at most; %s made", commas(stats.Nodes), commas(stats.PeakNodes), commas(int(stats.TotalNodes)))},
		{"limits", s.describeLimits()},
		{"marks", strings.Join(s.markNames(), " ")},
		{"verdict", strings.ToLower(s.verdict().String())},
	}
	table := Table{Columns: make([]Column, 2)}
	for _, row := range slices.DeleteFunc(rows, func(row [2]string) bool { return row[1] == "" }) {
		table.Rows = append(table.Rows, []Line{{{row[0], StyleHeading}}, cell(row[1])})
	}
	s.emit(table)
	return nil
}
