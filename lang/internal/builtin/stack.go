package builtin

import (
	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/proofout"
)

func stackCommands() []interp.Command {
	return []interp.Command{
		{Name: "push", Usage: "push L", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: push,
			Summary: "Puts proved BDDs on the stack, the last on top.",
			Example: SmallFormula + "push input(1) input(2)\nstack"},
		{Name: "drop", Usage: "drop [K]", Max: 1, Effect: interp.Proves, Run: drop,
			Summary: "Takes the top off the stack, or the top K entries.",
			Example: SmallFormula + "push inputs\ndrop 3\nstack"},
		{Name: "dup", Usage: "dup", Effect: interp.Proves, Run: dup,
			Summary: "Pushes the top again.",
			Example: SmallFormula + "push input(1)\ndup\nstack"},
		{Name: "swap", Usage: "swap", Effect: interp.Proves, Run: swap,
			Summary: "Exchanges the top two entries.",
			Example: SmallFormula + "push input(1) input(2)\nswap\nassert top == input(1)"},
		{Name: "conjoin", Usage: "conjoin L\nconjoin", Max: interp.Many, Effect: interp.Proves, Run: conjoin,
			Summary: "Pushes the conjunction of a list of proved BDDs. Bare, it replaces the top two by their conjunction.",
			Example: SmallFormula + "conjoin input(1..2)\nconjoin input(3..4)\nconjoin"},
		{Name: "absorb", Usage: "absorb L", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: absorb,
			Summary: "Replaces the top by its conjunction with a list of proved BDDs. On an empty stack it pushes their conjunction.",
			Example: SmallFormula + "absorb input(1..2)\nabsorb input(3..4)\nassert top == false"},
		{Name: "quantify", Usage: "quantify VARS\nquantify", Max: interp.Many, Effect: interp.Proves, Run: quantify,
			Summary: "Replaces the top by its existential quantification. Bare, it takes every variable all of whose clauses have gone into the top.",
			Example: "var a b c\nclause a b; clause -b c\nconjoin inputs\nquantify b\nassert top == (a | c)"},
		{Name: "eliminate", Usage: "eliminate VARS", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: eliminateVars,
			Summary: "Runs one bucket for each variable in turn: conjoins the stack's entries and the unused clauses that mention it, quantifies it, and pushes the result in their place.",
			Example: "var a b c\nclause a b; clause -b c; clause -c\neliminate b\nassert top == (a | c)"},
		{Name: "prove", Usage: "prove E [from L]", Min: 1, Max: interp.Many, Syntax: interp.TakesFrom | interp.States, Effect: interp.Proves, Run: prove,
			Summary: "Pushes E if the proved BDDs in L, by default the top, imply it. If they do not, the error shows a counterexample.",
			Example: SmallFormula + "prove b from input(1..2)\nassert proved(top)"},
		{Name: "check", Usage: "check", Needs: interp.Spooled, Run: check,
			Summary: "Checks the proof so far with the built-in checker.",
			Example: SmallFormula + "bucket\ncheck"},
		checkCountCommand(),
	}
}

// need reports that the stack has fewer than n entries, if it has.
func need(in *interp.Interp, n int) error {
	switch depth := in.Prover.Depth(); {
	case depth >= n:
		return nil
	case depth == 0:
		return show.Errorf(0, "the stack is empty").WithHint("`conjoin L` or `push L` puts clauses on it")
	case depth == 1:
		return show.Errorf(0, "this needs %s entries on the stack, and there is only 1", show.Commas(n))
	default:
		return show.Errorf(0, "this needs %s entries on the stack, and there are only %s", show.Commas(n), show.Commas(depth))
	}
}

func topEntry(in *interp.Interp) (bddcore.BDD, error) {
	top, _ := in.Prover.Top()
	return top, need(in, 1)
}

// replace puts what operation makes of the top n entries in their place. If it fails, they stay.
func replace(in *interp.Interp, n int, operation func([]bddcore.BDD) (bddcore.BDD, error)) error {
	if err := need(in, n); err != nil {
		return err
	}
	operands, err := in.Prover.Pop(n)
	if err != nil {
		return err
	}
	result, err := operation(operands)
	if err != nil {
		_ = in.Prover.Push(operands...) // they were there, so they are proved
		return err
	}
	return in.Prover.Push(result)
}

func conjoinTop(in *interp.Interp, n int) error {
	return replace(in, n, func(bs []bddcore.BDD) (bddcore.BDD, error) { return in.Prover.And(bs...) })
}

