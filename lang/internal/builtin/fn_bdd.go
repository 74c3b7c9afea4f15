package builtin

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// maxCountBits lets a count be exact for formulas of millions of variables.
const maxCountBits = 4_000_000

func bddFunctions() []interp.Function {
	return []interp.Function{
		{Name: "size", Usage: "size(E)", Min: 1, Max: 1, Apply: sizeOf,
			Summary: "The nodes of a BDD, the two leaves not counted. For a list, each shared node counts once.",
			Example: "var x[1..4]\nassert size(xor(x)) == 7"},
		{Name: "count", Usage: "count(E)\ncount(E, VARS)", Min: 1, Max: interp.Many, Apply: ofBDD(countOf),
			Summary: "The exact number of models over all variables, or over VARS. A defined variable follows its definition, unless it is among VARS.",
			Example: "var a b c\nassert count(a | b) == 6\nassert count(a | b, [a, b]) == 3"},
		{Name: "support", Usage: "support(E)", Min: 1, Max: 1, Apply: ofBDD(supportOf),
			Summary: "The list of the variables that E depends on, from the root down.",
			Example: "var a b c\nprint support(a & c)"},
		{Name: "model", Usage: "model(E)", Min: 1, Max: 1, Apply: ofBDD(modelOf),
			Summary: "A list of literals, one for each variable of E, under which E is true.",
			Example: "var a b\nprint model(a & -b)"},
		{Name: "conjoin", Usage: "conjoin(L)", Max: interp.Many, Apply: combination(syntax.Conjoin),
			Summary: "The conjunction of a list. It is proved if all items are.",
			Example: SmallFormula + "both = conjoin(input(1..2))\nassert proved(both)"},
		{Name: "any", Usage: "any(L)", Min: 1, Max: interp.Many, Apply: combination(syntax.Disjoin),
			Summary: "The disjunction of a list.",
			Example: "var x[1..3]\nassert count(any(x)) == 7"},
		{Name: "xor", Usage: "xor(L)", Min: 1, Max: interp.Many, Apply: combination(syntax.Xor),
			Summary: "True if an odd number of the items are.",
			Example: "var x[1..3]\nrequire xor(x)"},
		{Name: "ite", Usage: "ite(C, A, B)", Min: 3, Max: 3, Apply: ifThenElse,
			Summary: "The BDD that is A where C holds, and B elsewhere.",
			Example: "var a b\nassert ite(a, -b, b) == (a ^ b)"},
		{Name: "at_most", Usage: "at_most(K, L)\nat_most(K, L, WEIGHTS)", Min: 2, Max: interp.Many, Apply: counting(false, true),
			Summary: "True if at most K of the items are, or if the weights of those that are add up to at most K. A weight may be negative.",
			Example: "var x[1..4]\nassert count(at_most(1, x)) == 5\nassert at_most(0, x[1..2], [3, -3]) == (x[1] -> x[2])"},
		{Name: "at_least", Usage: "at_least(K, L)\nat_least(K, L, WEIGHTS)", Min: 2, Max: interp.Many, Apply: counting(true, false),
			Summary: "True if at least K of the items are, or if their weights add up to at least K.",
			Example: "var x[1..4]\nassert count(at_least(3, x)) == 5"},
		{Name: "exactly", Usage: "exactly(K, L)\nexactly(K, L, WEIGHTS)", Min: 2, Max: interp.Many, Apply: counting(true, true),
			Summary: "True if exactly K of the items are, or if their weights add up to K.",
			Example: "var x[1..4]\nassert count(exactly(2, x)) == 6"},
		{Name: "proved", Usage: "proved(E)", Min: 1, Max: 1, Apply: isProved,
			Summary: "Whether E is shown to follow from the formula, by how it was made.",
			Example: SmallFormula + "assert proved(input(1)) and not proved(a | b)"},
		{Name: "prove", Usage: "prove(E, L)", Min: 1, Max: interp.Many, Apply: proveFunction,
			Summary: "E as a proved BDD, if the proved BDDs in L imply it.",
			Example: SmallFormula + "unit = prove(b, input(1..2))\npush unit"},
		{Name: "input", Usage: "input(K)", Min: 1, Max: 1, Apply: inputNumbered,
			Summary: "Clause K of the formula, or a defined or derived one. For a list of numbers it gives a list.",
			Example: SmallFormula + "print input(1) input(3..4)"},
		{Name: "inputs", Usage: "inputs", Bare: true, Apply: allInputs,
			Summary: "The list of all clauses of the formula.",
			Example: SmallFormula + "conjoin inputs"},
		{Name: "top", Usage: "top", Bare: true, Apply: topOfStack,
			Summary: "The top of the stack.",
			Example: SmallFormula + "conjoin input(1..2)\nprint top"},
		{Name: "steps", Usage: "steps()", Apply: stepsSoFar,
			Summary: "The number of steps in the proof so far.",
			Example: SmallFormula + "bucket\nprint steps() \"steps\""},
	}
}

