package builtin

import (
	"errors"
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
)

func byHandCommands() []interp.Command {
	return []interp.Command{
		{Name: "define", Usage: "define NAME = E\ndefine NAME[i,j] = E", Min: 1, Max: 1,
			Syntax: interp.Declares | interp.TakesValue | interp.States, Effect: interp.Proves, Run: define,
			Summary: "The extension rule: adds a new variable at the bottom of the order, and the clauses of `NAME <-> E` to the proof. They are proved BDDs like the formula's clauses, and a `group` collects them. The variable is no part of the formula.",
			Example: "var a b\nclause a; clause b\ngroup both { define e = a & b }\nderive e\nassert len(both) == 3"},
		{Name: "derive", Usage: "derive LITERALS [from L]", Min: 1, Max: interp.Many,
			Syntax: interp.TakesFrom | interp.States, Effect: interp.Proves, Run: derive,
			Summary: "Adds a clause that follows by unit propagation from the clauses in L, by default from the formula and all that was defined or derived. `false` is the empty clause, and so is an empty list. Outside loops and functions it shows the hints. If the clause does not follow, the error shows where propagation stops.",
			Example: SmallFormula + "derive b from input(1..2)\nderive false"},
	}
}

// TeachingFunctions lists the functions of the section on teaching.
func TeachingFunctions() []interp.Function {
	return []interp.Function{
		{Name: "derived", Usage: "derived", Bare: true,
			Apply: func(in *interp.Interp, _ interp.Args) (value.Value, error) {
				return bddList(in.Prover.ByHand()), nil
			},
			Summary: "The clauses that were defined or derived, oldest first.",
			Example: SmallFormula + "derive b\nconjoin derived input(3..4)"},
	}
}

func define(in *interp.Interp, c interp.Call) error {
	v, err := in.Eval(c.Value)
	switch {
	case err != nil:
		return err
	case v.Compared:
		return interp.ComparisonStated(c.Value.Pos())
	case !v.IsBDD():
		return show.At(c.Value.Pos(), interp.NotBDD(v))
	}
	t, err := c.Target(0)
	if err == nil {
		err = in.Names.CheckFresh(t)
	}
	if err != nil {
		return err
	}
	e, clauses, err := in.Prover.Define(v.BDD(), maxRequired)
	if errors.Is(err, bddcore.ErrTooManyClauses) {
		return show.Errorf(c.Value.Pos(), "this takes more than %s clauses, the most that one `define` may add", show.Commas(maxRequired)).
			WithHint("define its parts first")
	} else if err != nil {
		return err
	}
	if err := in.Names.DeclareOne(t, e); err != nil {
		return err
	}
	table := show.Table{Columns: []show.Column{{Right: true}, {}}}
	for _, clause := range clauses {
		id, _, _ := in.Prover.AsClause(clause)
		in.Collect(id)
		if in.AtPrompt && in.Narrating() && len(clauses) <= interp.ShownItems {
			table.Rows = append(table.Rows, []show.Line{{idSpan(id)}, show.Cell(Proof(in).HandMade(clause, nil).Clause)})
		}
	}
	if len(table.Rows) > 0 {
		in.Show(table)
	}
	return nil
}

func derive(in *interp.Interp, c interp.Call) error {
	lits, satisfied, err := c.Before().Clause()
	if err != nil && !errors.Is(err, interp.ErrNoLiterals) {
		return adviseOnDerive(err)
	}
	if satisfied {
		return show.Errorf(c.Pos(0), "this clause holds `true`, so there is nothing to derive")
	}
	lits = slices.Clone(lits)
	var from []bddcore.BDD
	if !c.After().Empty() {
		if from, err = c.After().ProvedBDDs(); err != nil {
			return err
		}
		from = append([]bddcore.BDD{}, from...) // an empty list allows no hint, and nil allows all
	}
	clause, hints, err := in.Prover.Derive(lits, from)
	if stuck, ok := errors.AsType[*bddcore.StuckError](err); ok {
		return refuse(in, stuck)
	} else if errors.Is(err, bddcore.ErrNoClause) {
		return show.Errorf(c.After().Pos(0), "%v", err).WithHint("`prove E from L` takes any proved BDDs")
	} else if err != nil {
		return err
	}
	id, _, _ := in.Prover.AsClause(clause)
	in.Collect(id)
	if in.Narrating() {
		p := Proof(in)
		line := show.Line{{Text: fmt.Sprintf("step %d: %s   hints %s", id, p.HandMade(clause, hints).Clause, hintList(hints))}}
		if id > p.Last() {
			line = append(line, show.Span{Text: "   (not written: the proof has ended)", Style: show.Faint})
		}
		in.Show(show.Text{Lines: []show.Line{line}})
	}
	return nil
}

// adviseOnDerive replaces the advice that would send the user to `require`.
func adviseOnDerive(err error) error {
	if f, ok := errors.AsType[*show.Fault](err); ok && errors.Is(err, interp.ErrNotLiteral) {
		return f.WithHint("part the literals by spaces: `derive a -b` gives the clause `a | -b`; `prove` takes any BDD")
	}
	return err
}

// refuse is the error of a clause that does not follow, with the propagation as far as it got.
func refuse(in *interp.Interp, stuck *bddcore.StuckError) error {
	const mostRows = 40
	const advice = "it may be false, or need a step before it: derive it with one more literal first"
	if len(stuck.Units) == 0 {
		return show.Errorf(0, "this does not follow by unit propagation, which stops at once: no clause is a unit").WithHint(advice)
	}
	rows := Proof(in).Stuck(stuck.Units)
	units := show.Enumerate(len(stuck.Units), 12, ", ", func(i int) string { return in.Names.Literal(stuck.Units[i].Lit) })
	f := show.Errorf(0, "this does not follow by unit propagation, which stops at %s with no conflict", units)
	f.Detail = []show.Result{replayTable(rows[:min(len(rows), mostRows)], false)}
	if len(rows) > mostRows {
		f.Detail = append(f.Detail, show.Styled(show.Faint, fmt.Sprintf("... and %s", show.Plural(len(rows)-mostRows, "more unit"))))
	}
	return f.WithHint(advice)
}
