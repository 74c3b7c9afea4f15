package builtin

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

const fourPigeons = "var p[1..4,1..3]\nfor i in 1..4 { clause p[i,*] }\nfor j in 1..3 { require at_most(1, p[*,j]) }\n"

func caseCommands() []interp.Command {
	return []interp.Command{
		{Name: "suppose", Usage: "suppose LITERALS { ... }", Min: 1, Max: interp.Many, Syntax: interp.TakesBlock | interp.States, Effect: interp.Proves, Run: suppose,
			Summary: "Runs the block on an empty stack, with the literals as unit clauses. If the block or unit propagation proves `false`, the clause of their negations joins the working formula, and units are propagated. The stack, the order and the working formula are otherwise as before, and the BDDs that the block named are plain. If it finds a model, that is the verdict; if it does neither, that is an error. Blocks nest.",
			Example: fourPigeons + "suppose p[1,1] { bucket }\nsuppose -p[1,1] { search }"},
		{Name: "wlog", Usage: "wlog LITERALS by MAP\nwlog LITERALS", Min: 1, Max: interp.Many, Syntax: interp.TakesBy | interp.States, Effect: interp.Proves, Run: wlog,
			Summary: "Adds a clause without loss of generality: the map turns any solution that falsifies it into one that satisfies it. MAP is a list of pairs `[from, to, ...]`: all at once, the literal `from` takes the value that `to` had, which is a literal, `true` or `false`. With no map the prover looks for symmetries. The stack must not mention a moved variable, and other proved BDDs that do become plain, unless they are working clauses.",
			Example: fourPigeons + "wlog p[1,1] -p[1,2] by exchange(p[*,1], p[*,2])\nwlog p[1,1]\nwlog p[2,2]\nderive false"},
		{Name: "wlog sorted", Usage: "wlog sorted LITERALS", Min: 1, Max: interp.Many, Syntax: interp.States, Effect: interp.Proves, Run: wlogSorted,
			Summary: "Adds `l1 or not l2`, `l2 or not l3` and so on, so that the true ones come first. The prover finds the symmetries that permute them.",
			Example: fourPigeons + "wlog sorted p[*,1]\nderive -p[2,1]"},
		{Name: "symmetry", Usage: "symmetry", Effect: interp.Proves, Run: breakSymmetries,
			Summary: "Finds symmetries of the working formula, assumes what they allow, and says what. Variables that the stack mentions stay. `write script` saves the steps as `wlog` lines.",
			Example: fourPigeons + "symmetry"},
	}
}

var exchangeFunction = interp.Function{Name: "exchange", Usage: "exchange(A, B)", Min: 2, Max: 2, Apply: exchange,
	Summary: "The map for `wlog` that swaps two lists of literals, item by item. `zip(A, B)` is the map one way.",
	Example: "var a[1..2] b[1..2]\nassert exchange(a, b) == [a[1], b[1], b[1], a[1], a[2], b[2], b[2], a[2]]"}

func exchange(_ *interp.Interp, a interp.Args) (_ value.Value, err error) {
	var lists [2]*value.List
	for i := range lists {
		if lists[i], err = a.Only(i).List(); err != nil {
			return value.Value{}, err
		}
	}
	if n := lists[0].Len(); n != lists[1].Len() {
		return value.Value{}, show.Errorf(a.Pos(1), "this list has %s, and the first has %s", show.Plural(lists[1].Len(), "item"), show.Commas(n))
	} else if 4*n > value.MaxList {
		return value.Value{}, value.ErrLongList
	}
	return value.Collect(4*lists[0].Len(), func(i int) value.Value { return lists[(i+1)/2%2].At(i / 4) }).Value(), nil
}

// clauseText writes a clause with the user's names.
func clauseText(in *interp.Interp, lits []cnf.Lit) string {
	if len(lits) == 0 {
		return "false"
	}
	return show.Enumerate(len(lits), 24, " | ", func(i int) string { return in.Names.Literal(lits[i]) })
}

