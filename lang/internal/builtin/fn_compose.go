package builtin

import (
	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

func composeFunctions() []interp.Function {
	return []interp.Function{
		{Name: "restrict", Usage: "restrict(E, LITERALS)", Min: 2, Max: interp.Many, Apply: ofBDD(restrict),
			Summary: "E with these literals true: its cofactor. A conjunction of literals, as from `models`, stands for its literals.",
			Example: "var a b c\nassert restrict(ite(a, b, c), [-a]) == c"},
		{Name: "compose", Usage: "compose(E, VARS, L)", Min: 3, Max: 3, Apply: substitution(interp.Args.BDDs),
			Summary: "E with each variable replaced by its BDD in L, all at once.",
			Example: "var a b c\nassert compose(a & b, [a, b], [b | c, -a]) == ((b | c) & -a)"},
		{Name: "rename", Usage: "rename(E, VARS, VARS)", Min: 3, Max: 3, Apply: substitution(variablesAsBDDs),
			Summary: "E with each of the first variables replaced by its partner among the second, all at once.",
			Example: "var a b\nassert rename(a & -b, [a, b], [b, a]) == (b & -a)"},
		{Name: "root", Usage: "root(E)", Min: 1, Max: 1,
			Apply:   ofRoot(func(v bddcore.Var, _, _ bddcore.BDD) bddcore.BDD { return bddcore.Literal(v.Lit()) }),
			Summary: "The variable at the top of E, which must not be a constant.",
			Example: "var a b c\nassert root(c | b) == b"},
		{Name: "high", Usage: "high(E)", Min: 1, Max: 1,
			Apply:   ofRoot(func(_ bddcore.Var, high, _ bddcore.BDD) bddcore.BDD { return high }),
			Summary: "E with its top variable true.",
			Example: "var a b\nassert high(a ^ b) == -b"},
		{Name: "low", Usage: "low(E)", Min: 1, Max: 1,
			Apply:   ofRoot(func(_ bddcore.Var, _, low bddcore.BDD) bddcore.BDD { return low }),
			Summary: "E with its top variable false.",
			Example: "def negate(f) {\n    if f in [true, false] { return -f }\n    return ite(root(f), negate(high(f)), negate(low(f)))\n}\nvar a b\nassert negate(a & b) == (-a | -b)"},
	}
}

func restrict(in *interp.Interp, b bddcore.BDD, a interp.Args) (_ value.Value, err error) {
	var vars []cnf.Var
	var values []bddcore.BDD
	fixed := map[cnf.Lit]bool{}
	err = a.Rest(1).Each(func(v value.Value) error {
		lits, err := cubeLiterals(in, v)
		for _, lit := range lits {
			if fixed[-lit] {
				return show.Errorf(0, "%s cannot be both true and false", show.Quote(in.Names.Literal(lit.Var().Lit())))
			}
			if !fixed[lit] {
				fixed[lit], vars, values = true, append(vars, lit.Var()), append(values, value.Bool(lit > 0).BDD())
			}
		}
		return err
	})
	if err == nil {
		b, err = in.Prover.Compose(b, vars, values)
	}
	return interp.BDDValue(0, b, err)
}

// cubeLiterals takes a literal, or a conjunction of literals.
func cubeLiterals(in *interp.Interp, v value.Value) ([]cnf.Lit, error) {
	if !v.IsBDD() || v.Kind == value.LiteralKind {
		lit, err := in.Literal(v)
		return []cnf.Lit{lit}, err
	}
	lits, ok, err := in.Prover.Model(v.BDD())
	if err != nil {
		return nil, err
	}
	literals := make([]bddcore.BDD, len(lits))
	for i, lit := range lits {
		literals[i] = bddcore.Literal(lit)
	}
	cube, err := in.Prover.And(literals...)
	if ok && err == nil {
		ok, err = in.Prover.Equal(cube, v.BDD())
	}
	if !ok && err == nil {
		return nil, show.Errorf(0, "literals or their conjunction are needed here, and this is another BDD").
			WithHint("`restrict(E, [a, -b])` makes a true and b false")
	}
	return lits, err
}

func variablesAsBDDs(a interp.Args) ([]bddcore.BDD, error) {
	vars, err := a.Vars()
	bdds := make([]bddcore.BDD, len(vars))
	for i, v := range vars {
		bdds[i] = bddcore.Literal(v.Lit())
	}
	return bdds, err
}

// substitution makes `compose` and `rename`, which differ in how they take the replacements.
func substitution(replacements func(interp.Args) ([]bddcore.BDD, error)) func(*interp.Interp, interp.Args) (value.Value, error) {
	return ofBDD(func(in *interp.Interp, b bddcore.BDD, a interp.Args) (value.Value, error) {
		vars, err := a.Only(1).Sequence()
		if err != nil {
			return value.Value{}, show.At(a.Pos(1), err)
		}
		by, err := replacements(a.Only(2))
		if err != nil {
			return value.Value{}, err
		}
		if len(by) != len(vars) {
			return value.Value{}, show.Errorf(a.Pos(2), "this list has %s for %s", show.Plural(len(by), "item"), show.Plural(len(vars), "variable"))
		}
		b, err = in.Prover.Compose(b, vars, by)
		return interp.BDDValue(0, b, err)
	})
}

// ofRoot makes a function that gives a part of the top node.
func ofRoot(part func(v bddcore.Var, high, low bddcore.BDD) bddcore.BDD) func(*interp.Interp, interp.Args) (value.Value, error) {
	return ofBDD(func(in *interp.Interp, b bddcore.BDD, a interp.Args) (value.Value, error) {
		v, high, low, err := in.Prover.Root(b)
		if err == nil && v == 0 {
			err = show.Errorf(a.Pos(0), "this BDD is a constant, and has no variable and no children").WithHint("test it first: `if E in [true, false]`")
		}
		return interp.BDDValue(0, part(v, high, low), err)
	})
}
