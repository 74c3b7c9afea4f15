package builtin

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

const (
	maxModels        = 1_000_000
	maxModelLiterals = 20_000_000 // in all models together
	maxTableVars     = 12
	// A formula must read back, and so stay within the parser's bounds.
	maxFormulaLiterals = 50_000
	maxFormulaDepth    = syntax.MaxNesting - 10
)

func modelFunctions() []interp.Function {
	return []interp.Function{
		{Name: "models", Usage: "models(E)\nmodels(E, VARS)", Min: 1, Max: interp.Many, Apply: ofBDD(modelsOf),
			Summary: "A conjunction of literals for each model, over E's support or over VARS. They come in counting order: the first variable is the highest digit, and false comes first. There may be a million.",
			Example: "var a b\nassert models(a | b) == [-a & b, a & -b, a & b]"},
		{Name: "solution", Usage: "solution()\nsolution(VARS)", Max: interp.Many, Apply: solution,
			Summary: "The literals of the latest model that a strategy or `satisfiable` has found, for all variables or for these. The list is empty if there is none, or if the formula has changed since. Under a prefix they are those of a winning move for the outermost block.",
			Example: "var a b c\nclause a b; clause -a\nsolve\nassert solution(a, b) == [-a, b]"},
		{Name: "formula", Usage: "formula(E)", Min: 1, Max: 1, Apply: ofBDD(formulaOf),
			Summary: "A string that reads back as E, of at most 50,000 literals. `print` and the prompt show a BDD so if it fits a line.",
			Example: "var a b c\nassert formula(a & -c | b & -c) == \"(a | b) & -c\""},
	}
}

func tableCommands() []interp.Command {
	return []interp.Command{{Name: "table", Usage: "table E [E...]", Min: 1, Max: interp.Many, Effect: interp.Inspects, Run: truthTable,
		Summary: "Shows the truth table of some BDDs, over at most 12 variables.",
		Example: "var a b\ntable a -> b, a ^ b"}}
}

// roughly writes a number that may be too long to read.
func roughly(n *big.Int) string {
	if n.IsInt64() {
		return show.Commas(n.Int64())
	}
	return fmt.Sprintf("at least 2 to the power of %s", show.Commas(n.BitLen()-1))
}

func modelsOf(in *interp.Interp, b bddcore.BDD, a interp.Args) (value.Value, error) {
	vars, err := a.Rest(1).Sequence()
	if a.Len() == 1 {
		vars, err = in.Prover.Support(b)
	}
	if err != nil {
		return value.Value{}, err
	}
	count, err := in.Prover.CountOver(b, vars, len(vars)+1)
	if err != nil {
		return value.Value{}, err
	}
	if most := min(maxModels, maxModelLiterals/max(1, len(vars))); count.Cmp(big.NewInt(int64(most))) > 0 {
		return value.Value{}, show.Errorf(0, "there are %s models, and `models` lists at most %s over %s", roughly(count), show.Commas(most), show.Plural(len(vars), "variable")).
			WithHint("`count` counts them, `model` gives one, and `exists` drops the variables that do not matter")
	}
	minterms, err := in.Prover.Minterms(b, vars)
	return value.Collect(len(minterms), func(i int) value.Value { return value.BDD(minterms[i]) }).Value(), err
}

func solution(in *interp.Interp, a interp.Args) (value.Value, error) {
	vars, err := a.Vars()
	if err != nil {
		return value.Value{}, err
	}
	if in.Prover.Quantified() {
		unasked := func(lit bddcore.Lit) bool { return !a.Empty() && !slices.Contains(vars, lit.Var()) }
		return literalList(slices.DeleteFunc(in.Prover.Move(), unasked)), nil
	}
	model := in.Prover.Solution()
	if a.Empty() || model == nil {
		return literalList(model), nil
	}
	lits := make([]bddcore.Lit, len(vars))
	for i, v := range vars {
		if int(v) > len(model) {
			return value.Value{}, show.Errorf(0, "%s is a defined variable, and a model has only the formula's", show.Quote(in.Names.Literal(v.Lit())))
		}
		lits[i] = model[v-1]
	}
	return literalList(lits), nil
}

func literalList(lits []bddcore.Lit) value.Value {
	return value.Collect(len(lits), func(i int) value.Value { return value.Literal(lits[i]) }).Value()
}

func formulaOf(in *interp.Interp, b bddcore.BDD, _ interp.Args) (value.Value, error) {
	text, depth, err := in.Formula(b, maxFormulaLiterals)
	if err != nil || text != "" && depth <= maxFormulaDepth {
		return value.String(text), err
	}
	if text != "" {
		return value.Value{}, show.Errorf(0, "this formula is nested %s deep, and one that reads back may be nested at most %d deep", show.Commas(depth), maxFormulaDepth)
	}
	nodes, err := in.Prover.Size(b)
	if err == nil {
		err = show.Errorf(0, "a formula may have at most %s literals, and none so short is found for this BDD of %s", show.Commas(maxFormulaLiterals), show.Plural(nodes, "node")).
			WithHint("`gate(E)` and `draw E` share the nodes, which a formula repeats")
	}
	return value.String(""), err
}

func truthTable(in *interp.Interp, c interp.Call) error {
	var bdds []bddcore.BDD
	var titles []string
	for i, span := range c.ArgSpans {
		some, err := c.Only(i).BDDs()
		if err != nil {
			return err
		}
		for k, b := range some {
			title := in.Sources.Headline(span)
			if len(some) > 1 {
				if title, _, err = in.Formula(b, 8); title == "" {
					title = fmt.Sprintf("item %d", k+1)
				}
			}
			// A graph of the BDD itself would have a lazy conjunction proved.
			if err == nil {
				b, err = in.Prover.Plain(b)
			}
			if err != nil {
				return err
			}
			bdds, titles = append(bdds, b), append(titles, title)
		}
	}
	graph, err := in.Prover.Graph(bdds...)
	if err != nil {
		return err
	}
	var vars []bddcore.Var
	for _, node := range slices.Backward(graph.Nodes[2:]) {
		vars = append(vars, node.Var)
	}
	if vars = slices.Compact(vars); len(vars) > maxTableVars {
		return show.Errorf(0, "%d variables make %s rows, and a table may have at most %s", len(vars), roughly(new(big.Int).Lsh(big.NewInt(1), uint(len(vars)))), show.Commas(1<<maxTableVars)).
			WithHint("`restrict` fixes some variables, and `models` lists just the true rows")
	}
	in.Show(tabulate(graph, vars, append(strings.Fields(in.Names.Variables(vars, len(vars))), titles...)))
	return nil
}

// tabulate evaluates the roots of a graph on every assignment to its variables, which are listed from the top.
func tabulate(graph *bddcore.Graph, vars []bddcore.Var, titles []string) (table show.Table) {
	for _, title := range titles {
		table.Columns = append(table.Columns, show.Column{Title: title})
	}
	for row := range 1 << len(vars) {
		var cells []show.Line
		at := slices.Clone(graph.Roots)
		for i, v := range vars {
			bit := row >> (len(vars) - 1 - i) & 1
			cells = append(cells, show.Line{{Text: "01"[bit : bit+1], Style: show.Faint}})
			for k := range at {
				if node := graph.Nodes[at[k]]; node.Var == v {
					at[k] = [...]int{node.Low, node.High}[bit]
				}
			}
		}
		for _, leaf := range at {
			cells = append(cells, show.Cell("01"[leaf:leaf+1]))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}
