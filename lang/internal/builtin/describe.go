package builtin

import (
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

// These commands and functions look into a formula that has no groups of its own, such as one from a file.

const chainFormula = "var x[1..4]\nfor i in 1..3 { require x[i] ^ x[i+1] }\n"

func describeCommands() []interp.Command {
	groupBy := func(what, summary string, divide func(*interp.Interp) ([][]cnf.ClauseID, error)) interp.Command {
		return interp.Command{Name: "group NAME by " + what, Usage: "group NAME by " + what, Min: 1, Max: 1,
			Syntax: interp.Declares, Effect: interp.Changes, Check: checkPlainName,
			Run:     func(in *interp.Interp, c interp.Call) error { return bindGroups(in, c, divide) },
			Summary: "Binds `NAME[1]`, `NAME[2]` and so on to lists of clauses, which together hold every clause once. " + summary,
			Example: chainFormula + "group part by " + what + "\nfor k in indices(part) { absorb part[k]; quantify }"}
	}
	return []interp.Command{
		{Name: "describe", Usage: "describe", Effect: interp.Inspects, Run: func(in *interp.Interp, _ interp.Call) error { return Describe(in) },
			Summary: "Says what the formula is made of, and which strategy is likely to suit it. It proves nothing.",
			Example: chainFormula + "describe"},
		groupBy("scan", "They are the columns of a scan, and the order is set to run across them.", columns),
		groupBy("constraints", "Each encodes one XOR or counting constraint, or is a clause that is part of none.",
			func(in *interp.Interp) ([][]cnf.ClauseID, error) { return in.Prover.Constraints() }),
		groupBy("components", "No two of them share a variable.",
			func(in *interp.Interp) ([][]cnf.ClauseID, error) { return in.Prover.Components(), nil }),
	}
}

func describeFunctions() []interp.Function {
	return []interp.Function{
		{Name: "clauses", Usage: "clauses(VARS)", Min: 1, Max: interp.Many, Apply: clausesOf,
			Summary: "The working clauses that mention any of these variables, in rising order, without those of `derive` and `define`.",
			Example: chainFormula + "assert clauses(x[1]) == input(1..2)"},
		remainingFunction,
		{Name: "indices", Usage: "indices(NAME)", Min: 1, Max: 1, Apply: indicesOf,
			Summary: "The first indices that a family has, in rising order. For a list they are 1 to its length.",
			Example: "t[5,1] = true; t[2,1] = true; t[2,7] = false\nassert indices(t) == [2, 5]"},
	}
}

// Describe shows what the formula is made of.
func Describe(in *interp.Interp) error {
	stats := in.Prover.Stats()
	if stats.Clauses == 0 {
		in.Say("the formula has no clauses")
		return nil
	}
	d, err := in.Prover.Describe()
	if err != nil {
		return err
	}
	size := bddcore.Fact{Topic: "formula", Text: show.Plural(stats.Variables, "variable") + ", " + show.Plural(stats.Clauses, "clause")}
	if _, working := in.Prover.Progress(); working != stats.Clauses {
		size.Text += "; the working formula has " + show.Commas(working)
	}
	advice := bddcore.Fact{Topic: "likely to suit", Text: "`" + d.Strategy + "`: " + d.Reason}
	showFacts(in, slices.Concat([]bddcore.Fact{size}, d.Facts, []bddcore.Fact{advice}))
	return nil
}

func showFacts(in *interp.Interp, facts []bddcore.Fact) {
	table := show.Table{Columns: make([]show.Column, 2)}
	for _, fact := range facts {
		table.Rows = append(table.Rows, []show.Line{{{Text: fact.Topic, Style: show.Heading}}, show.Cell(fact.Text)})
	}
	in.Show(table)
}

func columns(in *interp.Interp) ([][]cnf.ClauseID, error) {
	groups, order, err := in.Prover.Columns()
	if err == nil && order != nil {
		err = reorder(in, order)
	}
	return groups, err
}

func checkPlainName(_ interp.Checker, c *syntax.Command) error {
	if _, plain := c.Args[0].(*syntax.Name); !plain {
		return show.Errorf(c.Args[0].Pos(), "a plain name is needed here, with no indices")
	}
	return nil
}

func bindGroups(in *interp.Interp, c interp.Call, divide func(*interp.Interp) ([][]cnf.ClauseID, error)) error {
	t, err := groupTarget(in, c)
	if err != nil {
		return err
	}
	groups, err := divide(in)
	if err == nil {
		err = in.Assign(t, clauseList(in, nil))
	}
	largest := 0
	for k := 0; err == nil && k < len(groups); k++ {
		largest = max(largest, len(groups[k]))
		err = in.Assign(interp.Target{Name: t.Name, Key: []int64{int64(k + 1)}}, clauseList(in, groups[k]))
	}
	if err == nil {
		in.Remark(fmt.Sprintf("%s[1..%d], the largest with %s", t, len(groups), show.Plural(largest, "clause")))
	}
	return err
}

func clauseList(in *interp.Interp, ids []cnf.ClauseID) value.Value {
	return value.Collect(len(ids), func(i int) value.Value {
		b, _ := in.Prover.Clause(ids[i])
		return value.BDD(b)
	}).Value()
}

func clausesOf(in *interp.Interp, a interp.Args) (value.Value, error) {
	vars, err := a.Vars()
	if err != nil {
		return value.Value{}, err
	}
	return clauseList(in, in.Prover.Mentioning(vars)), nil
}

func indicesOf(in *interp.Interp, a interp.Args) (value.Value, error) {
	if name, ok := a.Exprs[0].(*syntax.Name); ok {
		if v := in.Names.Lookup(name); v.Kind == value.FamilyKind && v.Family().Rank > 0 {
			var firsts []int64
			v.Family().Members(func(key []int64, _ value.Value) bool {
				if len(firsts) == 0 || firsts[len(firsts)-1] != key[0] {
					firsts = append(firsts, key[0])
				}
				return true
			})
			slices.Sort(firsts)
			return value.Collect(len(firsts), func(i int) value.Value { return value.Int(firsts[i]) }).Value(), nil
		}
	}
	v, err := a.Eval(0)
	if err != nil {
		return v, err
	}
	if v.Kind != value.ListKind {
		return v, show.Errorf(a.Pos(0), "the name of a family is needed here, and this is %s", v.Noun())
	}
	return value.Progression(value.IntKind, 1, 1, v.List().Len()).Value(), nil
}
