package builtin

import (
	"errors"

	"bdds/bddcore"
	"bdds/lang/internal/aiger"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
)

// StatingFunctions add to the formula, or read the data of a problem.
func StatingFunctions() []interp.Function {
	return append([]interp.Function{
		{Name: "gate", Usage: "gate(E)", Min: 1, Max: 1, Apply: gateOf,
			Summary: "A literal that the formula makes equal to E. It adds a variable and the prime clauses of `g <-> E`; if E has more than 6 variables, one for each node of its BDD. A constant or a literal is returned as it is, and a function or its negation is encoded once. For a list it gives a list.",
			Example: "var y[1..30] a b\nrequire gate(at_most(5, y))\nassert gate(a & b) == -gate(-a | -b)"},
		{Name: "fresh", Usage: "fresh()\nfresh(N)", Max: 1, Apply: fresh,
			Summary: "A new variable, or a list of N. Like a gate it goes last in the order, and prints as `$` and its number.",
			Example: "def implied_by(L) {\n    helper = fresh()\n    for lit in L { clause -lit helper }\n    return helper\n}\nvar x[1..3]\nprint implied_by(x) fresh(2)"},
		{Name: "circuit", Usage: "circuit(\"f.aig\", L)", Min: 2, Max: interp.Many, Apply: circuit,
			Summary: "The outputs of a combinational AIGER circuit whose inputs are the literals L, as gates. The file may be binary or text.",
			Example: "var a b\nassert circuit(\"formula.aag\", [a, -b]) == [gate(a & -b)]"},
	}, fileFunctions()...)
}

func gateOf(in *interp.Interp, a interp.Args) (value.Value, error) {
	v, err := a.Eval(0)
	if err != nil {
		return v, err
	}
	v, err = interp.MapItems(v, func(v value.Value) (value.Value, error) { return gate(in, v) })
	return v, show.At(a.Pos(0), err)
}

func gate(in *interp.Interp, v value.Value) (value.Value, error) {
	if v.Compared {
		return v, interp.ComparisonStated(0)
	}
	if !v.IsBDD() {
		return v, interp.NotBDD(v)
	}
	vars := in.Prover.NumVars()
	if err := roomFor(in, 1); err != nil {
		return v, err
	}
	lit, err := in.Prover.Gate(v.BDD(), maxRequired)
	in.Changed = in.Changed || in.Prover.NumVars() > vars
	if errors.Is(err, bddcore.ErrTooManyClauses) {
		err = show.Errorf(0, "this BDD has more than %s nodes, the most that one `gate` may encode", show.Commas(maxRequired/4)).
			WithHint("make gates of its parts, or choose a better order first")
	}
	return interp.BDDValue(0, lit, err)
}

// roomFor reports that n more variables would be too many.
func roomFor(in *interp.Interp, n int) error {
	if n > maxVariables-in.Prover.NumVars() {
		return show.Errorf(0, "a script may declare at most %s variables", show.Commas(maxVariables))
	}
	return nil
}

func fresh(in *interp.Interp, a interp.Args) (_ value.Value, err error) {
	n := 1
	if !a.Empty() {
		if n, err = a.Natural(0, "the number of variables"); err != nil {
			return value.Value{}, err
		}
	}
	if err := roomFor(in, n); err != nil {
		return value.Value{}, err
	}
	first, err := in.Prover.AddFresh(n)
	if in.Changed = true; a.Empty() {
		return value.Literal(first.Lit()), err
	}
	return value.Progression(value.LiteralKind, int64(first), 1, n).Value(), err
}

func circuit(in *interp.Interp, a interp.Args) (value.Value, error) {
	c, err := readCircuit(in, a)
	if err != nil {
		return value.Value{}, err
	}
	if len(c.Latches)+len(c.Constraints) > 0 {
		return value.Value{}, show.Errorf(a.Pos(0), "the circuit has latches or constraints, and `circuit` takes only a combinational one").
			WithHint("`load` reads it as a machine; ABC's `comb` makes its latches inputs and outputs")
	}
	wires := wiring{value.Bool(false)}
	err = a.Rest(1).Each(func(v value.Value) error {
		wire, err := gate(in, v)
		wires = append(wires, wire)
		return err
	})
	if err != nil {
		return value.Value{}, err
	}
	if len(wires)-1 != c.Inputs {
		return value.Value{}, show.Errorf(a.Pos(1), "the circuit has %s, and this list has %s", show.Plural(c.Inputs, "input"), show.Plural(len(wires)-1, "item"))
	}
	if wires, err = wires.extend(in, c.Gates); err != nil {
		return value.Value{}, err
	}
	return wires.all(c.Outputs), nil
}

// A wiring has a constant or a literal for each variable of a circuit.
type wiring []value.Value

func (w wiring) of(lit aiger.Lit) value.Value {
	if lit.Negated() {
		return value.Negation(w[lit.Var()])
	}
	return w[lit.Var()]
}

func (w wiring) all(lits []aiger.Lit) value.Value {
	return value.Collect(len(lits), func(i int) value.Value { return w.of(lits[i]) }).Value()
}

// extend states a circuit's gates, after its inputs and latches.
func (w wiring) extend(in *interp.Interp, gates [][2]aiger.Lit) (wiring, error) {
	scope := in.Prover.Scope()
	for _, operands := range gates {
		both, err := in.Prover.Ite(w.of(operands[0]).BDD(), w.of(operands[1]).BDD(), bddcore.False)
		var out value.Value
		if err == nil {
			out, err = gate(in, value.BDD(both))
		}
		if err == nil && in.Prover.Crowded() {
			err = in.Prover.Sweep(scope, func(func(bddcore.BDD)) {})
		}
		if err != nil {
			return nil, err
		}
		w = append(w, out)
	}
	return w, nil
}