func push(in *interp.Interp, c interp.Call) error {
	bdds, err := c.ProvedBDDs()
	if err != nil {
		return err
	}
	return in.Prover.Push(bdds...)
}

func drop(in *interp.Interp, c interp.Call) error {
	n, err := c.Times()
	if err == nil {
		err = need(in, n)
	}
	if err == nil {
		_, err = in.Prover.Pop(n)
	}
	return err
}

func dup(in *interp.Interp, _ interp.Call) error {
	top, err := topEntry(in)
	if err != nil {
		return err
	}
	return in.Prover.Push(top)
}

func swap(in *interp.Interp, _ interp.Call) error {
	if err := need(in, 2); err != nil {
		return err
	}
	pair, err := in.Prover.Pop(2)
	if err != nil {
		return err
	}
	return in.Prover.Push(pair[1], pair[0])
}

func conjoin(in *interp.Interp, c interp.Call) error {
	if c.Empty() {
		return conjoinTop(in, 2)
	}
	bdds, err := c.ProvedBDDs()
	if err != nil {
		return err
	}
	return replace(in, 0, func([]bddcore.BDD) (bddcore.BDD, error) { return in.Prover.And(bdds...) })
}

func absorb(in *interp.Interp, c interp.Call) error {
	bdds, err := c.ProvedBDDs()
	if err != nil {
		return err
	}
	return replace(in, min(1, in.Prover.Depth()), func(top []bddcore.BDD) (bddcore.BDD, error) { return in.Prover.And(append(top, bdds...)...) })
}

func eliminateVars(in *interp.Interp, c interp.Call) error {
	vars, err := c.Sequence()
	if err != nil {
		return err
	}
	defer in.Follow()()
	return in.Prover.EliminateVars(vars)
}

func quantify(in *interp.Interp, c interp.Call) error {
	vars, err := c.Vars()
	if err != nil {
		return err
	}
	if c.Empty() {
		top, err := topEntry(in)
		if err != nil {
			return err
		}
		if vars, err = in.Prover.Finished(top); err != nil {
			return err
		}
		if len(vars) == 0 {
			in.Remark("no variable is finished: each has a clause that has not gone into the top")
		}
	}
	return replace(in, 1, func(top []bddcore.BDD) (bddcore.BDD, error) { return in.Prover.Exists(vars, top[0]) })
}

func prove(in *interp.Interp, c interp.Call) error {
	if c.From > 1 {
		return show.Errorf(c.Pos(1), "`prove` takes one BDD before `from`").WithHint("a clause is written `a | -b` here")
	}
	b, err := proveFrom(in, c.Args)
	if err != nil {
		return err
	}
	return in.Prover.Push(b)
}

// proveFrom proves its first argument from the others, or from the top.
func proveFrom(in *interp.Interp, a interp.Args) (bddcore.BDD, error) {
	goal, err := a.BDD(0)
	if err != nil {
		return goal, err
	}
	premises, err := a.Rest(1).ProvedBDDs()
	if a.Len() == 1 {
		premises = make([]bddcore.BDD, 1)
		premises[0], err = topEntry(in)
	}
	if err != nil {
		return goal, err
	}
	proved, err := in.Prover.Prove(goal, premises...)
	return proved, show.At(a.Pos(0), err)
}

func check(in *interp.Interp, _ interp.Call) error {
	if subject, _, _ := in.Subject(); !subject.Closed() {
		in.Say("verified: the proof has no steps yet")
		return nil
	}
	checker := proofout.NewChecker()
	if _, err := in.Replay(checker); err != nil {
		return err
	}
	result, ending := checker.Result(), "the proof is not finished"
	if result.Refuted {
		ending = "they end in the empty clause"
	} else if checker.Proved() {
		ending = "they delete every clause, so the formula is true"
	}
	in.Show(show.Text{Lines: []show.Line{{{Text: "verified", Style: show.Good}, {Text: " " + show.Plural(result.Steps, "step") + "; " + ending}}}})
	return nil
}

// SettleIfFalse brings the verdict up to date. Only if the top is false does that write steps.
func SettleIfFalse(in *interp.Interp) error {
	b, ok := in.Prover.Top()
	if !ok {
		return nil
	}
	if truth, constant, err := in.Prover.AsConstant(b); truth || !constant || err != nil {
		return err
	}
	return in.Prover.Settle()
}
