package lang

import (
	"errors"
	"math/big"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// maxCountBits lets a count be exact for formulas of millions of variables.
const maxCountBits = 4_000_000

func bddFunctions() []builtin {
	return []builtin{
		{name: "size", usage: "size(E)", min: 1, max: 1, apply: sizeOf,
			summary: "The nodes of a BDD, the two leaves not counted. For a list, each shared node counts once.",
			example: "var x[1..4]\nassert size(xor(x)) == 7"},
		{name: "count", usage: "count(E)\ncount(E, VARS)", min: 1, max: many, apply: countOf,
			summary: "The exact number of models over all variables, or over VARS.",
			example: "var a b c\nassert count(a | b) == 6\nassert count(a | b, [a, b]) == 3"},
		{name: "support", usage: "support(E)", min: 1, max: 1, apply: supportOf,
			summary: "The list of the variables that E depends on, from the root down.",
			example: "var a b c\nprint support(a & c)"},
		{name: "model", usage: "model(E)", min: 1, max: 1, apply: modelOf,
			summary: "A list of literals, one for each variable of E, under which E is true.",
			example: "var a b\nprint model(a & -b)"},
		{name: "conjoin", usage: "conjoin(L)", max: many, apply: combination(syntax.Conjoin),
			summary: "The conjunction of a list. It is proved if all items are.",
			example: smallFormula + "both = conjoin(input(1..2))\nassert proved(both)"},
		{name: "any", usage: "any(L)", min: 1, max: many, apply: combination(syntax.Disjoin),
			summary: "The disjunction of a list.",
			example: "var x[1..3]\nassert count(any(x)) == 7"},
		{name: "xor", usage: "xor(L)", min: 1, max: many, apply: combination(syntax.Xor),
			summary: "True if an odd number of the items are.",
			example: "var x[1..3]\nrequire xor(x)"},
		{name: "ite", usage: "ite(C, A, B)", min: 3, max: 3, apply: ifThenElse,
			summary: "The BDD that is A where C holds, and B elsewhere.",
			example: "var a b\nassert ite(a, -b, b) == (a ^ b)"},
		{name: "at_most", usage: "at_most(K, L)", min: 2, max: many, apply: counting(false, true),
			summary: "True if at most K of the items are.",
			example: "var x[1..4]\nassert count(at_most(1, x)) == 5"},
		{name: "at_least", usage: "at_least(K, L)", min: 2, max: many, apply: counting(true, false),
			summary: "True if at least K of the items are.",
			example: "var x[1..4]\nassert count(at_least(3, x)) == 5"},
		{name: "exactly", usage: "exactly(K, L)", min: 2, max: many, apply: counting(true, true),
			summary: "True if exactly K of the items are.",
			example: "var x[1..4]\nassert count(exactly(2, x)) == 6"},
		{name: "proved", usage: "proved(E)", min: 1, max: 1, apply: isProved,
			summary: "Whether E is shown to follow from the formula, by how it was made.",
			example: smallFormula + "assert proved(input(1)) and not proved(a | b)"},
		{name: "prove", usage: "prove(E, L)", min: 1, max: many, apply: proveFunction,
			summary: "E as a proved BDD, if the proved BDDs in L imply it.",
			example: smallFormula + "unit = prove(b, input(1..2))\npush unit"},
		{name: "input", usage: "input(K)", min: 1, max: 1, apply: inputNumbered,
			summary: "Clause K of the formula, or a defined or derived one. For a list of numbers it gives a list.",
			example: smallFormula + "print input(1) input(3..4)"},
		{name: "inputs", usage: "inputs", bare: true, apply: allInputs,
			summary: "The list of all clauses of the formula.",
			example: smallFormula + "conjoin inputs"},
		{name: "top", usage: "top", bare: true, apply: topOfStack,
			summary: "The top of the stack.",
			example: smallFormula + "conjoin input(1..2)\nprint top"},
		{name: "steps", usage: "steps()", apply: stepsSoFar,
			summary: "The number of steps in the proof so far.",
			example: smallFormula + "bucket\nprint steps() \"steps\""},
	}
}

func sizeOf(s *Session, a arguments) (value.Value, error) {
	bdds, err := a.bdds()
	if err != nil {
		return value.Value{}, err
	}
	nodes, err := s.prover.Size(bdds...)
	return value.Int(int64(nodes)), err
}

func countOf(s *Session, a arguments) (value.Value, error) {
	b, err := a.bdd(0)
	if err != nil {
		return value.Value{}, err
	}
	vars, err := a.from(1).vars()
	var count *big.Int
	if err == nil && a.count() == 1 {
		count, err = s.prover.Count(b, maxCountBits)
	} else if err == nil {
		count, err = s.prover.CountOver(b, vars, maxCountBits)
	}
	if errors.Is(err, bddcore.ErrCountTooBig) {
		err = mistake(0, "a count may be at most 2 to the power of %s", commas(maxCountBits)).hinted("count over fewer variables: `count(E, support(E))`")
	}
	if err != nil {
		return value.Value{}, err
	}
	return value.Big(count), nil
}

func supportOf(s *Session, a arguments) (value.Value, error) {
	b, err := a.bdd(0)
	if err != nil {
		return value.Value{}, err
	}
	vars, err := s.prover.Support(b)
	return value.Collect(len(vars), func(i int) value.Value { return value.Literal(vars[i].Lit()) }).Value(), err
}

func modelOf(s *Session, a arguments) (value.Value, error) {
	b, err := a.bdd(0)
	if err != nil {
		return value.Value{}, err
	}
	lits, ok, err := s.prover.Model(b)
	if err == nil && !ok {
		err = mistake(a.pos(0), "this BDD is false, and has no model").hinted("test it first: `if E != false`")
	}
	return value.Collect(len(lits), func(i int) value.Value { return value.Literal(lits[i]) }).Value(), err
}

func combination(op syntax.Op) func(*Session, arguments) (value.Value, error) {
	return func(s *Session, a arguments) (value.Value, error) {
		operands, err := a.bdds()
		if err != nil {
			return value.Value{}, err
		}
		b, err := s.combine(op, operands)
		return bddValue(0, b, err)
	}
}

func ifThenElse(s *Session, a arguments) (_ value.Value, err error) {
	var operands [3]bddcore.BDD
	for i := range operands {
		if operands[i], err = a.bdd(i); err != nil {
			return value.Value{}, err
		}
	}
	b, err := s.prover.Ite(operands[0], operands[1], operands[2])
	return bddValue(0, b, err)
}

// counting makes a function whose first argument bounds the true items from below, from above, or both.
func counting(below, above bool) func(*Session, arguments) (value.Value, error) {
	return func(s *Session, a arguments) (value.Value, error) {
		k, err := a.integer(0, "the bound")
		if err != nil {
			return value.Value{}, err
		}
		operands, err := a.from(1).bdds()
		if err != nil {
			return value.Value{}, err
		}
		bound := int(max(-1, min(k, int64(len(operands)+1))))
		least, most := 0, len(operands)
		if below {
			least = bound
		}
		if above {
			most = bound
		}
		b, err := s.prover.Between(least, most, operands)
		return bddValue(0, b, err)
	}
}

func isProved(s *Session, a arguments) (value.Value, error) {
	b, err := a.bdd(0)
	return value.Bool(err == nil && s.prover.Proved(b)), err
}

func proveFunction(s *Session, a arguments) (value.Value, error) {
	b, err := proveFrom(s, a)
	return bddValue(0, b, err)
}

func inputNumbered(s *Session, a arguments) (value.Value, error) {
	numbers, err := a.value(0)
	if err != nil {
		return numbers, err
	}
	return mapItems(numbers, func(k value.Value) (value.Value, error) {
		b, err := s.clauseNumbered(k)
		return bddValue(a.pos(0), b, err)
	})
}

func allInputs(s *Session, _ arguments) (value.Value, error) {
	return value.Progression(value.ClauseKind, 1, 1, s.prover.Stats().Clauses).Value(), nil
}

func topOfStack(s *Session, _ arguments) (value.Value, error) {
	top, err := s.top()
	return bddValue(0, top, err)
}

func stepsSoFar(s *Session, _ arguments) (value.Value, error) {
	s.current.counts = true
	err := s.prover.Settle()
	return value.Int(int64(s.prover.Stats().Steps)), err
}