// ofBDD makes a function whose first argument is a BDD.
func ofBDD(apply func(*interp.Interp, bddcore.BDD, interp.Args) (value.Value, error)) func(*interp.Interp, interp.Args) (value.Value, error) {
	return func(in *interp.Interp, a interp.Args) (value.Value, error) {
		b, err := a.BDD(0)
		if err != nil {
			return value.Value{}, err
		}
		return apply(in, b, a)
	}
}

func sizeOf(in *interp.Interp, a interp.Args) (value.Value, error) {
	bdds, err := a.BDDs()
	if err != nil {
		return value.Value{}, err
	}
	nodes, err := in.Prover.Size(bdds...)
	return value.Int(int64(nodes)), err
}

func countOf(in *interp.Interp, b bddcore.BDD, a interp.Args) (_ value.Value, err error) {
	var count *big.Int
	if a.Len() == 1 {
		count, err = in.Prover.Count(b, maxCountBits)
	} else {
		count, err = countOver(in, b, a.Rest(1))
	}
	if errors.Is(err, bddcore.ErrCountTooBig) {
		err = show.Errorf(0, "a count may be at most 2 to the power of %s", show.Commas(maxCountBits)).WithHint("count over fewer variables: `count(E, support(E))`")
	}
	if err != nil {
		return value.Value{}, err
	}
	return value.Big(count), nil
}

func countOver(in *interp.Interp, b bddcore.BDD, a interp.Args) (count *big.Int, err error) {
	items, err := a.List()
	if err != nil {
		return nil, err
	}
	vars := make([]bddcore.Var, items.Len())
	for i := 0; err == nil && i < items.Len(); i++ {
		vars[i], err = in.Variable(items.At(i))
	}
	if err = show.At(a.Pos(0), err); err == nil {
		count, err = in.Prover.CountOver(b, vars, maxCountBits)
	}
	// In other packages a lone number says how many variables there are.
	if _, listed := a.Exprs[0].(*syntax.List); !listed && items.Len() == 1 && items.Of(value.IntKind) {
		n := items.At(0).N
		meaning := fmt.Sprintf("%d means variable %[1]d here, not so many variables; for the first %[1]d write `count(E, 1..%[1]d)`", n)
		if fault, failed := errors.AsType[*show.Fault](show.At(a.Pos(0), err)); failed {
			in.Reword(fault)
			return nil, fault.WithHint(meaning)
		} else if n > 1 {
			in.WarnOnce(a.Pos(0), meaning)
		}
	}
	return count, err
}

func supportOf(in *interp.Interp, b bddcore.BDD, _ interp.Args) (value.Value, error) {
	vars, err := in.Prover.Support(b)
	return value.Collect(len(vars), func(i int) value.Value { return value.Literal(vars[i].Lit()) }).Value(), err
}

func modelOf(in *interp.Interp, b bddcore.BDD, a interp.Args) (value.Value, error) {
	lits, ok, err := in.Prover.Model(b)
	if err == nil && !ok {
		err = show.Errorf(a.Pos(0), "this BDD is false, and has no model").WithHint("test it first: `if E != false`")
	}
	return literalList(lits), err
}