func suppose(in *interp.Interp, c interp.Call) error {
	lits, possible, err := conjuncts(in, c.Args)
	if err != nil {
		return err
	} else if !possible {
		return show.Errorf(c.Pos(0), "`false` is among these, so there is nothing to suppose")
	}
	var jump error // a block that ends in `break` or `return` has run all the same
	lemma, err := in.Prover.Suppose(lits, func() error {
		err := in.ExecWhole(c.Blocks[0])
		if interp.IsJump(err) && !errors.Is(err, interp.ErrQuit) {
			jump, err = err, nil
		}
		return err
	})
	in.Changed = true
	if errors.Is(err, bddcore.ErrUndecided) {
		return show.Errorf(0, "this block has neither proved `false` nor found a model").WithHint("`solve` at its end does one or the other")
	} else if err != nil {
		return err
	}
	if id, lits, ok := in.Prover.AsClause(lemma); ok {
		if in.Collect(id); in.AtPrompt && in.Narrating() {
			in.Say(fmt.Sprintf("step %d: %s   since the opposite is refuted", id, clauseText(in, lits)))
		}
	}
	return jump
}

func wlog(in *interp.Interp, c interp.Call) error {
	lits, satisfied, err := c.Before().Clause()
	if err != nil && !errors.Is(err, interp.ErrNoLiterals) {
		return err
	} else if satisfied {
		return show.Errorf(c.Pos(0), "this clause holds `true`, so there is nothing to assume")
	}
	steps := []bddcore.Assumption{{Clause: slices.Clone(lits)}}
	if c.After().Empty() {
		steps, err = in.Prover.FindSteps(steps[0].Clause)
	} else {
		steps[0].Map, err = pairs(in, c.After())
	}
	if errors.Is(err, bddcore.ErrNoSymmetry) {
		return show.Errorf(0, "%v", err).WithHint("give the map with `by`; if that does not hold, the error says why")
	} else if err != nil {
		return err
	}
	return assume(in, steps, true)
}

// pairs gives the arguments as a MAP.
func pairs(in *interp.Interp, a interp.Args) (pairs []bddcore.Pair, err error) {
	var from cnf.Lit
	images := map[cnf.Lit]cnf.Lit{}
	err = a.Each(func(v value.Value) (err error) {
		var lit cnf.Lit
		switch {
		case v.Kind != value.BoolKind:
			lit, err = in.Literal(v)
		case from == 0:
			return show.Errorf(0, "a pair of a map begins with a literal, and this is a truth value")
		default:
			lit = bddcore.TrueLit.Var().Signed(v.N != 0)
		}
		if from == 0 || err != nil {
			from = lit
			return err
		}
		if known := images[from]; known != 0 && known != lit {
			return show.Errorf(0, "the map gives %s two values, of %s and of %s", show.Quote(in.Names.Literal(from)), show.Quote(imageText(in, known)), show.Quote(imageText(in, lit)))
		}
		images[from], images[-from] = lit, -lit
		pairs, from = append(pairs, bddcore.Pair{From: from, To: lit}), 0
		return nil
	})
	if err == nil && from != 0 {
		err = show.Errorf(a.Pos(a.Len()-1), "a map is a list of pairs, and %s at its end has no partner", show.Quote(in.Names.Literal(from))).
			WithHint("`exchange(A, B)` and `zip(A, B)` make such lists")
	}
	return pairs, err
}

func imageText(in *interp.Interp, lit cnf.Lit) string {
	if lit.Var() == bddcore.TrueLit.Var() {
		return fmt.Sprint(lit > 0)
	}
	return in.Names.Literal(lit)
}

func wlogSorted(in *interp.Interp, c interp.Call) error {
	var row []cnf.Lit
	err := c.Each(func(v value.Value) error {
		lit, err := in.Literal(v)
		row = append(row, lit)
		return err
	})
	if err != nil {
		return err
	}
	steps, err := in.Prover.FindSorting(row)
	if n := len(steps) + 1; errors.Is(err, bddcore.ErrNoSymmetry) {
		return show.Errorf(0, "no symmetry was found that moves %s in front of %s", show.Quote(in.Names.Literal(row[n])), show.Quote(in.Names.Literals(row[:n], 8))).
			WithHint("what was derived or assumed before may tell them apart; `describe` reports the symmetries")
	} else if err != nil {
		return err
	}
	return assume(in, steps, true)
}

