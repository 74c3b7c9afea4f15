package builtin

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

const xorFormula = "var x[1..3]\nrequire x[1] ^ x[2]; require x[2] ^ x[3]; require x[1] ^ x[3]\n"

// scheduleCommands are the lines of a classic schedule, as statements.
func scheduleCommands() []interp.Command {
	return []interp.Command{
		{Name: "c", Usage: "c K...", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: pushClauses,
			Summary: "Pushes the clauses with these numbers.",
			Example: SmallFormula + "c 1 2..4\nstack"},
		{Name: "a", Usage: "a K", Min: 1, Max: 1, Effect: interp.Proves, Run: conjunctions,
			Summary: "Does K conjunctions: it pops K+1 entries and pushes one.",
			Example: SmallFormula + "c 1..4\na 3"},
		{Name: "q", Usage: "q VARS", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: quantify,
			Summary: "Quantifies these variables out of the top.",
			Example: SmallFormula + "c 1 2; a 1\nq 1\nassert top == b"},
		{Name: "i", Usage: "i TEXT\ni \"string\" ARGS", Max: interp.Many, Run: inform,
			Summary: "Prints the top's node count with the rest of the line, or with the arguments of a `print` if a string comes first.",
			Example: SmallFormula + "c 1\ni it's the first clause\ni \"clause\" 1"},
		{Name: "s", Usage: "s NAME", Min: 1, Max: 1, Syntax: interp.Assigns, Effect: interp.Proves, Run: storeTop,
			Summary: "Assigns the top to a name, and leaves it on the stack.",
			Example: SmallFormula + "c 1 2; a 1\ns first\nprint first"},
		{Name: "r", Usage: "r NAME", Min: 1, Max: 1, Syntax: interp.TakesStored, Effect: interp.Proves, Run: push,
			Summary: "Pushes the BDD of that name.",
			Example: SmallFormula + "first = input(1) & input(2)\nr first"},
		{Name: "=", Usage: "= B A.V...", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: constraint(bddcore.Equal, false),
			Summary: "Proves from the top that the sum of the terms is B, and puts that equation in its place. A term is a coefficient, a dot and a variable; an expression stands in parentheses.",
			Example: xorFormula + "c 1 2; a 1\n= 1 1.1 1.2"},
		{Name: "=M", Usage: "=M B A.V...", Min: 2, Max: interp.Many, Effect: interp.Proves, Run: constraint(bddcore.Equal, true),
			Summary: "The same modulo M, which touches the `=`.",
			Example: xorFormula + "k = 1\nc 1 2; a 1\n=2 (k) 1.(k) 1.(k+1)"},
		{Name: ">=", Usage: ">= B A.V...", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: constraint(bddcore.AtLeast, false),
			Summary: "The same for a sum that is at least B.",
			Example: "var a b\nclause -a -b\nc 1\n>= -1 -1.1 -1.2"},
		{Name: "g", Usage: "g N VARS", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: eliminate,
			Summary: "Gauss-Jordan elimination modulo 2 on the top N equations. Those that define a listed variable are dropped, and the others pushed.",
			Example: xorFormula + "for k in 0..2 { c 2*k+1 2*k+2; a 1; =2 1 1.(support(top)) }\ng 3 x"},
	}
}

// clauseNumbered returns the clause that a number stands for.
func clauseNumbered(in *interp.Interp, k value.Value) (bddcore.BDD, error) {
	if !k.IsInt() {
		return bddcore.False, show.Errorf(0, "the number of a clause is needed here, and this is %s", k.Noun())
	}
	if k.Kind == value.IntKind && 0 < k.N {
		if b, ok := in.Prover.Clause(bddcore.ClauseID(k.N)); ok {
			if k.N > int64(in.Prover.Stats().Clauses) {
				in.Notes.UsesStepNumbers = true
			}
			return b, nil
		}
	}
	return bddcore.False, show.Errorf(0, "there is no clause %s: the formula has %s",
		syntax.Shorten(k.Big().String(), 30), show.Plural(in.Prover.Stats().Clauses, "clause"))
}