func combination(op syntax.Op) func(*interp.Interp, interp.Args) (value.Value, error) {
	return func(in *interp.Interp, a interp.Args) (value.Value, error) {
		operands, err := a.BDDs()
		if err != nil {
			return value.Value{}, err
		}
		b, err := in.Combine(op, operands)
		return interp.BDDValue(0, b, err)
	}
}

func ifThenElse(in *interp.Interp, a interp.Args) (_ value.Value, err error) {
	var operands [3]bddcore.BDD
	for i := range operands {
		if operands[i], err = a.BDD(i); err != nil {
			return value.Value{}, err
		}
	}
	b, err := in.Prover.Ite(operands[0], operands[1], operands[2])
	return interp.BDDValue(0, b, err)
}

// counting makes a function whose first argument bounds the true items from below, from above, or both.
func counting(below, above bool) func(*interp.Interp, interp.Args) (value.Value, error) {
	return func(in *interp.Interp, a interp.Args) (value.Value, error) {
		k, err := a.Int(0, "the bound")
		if err != nil {
			return value.Value{}, err
		}
		operands, weights, err := weighted(a.Rest(1))
		if err != nil {
			return value.Value{}, err
		}
		if weights != nil {
			relation := bddcore.AtLeast
			if below && above {
				relation = bddcore.Equal
			} else if above {
				k = -max(k, -math.MaxInt64)
				for i := range weights {
					weights[i] = -weights[i]
				}
			}
			b, err := in.Prover.WeightedSum(operands, weights, relation, k)
			return interp.BDDValue(0, b, err)
		}
		bound := int(max(-1, min(k, int64(len(operands)+1))))
		least, most := 0, len(operands)
		if below {
			least = bound
		}
		if above {
			most = bound
		}
		b, err := in.Prover.Between(least, most, operands)
		return interp.BDDValue(0, b, err)
	}
}

// weighted takes BDDs, and then no integers or one for each.
func weighted(a interp.Args) (operands []bddcore.BDD, weights []int64, err error) {
	err = a.Each(func(v value.Value) error {
		switch {
		case v.IsBDD() && weights == nil:
			operands = append(operands, v.BDD())
		case v.Kind == value.IntKind && operands != nil:
			weights = append(weights, v.N)
		case weights != nil || v.Kind == value.BigKind:
			return interp.NotInt(0, v, "a weight")
		default:
			return interp.NotBDD(v)
		}
		return nil
	})
	if err == nil && weights != nil && len(weights) != len(operands) {
		err = show.Errorf(a.Pos(a.Len()-1), "the sum has %s and %s", show.Plural(len(operands), "item"), show.Plural(len(weights), "weight")).
			WithHint("the items are BDDs, and one integer for each may follow them")
	}
	return operands, weights, err
}

func isProved(in *interp.Interp, a interp.Args) (value.Value, error) {
	b, err := a.BDD(0)
	return value.Bool(err == nil && in.Prover.Proved(b)), err
}

func proveFunction(in *interp.Interp, a interp.Args) (value.Value, error) {
	b, err := proveFrom(in, a)
	return interp.BDDValue(0, b, err)
}

func inputNumbered(in *interp.Interp, a interp.Args) (value.Value, error) {
	numbers, err := a.Eval(0)
	if err != nil {
		return numbers, err
	}
	return interp.MapItems(numbers, func(k value.Value) (value.Value, error) {
		b, err := clauseNumbered(in, k)
		return interp.BDDValue(a.Pos(0), b, err)
	})
}

func allInputs(in *interp.Interp, _ interp.Args) (value.Value, error) {
	return value.Progression(value.ClauseKind, 1, 1, in.Prover.Stats().Clauses).Value(), nil
}

func topOfStack(in *interp.Interp, _ interp.Args) (value.Value, error) {
	top, err := topEntry(in)
	return interp.BDDValue(0, top, err)
}

func stepsSoFar(in *interp.Interp, _ interp.Args) (value.Value, error) {
	in.Notes.UsesStepNumbers = true
	err := in.Prover.Settle()
	return value.Int(int64(in.Prover.Stats().Steps)), err
}
