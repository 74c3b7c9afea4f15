package builtin

import (
	"errors"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

// Quantified returns the commands for quantified formulas.
func Quantified() []interp.Command {
	return []interp.Command{
		{Name: "prefix exists", Usage: "prefix exists VARS", Min: 1, Max: interp.Many, Effect: interp.Extends, Run: addBlock(false),
			Summary: "Appends an existential block to the quantifier prefix, which runs from the outside in. `solve` and `bucket` then decide whether the formula is true. Declared variables in no block are existential and outermost.",
			Example: "var x y\nprefix forall x\nprefix exists y\nrequire x ^ y\nsolve"},
		{Name: "prefix forall", Usage: "prefix forall VARS", Min: 1, Max: interp.Many, Effect: interp.Extends, Run: addBlock(true),
			Summary: "Appends a universal block to the quantifier prefix.",
			Example: "var x y\nprefix exists y\nprefix forall x\nrequire x ^ y\nsolve"},
		{Name: "reduce", Usage: "reduce VARS", Min: 1, Max: interp.Many, Effect: interp.Proves, Run: reduce,
			Summary: "Replaces the top by its universal quantification. The variables must be universal, and the top must have none left of a later block.",
			Example: "var x y\nprefix exists y\nprefix forall x\nclause x y\nconjoin inputs\nreduce x\nassert top == y"},
	}
}

func addBlock(universal bool) func(*interp.Interp, interp.Call) error {
	return func(in *interp.Interp, c interp.Call) error {
		vars, err := c.Sequence()
		if err != nil {
			return err
		}
		return wordPrefixError(in, in.Prover.AddBlock(cnf.Block{Universal: universal, Vars: vars}))
	}
}

func reduce(in *interp.Interp, c interp.Call) error {
	vars, err := c.Vars()
	if err != nil {
		return err
	}
	return wordPrefixError(in, replace(in, 1, func(top []bddcore.BDD) (bddcore.BDD, error) { return in.Prover.Reduce(vars, top[0]) }))
}

func wordPrefixError(in *interp.Interp, err error) error {
	e, ok := errors.AsType[*bddcore.PrefixError](err)
	if !ok {
		return err
	}
	name := show.Quote(in.Names.Literal(e.Var.Lit()))
	switch e.Fault {
	case bddcore.QuantifiedTwice:
		return show.Errorf(0, "%s is in the prefix already", name)
	case bddcore.QuantifiedGate:
		return show.Errorf(0, "%s is a gate, and so is existential, just inside the variables that it depends on", name)
	case bddcore.NotUniversal:
		return show.Errorf(0, "%s is not universal", name).
			WithHint("`reduce` takes variables of `prefix forall`, and `quantify` existential ones")
	}
	return show.Errorf(0, "%s cannot be reduced yet: the top still has %s, of a later block", name, show.Quote(in.Names.Literal(e.Inner.Lit()))).
		WithHint("variables go from the inside out: `quantify` the existential ones, and `reduce` the universal ones")
}