func pushClauses(in *interp.Interp, c interp.Call) error {
	var clauses []bddcore.BDD
	err := c.Each(func(k value.Value) error {
		if k.Kind == value.ClauseKind {
			k = value.Int(k.N)
		}
		b, err := clauseNumbered(in, k)
		clauses = append(clauses, b)
		return err
	})
	if err != nil {
		return err
	}
	return in.Prover.Push(clauses...)
}

func conjunctions(in *interp.Interp, c interp.Call) error {
	k, err := c.Natural(0, "the number of conjunctions")
	if err != nil || k == 0 {
		return err
	}
	return conjoinTop(in, min(k, math.MaxInt-1)+1)
}

func inform(in *interp.Interp, c interp.Call) error {
	words, err := c.Words()
	if err != nil {
		return err
	}
	return sayTopSize(in, strings.Join(words, " "))
}

// sayTopSize is the `i` line of a schedule.
func sayTopSize(in *interp.Interp, text string) error {
	top, ok := in.Prover.Top()
	if !ok {
		in.Say(text + ": the stack is empty")
		return nil
	}
	nodes, err := in.Prover.Size(top)
	if err == nil {
		in.Say(fmt.Sprintf("%s: %d %s", text, nodes, english.PluralWord(nodes, "node", "")))
	}
	return err
}

func storeTop(in *interp.Interp, c interp.Call) error {
	t, err := c.Target(0)
	if err != nil {
		return err
	}
	top, err := topEntry(in)
	if err != nil {
		return err
	}
	return in.Assign(t, value.BDD(top))
}

func constraint(relation bddcore.Relation, modular bool) func(*interp.Interp, interp.Call) error {
	return func(in *interp.Interp, c interp.Call) (err error) {
		constraint, args := bddcore.Constraint{Relation: relation}, c.Args
		if modular {
			if constraint.Modulus, err = args.Int(0, "the modulus"); err != nil {
				return err
			}
			if constraint.Modulus < 1 {
				return show.Errorf(args.Pos(0), "the modulus must be 1 or more").WithHint("over the integers, a space follows the `=`")
			}
			args = args.Rest(1)
		}
		if constraint.Bound, err = args.Int(0, "the right side"); err != nil {
			return err
		}
		for _, e := range args.Rest(1).Exprs {
			if constraint.Terms, err = appendTerms(in, constraint.Terms, e); err != nil {
				return err
			}
		}
		return replace(in, 1, func(top []bddcore.BDD) (bddcore.BDD, error) { return in.Prover.Constrain(constraint, top[0]) })
	}
}

// appendTerms evaluates `A.V`, where V may be a list of variables.
func appendTerms(in *interp.Interp, terms []bddcore.Term, e syntax.Expr) ([]bddcore.Term, error) {
	term, ok := e.(*syntax.Chain)
	if !ok || len(term.Links) != 1 || term.Links[0].Op != syntax.Dot {
		return nil, show.Errorf(e.Pos(), "a term is a coefficient, a dot and a variable, as in `1.7`").
			WithHint("an expression stands in parentheses: `(a).(k+1)`")
	}
	coefficient, err := in.Args(term.First).Int(0, "a coefficient")
	if err != nil {
		return nil, err
	}
	vars, err := in.Args(term.Links[0].X).Vars()
	for _, v := range vars {
		terms = append(terms, bddcore.Term{Coefficient: coefficient, Var: v})
	}
	return terms, err
}

func eliminate(in *interp.Interp, c interp.Call) error {
	n, err := c.Natural(0, "the number of equations")
	if err != nil {
		return err
	}
	vars, err := c.Rest(1).Vars()
	if err == nil {
		err = need(in, n)
	}
	if err != nil {
		return err
	}
	return in.Prover.Eliminate(n, vars)
}
