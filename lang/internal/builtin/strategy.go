package builtin

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/classic"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

// A strategy works on what is left. It is a command, and a mode of `bdds solve`.
type strategy struct {
	name, summary, example string
	discovers              bool // it finds its steps by itself, so `write script` lists them
}

func strategies() []strategy {
	return []strategy{
		{name: "linear",
			summary: "Conjoins what is left, with no quantification. What is left is the stack, and the working clauses that have gone into none of its entries; if that is satisfiable, every strategy looks for a model of the formula.",
			example: SmallFormula + "linear"},
		{name: "bucket",
			summary: "Bucket elimination on what is left, from the root of the order down. With a prefix it goes from the innermost block outward, and decides whether the formula is true.",
			example: SmallFormula + "bucket"},
		{name: "gauss", discovers: true,
			summary: "Recovers parity and cardinality constraints from the clauses, proves them, and eliminates. What remains goes to bucket elimination or the search.",
			example: xorFormula + "gauss"},
		{name: "scan", discovers: true,
			summary: "Finds columns in the formula and an order across them, and conjoins and quantifies column by column. It defines prefix variables for long at-most-one constraints that cross the columns.",
			example: xorFormula + "scan"},
		{name: "search",
			summary: "Conflict-driven clause learning on what is left, the stack's BDDs included. Only the learned clauses that a refutation needs become steps.",
			example: SmallFormula + "search"},
		{name: "gates", discovers: true,
			summary: "Finds a circuit in the clauses, chooses an order for its inputs, and proves each gate's BDD over them. The other clauses become BDDs over the inputs, and go to bucket elimination.",
			example: "var a b both neither\nrequire both <-> a & b\nrequire neither <-> -a & -b\nclause both; clause neither\ngates"},
		{name: "solve", discovers: true,
			summary: "Races the strategies without a proof, on two cores, and proves with the winner. It also tries them on the simplified formula, which it keeps to itself. With a prefix it tries `bucket` in several orders.",
			example: xorFormula + "solve"},
	}
}

func strategyCommands() []interp.Command {
	var rows []interp.Command
	for _, s := range strategies() {
		rows = append(rows, interp.Command{Name: s.name, Usage: s.name, Summary: s.summary, Example: s.example, Effect: interp.Proves, Run: s.command})
	}
	return append(rows, interp.Command{Name: "bucket by", Usage: "bucket by VARS", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: bucketBy,
		Summary: "Bucket elimination that takes these variables first, in this order, whatever the BDD order is.",
		Example: SmallFormula + "bucket by b a"})
}

// RunStrategy runs the strategy of this name.
func RunStrategy(in *interp.Interp, name string) error {
	if !slices.Contains(bddcore.Strategies(), name) {
		return fmt.Errorf("there is no mode %s", show.Quote(name))
	}
	defer in.Follow()()
	outcome, err := in.Prover.Run(name, in.Say)
	if err != nil {
		return err
	}
	return tell(in, outcome)
}

// AfterSchedule names the strategy for what a schedule leaves. That is solved in
// the schedule's order, and as a system if there are constraints among it.
func AfterSchedule(in *interp.Interp) string {
	for _, b := range in.Prover.Stack() {
		if in.Prover.Derivation(b).Constraint != nil && !in.Prover.Quantified() {
			return "gauss"
		}
	}
	return "bucket"
}

func (s strategy) command(in *interp.Interp, _ interp.Call) error {
	if !s.discovers || !in.TopLevel() || !in.Mode().Has(interp.Records) {
		return RunStrategy(in, s.name)
	}
	before := classic.Derivations(in.Prover)
	err := RunStrategy(in, s.name)
	if err == nil {
		in.Notes.Expand = Expansion(in, before)
	}
	return err
}

func bucketBy(in *interp.Interp, c interp.Call) error {
	by, err := c.Sequence()
	if err != nil {
		return err
	}
	defer in.Follow()()
	outcome, err := in.Prover.Bucket(by)
	if err != nil {
		return err
	}
	return tell(in, outcome)
}

// tell shows what a strategy has found.
func tell(in *interp.Interp, outcome bddcore.Outcome) error {
	for _, finding := range outcome.Findings {
		in.Say(finding)
	}
	switch {
	case in.Prover.Quantified():
		if move := in.Prover.Move(); len(move) > 0 && !in.Solving {
			in.Say("winning move: " + in.Names.Literals(move, interp.ShownItems))
		}
	case outcome.Verdict == bddcore.Satisfiable && in.AtPrompt && in.TopLevel():
		models, err := in.Prover.Models(1)
		if err != nil {
			return err
		}
		in.Say("model: " + in.Names.Literals(models[0], interp.ShownItems))
	case outcome.Verdict == bddcore.Unknown && outcome.Early != 0:
		in.Show(show.Styled(show.Note, fmt.Sprintf("no model: %s was quantified too early, before all of its clauses had gone in; the attempt breaks clause %d",
			describeVariable(in, outcome.Early), outcome.Falsified)))
	case outcome.Verdict == bddcore.Unknown:
		in.Show(show.Styled(show.Note, fmt.Sprintf("no model: a weaker claim has taken the place of its premises; the attempt breaks clause %d", outcome.Falsified)))
	}
	return nil
}

// describeVariable names a variable as a script does, or as a schedule does if there is no script.
func describeVariable(in *interp.Interp, v bddcore.Var) string {
	if in.Solving {
		return fmt.Sprintf("variable %d", v)
	}
	return in.Names.Literal(v.Lit())
}

// Expansion returns a function that writes the present order, and the steps from an earlier stack
// to the present one, as statements. That reports whether it could; if not, it has written nothing.
func Expansion(in *interp.Interp, before []*bddcore.Derivation) func(io.Writer) bool {
	p := in.Prover
	after, order, formula := classic.Derivations(p), p.Order(), p.Formula()
	hasModel, hasDefined := p.Verdict() == bddcore.Satisfiable, p.NumVars() > p.Stats().Variables
	quantified := p.Quantified() // steps by hand cannot prove such a formula true
	return func(w io.Writer) bool {
		// The number of a defined variable depends on the steps before it, and a replay takes others.
		if len(order) >= syntax.MaxTokens/2 || hasDefined || quantified {
			return false
		}
		if len(after) != 1 || after[0].Op == bddcore.OpAnd && len(after[0].Clauses)+len(after[0].Parts) == 0 {
			return false // arithmetic or the search found a model, with no step
		}
		var names []string
		taken := 0
		text, err := classic.ForScript(formula, order, before, after, func() string {
			for {
				taken++
				if !in.Names.Mentioned(fmt.Sprint("part", taken)) {
					names = append(names, fmt.Sprint("part", taken))
					return names[len(names)-1]
				}
			}
		})
		if err != nil {
			return false
		}
		for line := range bytes.Lines(text) {
			// A term is at most four tokens.
			if 4*bytes.Count(line, []byte(" ")) >= syntax.MaxTokens {
				return false
			}
		}
		// Left alive, they would steer a later `order sift`.
		for _, name := range names {
			text = fmt.Appendf(text, "%s = true # no longer needed\n", name)
		}
		if hasModel {
			text = append(text, "bucket # reads the model off these steps\n"...)
		}
		fmt.Fprintf(w, "%s", text)
		return true
	}
}
