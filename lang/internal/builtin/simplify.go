package builtin

import (
	"io"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
	"bdds/proofout/formats"
)

const guardedFormula = "var on a b c\nclause on\nclause -on a b; clause -on -a c\nclause -b c; clause -c a b; clause -c -a -b\n"

func simplifyCommands() []interp.Command {
	return []interp.Command{
		{Name: "simplify", Usage: "simplify", Effect: interp.Proves, Run: simplify,
			Summary: "Rewrites the working formula into an easier one that has a model exactly if it has, and says what each pass did. Variables that the stack mentions stay. Models still give every variable, and a clause that is taken out is still proved.",
			Example: SmallFormula + "simplify"},
		{Name: "simplify by", Usage: "simplify by PASS...", Min: 1, Max: interp.Many, Syntax: interp.TakesWords, Effect: interp.Proves, Check: checkPasses, Run: simplify,
			Summary: "Runs only these passes, of " + passList() + ".",
			Example: guardedFormula + "simplify by units\nassert len(clauses(on)) == 0"},
	}
}

var writeRemainingCommand = interp.Command{Name: "write remaining", Usage: "write remaining \"f.cnf\"", Min: 1, Max: 1, Writes: []string{".cnf"}, Check: interp.CheckOutput, Run: writeRemaining,
	Summary: "Saves the working formula for another solver, which will find the same verdict. The stack must be empty. The formula's variables keep their numbers, and defined ones follow.",
	Example: guardedFormula + "simplify by units\nwrite remaining \"rest.cnf\""}

var remainingFunction = interp.Function{Name: "remaining", Usage: "remaining", Bare: true,
	Apply: func(in *interp.Interp, _ interp.Args) (value.Value, error) {
		return bddList(in.Prover.Remaining()), nil
	},
	Summary: "The clauses of the working formula that no entry of the stack carries. It starts as the formula; `derive`, `define`, `suppose` and `wlog` add to it, and `simplify` rewrites it.",
	Example: SmallFormula + "conjoin input(1..2)\nassert remaining == input(3..4)"}

func bddList(bs []bddcore.BDD) value.Value {
	return value.Collect(len(bs), func(i int) value.Value { return value.BDD(bs[i]) }).Value()
}

func passList() string { return "`" + strings.Join(bddcore.Passes(), "`, `") + "`" }

func checkPass(name string, at syntax.Pos) error {
	if slices.Contains(bddcore.Passes(), name) {
		return nil
	}
	return show.Errorf(at, "there is no pass %s", show.Quote(name)).WithHint("the passes are " + passList())
}

func checkPasses(_ interp.Checker, c *syntax.Command) error {
	for _, arg := range c.Args {
		if name, isWord := arg.(*syntax.Name); isWord {
			if err := checkPass(name.Text, name.At); err != nil {
				return err
			}
		}
	}
	return nil
}

func simplify(in *interp.Interp, c interp.Call) error {
	passes := make([]string, c.Len())
	for i := range passes {
		var err error
		if passes[i], err = c.Word(i); err == nil {
			err = checkPass(passes[i], c.Pos(i))
		}
		if err != nil {
			return err
		}
	}
	done, err := in.Prover.Simplify(passes...)
	if err != nil || !in.Narrating() {
		return err
	}
	size := func(s bddcore.Size) string {
		return show.Plural(s.Variables, "variable") + ", " + show.Plural(s.Clauses, "clause") + ", " + show.Plural(s.Literals, "literal")
	}
	showFacts(in, slices.Concat([]bddcore.Fact{{Topic: "before", Text: size(done.Before)}}, done.Facts, []bddcore.Fact{{Topic: "after", Text: size(done.After)}}))
	return nil
}

func writeRemaining(in *interp.Interp, c interp.Call) error {
	p := in.Prover
	if p.Quantified() {
		return bddcore.ErrQuantified
	}
	if p.Depth() > 0 {
		return show.Errorf(0, "the stack is not empty, and its entries are no clauses").WithHint("`drop` them first: their clauses then remain again")
	}
	var f cnf.Formula
	f.AddVars(p.NumVars())
	for _, b := range p.Working() {
		_, lits, _ := p.AsClause(b)
		f.Add(lits)
	}
	_, err := c.WriteFile(func(w io.Writer, _ string) error { return formats.WriteDIMACS(w, f, in.Names.Variable) })
	return err
}