// assume takes steps. It may say at the prompt what they add.
func assume(in *interp.Interp, steps []bddcore.Assumption, tell bool) error {
	for _, step := range steps {
		clause, err := in.Prover.Assume(step)
		if err != nil {
			return adviseOnMap(in, step, err)
		}
		id, lits, _ := in.Prover.AsClause(clause)
		if in.Collect(id); tell && in.AtPrompt && in.Narrating() {
			in.Say(fmt.Sprintf("step %d: %s   without loss of generality", id, clauseText(in, lits)))
		}
	}
	return nil
}

func adviseOnMap(in *interp.Interp, step bddcore.Assumption, err error) error {
	if onStack, ok := errors.AsType[*bddcore.StackError](err); ok {
		return show.Errorf(0, "the map moves %s, which an entry of the stack mentions", show.Quote(in.Names.Literal(onStack.Var.Lit()))).
			WithHint("`drop` that entry first, or let `wlog` come before it")
	}
	if errors.Is(err, bddcore.ErrTautology) {
		return show.Errorf(0, "this clause holds a literal and its negation, so there is nothing to assume")
	}
	broken, ok := errors.AsType[*bddcore.BrokenError](err)
	switch {
	case !ok:
		return err
	case broken.ID == 0:
		return show.Errorf(0, "the map does not satisfy the new clause `%s`: its image `%s` does not follow where the clause is false", clauseText(in, broken.Lits), clauseText(in, broken.Image)).
			WithHint("some literal of the clause must take the value of one that is then true")
	}
	return show.Errorf(0, "the map breaks clause %d, `%s`: its image `%s` does not follow", broken.ID, clauseText(in, broken.Lits), clauseText(in, broken.Image)).
		WithHint(fmt.Sprintf("with that image and `%s` both false, unit propagation finds no conflict; the map may have to move more", clauseText(in, step.Clause)))
}

func breakSymmetries(in *interp.Interp, _ interp.Call) error {
	plan, err := in.Prover.FindBreaking()
	if err == nil {
		err = assume(in, plan.Steps, false)
	}
	if err != nil || !in.Narrating() {
		return err
	}
	if plan.Steps == nil {
		in.Say("no symmetry was found")
		return nil
	}
	var facts []bddcore.Fact
	if plan.Fixed != nil {
		facts = append(facts, bddcore.Fact{Topic: "true", Text: in.Names.Literals(plan.Fixed, 24)})
	}
	for _, row := range plan.Rows[:min(len(plan.Rows), 8)] {
		facts = append(facts, bddcore.Fact{Topic: "sorted", Text: in.Names.Literals(row, 24)})
	}
	if plan.Pure > 0 {
		facts = append(facts, bddcore.Fact{Topic: "pure", Text: show.Plural(plan.Pure, "literal")})
	}
	showFacts(in, append(facts, bddcore.Fact{Topic: "in all", Text: show.Plural(len(plan.Steps), "clause")}))
	if in.TopLevel() && in.Mode().Has(interp.Records) && in.Prover.NumVars() == in.Prover.Stats().Variables {
		in.Notes.Expand = wlogLines(plan.Steps)
	}
	return nil
}

// wlogLines writes steps with the variables' numbers, which no name can hide.
func wlogLines(steps []bddcore.Assumption) func(io.Writer) bool {
	word := func(lit cnf.Lit) string {
		if lit.Var() == bddcore.TrueLit.Var() {
			return fmt.Sprint(lit > 0)
		}
		return strings.Replace(fmt.Sprintf("$%d", lit), "$-", "-$", 1)
	}
	return func(w io.Writer) bool {
		if slices.ContainsFunc(steps, func(s bddcore.Assumption) bool { return 6*len(s.Map)+3*len(s.Clause)+8 >= syntax.MaxTokens }) {
			return false
		}
		for _, step := range steps {
			var lits, pairs []string
			for _, lit := range step.Clause {
				lits = append(lits, word(lit))
			}
			for _, pair := range step.Map {
				pairs = append(pairs, word(pair.From), word(pair.To))
			}
			fmt.Fprintf(w, "wlog [%s] by [%s]\n", strings.Join(lits, ", "), strings.Join(pairs, ", "))
		}
		return true
	}
}
